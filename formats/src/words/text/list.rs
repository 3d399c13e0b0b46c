//! Parses a list: values between spaces, commas or semicolons, with no radix of its own. The files
//! of `$readmemh` and `$readmemb` are lists with addresses, as in IEEE 1364-2005, 17.2.9.

use super::cell::{Notation, Row};
use super::comments::{self, Comments};
use super::image::Image;
use super::lines::{Line, Lines};
use super::simple::{simple_decimals, simple_hex};
use super::token::{Request, Values};
use crate::error::{Cause, Error, Place, Result};
use crate::words::feed::{BATCH_WORDS, Feed, feed};
use crate::words::reading::Format;
use crate::words::spelling::excerpt;

/// So many values of a text show what it looks like. Only after them may a list take its fast path.
pub const MAX_SAMPLED: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ListKind {
    /// A line has any number of values, and an address must be the next one.
    Free,
    /// A header names one column, so a line has one value.
    Column,
    /// Each token is passed on as a cell, for another parser to judge.
    Verbatim,
}

struct List {
    request: Request,
    kind: ListKind,
    /// The number of values so far.
    count: u64,
    /// The number of values in the last line that had any.
    row_length: usize,
}

pub(super) fn rows(mut lines: Lines, request: &Request, kind: ListKind) -> Feed<Row> {
    let mut comments = Comments::new(comments::LIST);
    let mut list = List { request: request.clone(), kind, count: 0, row_length: 0 };
    let may_be_simple = kind != ListKind::Verbatim && request.reading.format != Some(Format::Dec);
    feed(move || {
        loop {
            let is_sampled = list.count >= MAX_SAMPLED as u64;
            if may_be_simple
                && is_sampled
                && comments.open.is_none()
                && let Some(row) = list.simple_rows(&mut lines)
            {
                return Ok(Some(row));
            }
            let Some((text, line)) = comments.next_line(&mut lines)? else { return Ok(None) };
            let row = list.row(&line, &text).map_err(|cause| lines.error(line.number, cause))?;
            if !row.cells.is_empty() {
                list.row_length = row.cells.len();
                return Ok(Some(row));
            }
        }
    })
}

impl List {
    /// Takes the following lines that can mean only one thing, if there are any, as one row.
    fn simple_rows(&mut self, lines: &mut Lines) -> Option<Row> {
        let mut row = Row::default();
        match self.request.values {
            Values::Words(contents) => {
                row.simple_words =
                    lines.take_simple(|text| simple_hex(text.as_bytes(), contents), BATCH_WORDS);
            }
            Values::Soft(_) if !self.request.reading.soft.decimal_comma => {
                let (values, length) = (&mut row.simple_values, self.row_length);
                let parse = |text: &str| Some(((), simple_decimals(text, length, values)?));
                let taken = lines.take_simple(parse, BATCH_WORDS.div_ceil(length)).len();
                values.truncate(taken * length);
            }
            _ => {}
        }
        let count = row.simple_words.len() + row.simple_values.len();
        self.count += count as u64;
        (count > 0).then_some(row)
    }

    /// Returns the values of a line, whose `text` has no comments.
    fn row(&mut self, line: &Line, text: &str) -> Result<Row, Cause> {
        if matches!(line.text.trim_matches([' ', ',', ';']), "\"\"" | "--") {
            return Err("this row is an empty cell; put a value there, or remove the row".into());
        } else if text.trim_start().starts_with("sep=") {
            // This line stands between two exports of a spreadsheet that were joined.
            return Ok(Row::default());
        }
        let mut values = Vec::new();
        for token in self.request.split(text)? {
            if !token.starts_with('@') || self.kind == ListKind::Verbatim {
                values.push(token);
                self.count += 1;
            } else if address(token)? != self.count {
                let (token, next) = (excerpt(token), self.count);
                return Err(format!(
                    "the address {token} is not the next one, @{next:x}; list the words in order, or begin with @0"
                ));
            }
        }
        if self.kind == ListKind::Column && values.len() > 1 {
            let count = values.len();
            return Err(format!(
                "this row has {count} values below a header of one name; choose a --column by its number, or to read every value pass --as-is"
            ));
        }
        let is_unended = line.is_unended && line.text.ends_with(values.last().unwrap_or(&""));
        Ok(Row { is_unended, ..Row::of(values, Place::Line(line.number), Notation::default()) })
    }
}

fn address(token: &str) -> Result<u64, Cause> {
    let address = u32::from_str_radix(&token[1..].replace('_', ""), 16).map(u64::from);
    address.map_err(|_| {
        format!("{} is no address of up to 32 bits; write it like @1f", excerpt(token))
    })
}

/// Returns the values of a list that begins with an address, in the order of their addresses.
pub(super) fn by_address(file: String, mut rows: Feed<Row>) -> Feed<Row> {
    let (mut image, mut next) = (Image::default(), 0);
    feed(move || {
        while !image.is_full()
            && let Some(row) = rows.next().transpose()?
        {
            let written = row.try_each(|cell| {
                if cell.text.starts_with('@') {
                    return address(&cell.text).map(|address| next = address);
                }
                next += 1;
                image.write(next - 1..next, vec![cell.clone()])
            });
            written.map_err(|(place, cause)| Error::at(&file, place, cause))?;
        }
        image.take(&file)
    })
}
