//! Makes the rows of a matrix from cells, which are in hex or are zeros and ones.

use super::kind::MatrixKind;
use crate::error::{Cause, Error, Place, Result};
use crate::words::contents::Contents;
use crate::words::npy::NpyArray;
use crate::words::number::BareDigits;
use crate::words::number::bit;
use crate::words::spelling::excerpt;
use crate::words::text::{Cell, Notation, Row};
use qrfec_codec::Word;
use std::fmt::Display;

/// The entries of the largest matrix, which has 128 rows and 128 columns.
pub(super) const MAX_CELLS: usize = 128 * 128;

pub(super) struct Matrix {
    pub name: String,
    /// Whether the file itself says that it holds a parity-check matrix.
    pub is_called_h: bool,
    /// Whether the rows are written as zeros and ones, and not in hex.
    pub is_binary: bool,
    pub rows: Vec<MatrixRow>,
}

pub(super) struct MatrixRow {
    pub line: u64,
    pub value: Word,
    /// The number of digits that the row was written with.
    pub length: usize,
}

fn is_bits(text: &str) -> bool {
    bit(text).is_some()
        || text.trim_start_matches("0b").bytes().all(|digit| b"01_".contains(&digit))
}

impl Matrix {
    pub fn of_cells(name: &str, rows: Vec<Row>) -> Result<Self> {
        // A row of one or two zeros and ones could as well be hex, so it does not count.
        let looks_binary = |row: &&Row| {
            row.texts().all(is_bits)
                && row.texts().map(|text| text.len() + 1).sum::<usize>() > 3
                && !row.cells[0].notation.declares_other_than(2)
        };
        let is_binary = 2 * rows.iter().filter(looks_binary).count() > rows.len();
        let mut matrix =
            Self { name: name.into(), is_called_h: false, is_binary, rows: Vec::new() };
        matrix.rows = match is_binary {
            true => unwrapped(rows)
                .iter()
                .map(|cells| matrix.binary_row(cells))
                .collect::<Result<_>>()?,
            false => rows
                .iter()
                .flat_map(|row| &row.cells)
                .map(|cell| matrix.hex_row(cell))
                .collect::<Result<_>>()?,
        };
        Ok(matrix)
    }

    pub fn of_npy(NpyArray { name, columns, values, .. }: NpyArray) -> Result<Self> {
        let values = values.take(MAX_CELLS + 1).collect::<Result<Vec<_>>>()?;
        if values.len() > MAX_CELLS {
            let cause = "is more than a matrix of 128 rows of 128 bits; give the matrix alone";
            return Err(Error::whole_file(&name, cause));
        }
        let texts = Vec::from_iter(values.into_iter().map(|value| value.to_string()));
        let row = |(texts, line): (&[String], u64)| {
            Row::of(
                texts.iter().map(|text| &text[..]),
                line,
                Notation::implied(BareDigits::Radix(10)),
            )
        };
        Self::of_cells(&name, texts.chunks(columns.max(1) as usize).zip(1..).map(row).collect())
    }

    fn error(&self, line: u64, cause: impl Display) -> Error {
        Error::at(&self.name, Place::Line(line), cause)
    }

    fn hex_row(&self, cell: &Cell) -> Result<MatrixRow> {
        let given = (cell.notation.bare == BareDigits::Unstated).then_some(BareDigits::Radix(16));
        let value = cell.word(Contents::words_of(128), given).map_err(|_| {
            self.error(
                cell.line,
                format_args!(
                    "{} is no row; write it in hex, or as up to 128 zeros and ones",
                    excerpt(&cell.text)
                ),
            )
        })?;
        Ok(MatrixRow { line: cell.line, value, length: cell.text.len() })
    }

    fn binary_row(&self, cells: &[Cell]) -> Result<MatrixRow> {
        let spell = |cell: &Cell| {
            bit(&cell.text).map_or_else(
                || cell.text.trim_start_matches("0b").replace('_', ""),
                |bit| bit.to_string(),
            )
        };
        let (bits, line) = (String::from_iter(cells.iter().map(spell)), cells[0].line);
        match Word::from_str_radix(&bits, 2) {
            Ok(value) if bits.len() <= 128 && !bits.starts_with('+') => {
                Ok(MatrixRow { line, value, length: bits.len() })
            }
            _ => Err(self.error(
                line,
                format_args!(
                    "{} is no row of up to 128 zeros and ones; correct it",
                    excerpt(&bits)
                ),
            )),
        }
    }

    pub fn values(&self) -> Vec<Word> {
        self.rows.iter().map(|row| row.value).collect()
    }

    /// Returns the number of columns. Hex rows may lack their leading zeros, so there the highest
    /// one bit decides.
    pub fn columns(&self) -> Result<usize> {
        if self.is_binary {
            return match self.ragged() {
                Some((line, cause)) => Err(self.error(line, cause)),
                None => Ok(self.rows.first().map_or(0, |row| row.length)),
            };
        }
        Ok(self.rows.iter().map(|row| Word::BITS - row.value.leading_zeros()).fold(1, u32::max)
            as usize)
    }

    /// Returns the line of the first row whose length is not the usual one, and the complaint about
    /// it.
    fn ragged(&self) -> Option<(u64, Cause)> {
        let mut lengths = Vec::from_iter(self.rows.iter().map(|row| row.length));
        lengths.sort_unstable();
        let usual = lengths.chunk_by(usize::eq).max_by_key(|run| run.len())?[0];
        let index = self.rows.iter().position(|row| row.length != usual)?;
        let (MatrixRow { line, length, .. }, unit) =
            (&self.rows[index], if self.is_binary { "bits" } else { "digits" });
        let cause = format!(
            "row {} has {length} {unit} where the others have {usual}; make them all the same length",
            index + 1
        );
        Some((*line, cause))
    }

    /// Returns the error for a matrix that gives no code, at the line that is to blame if there is
    /// one.
    pub fn explain(&self, error: qrfec_codec::Error, kind: MatrixKind) -> Error {
        match (&error, self.ragged()) {
            (qrfec_codec::Error::DependentRow { row }, _) => {
                self.error(self.rows[*row].line, &error)
            }
            (qrfec_codec::Error::OtherCode { n, k, .. }, _) if kind == MatrixKind::ParityCheck => {
                let cause = format!(
                    "these checks leave a ({n},{k}) code, which is no QR code in an order of bits that can be found; \
                 check that they are all there, with a column for each bit"
                );
                Error::remark(&self.name, None, cause)
            }
            (_, Some((line, ragged))) => {
                self.error(line, format_args!("{ragged}. With leading zeros, {error}"))
            }
            _ => Error::remark(&self.name, None, error),
        }
    }
}

/// Returns the cells of each row of bits. A row in brackets may be wrapped over several lines. On a
/// single line, or with `0b` before it, each run of bits is a row.
fn unwrapped(rows: Vec<Row>) -> Vec<Vec<Cell>> {
    let (is_alone, has_brackets) =
        (rows.len() == 1, rows.iter().filter(|row| row.is_closed).count() > 1);
    let (mut whole, mut goes_on): (Vec<Vec<Cell>>, _) = (Vec::new(), false);
    for row in rows {
        let are_runs = row.texts().all(|text| bit(text).is_none());
        let is_open = has_brackets && !row.is_closed;
        match whole.last_mut() {
            _ if are_runs && (is_alone || row.texts().any(|text| text.starts_with("0b"))) => {
                whole.extend(row.cells.into_iter().map(|cell| vec![cell]));
            }
            Some(last) if goes_on => last.extend(row.cells),
            _ => whole.push(row.cells),
        }
        goes_on = is_open;
    }
    whole
}
