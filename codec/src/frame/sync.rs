//! The word that marks the start of a frame.

use crate::Error;
use crate::word::{Word, hex, mask};
use std::fmt;
use std::str::FromStr;

/// A receiver allows as many wrong bits as keep its false matches below this share of the positions
/// in noise. A false match loses no frame, but it takes the time of one.
const MAX_FALSE_RATE: f64 = 2e-5;

/// A sync word of 4 to 128 bits. It is parsed from hex, with four bits for each digit.
///
/// ```
/// use qrfec_codec::frame::SyncWord;
///
/// let sync: SyncWord = "1acffc1d".parse()?;
/// assert_eq!((sync.length(), sync.tolerance()), (32, 4));
/// assert_eq!(sync.polarity_of(!0x1acf_fc00), Some(true));
/// # Ok::<(), qrfec_codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyncWord {
    bits: Word,
    length: usize,
    tolerance: usize,
}

impl SyncWord {
    fn new(bits: Word, length: usize) -> Self {
        let is_rare = |tolerance: &usize| {
            Self { bits, length, tolerance: *tolerance }.false_rate() <= MAX_FALSE_RATE
        };
        Self { bits, length, tolerance: (0..length).take_while(is_rare).last().unwrap_or(0) }
    }

    /// Returns its bits. The highest is sent first.
    pub fn bits(self) -> Word {
        self.bits
    }

    /// Returns the number of its bits.
    pub fn length(self) -> usize {
        self.length
    }

    /// Returns the most wrong bits with which it is still found.
    pub fn tolerance(self) -> usize {
        self.tolerance
    }

    /// Returns whether the low bits of `window` match it inverted, if they match it at all.
    #[inline]
    pub fn polarity_of(self, window: Word) -> Option<bool> {
        let wrong = ((window ^ self.bits) & mask(self.length)).count_ones() as usize;
        (wrong.min(self.length - wrong) <= self.tolerance).then_some(wrong > self.tolerance)
    }

    /// Returns the share of the positions in noise at which it is found, in either polarity.
    pub fn false_rate(self) -> f64 {
        2.0 * self.chances_of_errors(0.5).take(self.tolerance + 1).sum::<f64>()
    }

    /// Returns the share of the frames in which it is missed, if each of its bits is wrong with this
    /// chance.
    pub fn miss_rate(self, bit_error_rate: f64) -> f64 {
        self.chances_of_errors(bit_error_rate).skip(self.tolerance + 1).sum()
    }

    /// Returns a warning for the user, if the word is also found where no frame begins.
    pub fn hint(self) -> Option<String> {
        let advice = "Each false match takes the time of a frame, and counts as a dropped one";
        if self.polarity_of(0).is_some() {
            Some(format!("the sync word {self} is found all through a silent stream. {advice}"))
        } else {
            let positions = self.false_rate().recip();
            (self.false_rate() > 2.0 * MAX_FALSE_RATE).then(|| {
                format!(
                    "noise matches the sync word {self} at 1 in {positions:.0} positions. {advice}"
                )
            })
        }
    }

    /// Returns the chance of no wrong bit, of one, and so on.
    fn chances_of_errors(self, rate: f64) -> impl Iterator<Item = f64> {
        (0..=self.length).scan(1.0, move |patterns, wrong| {
            let right = self.length - wrong;
            let chance = *patterns * rate.powi(wrong as i32) * (1.0 - rate).powi(right as i32);
            *patterns *= right as f64 / (wrong + 1) as f64;
            Some(chance)
        })
    }
}

impl Default for SyncWord {
    fn default() -> Self {
        Self::new(0x0347_76c7_2728_95b0, 64)
    }
}

impl FromStr for SyncWord {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let lower = text.trim().to_ascii_lowercase().replace(['_', ' '], "");
        let digits = lower.strip_prefix("0x").unwrap_or(&lower);
        let length = 4 * digits.len();
        let bits = Word::from_str_radix(digits, 16).ok();
        let bits = bits.filter(|_| length <= Word::BITS as usize && !digits.starts_with('+'));
        bits.map(|bits| Self::new(bits, length)).ok_or_else(|| Error::BadSyncWord(text.into()))
    }
}

impl fmt::Display for SyncWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&hex(self.bits, self.length))
    }
}
