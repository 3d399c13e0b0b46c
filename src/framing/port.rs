//! Words on a port that may be narrower than they are.

use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    pub data: Word,
    pub user: u8,
    pub is_last: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Port {
    pub word_bits: usize,
    pub transfer_bits: usize,
}

/// What the bits are that follow a whole word in a packet's last transfer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leftover {
    IsData,
    IsPadding,
}

pub(super) struct Gathered {
    pub value: Word,
    /// Zeros fill it.
    pub is_cut: bool,
    /// The transfers up to its last.
    pub after: usize,
}

impl Port {
    pub(super) fn new(word_bits: usize, transfer_bits: Option<usize>) -> Self {
        Self { word_bits, transfer_bits: transfer_bits.unwrap_or(word_bits) }
    }

    pub fn is_narrow(self) -> bool {
        self.transfer_bits != self.word_bits
    }

    /// The width of `tdata`.
    pub fn tdata_bits(self) -> usize {
        self.transfer_bits.next_multiple_of(8)
    }

    pub fn transfers_per_word(self) -> usize {
        self.word_bits.div_ceil(self.transfer_bits)
    }

    /// The most words that one transfer has bits of.
    pub(super) fn most_words(self) -> usize {
        (self.transfer_bits - 1).div_ceil(self.word_bits) + 1
    }

    /// The words, of a packet of so many, that a transfer has bits of.
    pub(super) fn words_in(self, transfer: usize, words: usize) -> Range<usize> {
        let start = transfer * self.transfer_bits;
        start / self.word_bits..(start + self.transfer_bits).div_ceil(self.word_bits).min(words)
    }

    /// A packet of words, each with its status, that ends `cut_bits` early.
    pub(super) fn scattered(self, words: &[(Word, u8)], cut_bits: usize) -> Vec<Transfer> {
        let count = (words.len() * self.word_bits - cut_bits).div_ceil(self.transfer_bits);
        let word = |index: usize| words.get(index).map_or(0, |word| word.0);
        let transfer = |index: usize| {
            let statuses = words[self.words_in(index, words.len())].iter().map(|word| word.1);
            Transfer {
                data: regrouped(word, self.word_bits, self.transfer_bits, index),
                user: statuses.max_by_key(|&status| (status == 1, status)).unwrap_or(0),
                is_last: index + 1 == count,
            }
        };
        (0..count).map(transfer).collect()
    }

    pub(super) fn gathered(self, transfers: &[Transfer], leftover: Leftover) -> Vec<Gathered> {
        let bits = transfers.len() * self.transfer_bits;
        let (whole, rest) = (bits / self.word_bits, bits % self.word_bits);
        let is_padding = leftover == Leftover::IsPadding && whole > 0 && rest < self.transfer_bits;
        let data = |index: usize| transfers.get(index).map_or(0, |transfer| transfer.data);
        let word = |index: usize| Gathered {
            value: regrouped(data, self.transfer_bits, self.word_bits, index),
            is_cut: index == whole,
            after: ((index + 1) * self.word_bits).div_ceil(self.transfer_bits).min(transfers.len()),
        };
        (0..whole + usize::from(rest > 0 && !is_padding)).map(word).collect()
    }
}

/// Piece `index` of `to` bits, from a stream in pieces of `from` bits, the highest bit first.
fn regrouped(piece: impl Fn(usize) -> Word, from: usize, to: usize, index: usize) -> Word {
    let (mut value, mut at, end) = (0 as Word, index * to, (index + 1) * to);
    while at < end {
        let left = from - at % from;
        let taken = left.min(end - at);
        value =
            value.unbounded_shl(taken as u32) | piece(at / from) >> (left - taken) & mask(taken);
        at += taken;
    }
    value
}
