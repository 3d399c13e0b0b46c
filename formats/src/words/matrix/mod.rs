//! A code from the text of its generator matrix or of its parity-check matrix.

mod alist;
mod printed;
mod rows;

use super::npy::Array;
use super::source::Source;
use anyhow::{Result, anyhow, ensure};
use qrfec_codec::{Code, Error, Word};
use rows::Matrix;
use std::io::Cursor;
use std::path::Path;

/// More than any matrix of 128 rows and 128 columns takes, however it is written.
const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixKind {
    Generator,
    ParityCheck,
}

impl MatrixKind {
    fn option(self) -> &'static str {
        if self == Self::Generator { "--matrix" } else { "--parity-check" }
    }

    fn other(self) -> Self {
        if self == Self::Generator { Self::ParityCheck } else { Self::Generator }
    }

    fn code(self, n: usize, rows: &[Word]) -> Result<Code, Error> {
        if self == Self::Generator {
            Code::from_matrix(n, rows)
        } else {
            Code::from_parity_check(n, rows)
        }
    }

    /// What to do with a matrix that is of this kind, but was given as the other.
    fn advice(self, code: &Code) -> String {
        let noun = if self == Self::Generator { "generator" } else { "parity-check" };
        format!(
            "probably the {noun} matrix of the {code} code. If so, give it as {}",
            self.option()
        )
    }
}

/// `argument` is a file, or else the rows themselves. With the code comes a warning, if the matrix is
/// probably of the other kind.
pub fn read_matrix(argument: &Path, kind: MatrixKind) -> Result<(Code, Option<String>)> {
    let is_rows = |text: &&str| {
        text.contains(|c: char| c.is_ascii_digit())
            && text
                .chars()
                .all(|c| c.is_ascii_hexdigit() || c.is_whitespace() || "xX_,;()[]{}".contains(c))
    };
    let source = match argument.to_str().filter(is_rows) {
        Some(rows) if !argument.exists() => {
            Source::new(kind.option(), Cursor::new(rows.to_owned()))
        }
        _ => Source::open(Some(argument))?,
    };
    let matrix = parse(source)?;
    let (n, rows, name) = (matrix.columns()?, matrix.values(), &matrix.name);
    // Only the matrix with fewer rows than half its columns can be mistaken for its own dual's.
    let is_mistakable =
        matrix.is_called_h || (2 * rows.len() < n) == (kind == MatrixKind::Generator);
    let as_other = || is_mistakable.then(|| kind.other().code(n, &rows).ok()).flatten();
    match kind.code(n, &rows) {
        Ok(code) => {
            let is_likelier = |other: &Code| {
                other.k() > code.k() || matrix.is_called_h && kind == MatrixKind::Generator
            };
            let other = (2 * code.k() < n || matrix.is_called_h)
                .then(as_other)
                .flatten()
                .filter(is_likelier);
            let warning = other.map(|other| {
                format!("{name} gives a {code} code, but is {}", kind.other().advice(&other))
            });
            Ok((code, warning))
        }
        Err(_) if let Some(other) = as_other() => {
            Err(anyhow!("{name} is {}", kind.other().advice(&other)))
        }
        Err(error) => Err(matrix.explain(error, kind)),
    }
}

/// Decides the format, and parses it.
fn parse(mut source: Source) -> Result<Matrix> {
    let name = source.name.clone();
    let head = source.peek(MAX_BYTES + 1)?;
    ensure!(
        head.len() <= MAX_BYTES,
        "{name} has more than the limit of {MAX_BYTES} bytes for a matrix; give the matrix alone"
    );
    if Array::starts(head) {
        return Matrix::of_npy(Array::open(source)?);
    }
    let lines = printed::lines(source)?;
    alist::parse(&name, &lines).unwrap_or_else(|| printed::parse(&name, lines))
}
