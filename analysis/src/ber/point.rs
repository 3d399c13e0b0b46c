//! What is counted, and the rates that follow.

use super::interval::Rate;
use qrfec_codec::{Decoded, Message};

/// The counts at one Eb/N0.
///
/// A link of frames counts frames as its `words`. Its `word_errors` are the frames that are lost,
/// `flagged` are those that are dropped, and `undetected` the wrong payloads. It counts no bits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// The energy of a message bit over the density of the noise, in decibels.
    pub ebn0_db: f64,
    /// The words that were sent.
    pub words: u64,
    /// The words that got a wrong message, or were flagged as uncorrectable.
    pub word_errors: u64,
    /// The message bits that were wrong.
    pub bit_errors: u64,
    /// The word errors in which the answer is likelier than the word sent, so that maximum likelihood
    /// errs too. For quantized values, as likely is enough. Only soft decoding counts these.
    pub ml_errors: u64,
    /// The words that were flagged as uncorrectable.
    pub flagged: u64,
    /// The words that got a wrong message, and no flag.
    pub undetected: u64,
    pub(super) message_bits: u64,
    pub(super) squared_bit_errors: u64,
}

impl Point {
    pub(super) fn add(&mut self, other: &Self) {
        self.words += other.words;
        self.word_errors += other.word_errors;
        self.bit_errors += other.bit_errors;
        self.ml_errors += other.ml_errors;
        self.flagged += other.flagged;
        self.undetected += other.undetected;
        self.squared_bit_errors += other.squared_bit_errors;
    }

    /// Counts the answer to a message.
    #[inline]
    pub(super) fn count(&mut self, sent: Message, answer: Decoded) {
        let wrong_bits = u64::from((answer.message ^ sent).count_ones());
        self.words += 1;
        self.word_errors += u64::from((wrong_bits > 0) | answer.errors.is_none());
        self.flagged += u64::from(answer.errors.is_none());
        self.undetected += u64::from((wrong_bits > 0) & answer.errors.is_some());
        self.bit_errors += wrong_bits;
        self.squared_bit_errors += wrong_bits * wrong_bits;
    }

    /// Returns whether each word error is counted as flagged or as undetected. A stored report may
    /// lack those counts.
    pub fn has_flag_counts(&self) -> bool {
        self.flagged + self.undetected == self.word_errors
    }

    /// Returns the share of word errors.
    pub fn word_error_rate(&self) -> Rate {
        Rate::of(self.word_errors as f64, self.words as f64)
    }

    /// Returns the share of wrong message bits.
    pub fn bit_error_rate(&self) -> Rate {
        // Bit errors come in clumps, so the bits count as fewer independent trials.
        let clump = if self.bit_errors == 0 {
            self.message_bits as f64
        } else {
            self.squared_bit_errors as f64 / self.bit_errors as f64
        };
        Rate::of(
            self.bit_errors as f64 / clump,
            self.words as f64 * self.message_bits as f64 / clump,
        )
    }
}
