//! What passes the ports of a design.

use qrfec_codec::Word;

/// Words on a port that may be narrower than they are.
#[derive(Clone, Copy, Debug)]
pub struct Stream {
    /// The number of bits in a word.
    pub word_bits: usize,
    /// The number of bits in a transfer.
    pub transfer_bits: usize,
}
impl Stream {
    /// Returns whether a transfer is anything but a whole word.
    pub fn is_narrow(self) -> bool {
        self.transfer_bits != self.word_bits
    }

    /// Returns the number of transfers that a word fills.
    pub fn transfers_per_word(self) -> usize {
        self.word_bits.div_ceil(self.transfer_bits)
    }
}

/// What a stream carries in one cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Transfer {
    /// The value of `tdata`.
    pub data: Word,
    /// Bit 0 flags an uncorrectable word, and the others count the errors.
    pub status: u8,
    /// Whether the transfer ends a packet.
    pub is_last: bool,
}

/// A word that goes in, and for a soft decoder the values that it is the signs of.
#[derive(Clone, Copy)]
pub struct Received<'a> {
    /// The hard decisions.
    pub word: Word,
    /// The soft values, the highest bit first. A hard word has none.
    pub values: &'a [i8],
}

impl From<Word> for Received<'_> {
    fn from(word: Word) -> Self {
        Self { word, values: &[] }
    }
}

#[inline(always)]
pub(crate) fn status(errors: Option<u8>) -> u8 {
    errors.map_or(1, |count| count << 1)
}
