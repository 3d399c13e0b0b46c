//! Counts of a decoder's answers, which show whether the words are of its code.

use qrfec_codec::{Code, Decoded};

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
    /// The number of bits that were corrected.
    pub bit_errors: u64,
}

impl Verdicts {
    /// Counts one answer.
    #[inline]
    pub fn add(&mut self, decoded: Decoded) {
        self.clean += u64::from(decoded.errors == Some(0));
        self.corrected += u64::from(decoded.errors > Some(0));
        self.uncorrectable += u64::from(decoded.errors.is_none());
        self.bit_errors += u64::from(decoded.errors.unwrap_or(0));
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

    /// Says how the words fail to fit the code, if they look like noise. That takes `min_words` of
    /// them, unless most are uncorrectable.
    pub(super) fn misfit(self, code: &Code, min_words: u64) -> Option<String> {
        let (flagged, words) = (self.uncorrectable, self.words());
        if code.cyclic().is_perfect() && code.n() == code.plain_length() && !code.is_extended() {
            // A perfect code flags no word, but noise has on average t − 0.15 errors or more.
            let mean = self.bit_errors as f64 / words as f64;
            if words >= MIN_WORDS_OF_NOISE && mean > ((code.d() - 1) / 2) as f64 - 0.3 {
                return Some(format!(
                    "the words are {mean:.1} bits from a codeword on average, as noise is"
                ));
            }
        }
        // An extended Golay decoder flags only 43% of random words, but finds hardly any clean.
        let is_noise = words >= min_words && 4 * flagged >= words && 10 * self.clean < words;
        (words >= MIN_WORDS && 2 * flagged > words || is_noise)
            .then(|| format!("{flagged} of {words} words are uncorrectable"))
    }

    /// Returns a warning if the words do not fit the code.
    pub fn warning(self, code: &Code) -> Option<String> {
        let advice = "They may be of another code, layout or offset; `qrfec identify` finds which";
        self.misfit(code, MIN_WORDS_OF_NOISE).map(|misfit| format!("{misfit}. {advice}"))
    }
}
