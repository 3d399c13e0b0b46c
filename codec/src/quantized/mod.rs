//! Soft decoding on a few bits for each value, with exactly the answers of the soft cores.

mod chase;
mod correlation;
mod method;
mod ordered;
mod received;
mod scale;
mod search;

pub use correlation::Pair;
pub use method::SoftMethod;

use crate::{Code, Decoded, Error};
use method::MethodRow;
use received::{MAX_BITS, Received};
use search::CodewordSearch;
use std::fmt;
use std::sync::Arc;

/// A value needs a sign, and one bit of magnitude.
const MIN_BITS: usize = 2;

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
    row: &'static MethodRow,
    search: Arc<dyn CodewordSearch>,
}

impl QuantizedDecoder {
    /// Returns a decoder for values of this many bits. Its order is t + 1 for Chase's method. For
    /// ordered statistics it is 2 up to length 47, and 3 above.
    pub fn new(code: &Code, bits: usize) -> Result<Self, Error> {
        if !(MIN_BITS..=MAX_BITS).contains(&bits) {
            return Err(Error::Unsupported(format!(
                "a soft value cannot have {bits} bits; use {MIN_BITS} to {MAX_BITS}"
            )));
        } else if code.max_errors().is_some() {
            return Err(Error::LimitOfSoftValues);
        }
        let row = MethodRow::for_code(code)?;
        let (order, search) = ((row.default_order)(code), (row.prepare)(code));
        Ok(Self { code: code.clone(), bits, order, row, search })
    }

    /// Sets the effort, up to 6 for Chase's method and 4 for ordered statistics. Correlation does
    /// all that can be done at any order.
    pub fn with_order(self, order: usize) -> Result<Self, Error> {
        let Some(max_order) = self.row.max_order else { return Ok(self) };
        match order <= max_order {
            true => Ok(Self { order, ..self }),
            false => Err(Error::Unsupported(format!(
                "order {order} is too high for this code; use at most {max_order}"
            ))),
        }
    }

    /// Returns the code that it decodes.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Returns the number of bits in each value.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// Returns the [effort](Self::with_order) that it spends on a word.
    pub fn order(&self) -> usize {
        self.order
    }

    /// Returns the method that it has for its code.
    pub fn method(&self) -> SoftMethod {
        self.row.method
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
        let codeword = self.search.best(&self.code, self.order, &received);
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
