//! The words that a package's tests decode, in HDL and in C.

use crate::chosen;
use qrfec_codec::bits::{mask, random_pattern};
use qrfec_codec::{Code, Decoder, Message, Word};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// A word as the codeword of a message, and an error on it.
#[derive(Clone, Copy, Debug)]
pub struct TestWord {
    /// The message that was sent.
    pub message: Message,
    /// The bits that the channel flipped.
    pub error: Word,
}

impl TestWord {
    /// Makes a word whose message looks random, and depends on the error alone.
    pub fn with_error(code: &Code, error: Word) -> Self {
        let seed = error as u64 ^ (error >> 64) as u64;
        Self {
            message: SplitMix64::seed_from_u64(seed).next_u64() & mask(code.k()) as Message,
            error,
        }
    }

    /// Returns the word as it arrives.
    pub fn received(self, code: &Code) -> Word {
        code.encode(self.message) ^ self.error
    }
}

/// Makes the kinds of words that every test has. The same calls give the same words.
pub(crate) struct TestWords<'a> {
    code: &'a Code,
    pub reference: Decoder,
    random: SplitMix64,
}

impl<'a> TestWords<'a> {
    pub fn new(code: &'a Code) -> Self {
        Self { code, reference: Decoder::fastest(code), random: SplitMix64::seed_from_u64(0) }
    }

    pub fn with_errors(&mut self, errors: impl IntoIterator<Item = Word>) -> Vec<TestWord> {
        let word = |error| TestWord {
            message: self.random.next_u64() & mask(self.code.k()) as Message,
            error,
        };
        errors.into_iter().map(word).collect()
    }

    /// Returns the words of all zeros and of all ones.
    pub fn extremes(&self) -> [TestWord; 2] {
        [0, mask(self.code.n())].map(|word| {
            let message = self.reference.decode(word).message;
            TestWord { message, error: word ^ self.code.encode(message) }
        })
    }

    /// Returns runs of so many errors, which together touch every position.
    pub fn bursts(&mut self, length: usize) -> Vec<TestWord> {
        let (n, length) = (self.code.n(), length.max(1));
        self.with_errors((0..n).step_by(length).map(|low| mask(length) << low.min(n - length)))
    }

    /// Counts the numbers of errors to try: those that are corrected or always detected, and at least one
    /// too many.
    pub fn weights(&self) -> usize {
        self.code.detected_errors().max(self.code.t() + 1).min(self.code.n()) + 1
    }

    /// Returns a random word for each of these numbers of errors. Above t it is uncorrectable if a few tries
    /// find such a word, which in a perfect code they cannot.
    pub fn of_weights(&mut self, weights: impl IntoIterator<Item = usize>) -> Vec<TestWord> {
        let Self { code, reference, random } = self;
        let error = |weight: usize| {
            let tries = (0..if weight > code.t() { 32 } else { 1 })
                .map(|_| random_pattern(code.n(), weight, || random.next_u64()));
            let tries = Vec::from_iter(tries);
            let is_uncorrectable =
                |error: &Word| reference.decode(error ^ code.mask()).errors.is_none();
            tries.iter().copied().find(is_uncorrectable).unwrap_or(tries[0])
        };
        let errors = Vec::from_iter(weights.into_iter().map(error));
        self.with_errors(errors)
    }

    /// Returns the words that fault simulation chose for a core of this architecture, the most useful first.
    pub fn chosen(&self, architecture: qrfec_hdl::Architecture) -> Vec<TestWord> {
        let errors = chosen::stored(self.code, architecture);
        errors.into_iter().map(|error| TestWord::with_error(self.code, error)).collect()
    }
}
