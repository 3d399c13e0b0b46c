//! What is counted, and the rates that follow.

use super::interval;
use qrfec_codec::{Decoded, Message};

/// The counts at one Eb/N0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub ebn0_db: f64,
    pub words: u64,
    /// Words with a wrong message, or flagged as uncorrectable.
    pub word_errors: u64,
    pub bit_errors: u64,
    /// Word errors in which the answer is likelier than the word sent, so that maximum likelihood
    /// errs too. For quantized values, as likely is enough. Soft decoding only.
    pub ml_errors: u64,
    pub(super) message_bits: u64,
    pub(super) squared_bit_errors: u64,
}

impl Point {
    pub(super) fn add(&mut self, other: &Self) {
        self.words += other.words;
        self.word_errors += other.word_errors;
        self.bit_errors += other.bit_errors;
        self.ml_errors += other.ml_errors;
        self.squared_bit_errors += other.squared_bit_errors;
    }

    /// Counts the answer to a message.
    #[inline]
    pub(super) fn count(&mut self, sent: Message, answer: Decoded) {
        let wrong_bits = u64::from((answer.message ^ sent).count_ones());
        self.words += 1;
        self.word_errors += u64::from((wrong_bits > 0) | answer.errors.is_none());
        self.bit_errors += wrong_bits;
        self.squared_bit_errors += wrong_bits * wrong_bits;
    }

    /// The word error rate, and the two ends of its 95% interval.
    pub fn word_error_rate(&self) -> [f64; 3] {
        interval::wilson(self.word_errors as f64, self.words as f64)
    }

    /// The same for message bits.
    pub fn bit_error_rate(&self) -> [f64; 3] {
        // Bit errors come in clumps, so the bits count as fewer independent trials.
        let clump = if self.bit_errors == 0 {
            self.message_bits as f64
        } else {
            self.squared_bit_errors as f64 / self.bit_errors as f64
        };
        interval::wilson(
            self.bit_errors as f64 / clump,
            self.words as f64 * self.message_bits as f64 / clump,
        )
    }
}
