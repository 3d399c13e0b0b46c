//! A queue of bits that wait to be cut into words, highest bit first.

use qrfec_codec::Word;

/// The most bits that one load of eight bytes holds, wherever in a byte they start.
const LOAD_BITS: usize = 56;

#[derive(Default)]
pub(super) struct BitQueue {
    /// The packed bits. Eight zero bytes follow them, so that a load never reaches past the end.
    bytes: Vec<u8>,
    /// The positions of the first bit and of the one after the last.
    start: usize,
    end: usize,
}

impl BitQueue {
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Appends items of 1 or 8 bits. That number must be the same in every call.
    pub fn extend(&mut self, items: &[u8], bits_per_item: usize) {
        self.bytes.drain(..self.start / 8);
        (self.start, self.end) = (self.start % 8, self.end - self.start / 8 * 8);
        let first = self.end;
        self.end += items.len() * bits_per_item;
        self.bytes.resize(self.end.div_ceil(8) + 8, 0);
        if bits_per_item == 8 {
            self.bytes[first / 8..][..items.len()].copy_from_slice(items);
        } else {
            (first..)
                .zip(items)
                .for_each(|(place, bit)| self.bytes[place / 8] |= bit << (7 - place % 8));
        }
    }

    /// Drops up to `bits` bits, and returns how many it has dropped.
    pub fn skip(&mut self, bits: u64) -> u64 {
        let skipped = bits.min(self.len() as u64);
        self.start += skipped as usize;
        skipped
    }

    /// Returns from 1 to [`LOAD_BITS`] bits, beginning at the position `start`.
    #[inline(always)]
    fn load(&self, start: usize, bits: usize) -> u64 {
        let eight = self.bytes[start / 8..].first_chunk().expect("zeros follow the bits");
        u64::from_be_bytes(*eight) << (start % 8) >> (64 - bits)
    }

    pub fn take(&mut self, bits: usize) -> Word {
        let (start, end) = (self.start, self.start + bits);
        self.start = end;
        (start..end).step_by(LOAD_BITS).fold(0, |word, start| {
            let bits = LOAD_BITS.min(end - start);
            word << bits | Word::from(self.load(start, bits))
        })
    }

    /// Takes up to `max_words` whole words.
    pub fn take_many(&mut self, width: usize, max_words: usize) -> Vec<Word> {
        let (start, count) = (self.start, max_words.min(self.len() / width));
        if width > LOAD_BITS {
            return (0..count).map(|_| self.take(width)).collect();
        }
        self.start += count * width;
        (0..count).map(|index| self.load(start + index * width, width).into()).collect()
    }
}
