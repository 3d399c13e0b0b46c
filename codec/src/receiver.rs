//! Decodes real soft values, either as they are or as a soft core would see them.

use crate::{Code, Decoded, Error, QuantizedDecoder, SoftDecoder, Word};

/// Returns the word that the signs of soft values spell, highest bit first. A negative value is a one.
pub fn hard_decisions<T: Copy + Into<f64>>(values: &[T]) -> Word {
    values.iter().fold(0, |word, &value| word << 1 | Word::from(value.into() < 0.0))
}

impl QuantizedDecoder {
    /// Makes a decoder of values of so many bits. With no `order`, it has the default one.
    pub fn of_order(code: &Code, bits: usize, order: Option<usize>) -> Result<Self, Error> {
        order.into_iter().try_fold(Self::new(code, bits)?, Self::with_order)
    }

    /// Rounds the ratios of one word. With no `scale`, it takes [one that suits](Self::scale_for)
    /// the word.
    pub fn quantize_word(&self, ratios: &[f32], scale: Option<f32>) -> Vec<i8> {
        self.quantize(ratios, scale.unwrap_or_else(|| self.scale_for(ratios))).collect()
    }
}

/// A decoder of either kind for real log-likelihood ratios.
///
/// ```
/// use qrfec_codec::SoftReceiver;
///
/// let receiver = SoftReceiver::new(&"hamming7".parse()?, None, Some(4))?;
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
    /// Makes a receiver that rounds to `soft_bits`, if they are given. With no `order`, it has the
    /// default one.
    pub fn new(code: &Code, order: Option<usize>, soft_bits: Option<usize>) -> Result<Self, Error> {
        Ok(match soft_bits {
            Some(bits) => Self::Quantized(QuantizedDecoder::of_order(code, bits, order)?),
            None if code.max_errors().is_some() => return Err(Error::LimitOfSoftValues),
            None => {
                Self::Real(order.into_iter().fold(SoftDecoder::new(code), SoftDecoder::with_order))
            }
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
