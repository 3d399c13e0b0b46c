//! Scales real values, and rounds them to a few bits.

use super::QuantizedDecoder;
use crate::Word;
use crate::soft::median_magnitude;

impl QuantizedDecoder {
    /// Returns the magnitude that a clean symbol should have, which is half of full scale.
    pub fn clean_magnitude(&self) -> f32 {
        f32::from(1u8 << (self.bits - 2))
    }

    /// Returns a factor for [`quantize`](Self::quantize) that suits one word. Whole numbers that fit are taken
    /// as they are. Any other word's median magnitude, without its erasures, becomes the
    /// [clean](Self::clean_magnitude) one.
    pub fn scale_for(&self, ratios: &[f32]) -> f32 {
        let fits = |ratio: &f32| f32::from(self.rounded(*ratio)) == *ratio;
        if ratios.iter().all(fits) {
            return 1.0;
        }
        median_magnitude(ratios)
            .map_or(1.0, |median| (self.clean_magnitude() / median).min(f32::MAX))
    }

    /// Returns each ratio times `scale`, rounded to the nearest value that fits. NaN becomes an erasure.
    ///
    /// ```
    /// let decoder = qrfec_codec::QuantizedDecoder::new(&"7".parse()?, 4)?;
    /// assert!(decoder.quantize(&[0.1, -0.9, 5.0, -5.0], 4.0).eq([0, -4, 7, -8]));
    /// # Ok::<(), qrfec_codec::Error>(())
    /// ```
    pub fn quantize(&self, ratios: &[f32], scale: f32) -> impl Iterator<Item = i8> {
        ratios.iter().map(move |ratio| self.rounded(ratio * scale))
    }

    /// Returns the values of a clean word, but with the wrong sign and the least magnitude at the
    /// positions of `error`.
    pub fn with_weak_errors(&self, word: Word, error: Word) -> Vec<i8> {
        let value = |bit: usize| {
            let value = if error >> bit & 1 == 1 { -1 } else { self.clean_magnitude() as i8 };
            if word >> bit & 1 == 1 { -value } else { value }
        };
        (0..self.code.n()).rev().map(value).collect()
    }

    fn rounded(&self, value: f32) -> i8 {
        let max = i8::MAX >> (8 - self.bits);
        (value.round() as i8).clamp(-max - 1, max)
    }
}
