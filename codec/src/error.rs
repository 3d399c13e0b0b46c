use crate::cyclic::FAMILY;
use crate::layout::LONGEST_IN_ANY_ORDER;
use crate::names::{ALGORITHMS, list};
use crate::presets::PRESETS;
use crate::word::Word;
use std::fmt;

/// Why a code or a decoder could not be made. Each message names the cause and the fix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The text names nothing that a decoder gives.
    UnknownEmit(String),
    /// The text names no length, triple or preset.
    UnknownCode(String),
    /// The polynomial generates no QR code of this length.
    UnknownGenerator(u64, [u64; 2]),
    /// Shortening (first) would leave none of the message bits (second).
    ShortenedAway(usize, usize),
    /// The text names no algorithm.
    UnknownAlgorithm(String),
    /// The algorithm does not serve this length. The text says why, and what does.
    Unsupported(String),
    /// Soft input of the wrong length, or with a NaN.
    BadSoftWord(usize),
    /// Quantized input of the wrong length, or with a value that does not fit.
    BadQuantizedWord {
        /// The number of values in a word.
        n: usize,
        /// The bits of a value.
        bits: usize,
    },
    /// The matrix is empty, or larger than that of any code here.
    MatrixSize {
        /// The number of columns.
        n: usize,
        /// The number of rows.
        k: usize,
    },
    /// A row of the matrix has a one above the word's length.
    RowTooWide {
        /// The index of the row, from 0.
        row: usize,
        /// The length that was given.
        n: usize,
    },
    /// A row of the matrix is zero, or a sum of the rows above it.
    DependentRow {
        /// The index of the row, from 0.
        row: usize,
    },
    /// The matrix generates no QR code, or none in an order of bits that can be found.
    OtherCode {
        /// The length of the matrix's code.
        n: usize,
        /// The dimension of the matrix's code.
        k: usize,
        /// The weight of the lightest word that was found.
        d: usize,
        /// Whether no word is lighter.
        is_exact: bool,
    },
    /// The mask has a one above the word's length.
    MaskTooWide {
        /// The mask that was given.
        mask: Word,
        /// The number of bits in a word.
        n: usize,
    },
    /// A layout was given another generator.
    GeneratorOfLayout,
    /// A message bit that was to go unsent does not stand in the word by itself.
    NotSystematic,
    /// The limit on corrections is above what the code can correct.
    LimitTooHigh {
        /// The limit that was given.
        errors: usize,
        /// The most that it may be.
        most: usize,
    },
    /// Soft values were to be decoded under a limit on corrections.
    LimitOfSoftValues,
    /// A soft decoder cannot flip as many bits.
    OrderTooHigh {
        /// The order that was given.
        order: usize,
        /// The most that it may be.
        most: usize,
    },
    /// A soft decoder cannot weigh so many codewords for a word, or so few.
    BadCandidates {
        /// The number that was given.
        given: usize,
        /// The least that it may be.
        least: usize,
        /// The most that it may be.
        most: usize,
    },
    /// The text is no number of bits that an answer could have as its confidence.
    BadConfidence(String),
    /// A frame cannot carry so many bytes.
    BadFrameSize {
        /// The bytes that were asked for.
        given: usize,
        /// The most that a frame carries.
        most: usize,
    },
    /// A payload is longer or shorter than those of its format.
    BadPayload {
        /// The bytes that it has.
        given: usize,
        /// The bytes that it must have.
        wanted: usize,
    },
    /// The text names no CRC.
    UnknownCrc(String),
    /// The text is no sync word.
    BadSyncWord(String),
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Self::UnknownEmit(text) => format!("a decoder cannot emit '{text}'; use message, codeword or error"),
            Self::UnknownCode(text) => format!(
                "'{text}' is no supported QR code; give a length ({}, or one more for the extended \
                 code), a triple of one of those or of a shortened one, such as 41,21,9 or 18,6,8, or a preset ({})",
                list(FAMILY.map(|member| member.0)),
                list(PRESETS.map(|preset| preset.0))
            ),
            Self::UnknownGenerator(given, [first, second]) => format!("{given:#x} is no generator of this length; use {first:#x} or {second:#x}"),
            Self::ShortenedAway(bits, k) => format!("shortening by {bits} leaves none of the {k} message bits; shorten by less than {k}"),
            Self::UnknownAlgorithm(text) => format!("'{text}' is no algorithm; use one of {}", list(ALGORITHMS)),
            Self::Unsupported(why) => why.clone(),
            Self::BadSoftWord(n) => format!("a soft word is {n} log-likelihood ratios, none of them NaN"),
            Self::BadQuantizedWord { n, bits } => format!("a quantized word is {n} values, each of {bits} bits in two's complement"),
            Self::MatrixSize { n, k } => format!("the matrix has {k} rows of {n} bits; give 1 to 64 rows of up to 128 bits"),
            Self::RowTooWide { row, n } => format!("row {} of the matrix has more than {n} bits; correct it, or the length", row + 1),
            Self::DependentRow { row } => format!(
                "row {} of the matrix is dependent: it is zero, or a sum of rows above it; give one \
                 independent row for each message bit",
                row + 1
            ),
            Self::OtherCode { n, k, d, is_exact } => format!(
                "the matrix generates a ({n},{k},{}{d}) code, which is no QR code{}; check that it is the \
                 generator matrix, not the parity-check matrix, with a row for each message bit",
                if *is_exact { "" } else { "at most " },
                reach(*n, *k)
            ),
            Self::MaskTooWide { mask, n } => format!("the mask {mask:#x} is wider than a word; give at most {n} bits"),
            Self::GeneratorOfLayout => "this layout's matrix fixes its codewords; leave the generator out".into(),
            Self::NotSystematic => "this layout is not systematic in its top message bits, so there is no bit to leave out; \
                 give the matrix of the shortened code".into(),
            Self::LimitTooHigh { errors, most } => format!("this code cannot correct {errors} errors; give --max-errors from 0 to {most}"),
            Self::LimitOfSoftValues => "--max-errors is for hard decisions, and a soft decoder gives the likeliest codeword; leave it out".into(),
            Self::OrderTooHigh { order, most } => format!("order {order} is too high for this code; use at most {most}"),
            Self::BadCandidates { given, least, most } => format!("this decoder cannot weigh {given} codewords for a word; give --candidates from {least} to {most}"),
            Self::BadConfidence(text) => format!("'{text}' is no confidence; give a number of bits from 0 to 64, such as 6"),
            Self::BadFrameSize { given, most } => format!("a frame cannot carry {given} bytes; give --frame from 1 to {most}, and split longer data over several frames"),
            Self::BadPayload { given, wanted } => format!("the payload's length is {given} where a frame carries {wanted} bytes; fill it up or split it"),
            Self::UnknownCrc(text) => format!("'{text}' is no CRC; use 16 or 32"),
            Self::BadSyncWord(text) => format!("'{text}' is no sync word; give 1 to 32 hex digits, such as 1acffc1d"),
        })
    }
}

/// Returns what limits the search for a matrix of this size.
fn reach(n: usize, k: usize) -> &'static str {
    let is_shortened = n > 2 * k;
    if n > LONGEST_IN_ANY_ORDER || is_shortened && n > LONGEST_IN_ANY_ORDER / 2 {
        " in a cyclic order of bits (any order is found up to 48 bits, and shortened up to 24)"
    } else {
        " in any order of bits"
    }
}
