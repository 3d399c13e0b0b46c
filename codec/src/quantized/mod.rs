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

use crate::ordered::Work;
use crate::step::Observer;
use crate::{Code, Decoded, Error, SoftOptions, Step, Word, confidence};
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
/// costs, the first one tried wins. Except in [correlation](SoftMethod::Correlation), the most negative value counts as the one above it.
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
    /// The options as they were given.
    options: SoftOptions,
    row: &'static MethodRow,
    search: Arc<dyn CodewordSearch>,
}

impl QuantizedDecoder {
    /// Returns a decoder for values of this many bits, with the default effort. It flags no word.
    pub fn new(code: &Code, bits: usize) -> Result<Self, Error> {
        Self::with_options(code, bits, SoftOptions::default())
    }

    /// Returns a decoder for values of this many bits.
    ///
    /// | method | `order` | `candidates` |
    /// |---|---|---|
    /// | correlation | makes no difference | must allow all 2^k codewords |
    /// | Chase | up to 6, and t + 1 by default | lowers the order, or stands in its place |
    /// | ordered statistics | up to 4; every set of as many flips is tried | cuts the list of sets short |
    ///
    /// With no order, ordered statistics try the likeliest sets, and stop when an answer is plain.
    pub fn with_options(code: &Code, bits: usize, options: SoftOptions) -> Result<Self, Error> {
        if !(MIN_BITS..=MAX_BITS).contains(&bits) {
            return Err(Error::Unsupported(format!(
                "a soft value cannot have {bits} bits; use {MIN_BITS} to {MAX_BITS}"
            )));
        } else if code.max_errors().is_some() {
            return Err(Error::LimitOfSoftValues);
        }
        let row = MethodRow::for_code(code);
        let search = (row.prepare)(code, &options)?;
        Ok(Self { code: code.clone(), bits, options, row, search })
    }

    /// Sets the order, as [`with_options`](Self::with_options) describes it.
    pub fn with_order(self, order: usize) -> Result<Self, Error> {
        let options = SoftOptions { order: Some(order), ..self.options };
        Self::with_options(&self.code, self.bits, options)
    }

    /// Returns the code that it decodes.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Returns the number of bits in each value.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// Returns the options that select this decoder, with no default left out.
    pub fn options(&self) -> SoftOptions {
        SoftOptions { min_confidence: self.options.min_confidence, ..self.search.effort() }
    }

    /// Returns the most bits that it flips. Unless its [options](Self::options) have an order, it
    /// does not try every set of as many.
    pub fn order(&self) -> usize {
        self.search.order()
    }

    /// Returns the most codewords that it weighs for a word.
    pub fn candidates(&self) -> usize {
        self.search.candidates()
    }

    /// Returns the method that it has for its code.
    pub fn method(&self) -> SoftMethod {
        self.row.method
    }

    /// Decodes n values: highest bit first, positive meaning 0, and zero an erasure.
    ///
    /// There is always a message. Its count is the number of hard decisions changed; an erasure is no
    /// decision, and never counts. A word that lacks the least confidence asked for has no count.
    pub fn decode(&self, values: &[i8]) -> Result<Decoded, Error> {
        self.decode_for(values, &mut Observer::none())
    }

    /// Decodes as [`decode`](Self::decode) does, and shows each step to `watcher`.
    pub fn observe(&self, values: &[i8], watcher: &mut dyn FnMut(Step)) -> Result<Decoded, Error> {
        self.decode_for(values, &mut Observer::new(watcher))
    }

    /// Returns the cost of the codeword that differs from the signs by `error`, and its confidence in
    /// bits.
    pub fn weigh(&self, values: &[i8], error: Word) -> Result<(u32, f64), Error> {
        let received = self.receive(values)?;
        Ok((received.cost(error), confidence::in_bits(&self.code, received.cost_and_doubt(error))))
    }

    /// Returns how far ordered statistics go for these values. The other methods give `None`.
    pub fn work(&self, values: &[i8]) -> Result<Option<Work>, Error> {
        Ok(self.search.work(&self.code, &self.receive(values)?))
    }

    fn receive<'a>(&self, values: &'a [i8]) -> Result<Received<'a>, Error> {
        let (n, bits) = (self.code.n(), self.bits);
        if values.len() != n || values.iter().any(|value| !matches!(value >> (bits - 1), 0 | -1)) {
            return Err(Error::BadQuantizedWord { n, bits });
        }
        Ok(Received::new(values, bits))
    }

    fn decode_for(&self, values: &[i8], observer: &mut Observer) -> Result<Decoded, Error> {
        let received = self.receive(values)?;
        let codeword = self.search.best(&self.code, &received, observer);
        let error = codeword ^ received.hard;
        let is_sure = |least: confidence::Confidence| {
            received.cost_and_doubt(error) < least.limit(&self.code)
        };
        let count = (error & received.decided()).count_ones() as u8;
        Ok(Decoded {
            message: self.code.message_of(codeword),
            errors: self.options.min_confidence.is_none_or(is_sure).then_some(count),
        })
    }
}

impl fmt::Debug for QuantizedDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "QuantizedDecoder({}, --soft-bits {}{})", self.code, self.bits, self.options())
    }
}
