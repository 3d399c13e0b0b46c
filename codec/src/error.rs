use crate::{Algorithm, Code};

/// Why a code or a decoder could not be made. Each message names the cause and the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text names no length, triple or preset.
    #[error(
        "'{0}' is no supported QR code; give a length ({lengths}), a triple such as 41,21,9, \
         or a preset ({presets}). For an even length, extend the code one shorter",
        lengths = list(Code::lengths()),
        presets = list(Code::presets())
    )]
    UnknownCode(String),
    /// The polynomial generates no QR code of this length.
    #[error("{:#x} is no generator of this length; use {:#x} or {:#x}", .0, .1[0], .1[1])]
    UnknownGenerator(u64, [u64; 2]),
    /// Shortening (first) would leave none of the message bits (second).
    #[error("shortening by {0} leaves none of the {1} message bits; shorten by less than {1}")]
    ShortenedAway(usize, usize),
    /// The text names no algorithm.
    #[error("'{0}' is no algorithm; use one of {all}", all = list(Algorithm::all()))]
    UnknownAlgorithm(String),
    /// The algorithm does not serve this length. The text says why, and what does.
    #[error("{0}")]
    Unsupported(String),
    /// Soft input of the wrong length, or with a NaN.
    #[error("a soft word is {0} log-likelihood ratios, none of them NaN")]
    BadSoftWord(usize),
}

pub(crate) fn list<T: ToString>(items: impl Iterator<Item = T>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
