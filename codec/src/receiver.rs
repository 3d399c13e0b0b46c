//! Decodes real soft values, either as they are or as a soft core would see them.

use crate::word::hard_decisions;
use crate::{Code, Decoded, Error, QuantizedDecoder, SoftDecoder, SoftOptions, Word};

impl QuantizedDecoder {
    /// Rounds the ratios of one word. With no `scale`, it takes [one that suits](Self::scale_for)
    /// the word.
    pub fn quantize_word(&self, ratios: &[f32], scale: Option<f32>) -> Vec<i8> {
        self.quantize(ratios, scale.unwrap_or_else(|| self.scale_for(ratios))).collect()
    }
}

/// A decoder of either kind for real log-likelihood ratios.
///
/// ```
/// use qrfec_codec::{SoftOptions, SoftReceiver};
///
/// let receiver = SoftReceiver::new(&"hamming7".parse()?, Some(4), SoftOptions::default())?;
/// let (signs, decoded) = receiver.decode(&[-0.4, 3.0, 2.5, -0.2, 4.0, 3.5, 2.0], None)?;
/// assert_eq!((signs >> 6, decoded.message), (1, 0));
/// # Ok::<(), qrfec_codec::Error>(())
/// ```
pub enum SoftReceiver {
    /// It decodes the ratios as they are.
    Real(SoftDecoder),
    /// It rounds them first, and gives the very answers of a soft core.
    Quantized(QuantizedDecoder),
}

impl SoftReceiver {
    /// Makes a receiver that rounds to `soft_bits`, if they are given.
    pub fn new(code: &Code, soft_bits: Option<usize>, options: SoftOptions) -> Result<Self, Error> {
        Ok(match soft_bits {
            Some(bits) => Self::Quantized(QuantizedDecoder::with_options(code, bits, options)?),
            None => Self::Real(SoftDecoder::with_options(code, options)?),
        })
    }

    /// Returns the hard decisions and the answer. A receiver that rounds multiplies by `scale` first.
    pub fn decode(&self, ratios: &[f32], scale: Option<f32>) -> Result<(Word, Decoded), Error> {
        Ok(match self {
            Self::Real(decoder) => (hard_decisions(ratios), decoder.decode(ratios)?),
            Self::Quantized(decoder) => {
                let values = decoder.quantize_word(ratios, scale);
                (hard_decisions(&values), decoder.decode(&values)?)
            }
        })
    }
}
