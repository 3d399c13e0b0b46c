//! Soft decoding on a few bits for each value, with the very answers of the soft cores.

mod chase;
mod correlation;
mod ordered;
mod received;
mod scale;

pub use correlation::Pair;

use crate::{Code, Decoded, Decoder, Error, simd};
use received::Received;
use std::fmt;
use std::sync::Arc;

/// How a [`QuantizedDecoder`] works. The code's plain length decides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SoftMethod {
    /// At length 7: every codeword is tried, which is maximum likelihood.
    Correlation,
    /// At 17 and 23: a hard decoder gets 2^order ways to flip the least reliable bits.
    Chase,
    /// From 31 up: up to `order` of the most reliable independent bits are flipped.
    OrderedStatistics,
}

/// The bit-true model of a soft core: a decoder of two's complement values of 2 to 8 bits.
///
/// A candidate's cost is the sum of the magnitudes that it overrules, and the cheapest wins. Of equal
/// magnitudes, the earlier counts as the less reliable; of equal costs, the first one tried wins.
/// Except in [correlation](SoftMethod::Correlation), the most negative value counts as the one above it.
///
/// ```
/// use qrfec_codec::{Code, QuantizedDecoder};
///
/// let code: Code = "golay24".parse()?;
/// // The zero word with four weak errors: one more than hard decisions can correct.
/// let mut values = [4; 24];
/// values[..4].fill(-1);
/// let decoded = QuantizedDecoder::new(&code, 4)?.decode(&values)?;
/// assert_eq!((decoded.message, decoded.errors), (0, Some(4)));
/// # Ok::<(), qrfec_codec::Error>(())
/// ```
#[derive(Clone)]
pub struct QuantizedDecoder {
    code: Code,
    bits: usize,
    order: usize,
    search: Search,
}

#[derive(Clone)]
enum Search {
    Correlation(Arc<[Pair]>),
    Chase(Arc<Decoder>),
    Ordered(Arc<[crate::Word]>),
}

impl QuantizedDecoder {
    const LONGEST: usize = 103;

    /// A decoder of values of this many bits, of the order t + 1 for Chase's method, and else of
    /// order 2 up to length 47 and 3 above.
    pub fn new(code: &Code, bits: usize) -> Result<Self, Error> {
        if !(2..=8).contains(&bits) {
            return Err(Error::Unsupported(format!(
                "a soft value cannot have {bits} bits; use 2 to 8"
            )));
        } else if code.max_errors().is_some() {
            return Err(Error::LimitOfSoftValues);
        }
        let (search, order) = match code.plain_length() {
            7 => (Search::Correlation(Pair::all(code).into()), 0),
            ..=23 => (Search::Chase(Arc::new(Decoder::fastest(code))), code.t() + 1),
            n @ ..=Self::LONGEST => {
                (Search::Ordered(code.matrix().into()), if n <= 47 { 2 } else { 3 })
            }
            n => {
                return Err(Error::Unsupported(format!(
                    "quantized soft decoding stops at length {}; for length {n}, decode real values in software",
                    Self::LONGEST
                )));
            }
        };
        Ok(Self { code: code.clone(), bits, order, search })
    }

    /// Sets the effort, up to 6 for Chase's method and 4 for ordered statistics. Correlation does
    /// all that can be done at any order.
    pub fn with_order(self, order: usize) -> Result<Self, Error> {
        let most = match self.method() {
            SoftMethod::Correlation => return Ok(self),
            SoftMethod::Chase => 6,
            SoftMethod::OrderedStatistics => ordered::MAX_ORDER,
        };
        match order <= most {
            true => Ok(Self { order, ..self }),
            false => Err(Error::Unsupported(format!(
                "order {order} is too high for this code; use at most {most}"
            ))),
        }
    }

    /// The code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The bits of each value.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The effort.
    pub fn order(&self) -> usize {
        self.order
    }

    /// How it works.
    pub fn method(&self) -> SoftMethod {
        match self.search {
            Search::Correlation(_) => SoftMethod::Correlation,
            Search::Chase(_) => SoftMethod::Chase,
            Search::Ordered(_) => SoftMethod::OrderedStatistics,
        }
    }

    /// Decodes n values: highest bit first, positive meaning 0, and zero an erasure.
    ///
    /// There is always an answer. Its count is the number of hard decisions changed; an erasure is no
    /// decision, and never counts.
    pub fn decode(&self, values: &[i8]) -> Result<Decoded, Error> {
        let (n, bits) = (self.code.n(), self.bits);
        if values.len() != n || values.iter().any(|value| !matches!(value >> (bits - 1), 0 | -1)) {
            return Err(Error::BadQuantizedWord { n, bits });
        }
        let received = Received::new(values, bits);
        let codeword = match &self.search {
            Search::Correlation(pairs) => correlation::likeliest(pairs, values),
            Search::Chase(hard) => chase::cheapest(&self.code, hard, self.order, &received),
            Search::Ordered(matrix) => simd::dispatch(ordered::Search {
                code: &self.code,
                matrix,
                order: self.order,
                received: &received,
            }),
        };
        let changed = (codeword ^ received.hard) & received.decided();
        Ok(Decoded {
            message: self.code.message_of(codeword),
            errors: Some(changed.count_ones() as u8),
        })
    }
}

impl fmt::Debug for QuantizedDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "QuantizedDecoder({}, {} bits, order {})", self.code, self.bits, self.order)
    }
}
