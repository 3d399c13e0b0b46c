//! What every parser yields: rows of cells, each with its line and its notation.

use super::token::Values;
use crate::error::{Cause, Place, Result};
use crate::words::contents::Contents;
use crate::words::number::{self, BareDigits};
use crate::words::reading::Reading;
use crate::words::spelling::excerpt;
use crate::words::warnings::Warnings;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;

const MAX_CELL_BYTES: usize = 256;

/// What a file is read for.
#[derive(Clone)]
pub struct Request {
    pub values: Values,
    pub reading: Reading,
    pub warnings: Warnings,
}

/// The parser of one format.
pub trait Parser: Send {
    /// Returns the next row that has a cell, or `None` at the end.
    fn row(&mut self) -> Result<Option<Row>>;

    /// Returns the place of a cell with this `line`.
    fn place(&self, line: u64) -> Place {
        Place::Line(line)
    }

    /// Takes the next rows on a fast path, as long as they are in memory and each is one hex word
    /// that can mean nothing else.
    fn simple_words(&mut self, _: Contents) -> Vec<Word> {
        Vec::new()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    /// Whether a closing bracket ends the row.
    pub is_closed: bool,
}

/// One value, as it is written.
#[derive(Clone, Debug)]
pub struct Cell {
    pub text: String,
    /// The number of the cell's line, or its time in a trace.
    pub line: u64,
    pub notation: Notation,
}

/// What a file says of its values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Notation {
    pub bare: BareDigits,
    /// Whether the file declares the radix, so that no option overrules it.
    pub is_declared: bool,
    /// The number of bits in each value.
    pub width: Option<usize>,
    /// Whether a value may have a minus sign, and then stands for its two's complement.
    pub is_signed: bool,
}

impl Notation {
    /// Returns a notation that the format suggests, and that an option may overrule.
    pub fn implied(bare: BareDigits) -> Self {
        Self { bare, ..Self::default() }
    }

    pub fn declared(radix: u32) -> Self {
        Self { bare: BareDigits::Radix(radix), is_declared: true, ..Self::default() }
    }

    pub fn signed_decimal() -> Self {
        Self { is_signed: true, ..Self::declared(10) }
    }

    /// Returns whether the file declares a radix other than this one.
    pub fn declares_other_than(self, radix: u32) -> bool {
        self.is_declared && self.bare != BareDigits::Radix(radix)
    }

    /// Returns what bare digits mean, if `--input-format` says `given`.
    pub fn bare(self, given: Option<BareDigits>) -> BareDigits {
        given.filter(|_| !self.is_declared).unwrap_or(self.bare)
    }
}

impl Row {
    pub fn of<'a>(texts: impl IntoIterator<Item = &'a str>, line: u64, notation: Notation) -> Self {
        let cell = |text: &str| Cell { text: text.into(), line, notation };
        Self { cells: texts.into_iter().map(cell).collect(), is_closed: false }
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &cell.text[..])
    }
}

impl From<Cell> for Row {
    fn from(cell: Cell) -> Self {
        Self { cells: vec![cell], is_closed: false }
    }
}

impl Cell {
    pub fn check_length(&self) -> Result<(), Cause> {
        if self.text.len() <= MAX_CELL_BYTES {
            return Ok(());
        }
        Err(format!(
            "{} is longer than the limit of {MAX_CELL_BYTES} bytes; put spaces or commas between values",
            excerpt(&self.text)
        ))
    }

    /// Returns the cell's value, which must fit `contents`. `given` is what `--input-format` says
    /// of bare digits.
    pub fn word(&self, contents: Contents, given: Option<BareDigits>) -> Result<Word, Cause> {
        self.check_length()?;
        let Notation { width, is_signed, .. } = self.notation;
        let (bare, width) = (self.notation.bare(given), width.map(|width| width.min(128)));
        let too_wide = |bits: usize| {
            format!(
                "{} does not fit the {bits} bits of its place in the file; correct it",
                excerpt(&self.text)
            )
        };
        let Some(digits) = self.text.strip_prefix('-').filter(|_| is_signed) else {
            let word = number::parse(&self.text, contents, bare, self.notation.is_declared)?;
            return width
                .filter(|&bits| word > mask(bits))
                .map_or(Ok(word), |bits| Err(too_wide(bits)));
        };
        let magnitude = number::parse(digits, Contents::words_of(128), bare, true)?;
        let bits = width.unwrap_or(contents.width);
        let word = magnitude.wrapping_neg() & mask(bits);
        if magnitude > 1 << (bits - 1) {
            Err(too_wide(bits))
        } else if word > mask(contents.width) {
            Err(format!(
                "{} is {word:x} in {bits} bits, where a {} of this code has {}; check --code",
                excerpt(&self.text),
                contents.noun(),
                contents.width
            ))
        } else {
            Ok(word)
        }
    }
}
