//! Signs that soft values are not words of the code as they were read.

use crate::words::verdicts::Verdicts;
use qrfec_codec::{Code, Decoded, Decoder, Word};

/// The most words that are looked at.
const MAX_SAMPLED_WORDS: u64 = 4096;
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
            let (code, decoded) = (self.decoder.code(), self.decoder.decode(signs));
            // A perfect code flags no word. Most random words have t errors, so those count as
            // flagged here.
            let is_far = |&errors: &u8| self.is_perfect() && usize::from(errors) == code.t();
            self.strong.add(Decoded {
                errors: decoded.errors.filter(|errors| !is_far(errors)),
                ..decoded
            });
        }
    }

    fn is_perfect(&self) -> bool {
        let code = self.decoder.code();
        code.cyclic().is_perfect() && code.n() == code.plain_length() && !code.is_extended()
    }

    /// Returns a warning if the values do not fit. `is_binary` says that the file is a binary
    /// stream, whose type of number the user may have mistaken.
    pub fn warning(&self, is_binary: bool) -> Option<String> {
        let (Verdicts { clean, uncorrectable, .. }, strong) = (self.strong, self.strong.words());
        // An extended Golay decoder flags only 43% of random words, but finds hardly any clean.
        let is_noise = match self.is_perfect() {
            true => strong >= 32 && 4 * uncorrectable > 3 * strong,
            false => {
                strong >= 4 && 2 * uncorrectable > strong
                    || strong >= 8 && 4 * uncorrectable >= strong && 10 * clean < strong
            }
        };
        let [even, odd] = self.alternate_sums;
        if is_noise && 2 * strong >= self.words {
            Some(format!(
                "the soft values are strong, yet {uncorrectable} of {strong} words do not fit any codeword. Check their \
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
