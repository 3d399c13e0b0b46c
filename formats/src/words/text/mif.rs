//! Quartus's memory initialization files, as its help defines them: settings, and then between
//! `CONTENT BEGIN` and `END` entries of the forms `A : D D …;` and `[A..A] : D D …;`. The values of a
//! range go round until it is full, and a later entry overwrites an earlier one.

use super::cell::{Cell, Notation, Parser, Request, Row};
use super::comments::{Comments, Syntax};
use super::image::{Gap, Image};
use super::lines::Lines;
use super::settings::{lead_to, setting};
use crate::words::number::Bare;
use crate::words::spelling::excerpt;
use crate::words::warnings::Warnings;
use anyhow::{Error, Result};
use std::collections::VecDeque;

/// Beside its own comments it takes those of a list, which can be no value.
const COMMENTS: Syntax = Syntax {
    anywhere: &["--", "# ", "##", "//"],
    between_values: &[],
    blocks: &[("%", "%"), ("/*", "*/")],
};
const KEYS: [&str; 4] = ["depth", "width", "address_radix", "data_radix"];
const MARKS: [&str; 6] = ["=", ";", ":", "[", "]", ".."];
/// The most words that one range may fill, and the most values that it may have.
const MAX_FILLED: u64 = 1 << 24;
const MAX_IN_A_RANGE: usize = 1 << 16;

#[derive(Clone, Copy)]
enum Place {
    Settings,
    /// Between two entries.
    Content,
    /// Inside an entry, whose next value goes to this address.
    Values(u64),
    End,
}

pub(super) struct Mif {
    lines: Lines,
    comments: Comments,
    warnings: Warnings,
    /// What is left of the current line, and its number.
    tokens: VecDeque<String>,
    line: u64,
    place: Place,
    notation: Notation,
    address_radix: u32,
    depth: Option<u64>,
    image: Image,
}

pub(super) fn starts(lines: &mut Lines) -> Result<bool> {
    let is_own = |text: &str| {
        text.ends_with(';') && setting(text).is_some_and(|(key, _)| KEYS.contains(&&key[..]))
    };
    lead_to(lines, &COMMENTS, is_own)
}

impl Mif {
    pub fn new(lines: Lines, request: Request) -> Self {
        Self {
            lines,
            comments: Comments::new(&COMMENTS),
            warnings: request.warnings,
            tokens: VecDeque::new(),
            line: 0,
            place: Place::Settings,
            notation: Notation::declared(16),
            address_radix: 16,
            depth: None,
            image: Image::from_zero(),
        }
    }

    /// In lower case. `None` at the end of the file.
    fn any_token(&mut self) -> Result<Option<String>> {
        while self.tokens.is_empty() {
            let Some((line, text)) = self.comments.next_line(&mut self.lines)? else {
                return Ok(None);
            };
            let spaced = MARKS.iter().fold(text.to_ascii_lowercase(), |text, mark| {
                text.replace(mark, &format!(" {mark} "))
            });
            self.tokens = spaced
                .split([' ', '\t', ','])
                .filter(|own| !own.is_empty())
                .map(String::from)
                .collect();
            self.line = line;
        }
        Ok(self.tokens.pop_front())
    }

    fn token(&mut self) -> Result<String> {
        self.any_token()?.ok_or_else(|| {
            self.lines.error("the MIF has no END; it is cut short, so save it again")
        })
    }

    fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.lines.error_at(self.line, cause)
    }

    fn misplaced(&self, token: &str) -> Error {
        let example = match self.place {
            Place::Settings => "write each setting like WIDTH = 24;",
            Place::End => "nothing may follow END",
            _ => "write each entry like 0 : d7880f;",
        };
        self.error(format_args!("{} is out of place in a MIF; {example}", excerpt(token)))
    }

    fn expect(&mut self, mark: &str) -> Result<()> {
        let token = self.token()?;
        if token == mark { Ok(()) } else { Err(self.misplaced(&token)) }
    }

    /// Reads one setting, the start of an entry, or one value.
    fn step(&mut self) -> Result<()> {
        let token = self.token()?;
        self.place = match (self.place, &token[..]) {
            (Place::Settings, "content" | ";") => Place::Settings,
            (Place::Settings, "begin") | (Place::Content | Place::Values(_), ";") => Place::Content,
            (Place::Settings, key) => self.set(key).map(|()| Place::Settings)?,
            (Place::Content, "end") => self.end().map(|()| Place::End)?,
            (Place::Content, "[") => self.range().map(|()| Place::Content)?,
            (Place::Content, address) => {
                let address = self.address(address)?;
                self.expect(":")?;
                let first = self.token()?;
                self.value(address, first)?
            }
            (Place::Values(address), _) => self.value(address, token)?,
            (Place::End, _) => Place::End,
        };
        Ok(())
    }

    fn set(&mut self, key: &str) -> Result<()> {
        if !KEYS.contains(&key) {
            return Err(self.error(format_args!(
                "{} is no setting of a MIF; use DEPTH, WIDTH, ADDRESS_RADIX or DATA_RADIX",
                excerpt(key)
            )));
        }
        self.expect("=")?;
        let value = self.token()?;
        let number = || {
            value
                .parse()
                .ok()
                .filter(|&number: &u32| number > 0)
                .ok_or_else(|| self.misplaced(&value))
        };
        match (key, radix(&value)) {
            ("depth", _) => self.depth = Some(number()?.into()),
            ("width", _) => self.notation.width = Some(number()? as usize),
            ("data_radix", Some(radix)) => {
                self.notation = Notation { width: self.notation.width, ..radix }
            }
            (_, Some(Notation { bare: Bare::Radix(radix), .. })) => self.address_radix = radix,
            _ => {
                let cause = format!(
                    "{} is no radix of a MIF; use BIN, OCT, DEC, UNS or HEX",
                    excerpt(&value)
                );
                return Err(self.error(cause));
            }
        }
        Ok(())
    }

    fn address(&self, token: &str) -> Result<u64> {
        u32::from_str_radix(token, self.address_radix)
            .map(u64::from)
            .map_err(|_| self.misplaced(token))
    }

    fn cell(&self, text: String) -> Result<Cell> {
        if MARKS.contains(&&text[..]) {
            return Err(self.misplaced(&text));
        }
        Ok(Cell { text, line: self.line, notation: self.notation })
    }

    fn value(&mut self, address: u64, text: String) -> Result<Place> {
        let cell = self.cell(text)?;
        self.write(address, 1, vec![cell]).map(|()| Place::Values(address + 1))
    }

    /// Reads an entry after its `[`.
    fn range(&mut self) -> Result<()> {
        let mut bounds = [0; 2];
        for (bound, mark) in bounds.iter_mut().zip(["..", "]"]) {
            let token = self.token()?;
            *bound = self.address(&token)?;
            self.expect(mark)?;
        }
        let Some(more) = bounds[1].checked_sub(bounds[0]).filter(|&more| more < MAX_FILLED) else {
            return Err(self.error(format_args!(
                "this is no range of up to {MAX_FILLED} words; write it like [0..7]"
            )));
        };
        self.expect(":")?;
        let mut cells = Vec::new();
        loop {
            let token = self.token()?;
            if token == ";" && !cells.is_empty() {
                return self.write(bounds[0], more + 1, cells);
            } else if cells.len() as u64 > more || cells.len() == MAX_IN_A_RANGE {
                return Err(self.error(format_args!(
                    "this range has more values than addresses, or than the limit of {MAX_IN_A_RANGE}; end it with a semicolon"
                )));
            }
            cells.push(self.cell(token)?);
        }
    }

    fn write(&mut self, address: u64, count: u64, cells: Vec<Cell>) -> Result<()> {
        if let Some(depth) = self.depth.filter(|&depth| address + count > depth) {
            return Err(self.error(format_args!(
                "this entry reaches past the DEPTH of {depth} words; correct that, or ADDRESS_RADIX"
            )));
        }
        self.image.write(address..address + count, cells).map_err(|cause| self.error(cause))
    }

    fn end(&mut self) -> Result<()> {
        self.place = Place::End;
        while let Some(token) = self.any_token()? {
            if token != ";" {
                return Err(self.misplaced(&token));
            }
        }
        Ok(())
    }
}

impl Parser for Mif {
    fn row(&mut self) -> Result<Option<Row>> {
        while !matches!(self.place, Place::End) && !self.image.is_full() {
            self.step()?;
        }
        let cell = self.image.take().map_err(|Gap { address, line }| {
            let cause = format!("this address is not the next one, {address} in decimal, which has no word; fill the gap");
            self.lines.error_at(line, cause)
        })?;
        if let Some(depth) = self.depth.filter(|&depth| cell.is_none() && self.image.end() < depth)
        {
            let listed = self.image.end();
            self.warnings.warn(format!("the MIF has a DEPTH of {depth}, but lists only {listed} words. Only those were read"));
        }
        Ok(cell.map(Row::from))
    }
}

fn radix(name: &str) -> Option<Notation> {
    Some(match name {
        "bin" => Notation::declared(2),
        "oct" => Notation::declared(8),
        "dec" => Notation::signed_decimal(),
        "uns" => Notation::declared(10),
        "hex" => Notation::declared(16),
        _ => return None,
    })
}
