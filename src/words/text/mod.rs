//! Text files of every kind, as lines that hold values and nothing else.

mod comments;
mod dump;
mod lines;
mod memory;
mod plain;
mod preamble;
mod table;
mod token;

pub use table::WhichColumn;
pub(super) use token::{Values, check_length, is_separator, tokens};

use super::number::Bare;
use super::reading::{Header, Reading};
use super::source::Source;
use super::spelling::excerpt;
use anyhow::Result;
use comments::Comments;
use lines::Lines;
use memory::Entry;
use preamble::{Dialect, Preamble};
use std::collections::VecDeque;
use std::fmt::Display;
use std::ops::Range;

pub(super) struct Text {
    lines: Lines,
    comments: Comments,
    dialect: Dialect,
    /// What a line of a MIF or a dump stands for, as far as it is not yet given.
    entries: VecDeque<Entry>,
    line: String,
    /// Where the next token of `line` may start.
    position: usize,
}

impl Text {
    /// Reads up to the first line of values, which is then the [current](Self::line) one. It is
    /// empty if there is none.
    pub fn open(source: Source, reading: &Reading, values: Values) -> Result<Self> {
        // Someone who mistypes a word should hear of it at once.
        let has_headings =
            reading.header.map_or(!source.is_terminal, |header| header == Header::Yes);
        let (mut lines, mut comments) = (Lines::new(source)?, Comments::default());
        lines.cuts_long_lines = matches!(values, Values::Bytes | Values::Bits(_));
        let preamble =
            Preamble { lines: &mut lines, comments: &mut comments, reading, values, has_headings };
        let dialect = preamble.read()?;
        let mut text = Self {
            lines,
            comments,
            dialect,
            entries: VecDeque::new(),
            line: String::new(),
            position: 0,
        };
        text.advance()?;
        Ok(text)
    }

    pub fn name(&self) -> &str {
        &self.lines.name
    }

    /// Whether a row above the values has named their columns.
    pub fn has_header(&self) -> bool {
        !matches!(&self.dialect, Dialect::Plain(plain) if !plain.has_header)
    }

    pub fn line(&self) -> &str {
        &self.line
    }

    pub fn line_number(&self) -> u64 {
        self.lines.current.number
    }

    /// Whether the line is only the start of one that is too long to hold.
    pub fn is_cut(&self) -> bool {
        self.lines.is_cut
    }

    /// Whether the file says that its values are bytes.
    pub fn holds_bytes(&self) -> bool {
        matches!(self.dialect, Dialect::Dump(_))
    }

    /// What the file says that bare digits mean.
    pub fn bare(&self) -> Option<Bare> {
        match &self.dialect {
            Dialect::Plain(plain) => plain.bare,
            Dialect::Table(table) => table.radix.map(Bare::Radix),
            Dialect::Coe(coe) => coe.radix.map(Bare::Radix),
            Dialect::Mif(mif) => Some(Bare::Radix(mif.radix)),
            Dialect::Dump(_) => Some(Bare::Radix(16)),
        }
    }

    /// An error at the current line.
    pub fn error(&self, cause: impl Display) -> anyhow::Error {
        self.lines.error(cause)
    }

    pub fn error_at(&self, line: u64, cause: impl Display) -> anyhow::Error {
        self.lines.error_at(line, cause)
    }

    /// Moves on to the next line that holds a value. Returns false at the end.
    pub fn advance(&mut self) -> Result<bool> {
        loop {
            self.position = 0;
            self.line.clear();
            if let Some((values, left)) = self.entries.front_mut() {
                let given = tokens(values).take(*left as usize);
                let count = given.clone().count() as u64;
                given.for_each(|token| self.line.extend([token, " "]));
                *left -= count;
                if count == 0 || *left == 0 {
                    self.entries.pop_front();
                }
            } else if self.lines.advance()? {
                self.filter().map_err(|cause| self.lines.error(cause))?;
            } else {
                return self.check_end().map(|()| false);
            }
            if tokens(&self.line).next().is_some() {
                return Ok(true);
            }
        }
    }

    /// A short cut past the following lines, as long as they are in memory and each is one value and
    /// nothing else. `parse` gives the value that some bytes start with, and its length.
    #[inline]
    pub fn take_simple_lines<Value>(
        &mut self,
        parse: impl Fn(&[u8]) -> Option<(Value, usize)>,
        most: usize,
    ) -> Vec<Value> {
        let is_list = matches!(&self.dialect, Dialect::Plain(plain) if plain.is_list());
        if is_list && self.comments.open_since.is_none() {
            self.lines.take_simple(parse, most)
        } else {
            Vec::new()
        }
    }

    fn filter(&mut self) -> Result<(), String> {
        let (raw, number) = (&self.lines.current.text, self.lines.current.number);
        let mut strip = |text: &str, out: &mut String| self.comments.strip(text, number, out);
        let mut stripped = String::new();
        match &mut self.dialect {
            Dialect::Plain(plain) => {
                strip(raw, &mut self.line)?;
                plain.filter(&mut self.line);
            }
            Dialect::Table(table) => strip(&table.cells(raw)?, &mut self.line)?,
            Dialect::Coe(coe) => {
                strip(raw, &mut stripped)?;
                coe.filter(&stripped, &mut self.line)?;
            }
            Dialect::Mif(mif) => {
                strip(raw, &mut stripped)?;
                self.entries.extend(mif.entries(&stripped)?);
            }
            Dialect::Dump(dump) => self.entries.extend(dump.entries(raw)?),
        }
        Ok(())
    }

    fn check_end(&self) -> Result<()> {
        if let Some(number) = self.comments.open_since {
            return Err(self.error_at(number, "this /* comment never ends; close it with */"));
        }
        Err(self.error(match &self.dialect {
            Dialect::Table(table) if !table.has_ended() => {
                "a quote above is never closed; close it"
            }
            Dialect::Mif(mif) if !mif.has_ended() => {
                "the MIF has no END; it is cut short, so save it again"
            }
            Dialect::Dump(dump) if !dump.has_ended() => {
                "nothing says how far the last * reaches; dump the file again, whole"
            }
            _ => return Ok(()),
        }))
    }

    /// The next token of the line. An `@address` of `$readmemh` must be `count`, and is passed
    /// over.
    pub fn token(&mut self, count: u64) -> Result<Option<Range<usize>>> {
        loop {
            let rest = self.line[self.position..].trim_start_matches(is_separator);
            let Some(token) = tokens(rest).next() else { return Ok(None) };
            let start = self.line.len() - rest.len();
            self.position = start + token.len();
            match token.strip_prefix('@') {
                None => return Ok(Some(start..self.position)),
                Some(address) if u64::from_str_radix(address, 16) == Ok(count) => {}
                Some(_) => {
                    return Err(self.error(format_args!(
                        "the address {} is not the next one, @{count:x}; list the words in order, with no gaps",
                        excerpt(token)
                    )));
                }
            }
        }
    }

    /// The same, from the next line if this one has no more.
    pub fn any_token(&mut self, count: u64) -> Result<Option<Range<usize>>> {
        loop {
            match self.token(count)? {
                None if self.advance()? => {}
                token => return Ok(token),
            }
        }
    }
}
