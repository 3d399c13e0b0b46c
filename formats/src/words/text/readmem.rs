//! Parses the files of `$readmemh` and `$readmemb` that begin with an address, as in IEEE
//! 1364-2005, 17.2.9. Those that begin with a value are lists.

use super::cell::{Cell, Notation, Parser, Row};
use super::comments::{self, Comments};
use super::image::{Gap, Image};
use super::lines::Lines;
use super::token::tokens;
use crate::error::{Cause, Result};
use crate::words::spelling::excerpt;

pub(super) struct Readmem {
    lines: Lines,
    comments: Comments,
    image: Image,
    address: u32,
    has_ended: bool,
}

impl Readmem {
    pub fn new(lines: Lines) -> Self {
        let comments = Comments::new(&comments::LIST);
        Self { lines, comments, image: Image::default(), address: 0, has_ended: false }
    }

    fn token(&mut self, token: &str, line: u64) -> Result<(), Cause> {
        let no_address =
            || format!("{} is no address of up to 32 bits; write it like @1f", excerpt(token));
        if let Some(digits) = token.strip_prefix('@') {
            self.address =
                u32::from_str_radix(&digits.replace('_', ""), 16).map_err(|_| no_address())?;
            return Ok(());
        }
        let (address, cell) =
            (self.address.into(), Cell { text: token.into(), line, notation: Notation::default() });
        self.address =
            self.address.checked_add(1).ok_or("the addresses pass 32 bits; split the file")?;
        self.image.write(address..address + 1, vec![cell])
    }
}

impl Parser for Readmem {
    fn row(&mut self) -> Result<Option<Row>> {
        while !self.has_ended && !self.image.is_full() {
            let line = self.comments.next_line(&mut self.lines)?;
            self.has_ended = line.is_none();
            for (number, text) in line.iter() {
                let written = tokens(text).try_for_each(|token| self.token(token, *number));
                written.map_err(|cause| self.lines.error_at(*number, cause))?;
            }
        }
        let cell = self.image.take().map_err(|Gap { address, line }| {
            let cause = format!(
                "this address is not the next one, @{address:x}, which has no word; fill the gap"
            );
            self.lines.error_at(line, cause)
        })?;
        Ok(cell.map(Row::from))
    }
}
