//! What a design asks of a core's ports and timing.

use crate::{Error, Protocol};
use qrfec_codec::{Code, Emit};
use std::{fmt, str::FromStr};

/// The bits in each transfer of a stream that is narrower than a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Width {
    /// One bit.
    Bit,
    /// Eight bits.
    Byte,
}

impl Width {
    /// Returns the number of bits.
    pub fn bits(self) -> usize {
        if self == Self::Bit { 1 } else { 8 }
    }
}

impl FromStr for Width {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found = [Self::Bit, Self::Byte].into_iter().find(|width| width.to_string() == text);
        found.ok_or_else(|| Error::BadWidth(text.to_owned()))
    }
}

impl fmt::Display for Width {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bits().fmt(f)
    }
}

/// The shape of a [`Core`](crate::Core). By default each transfer is a word, the decoder gives the
/// message, and a pipeline has the latency that gives the most words a second for each logic cell.
///
/// ```
/// use qrfec_hdl::{Architecture, Core, Parallel, Shape, Width};
///
/// let mut shape = Shape::default();
/// (shape.latency, shape.channel_width) = (Some(3), Some(Width::Byte));
/// let core = Core::shaped(&"golay24".parse()?, Architecture::Trap, Parallel::Full, shape)?;
/// assert_eq!((core.latency(), core.cycles_per_word()), (3, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Shape {
    /// What the decoder gives.
    pub emit: Emit,
    /// The latency of the encoder and of the decoder, which must be a pipeline. A narrow port
    /// takes one of these cycles.
    pub latency: Option<usize>,
    /// Whether a decoder that takes one word at a time is made to take as long for every word.
    pub has_fixed_latency: bool,
    /// The width of the encoder's output and of the decoder's input.
    pub channel_width: Option<Width>,
    /// The width of the encoder's input and of the decoder's output.
    pub message_width: Option<Width>,
    /// The kind of ports.
    pub interface: Protocol,
}

impl Shape {
    /// The highest value that [`latency`](Self::latency) may have.
    pub const MOST_LATENCY: usize = 200;

    /// Refuses a shape in which the zeros that fill a packet's last transfer can be as long as a word.
    /// No decoder could tell them from one.
    pub(crate) fn refuse_made_up_words(&self, code: &Code) -> Result<(), Error> {
        let (n, k) = (code.n(), code.k());
        let channel_bits = self.channel_width.map_or(n, Width::bits);
        let message_bits = self.message_width.map_or(k, Width::bits);
        let filling = |transfers: usize| {
            let sent_bits = (transfers * message_bits).div_ceil(k) * n;
            sent_bits.next_multiple_of(channel_bits) - sent_bits
        };
        // The fillings repeat after so many transfers.
        if (1..=channel_bits * k).all(|transfers| filling(transfers) < n) {
            return Ok(());
        }
        Err(Error::Unsupported(format!(
            "with --channel-width {channel_bits}, the zeros that fill a packet's last byte can be as long as a \
             word of {n} bits, and the decoder would make up a message; use --channel-width 1, or a code \
             of at least {channel_bits} bits such as --code 8"
        )))
    }
}
