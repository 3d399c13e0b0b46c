//! How sure a soft decoder is of its answer.
//!
//! A magnitude m counts as the odds 2^(6·m / clean) that its sign is right. An answer's confidence is
//! then, in bits,
//!
//! ```text
//! (n − k) − Σ log2(1 + 2^(−6·m / clean)) − 6·cost / clean
//! ```
//!
//! The sum runs over all values, and is the word's *doubt*. The whole is the logarithm of how much
//! likelier the signs are from this codeword than from noise, less the k bits that choosing among the
//! codewords gains anyway. So random signs reach C bits in at most 2^−C of their words.
//!
//! Software and cores calculate in whole numbers, in units in which a clean symbol is [`CLEAN`].

use crate::{Code, Error};
use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

/// The magnitude of a symbol with no noise.
pub const CLEAN: u32 = 128;
/// The odds of a clean symbol, as a power of two. They are those of a code of rate 1/2 at 3.2 dB.
const BITS_OF_CLEAN: f64 = 6.0;
const UNITS_PER_BIT: f64 = CLEAN as f64 / BITS_OF_CLEAN;
/// One bit of confidence, to the nearest unit.
pub const ONE_BIT: u32 = (UNITS_PER_BIT + 0.5) as u32;
/// No code here has more parity bits, so no answer has more confidence.
const MAX_BITS: f64 = 64.0;

/// Returns by how many places a magnitude of a value of so many bits moves up to these units.
pub fn magnitude_shift(soft_bits: usize) -> usize {
    CLEAN.ilog2() as usize + 2 - soft_bits
}

/// Returns the doubt of a word with these magnitudes. It is [`ONE_BIT`] for each erasure, and nothing
/// for a clean symbol.
#[inline]
pub fn doubt(magnitudes: impl IntoIterator<Item = u32>) -> u32 {
    static DOUBTS: LazyLock<[u8; CLEAN as usize + 1]> = LazyLock::new(|| {
        std::array::from_fn(|magnitude| {
            let odds_against = (-(magnitude as f64) / UNITS_PER_BIT).exp2();
            (UNITS_PER_BIT * (1.0 + odds_against).log2()).round() as u8
        })
    });
    let doubts = &*DOUBTS;
    magnitudes.into_iter().map(|magnitude| u32::from(doubts[magnitude.min(CLEAN) as usize])).sum()
}

/// Returns the confidence, in bits, of an answer whose cost and doubt come to this sum.
pub fn in_bits(code: &Code, cost_and_doubt: u32) -> f64 {
    (code.n() - code.k()) as f64 - f64::from(cost_and_doubt) / UNITS_PER_BIT
}

/// The confidence that an answer must have, from 0 to 64 bits. Noise alone reaches C bits in fewer
/// than about 2^−C of its words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Confidence(f64);

/// It is never NaN.
impl Eq for Confidence {}

impl Confidence {
    /// Returns a confidence of so many bits.
    pub fn new(bits: f64) -> Result<Self, Error> {
        match (0.0..=MAX_BITS).contains(&bits) {
            true => Ok(Self(bits.abs())),
            false => Err(Error::BadConfidence(bits.to_string())),
        }
    }

    /// Returns the number of bits.
    pub fn bits(self) -> f64 {
        self.0
    }

    /// Returns the least sum of cost and doubt at which an answer has less than this confidence. It
    /// is zero if no answer of the code can have as much.
    pub fn limit(self, code: &Code) -> u32 {
        ((in_bits(code, 0) - self.0) * UNITS_PER_BIT + 1.0).max(0.0) as u32
    }

    /// Returns a warning for the user, if no answer of the code can have this confidence.
    pub fn hint(self, code: &Code) -> Option<String> {
        let most = in_bits(code, 0);
        (self.0 > most).then(|| {
            format!("no answer of this code has more than {most} bits of confidence, so every word is flagged")
        })
    }
}

impl FromStr for Confidence {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parsed = text.parse().ok().and_then(|bits| Self::new(bits).ok());
        parsed.ok_or_else(|| Error::BadConfidence(text.into()))
    }
}

impl fmt::Display for Confidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
