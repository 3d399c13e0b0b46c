//! Reads a code from its generator matrix or its parity-check matrix.

mod alist;
mod kind;
mod printed;
mod rows;

pub use kind::MatrixKind;

use super::npy::NpyArray;
use super::source::Source;
use crate::error::{Error, Result};
use qrfec_codec::Code;
use rows::Matrix;
use std::io::Cursor;
use std::path::Path;

/// The limit on a file's size. No matrix of 128 rows and 128 columns takes more, however it is
/// written.
const MAX_BYTES: usize = 1 << 20;

/// Reads the code of a matrix. `argument` is a file, or else the rows themselves. A matrix that
/// is probably of the other kind is refused.
///
/// The rows are in hex or binary, or as NumPy, MATLAB, Sage, GAP, Magma or TeX print them. A
/// parity-check matrix may be an alist.
///
/// ```
/// use qrfec_formats::words::{MatrixKind, read_matrix};
///
/// let code = read_matrix("45,27,16,0b".as_ref(), MatrixKind::Generator)?;
/// assert_eq!((code.n(), code.k(), code.d()), (7, 4, 3));
/// # Ok::<(), qrfec_formats::Error>(())
/// ```
pub fn read_matrix(argument: &Path, kind: MatrixKind) -> Result<Code> {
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
    let is_in_doubt = |code: &Code| {
        kind == MatrixKind::Generator && (matrix.is_called_h || code.may_pass_for_parity_checks())
    };
    let outcome = match kind.code(n, &rows) {
        Ok(code) if !is_in_doubt(&code) => return Ok(code),
        outcome => outcome,
    };
    // Of two dual matrices, the parity checks have no more rows than the generator matrix.
    let is_mistakable = matrix.is_called_h || (2 * rows.len() < n) == kind.is_generator();
    match (outcome, is_mistakable.then(|| kind.other().code(n, &rows))) {
        (Ok(code), Some(Ok(other))) => {
            let advice = kind.other().advice(&other);
            let cause =
                format!("is {advice}; for the {code} code that its rows span, add --as-generator");
            Err(Error::whole_file(name, cause))
        }
        (Err(_), Some(Ok(other))) => {
            Err(Error::whole_file(name, format_args!("is {}", kind.other().advice(&other))))
        }
        (outcome, _) => outcome.map_err(|error| matrix.explain(error, kind)),
    }
}

/// Decides the format, and parses it.
fn parse(mut source: Source) -> Result<Matrix> {
    let name = source.name.clone();
    let head = source.peek(MAX_BYTES + 1)?;
    if head.len() > MAX_BYTES {
        let cause = format!(
            "has more than the limit of {MAX_BYTES} bytes for a matrix; give the matrix alone"
        );
        return Err(Error::whole_file(&name, cause));
    }
    if NpyArray::starts(head) {
        return Matrix::of_npy(NpyArray::open(source)?);
    }
    let lines = printed::lines(source)?;
    alist::parse(&name, &lines).unwrap_or_else(|| printed::parse(&name, lines))
}
