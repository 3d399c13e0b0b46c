//! Signs that soft values are not words of the code as they were read.

use crate::words::plausibility::Verdicts;
use qrfec_codec::{Code, Decoded, Decoder, Word};

/// How many words are looked at.
const SAMPLE: u64 = 4096;
/// A value below this share of its word's mean magnitude is weak.
const WEAK: f32 = 0.4;

pub(super) struct Fit {
    decoder: Decoder,
    words: u64,
    /// Of the hard decisions of the strong words. Those are seldom wrong, unlike a noisy word's.
    strong: Verdicts,
    /// The magnitudes of the values at even places in the file, and at odd ones.
    alternate_sums: [f64; 2],
    values: u64,
}

impl Fit {
    pub fn new(code: &Code) -> Self {
        let (decoder, strong) = (Decoder::fastest(code), Verdicts::default());
        Self { decoder, words: 0, strong, alternate_sums: [0.0; 2], values: 0 }
    }

    pub fn note(&mut self, ratios: &[f32]) {
        if self.words == SAMPLE {
            return;
        }
        self.words += 1;
        let magnitudes = || ratios.iter().map(|ratio| ratio.abs().min(1e30));
        for magnitude in magnitudes() {
            self.alternate_sums[self.values as usize % 2] += f64::from(magnitude);
            self.values += 1;
        }
        let least = WEAK * magnitudes().sum::<f32>() / ratios.len() as f32;
        if magnitudes().filter(|&magnitude| magnitude <= least).count() <= ratios.len() / 16 {
            let signs = ratios.iter().fold(0, |word, &ratio| word << 1 | Word::from(ratio < 0.0));
            let (code, decoded) = (self.decoder.code(), self.decoder.decode(signs));
            // A perfect code corrects every word, and most random ones in t places.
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

    /// `is_binary` says that the file is a stream of numbers as a machine stores them.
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
            (is_binary && self.values >= 96 && even.max(odd) > 1.6 * even.min(odd)).then(|| {
                "every second soft value is much weaker than the others, so the words do not fit. Check the format: for \
                 complex floats pass --input-format cf32, and for 16-bit numbers i16".into()
            })
        }
    }
}
