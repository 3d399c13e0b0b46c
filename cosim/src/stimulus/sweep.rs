//! The kinds of words that are made on the fly.

use crate::{Error, ReferenceModel, Side};
use qrfec_codec::bits::Patterns;

/// Words that are made on the fly. An encoder gets their messages.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Sweep {
    /// Every pattern of 0 to t errors, each on a random codeword.
    Correctable,
    /// All 2^n inputs of a decoder, or all 2^k of an encoder.
    AllWords,
    /// Random codewords with errors.
    Random {
        /// The number of words.
        words: u64,
        /// The errors in each. By default there are 0 to t + 1 in turn, or under a limit on
        /// corrections as many as are always detected.
        weight: Option<usize>,
    },
    /// Random codewords through a noisy channel, times `scale`, for a soft decoder.
    Noisy {
        /// The number of words.
        words: u64,
        /// The ratio of a message bit's energy to the noise density, in dB.
        ebn0_db: f64,
        /// The factor by which a sample is multiplied before it is rounded.
        scale: f32,
    },
}

impl Sweep {
    /// Returns the number of words, if it can be counted in 64 bits.
    pub fn words(self, model: &ReferenceModel) -> Result<u64, Error> {
        let code = model.code();
        let bits = if model.side() == Side::Encoder { code.k() } else { code.n() };
        match self {
            Self::Correctable => Ok(Patterns::total(code.n(), code.t())),
            Self::AllWords => 1u64.checked_shl(bits as u32).ok_or(Error::TooManyWords(bits)),
            Self::Random { weight: Some(weight), .. } if weight > code.n() => {
                Err(Error::TooManyErrors(code.n()))
            }
            Self::Random { words, .. } | Self::Noisy { words, .. } => Ok(words),
        }
    }
}
