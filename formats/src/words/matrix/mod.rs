//! Reads a code from its generator matrix or its parity-check matrix.

mod alist;
mod printed;
mod rows;

use super::binary::Number;
use super::feed::unbatched;
use super::npy::NpyArray;
use super::source::Source;
use super::text::{Lines, LongLines};
use crate::error::{Error, Result};
use qrfec_codec::Code;
use regex::regex;
use std::io::Cursor;
use std::path::Path;

/// No matrix of 128 rows and 128 columns takes more bytes, however it is written.
const MAX_BYTES: usize = 1 << 20;

/// What the rows of a matrix are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixKind {
    /// Each row is the codeword of one message bit, the highest first (`--matrix`).
    Generator,
    /// Each row is a parity check that all codewords meet (`--parity-check`).
    ParityCheck,
}

/// Reads the code of a matrix. `argument` is a file, or else the rows themselves. A matrix that is
/// probably of the other kind is refused, unless it is to be taken `as_is` (`--matrix-as-is`).
///
/// The rows are in hex or binary, or as NumPy, MATLAB, Julia, Sage, GAP, Magma or TeX print them. A
/// parity-check matrix may be an alist.
///
/// ```
/// use qrfec_formats::words::{MatrixKind, read_matrix};
///
/// let code = read_matrix("45,27,16,0b".as_ref(), MatrixKind::Generator, false)?;
/// assert_eq!((code.n(), code.k(), code.d()), (7, 4, 3));
/// # Ok::<(), qrfec_formats::Error>(())
/// ```
pub fn read_matrix(argument: &Path, kind: MatrixKind, as_is: bool) -> Result<Code> {
    let is_generator = kind == MatrixKind::Generator;
    let [(_, option), (other_noun, other_option)] = match is_generator {
        true => [("generator", "--matrix"), ("parity-check", "--parity-check")],
        false => [("parity-check", "--parity-check"), ("generator", "--matrix")],
    };
    let is_rows = |text: &&str| {
        regex!(r"^[\s[:xdigit:]xX_,;()\[\]{}]*$").is_match(text) && text.contains(char::is_numeric)
    };
    let source = match argument.to_str().filter(is_rows) {
        Some(rows) if !argument.exists() => Source::new(option, Cursor::new(rows.to_owned())),
        _ => Source::open(Some(argument))?,
    };
    let name = source.name.clone();
    let (text, is_decimal) = text(source)?;
    let matrix =
        alist::parse(&name, &text).unwrap_or_else(|| printed::parse(&name, &text, is_decimal))?;
    let (n, rows) = (matrix.columns()?, Vec::from_iter(matrix.rows.iter().map(|row| row.value)));
    let code = |is_generator| {
        if is_generator { Code::from_matrix(n, &rows) } else { Code::from_parity_check(n, &rows) }
    };

    let is_called_other = is_generator && matrix.is_called_h;
    let outcome = code(is_generator);
    // Of two dual matrices, the parity checks have no more rows than the generator matrix.
    let is_in_doubt = outcome
        .as_ref()
        .map_or((2 * rows.len() < n) == is_generator, Code::is_dual_of_a_larger_code);
    if (is_in_doubt || is_called_other)
        && !as_is
        && let Ok(other) = code(!is_generator)
    {
        let or = outcome
            .map_or(String::new(), |code| format!("; for the {code} code, add --matrix-as-is"));
        let cause = format!(
            "is probably the {other_noun} matrix of the {other} code. If so, give it as {other_option}{or}"
        );
        return Err(Error::whole_file(&name, cause));
    }
    outcome.map_err(|error| matrix.explain(error, is_generator))
}

/// Returns the whole text of a file, and whether it stands for the numbers of an `.npy` file.
fn text(mut source: Source) -> Result<(String, bool)> {
    if source.peek(MAX_BYTES + 1)?.len() > MAX_BYTES {
        let cause = format!("has more than the limit of {MAX_BYTES} bytes; give the matrix alone");
        return Err(Error::whole_file(&source.name, cause));
    } else if NpyArray::starts(&mut source)? {
        let NpyArray { values, columns, .. } = NpyArray::open(source, |number| number)?;
        let end = |number: u64| if number.is_multiple_of(columns) { "\n" } else { " " };
        let spell =
            |(float, integer): Number| integer.map_or(float.to_string(), |exact| exact.to_string());
        let text: Result<_> = unbatched(values)
            .zip(1..)
            .map(|(value, number)| Ok(spell(value?) + end(number)))
            .collect();
        return Ok((text?, true));
    }
    let mut lines = Lines::new(source, LongLines::Refused);
    let text: Result<_> =
        std::iter::from_fn(|| lines.next().transpose()).map(|line| Ok(line?.text + "\n")).collect();
    Ok((text?, false))
}
