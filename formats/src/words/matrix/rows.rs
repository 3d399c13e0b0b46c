//! The rows of a matrix, from cells: in hex, or as zeros and ones.

use super::MatrixKind;
use crate::words::contents::Contents;
use crate::words::npy::Array;
use crate::words::number::Bare;
use crate::words::number::bit;
use crate::words::spelling::excerpt;
use crate::words::text::{Cell, Notation, Row};
use anyhow::{Error, Result, anyhow, ensure};
use qrfec_codec::Word;
use std::fmt::Display;

/// More than any matrix of 128 rows and 128 columns takes.
pub(super) const MAX_CELLS: usize = 128 * 128;

pub(super) struct Matrix {
    pub name: String,
    /// The file itself says that it is a parity-check matrix.
    pub is_called_h: bool,
    pub is_binary: bool,
    pub rows: Vec<Written>,
}

pub(super) struct Written {
    pub line: u64,
    pub value: Word,
    /// How many digits it was written with.
    pub length: usize,
}

fn is_bits(text: &str) -> bool {
    bit(text).is_some()
        || text.trim_start_matches("0b").bytes().all(|digit| b"01_".contains(&digit))
}

impl Matrix {
    pub fn of_cells(name: &str, rows: Vec<Row>) -> Result<Self> {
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

    pub fn of_npy(Array { name, columns, values, .. }: Array) -> Result<Self> {
        let values = values.take(MAX_CELLS + 1).collect::<Result<Vec<_>>>()?;
        ensure!(
            values.len() <= MAX_CELLS,
            "{name} is more than a matrix of 128 rows of 128 bits; give the matrix alone"
        );
        let texts = Vec::from_iter(values.into_iter().map(|value| value.to_string()));
        let row = |(texts, line): (&[String], u64)| {
            Row::of(texts.iter().map(|text| &text[..]), line, Notation::implied(Bare::Radix(10)))
        };
        Self::of_cells(&name, texts.chunks(columns.max(1) as usize).zip(1..).map(row).collect())
    }

    fn error(&self, line: u64, cause: impl Display) -> Error {
        anyhow!("{}, line {line}: {cause}", self.name)
    }

    fn hex_row(&self, cell: &Cell) -> Result<Written> {
        let given = (cell.notation.bare == Bare::Unstated).then_some(Bare::Radix(16));
        let value = cell.word(Contents::words_of(128), given).map_err(|_| {
            self.error(
                cell.line,
                format_args!(
                    "{} is no row; write it in hex, or as up to 128 zeros and ones",
                    excerpt(&cell.text)
                ),
            )
        })?;
        Ok(Written { line: cell.line, value, length: cell.text.len() })
    }

    fn binary_row(&self, cells: &[Cell]) -> Result<Written> {
        let spell = |cell: &Cell| {
            bit(&cell.text).map_or_else(
                || cell.text.trim_start_matches("0b").replace('_', ""),
                |bit| bit.to_string(),
            )
        };
        let (bits, line) = (String::from_iter(cells.iter().map(spell)), cells[0].line);
        match Word::from_str_radix(&bits, 2) {
            Ok(value) if bits.len() <= 128 && !bits.starts_with('+') => {
                Ok(Written { line, value, length: bits.len() })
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

    /// Hex rows may go without their leading zeros, so there the highest one gives the length.
    pub fn columns(&self) -> Result<usize> {
        if self.is_binary {
            return self.ragged().map_or(Ok(self.rows.first().map_or(0, |row| row.length)), Err);
        }
        Ok(self.rows.iter().map(|row| Word::BITS - row.value.leading_zeros()).fold(1, u32::max)
            as usize)
    }

    /// The first row whose length is not the usual one.
    fn ragged(&self) -> Option<Error> {
        let mut lengths = Vec::from_iter(self.rows.iter().map(|row| row.length));
        lengths.sort_unstable();
        let usual = lengths.chunk_by(usize::eq).max_by_key(|run| run.len())?[0];
        let index = self.rows.iter().position(|row| row.length != usual)?;
        let (Written { line, length, .. }, unit) =
            (&self.rows[index], if self.is_binary { "bits" } else { "digits" });
        Some(self.error(*line, format_args!("row {} has {length} {unit} where the others have {usual}; make them all the same length", index + 1)))
    }

    /// Why it gives no code, at the line that is to blame.
    pub fn explain(&self, error: qrfec_codec::Error, kind: MatrixKind) -> Error {
        match (&error, self.ragged()) {
            (qrfec_codec::Error::DependentRow { row }, _) => {
                self.error(self.rows[*row].line, &error)
            }
            (qrfec_codec::Error::OtherCode { n, k, .. }, _) if kind == MatrixKind::ParityCheck => {
                anyhow!(
                    "{}: these checks leave a ({n},{k}) code, which is no QR code in an order of bits that can be found; \
                 check that they are all there, with a column for each bit",
                    self.name
                )
            }
            (_, Some(ragged)) => anyhow!("{ragged}. With leading zeros, {error}"),
            _ => anyhow!("{}: {error}", self.name),
        }
    }
}

/// The cells of each row of bits. A row in brackets may be wrapped over several lines. On a single
/// line, or with `0b` before it, each run of bits is a row.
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
