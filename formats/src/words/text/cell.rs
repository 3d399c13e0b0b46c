//! What every parser yields: rows of cells, each with its place and its notation.

use super::token::Values;
use crate::error::{Cause, Error, Place};
use crate::words::contents::Contents;
use crate::words::feed::Feed;
use crate::words::number::{self, BareDigits};
use crate::words::spelling::excerpt;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;

pub(super) const MAX_CELL_BYTES: usize = 256;

/// Where a row is wrong, and why.
pub type Refusal = (Place, Cause);

/// The values of a line, or of a pair of brackets. It has at least one.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    /// Whether a closing bracket ends the row.
    pub is_closed: bool,
    /// Whether the file ends with the last cell, and nothing shows that it is whole.
    pub is_unended: bool,
    /// The words of many lines of plain hex, which a list gives in place of cells, for speed.
    pub simple_words: Vec<Word>,
    /// The same for the soft values of lines of plain decimals.
    pub simple_values: Vec<f64>,
}

/// One value, as it is written.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub text: String,
    pub place: Place,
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
    pub fn of<'a>(
        texts: impl IntoIterator<Item = &'a str>,
        place: Place,
        notation: Notation,
    ) -> Self {
        let cell = |text: &str| Cell { text: text.into(), place: place.clone(), notation };
        Self { cells: texts.into_iter().map(cell).collect(), ..Self::default() }
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &cell.text[..])
    }

    pub fn refusal(&self, cause: impl Into<Cause>) -> Refusal {
        (self.cells[0].place.clone(), cause.into())
    }

    pub fn try_each(
        &self,
        mut read: impl FnMut(&Cell) -> Result<(), Cause>,
    ) -> Result<(), Refusal> {
        self.cells
            .iter()
            .try_for_each(|cell| read(cell).map_err(|cause| (cell.place.clone(), cause)))
    }
}

/// Refuses a last value that has no end, and is shorter than all before it.
pub(super) fn without_stump(file: &str, rows: Feed<Row>, values: Values) -> Feed<Row> {
    let (file, mut shortest) = (file.to_owned(), None::<usize>);
    Box::new(rows.map(move |row| {
        let row = row?;
        for (index, Cell { text, place, notation }) in row.cells.iter().enumerate() {
            let length = text.trim_start_matches('-').len();
            let declared =
                notation.width.filter(|_| notation.bare.is_hex()).map(|bits| bits.div_ceil(4));
            // A stream may be wrapped anywhere but inside a byte.
            let is_piece = matches!(values, Values::Bits(_) | Values::Bytes)
                && length > 1
                && *notation == Notation::default();
            if row.is_unended
                && !is_piece
                && index + 1 == row.cells.len()
                && Some(length) < shortest.or(declared)
            {
                let cause = format!(
                    "{} is shorter than the other values, and the file ends inside it; it is cut \
                     short, or if it is whole, end its line, or in a COE file add the semicolon",
                    excerpt(text)
                );
                return Err(Error::at(&file, place.clone(), cause));
            } else if !text.starts_with('@') {
                shortest = Some(shortest.map_or(length, |so_far| so_far.min(length)));
            }
        }
        Ok(row)
    }))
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
        let (Notation { width, is_signed, is_declared, .. }, bare) =
            (self.notation, self.notation.bare(given));
        let bits = width.unwrap_or(contents.width).min(128);
        let (word, fits) = match self.text.strip_prefix('-').filter(|_| is_signed) {
            Some(digits) => number::parse(digits, Contents::words_of(128), bare, true)
                .map(|size| (size.wrapping_neg() & mask(bits), size <= 1 << (bits - 1)))?,
            None => number::parse(&self.text, contents, bare, is_declared)
                .map(|word| (word, word <= mask(bits)))?,
        };
        let cause = match fits {
            true if word <= mask(contents.width) => return Ok(word),
            true => format!(
                "is {word:x} in {bits} bits, where this code takes {}; check --code",
                contents.width
            ),
            false => format!("does not fit the {bits} bits of its place in the file; correct it"),
        };
        Err(format!("{} {cause}", excerpt(&self.text)))
    }
}
