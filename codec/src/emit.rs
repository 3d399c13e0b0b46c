//! What a decoder gives back.

use crate::{Code, Decoded, Error, Word};
use std::{fmt, str::FromStr};

/// What stands in the message's place in a decoder's output.
///
/// ```
/// use qrfec_codec::{Code, Decoder, Emit};
///
/// let code: Code = "golay24".parse()?;
/// let decoded = Decoder::fastest(&code).decode(0xd78808);
/// assert_eq!(Emit::Codeword.of(&code, 0xd78808, decoded), 0xd7880f);
/// assert_eq!(Emit::Error.of(&code, 0xd78808, decoded), 0x000007);
/// # Ok::<(), qrfec_codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Emit {
    /// The corrected message.
    #[default]
    Message,
    /// The corrected word, or the received one if it is uncorrectable.
    Codeword,
    /// The bits that were wrong, or zero if the word is uncorrectable.
    Error,
}

impl Emit {
    /// Returns the number of bits that a decoder of this code emits for a word.
    pub fn width(self, code: &Code) -> usize {
        if self == Self::Message { code.k() } else { code.n() }
    }

    /// Returns what a decoder emits, when it has made `decoded` of the word `received`.
    #[inline]
    pub fn of(self, code: &Code, received: Word, decoded: Decoded) -> Word {
        let codeword = || decoded.errors.map_or(received, |_| code.encode(decoded.message));
        match self {
            Self::Message => decoded.message.into(),
            Self::Codeword => codeword(),
            Self::Error => codeword() ^ received,
        }
    }
}

impl FromStr for Emit {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let all = [Self::Message, Self::Codeword, Self::Error];
        let found = all.into_iter().find(|emit| emit.to_string().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::UnknownEmit(name.to_owned()))
    }
}

impl fmt::Display for Emit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Message => "message",
            Self::Codeword => "codeword",
            Self::Error => "error",
        })
    }
}
