use crate::cyclic::FAMILY;
use crate::layout::LONGEST_IN_ANY_ORDER;
use crate::names::{ALGORITHMS, list};
use crate::presets::PRESETS;
use crate::word::Word;

/// Why a code or a decoder could not be made. Each message names the cause and the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text names nothing that a decoder gives.
    #[error("a decoder cannot emit '{0}'; use message, codeword or error")]
    UnknownEmit(String),
    /// The text names no length, triple or preset.
    #[error(
        "'{0}' is no supported QR code; give a length ({lengths}, or one more for the extended \
         code), a triple such as 41,21,9, or a preset ({presets})",
        lengths = list(FAMILY.map(|member| member.0)),
        presets = list(PRESETS.map(|preset| preset.0))
    )]
    UnknownCode(String),
    /// The polynomial generates no QR code of this length.
    #[error("{:#x} is no generator of this length; use {:#x} or {:#x}", .0, .1[0], .1[1])]
    UnknownGenerator(u64, [u64; 2]),
    /// Shortening (first) would leave none of the message bits (second).
    #[error("shortening by {0} leaves none of the {1} message bits; shorten by less than {1}")]
    ShortenedAway(usize, usize),
    /// The text names no algorithm.
    #[error("'{0}' is no algorithm; use one of {all}", all = list(ALGORITHMS))]
    UnknownAlgorithm(String),
    /// The algorithm does not serve this length. The text says why, and what does.
    #[error("{0}")]
    Unsupported(String),
    /// Soft input of the wrong length, or with a NaN.
    #[error("a soft word is {0} log-likelihood ratios, none of them NaN")]
    BadSoftWord(usize),
    /// Quantized input of the wrong length, or with a value that does not fit.
    #[error("a quantized word is {n} values, each of {bits} bits in two's complement")]
    BadQuantizedWord {
        /// The word's length.
        n: usize,
        /// The bits of a value.
        bits: usize,
    },
    /// The matrix is empty, or larger than that of any code here.
    #[error("the matrix has {k} rows of {n} bits; give 1 to 64 rows of up to 128 bits")]
    MatrixSize {
        /// Its columns.
        n: usize,
        /// Its rows.
        k: usize,
    },
    /// A row of the matrix has a one above the word's length.
    #[error("row {} of the matrix has more than {n} bits; correct it, or the length", row + 1)]
    RowTooWide {
        /// Its index, from 0.
        row: usize,
        /// The length that was given.
        n: usize,
    },
    /// A row of the matrix is zero, or a sum of the rows above it.
    #[error(
        "row {} of the matrix is dependent: it is zero, or a sum of rows above it; give one \
         independent row for each message bit",
        row + 1
    )]
    DependentRow {
        /// Its index, from 0.
        row: usize,
    },
    /// The matrix generates no QR code, or none in an order of bits that can be found.
    #[error(
        "the matrix generates a ({n},{k},{}{d}) code, which is no QR code{}; check that it is the \
         generator matrix, not the parity-check matrix, with a row for each message bit",
        if *is_exact { "" } else { "at most " },
        reach(*n, *k)
    )]
    OtherCode {
        /// Its length.
        n: usize,
        /// Its dimension.
        k: usize,
        /// The weight of the lightest word that was found.
        d: usize,
        /// Whether no word is lighter.
        is_exact: bool,
    },
    /// The mask has a one above the word's length.
    #[error("the mask {mask:#x} is wider than a word; give at most {n} bits")]
    MaskTooWide {
        /// The mask.
        mask: Word,
        /// The word's length.
        n: usize,
    },
    /// A layout was given another generator.
    #[error("this layout's matrix fixes its codewords; leave the generator out")]
    GeneratorOfLayout,
    /// A message bit that was to go unsent does not stand in the word by itself.
    #[error(
        "this layout is not systematic in its top message bits, so there is no bit to leave out; \
         give the matrix of the shortened code"
    )]
    NotSystematic,
}

/// What limits the search for a matrix of this size.
fn reach(n: usize, k: usize) -> &'static str {
    let is_shortened = n > 2 * k;
    if n > LONGEST_IN_ANY_ORDER || is_shortened && n > LONGEST_IN_ANY_ORDER / 2 {
        " in a cyclic order of bits (any order is found up to 48 bits, and shortened up to 24)"
    } else {
        " in any order of bits"
    }
}
