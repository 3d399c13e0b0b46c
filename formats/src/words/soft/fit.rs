//! Signs that soft values are not words of the code as they were read.

use crate::words::verdicts::Verdicts;
use qrfec_codec::{Code, Decoder, Word};

/// The most words that are looked at.
const MAX_SAMPLED_WORDS: u64 = 4096;
/// So many strong words can be told from noise.
const MIN_STRONG_WORDS: u64 = 8;
/// A value below this share of its word's mean magnitude is weak.
const WEAK_SHARE: f32 = 0.4;

/// A word is strong if at most one in this many of its values is weak.
const VALUES_PER_WEAK_ONE: usize = 16;
/// Magnitudes are capped here, so that an infinite one does not swamp the sums.
const MAX_MAGNITUDE: f32 = 1e30;
/// Every second value counts as much weaker if the two sums differ by this factor, over so many values.
const ALTERNATION_FACTOR: f64 = 1.6;
const MIN_ALTERNATING_VALUES: u64 = 96;

/// Statistics of how well the first soft words fit a code.
pub(super) struct Fit {
    decoder: Decoder,
    words: u64,
    /// The verdicts on the signs of the strong words. Unlike a noisy word's, those signs are seldom
    /// wrong.
    strong: Verdicts,
    /// The sums of the magnitudes at even places in the file, and at odd ones.
    alternate_sums: [f64; 2],
    values: u64,
}

impl Fit {
    pub fn new(code: &Code) -> Self {
        let (decoder, strong) = (Decoder::fastest(code), Verdicts::default());
        Self { decoder, words: 0, strong, alternate_sums: [0.0; 2], values: 0 }
    }

    pub fn note(&mut self, ratios: &[f32]) {
        if self.words == MAX_SAMPLED_WORDS {
            return;
        }
        self.words += 1;
        let magnitudes = || ratios.iter().map(|ratio| ratio.abs().min(MAX_MAGNITUDE));
        for magnitude in magnitudes() {
            self.alternate_sums[self.values as usize % 2] += f64::from(magnitude);
            self.values += 1;
        }
        let weak_limit = WEAK_SHARE * magnitudes().sum::<f32>() / ratios.len() as f32;
        if magnitudes().filter(|&magnitude| magnitude <= weak_limit).count()
            <= ratios.len() / VALUES_PER_WEAK_ONE
        {
            let signs = ratios.iter().fold(0, |word, &ratio| word << 1 | Word::from(ratio < 0.0));
            self.strong.add(self.decoder.decode(signs));
        }
    }

    /// Returns a warning if the values do not fit. `is_binary` says that the file is a binary
    /// stream, whose type of number the user may have mistaken.
    pub fn warning(&self, is_binary: bool) -> Option<String> {
        let misfit = self.strong.misfit(self.decoder.code(), MIN_STRONG_WORDS);
        let [even, odd] = self.alternate_sums;
        if let Some(misfit) = misfit.filter(|_| 2 * self.strong.words() >= self.words) {
            Some(format!(
                "the soft values are strong, yet they do not fit the code: {misfit}. Check their \
                 format (--input-format), their sign (--positive), their offset (--offset) and their layout; \
                 `qrfec identify` finds which"
            ))
        } else {
            (is_binary && self.values >= MIN_ALTERNATING_VALUES && even.max(odd) > ALTERNATION_FACTOR * even.min(odd)).then(|| {
                "every second soft value is much weaker than the others, so the words do not fit. Check the format: for \
                 complex floats pass --input-format cf32, and for 16-bit numbers i16".into()
            })
        }
    }
}
