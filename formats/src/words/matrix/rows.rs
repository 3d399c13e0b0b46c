//! Makes the rows of a matrix from its entries, which are whole rows or are zeros and ones.

use crate::error::{Cause, Error, Place, Result};
use crate::words::contents::Contents;
use crate::words::number::{self, BareDigits, bit, is_bare_hex};
use crate::words::spelling::excerpt;
use qrfec_codec::Word;
use regex::regex;

/// What stands in one line, or in one pair of brackets.
pub(super) struct Entries<'a> {
    pub line: u64,
    pub texts: Vec<&'a str>,
}

pub(super) struct Matrix {
    pub name: String,
    /// Whether the file itself says that it holds a parity-check matrix.
    pub is_called_h: bool,
    /// Whether the rows are written as zeros and ones, and not as numbers.
    pub is_binary: bool,
    pub rows: Vec<MatrixRow>,
}

pub(super) struct MatrixRow {
    pub line: u64,
    pub value: Word,
    /// The number of digits that the row was written with.
    pub length: usize,
}

impl Matrix {
    /// If the file `is_decimal`, bare digits are, unless any entry can only be hex.
    pub fn of_entries(name: &str, rows: &[Entries], is_decimal: bool) -> Result<Self> {
        let is_bits = |text: &&str| bit(text).is_some() || regex!("^(0b)?[01_]+$").is_match(text);
        // A row of one or two zeros and ones could as well be hex, so it does not count.
        let looks_binary =
            |row: &&Entries| row.texts.iter().all(is_bits) && row.texts.join(" ").len() > 2;
        let is_binary = 2 * rows.iter().filter(looks_binary).count() > rows.len();
        let is_hex =
            !is_decimal || rows.iter().flat_map(|row| &row.texts).any(|text| is_bare_hex(text));
        let radix = BareDigits::Radix(if is_binary {
            2
        } else if is_hex {
            16
        } else {
            10
        });
        let spell = |text: &&str| {
            bit(text).map_or(text.replace("0b", "").replace('_', ""), |bit| bit.to_string())
        };

        let mut matrix =
            Self { name: name.into(), is_called_h: false, is_binary, rows: Vec::new() };
        for Entries { line, texts } in rows {
            // On a single line, or with `0b` before it, each run of bits is a row.
            let are_runs = texts
                .iter()
                .all(|text| bit(text).is_none() && (rows.len() == 1 || text.starts_with("0b")));
            for entries in texts.chunks(if is_binary && !are_runs { texts.len() } else { 1 }) {
                let text =
                    if is_binary { entries.iter().map(spell).collect() } else { entries.concat() };
                let value = number::parse(&text, Contents::words_of(128), radix, false).ok();
                let Some(value) = value.filter(|_| text.len() <= 128 && matrix.rows.len() < 256)
                else {
                    let cause = "is no row of a matrix of up to 128 by 128; write it in hex, or as zeros and ones";
                    return Err(matrix.error(*line, format!("{} {cause}", excerpt(&text))));
                };
                matrix.rows.push(MatrixRow { line: *line, value, length: text.len() });
            }
        }
        Ok(matrix)
    }

    fn error(&self, line: u64, cause: Cause) -> Error {
        Error::at(&self.name, Place::Line(line), cause)
    }

    /// Returns the number of columns. Hex rows may lack their leading zeros, so there the highest
    /// one bit decides.
    pub fn columns(&self) -> Result<usize> {
        let length = |row: &MatrixRow| {
            if self.is_binary { row.length } else { 128 - row.value.leading_zeros() as usize }
        };
        match self.ragged().filter(|_| self.is_binary) {
            Some((line, cause)) => Err(self.error(line, cause)),
            None => Ok(self.rows.iter().map(length).fold(1, usize::max)),
        }
    }

    /// Returns the line of the first row whose length is not the usual one, and the complaint.
    fn ragged(&self) -> Option<(u64, Cause)> {
        let lengths = self.rows.iter().map(|row| row.length);
        let usual = lengths
            .clone()
            .max_by_key(|&length| lengths.clone().filter(|&other| other == length).count())?;
        let (row, number) = self.rows.iter().zip(1..).find(|(row, _)| row.length != usual)?;
        let (length, unit) = (row.length, if self.is_binary { "bits" } else { "digits" });
        let fix = "make them all the same length";
        Some((
            row.line,
            format!("row {number} has {length} {unit} where the others have {usual}; {fix}"),
        ))
    }

    /// Returns the error for a matrix that gives no code, at the line that is to blame if there is one.
    pub fn explain(&self, error: qrfec_codec::Error, is_generator: bool) -> Error {
        match (&error, self.ragged()) {
            (qrfec_codec::Error::DependentRow { row }, _) => {
                self.error(self.rows[*row].line, error.to_string())
            }
            (qrfec_codec::Error::OtherCode { n, k, .. }, _) if !is_generator => {
                let cause = format!(
                    "these checks leave a ({n},{k}) code, which is no QR code in an order of bits \
                     that can be found; check that they are all there, with a column for each bit"
                );
                Error::remark(&self.name, None, cause)
            }
            (_, Some((line, ragged))) => {
                self.error(line, format!("{ragged}. With leading zeros, {error}"))
            }
            _ => Error::remark(&self.name, None, error),
        }
    }
}
