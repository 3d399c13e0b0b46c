//! Counts of a decoder's answers, which show whether the words are of its code.

use qrfec_codec::Decoded;

/// Fewer words than this show no pattern.
const MIN_WORDS: u64 = 4;
/// Fewer words than this cannot be told from noise by their shares.
const MIN_WORDS_OF_NOISE: u64 = 32;

/// Counts of what a decoder has made of the words so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Verdicts {
    /// The number of words that were codewords.
    pub clean: u64,
    /// The number of words that had errors, and were corrected.
    pub corrected: u64,
    /// The number of words that were flagged.
    pub uncorrectable: u64,
}

impl Verdicts {
    /// Counts one answer.
    #[inline]
    pub fn add(&mut self, decoded: Decoded) {
        self.clean += u64::from(decoded.errors == Some(0));
        self.corrected += u64::from(decoded.errors > Some(0));
        self.uncorrectable += u64::from(decoded.errors.is_none());
    }

    /// Counts each of these answers.
    pub fn add_all(&mut self, answers: &[Decoded]) {
        let mut sum = *self;
        answers.iter().for_each(|&decoded| sum.add(decoded));
        *self = sum;
    }

    /// Returns the number of all words.
    pub fn words(self) -> u64 {
        self.clean + self.corrected + self.uncorrectable
    }

    /// Returns a warning if most words are uncorrectable, or if the words look like noise.
    pub(super) fn warning(self) -> Option<String> {
        let (flagged, words) = (self.uncorrectable, self.words());
        // An extended Golay decoder flags only 43% of random words, but finds hardly any clean.
        let is_noise =
            words >= MIN_WORDS_OF_NOISE && 3 * flagged > words && 10 * self.clean < words;
        (words >= MIN_WORDS && 2 * flagged > words || is_noise).then(|| {
            format!(
                "{flagged} of {words} words are uncorrectable. They may be of another code, layout or \
                 offset; `qrfec identify` finds which"
            )
        })
    }
}
