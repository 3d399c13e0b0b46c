//! A code in our own order of bits: the plain code, perhaps extended and shortened.

use crate::cyclic::Cyclic;
use crate::word::{Message, Word, mask, positions};

/// A plain, extended or shortened code whose words keep their full length, with zeros for the bits
/// that are not sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    pub cyclic: Cyclic,
    pub extended: bool,
    /// The message bits that are zero and not sent.
    pub unsent: Message,
}

impl Form {
    #[inline]
    pub fn shortening(&self) -> usize {
        self.unsent.count_ones() as usize
    }

    /// Parity bits, the overall one included.
    #[inline]
    pub fn r(&self) -> usize {
        self.cyclic.r + usize::from(self.extended)
    }

    /// Returns the positions that are sent.
    pub fn sent(&self) -> Word {
        mask(self.cyclic.k + self.r()) & !(Word::from(self.unsent) << self.r())
    }

    /// Returns the top `bits` message bits.
    pub fn top(cyclic: &Cyclic, bits: usize) -> Message {
        (mask(cyclic.k) ^ mask(cyclic.k - bits)) as Message
    }

    #[inline(always)]
    pub fn encode(&self, message: Message) -> Word {
        let (parity, extension) = (self.cyclic.parity(message), u32::from(self.extended));
        let parity = parity << extension | u64::from((message ^ parity).count_ones() & extension);
        Word::from(message) << extension << (self.cyclic.r & 63) | Word::from(parity)
    }

    /// Returns the codeword of each message bit that is sent, lowest first.
    pub fn rows(&self) -> Vec<Word> {
        positions(self.sent() >> self.r()).map(|bit| self.encode(1 << bit)).collect()
    }

    pub fn contains(&self, word: Word) -> bool {
        self.encode((word >> self.r()) as Message) == word
    }
}
