//! Signs that soft values are not words of the code as they were read.

use crate::words::verdicts::Verdicts;
use qrfec_codec::{Code, Decoder, Word};

/// The most words, and the most pairs of values, that are looked at.
const MAX_SAMPLED: u64 = 4096;
/// So many strong words can be told from noise.
const MIN_STRONG_WORDS: u64 = 8;
/// A value below this share of its word's mean magnitude is weak.
const WEAK_SHARE: f32 = 0.4;
/// A word is strong if at most one in this many of its values is weak.
const VALUES_PER_WEAK_ONE: usize = 16;
/// Magnitudes are capped here, so that an infinite one does not swamp their sum.
const MAX_MAGNITUDE: f32 = 1e30;
/// Noise strays so many standard deviations less than once in a million times.
const MAX_DEVIATIONS: f64 = 6.0;

/// Returns the hard decisions.
pub(crate) fn signs(ratios: &[f32]) -> Word {
    ratios.iter().fold(0, |word, &ratio| word << 1 | Word::from(ratio < 0.0))
}

/// Statistics of how well the first soft words fit a code.
pub(super) struct Fit {
    decoder: Decoder,
    words: u64,
    /// The verdicts on the signs of the strong words. Unlike a noisy word's, those signs are seldom
    /// wrong.
    strong: Verdicts,
}

impl Fit {
    pub fn new(code: &Code) -> Self {
        Self { decoder: Decoder::fastest(code), words: 0, strong: Verdicts::default() }
    }

    pub fn note(&mut self, ratios: &[f32]) {
        if self.words == MAX_SAMPLED {
            return;
        }
        self.words += 1;
        let magnitudes = || ratios.iter().map(|ratio| ratio.abs().min(MAX_MAGNITUDE));
        let limit = WEAK_SHARE * magnitudes().sum::<f32>() / ratios.len() as f32;
        if magnitudes().filter(|&size| size <= limit).count() <= ratios.len() / VALUES_PER_WEAK_ONE
        {
            self.strong.add(self.decoder.decode(signs(ratios)));
        }
    }

    /// Returns a warning if most words are strong, and yet do not fit.
    pub fn warning(&self) -> Option<String> {
        let misfit = self.strong.misfit(self.decoder.code(), MIN_STRONG_WORDS)?;
        (2 * self.strong.words() >= self.words).then(|| format!(
            "the soft values are strong, yet they do not fit the code: {misfit}. Check their format \
             (--input-format), their sign (--positive), their offset (--offset) and their layout; \
             `qrfec identify` finds which"
        ))
    }
}

/// Finds a binary stream whose values are the halves of wider ones, so that every second is weak.
#[derive(Default)]
pub(super) struct Alternation {
    /// The magnitude of the first value of a pair, until the second has come.
    first: Option<f32>,
    pairs: u64,
    /// The numbers of pairs in which the first value is much the stronger, and in which the second is.
    wins: [f64; 2],
}

impl Alternation {
    pub fn check(&mut self, ratios: &[f32]) -> Result<(), &'static str> {
        if self.pairs >= MAX_SAMPLED {
            return Ok(());
        }
        for magnitude in ratios.iter().map(|ratio| ratio.abs()) {
            if let Some(first) = self.first.take() {
                self.pairs += 1;
                self.wins[0] += f64::from(first > 1.5 * magnitude);
                self.wins[1] += f64::from(magnitude > 1.5 * first);
            } else {
                self.first = Some(magnitude);
            }
        }
        let lead = (self.wins[0] - self.wins[1]).abs();
        if 3.0 * lead > self.pairs as f64
            && lead > MAX_DEVIATIONS * (self.wins[0] + self.wins[1]).sqrt()
        {
            return Err(
                "every second soft value is much weaker than the others; for complex floats \
                pass --input-format cf32, for 16-bit numbers i16 or u16, and else --as-is",
            );
        }
        Ok(())
    }
}
