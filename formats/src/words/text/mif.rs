//! Parses Quartus's memory initialization files, as its help defines them. Settings come first.
//! Between `CONTENT BEGIN` and `END` follow entries of the forms `A : D D …;` and
//! `[A..A] : D D …;`. The values of a range repeat until it is full, and a later entry overwrites
//! an earlier one.

use super::cell::{Cell, Notation, Parser, Request, Row};
use super::comments::{CommentSyntax, Comments};
use super::image::{Gap, Image};
use super::lines::Lines;
use super::settings::{lead_to, setting};
use crate::error::{Error, Result};
use crate::words::number::BareDigits;
use crate::words::spelling::excerpt;
use crate::words::warnings::Warnings;
use std::collections::VecDeque;

/// MIF's own comments, and those of a list that cannot be mistaken for a value.
const COMMENTS: CommentSyntax = CommentSyntax {
    anywhere: &["--", "# ", "##", "//"],
    between_values: &[],
    blocks: &[("%", "%"), ("/*", "*/")],
};
const KEYS: [&str; 4] = ["depth", "width", "address_radix", "data_radix"];
const MARKS: [&str; 6] = ["=", ";", ":", "[", "]", ".."];
/// The most words that one range may fill, and the most values that it may have.
const MAX_RANGE_WORDS: u64 = 1 << 24;
const MAX_RANGE_VALUES: usize = 1 << 16;

#[derive(Clone, Copy)]
enum MifSection {
    Settings,
    /// The parser is between two entries.
    Content,
    /// The parser is inside an entry, whose next value goes to this address.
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
    section: MifSection,
    notation: Notation,
    address_radix: u32,
    depth: Option<u64>,
    image: Image,
}

/// Returns whether the next lines begin a MIF.
pub(super) fn starts(lines: &mut Lines) -> Result<bool> {
    let is_mif_setting = |text: &str| {
        text.ends_with(';') && setting(text).is_some_and(|(key, _)| KEYS.contains(&&key[..]))
    };
    lead_to(lines, &COMMENTS, is_mif_setting)
}

impl Mif {
    pub fn new(lines: Lines, request: Request) -> Self {
        Self {
            lines,
            comments: Comments::new(&COMMENTS),
            warnings: request.warnings,
            tokens: VecDeque::new(),
            line: 0,
            section: MifSection::Settings,
            notation: Notation::declared(16),
            address_radix: 16,
            depth: None,
            image: Image::from_zero(),
        }
    }

    /// Returns the next token in lower case, or `None` at the end of the file.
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
                .filter(|token| !token.is_empty())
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
        let example = match self.section {
            MifSection::Settings => "write each setting like WIDTH = 24;",
            MifSection::End => "nothing may follow END",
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
        self.section = match (self.section, &token[..]) {
            (MifSection::Settings, "content" | ";") => MifSection::Settings,
            (MifSection::Settings, "begin")
            | (MifSection::Content | MifSection::Values(_), ";") => MifSection::Content,
            (MifSection::Settings, key) => self.set(key).map(|()| MifSection::Settings)?,
            (MifSection::Content, "end") => self.end().map(|()| MifSection::End)?,
            (MifSection::Content, "[") => self.range().map(|()| MifSection::Content)?,
            (MifSection::Content, address) => {
                let address = self.address(address)?;
                self.expect(":")?;
                let first = self.token()?;
                self.value(address, first)?
            }
            (MifSection::Values(address), _) => self.value(address, token)?,
            (MifSection::End, _) => MifSection::End,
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
            (_, Some(Notation { bare: BareDigits::Radix(radix), .. })) => {
                self.address_radix = radix
            }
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

    fn value(&mut self, address: u64, text: String) -> Result<MifSection> {
        let cell = self.cell(text)?;
        self.write(address, 1, vec![cell]).map(|()| MifSection::Values(address + 1))
    }

    /// Reads an entry after its `[`.
    fn range(&mut self) -> Result<()> {
        let mut address_before = |mark| {
            let token = self.token()?;
            let address = self.address(&token)?;
            self.expect(mark).map(|()| address)
        };
        let (first, last) = (address_before("..")?, address_before("]")?);
        let Some(span) = last.checked_sub(first).filter(|&span| span < MAX_RANGE_WORDS) else {
            return Err(self.error(format_args!(
                "this is no range of up to {MAX_RANGE_WORDS} words; write it like [0..7]"
            )));
        };
        self.expect(":")?;
        let mut cells = Vec::new();
        loop {
            let token = self.token()?;
            if token == ";" && !cells.is_empty() {
                return self.write(first, span + 1, cells);
            } else if cells.len() as u64 > span || cells.len() == MAX_RANGE_VALUES {
                return Err(self.error(format_args!(
                    "this range has more values than addresses, or than the limit of {MAX_RANGE_VALUES}; end it with a semicolon"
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
        self.section = MifSection::End;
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
        while !matches!(self.section, MifSection::End) && !self.image.is_full() {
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
