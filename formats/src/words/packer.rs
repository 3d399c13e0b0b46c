//! Packs words into bytes, highest bit first, and strips the padding of raw messages. What is left
//! is filled up with zeros to a whole byte.

use super::padding::Padding;
use qrfec_codec::Word;
use std::io::{self, Write};

pub(super) struct Packer {
    width: usize,
    padding: Padding,
    /// The whole bytes that are not yet written.
    bytes: Vec<u8>,
    /// The bits that follow those bytes, in the high end, and how many they are.
    rest: u64,
    rest_bits: usize,
}

impl Packer {
    pub fn new(width: usize, padding: Padding) -> Self {
        Self { width, padding, bytes: Vec::new(), rest: 0, rest_bits: 0 }
    }

    /// Packs words, and writes all bytes that cannot turn out to be padding.
    #[inline]
    pub fn write(
        &mut self,
        out: &mut impl Write,
        words: impl ExactSizeIterator<Item = Word>,
    ) -> io::Result<()> {
        // A piece must fit in 64 bits beside the up to seven that are left over.
        const MAX_PIECE_BITS: usize = 56;
        let (width, mut end) = (self.width, self.bytes.len());
        let (mut rest, mut rest_bits) = (self.rest, self.rest_bits);
        self.bytes.resize(end + (words.len() * width).div_ceil(8) + 8, 0);
        let bytes = &mut self.bytes[..];
        // Each push stores eight bytes, and moves on by those that are complete.
        let mut push = |piece: u64, bits: usize| {
            rest |= piece << (64 - bits) >> rest_bits;
            bytes[end..end + 8].copy_from_slice(&rest.to_be_bytes());
            let whole = (rest_bits + bits) / 8;
            (end, rest, rest_bits) = (end + whole, rest << (8 * whole), (rest_bits + bits) % 8);
        };
        if width <= MAX_PIECE_BITS {
            words.for_each(|word| push(word as u64, width));
        } else {
            for word in words {
                for low in (0..width).step_by(MAX_PIECE_BITS).rev() {
                    push((word >> low) as u64, MAX_PIECE_BITS.min(width - low));
                }
            }
        }
        (self.rest, self.rest_bits) = (rest, rest_bits);
        self.bytes.truncate(end);
        let starts =
            [self.padding, Padding::OneBit].map(|kind| kind.find(&self.bytes, width, false));
        let settled = starts.into_iter().flatten().min().filter(|_| self.padding != Padding::None);
        out.write_all(self.bytes.drain(..settled.unwrap_or(end)).as_slice())
    }

    /// Writes the last bytes, and returns the padding that they seem to end in. Only the expected
    /// one is stripped.
    pub fn finish(&mut self, out: &mut impl Write) -> io::Result<Padding> {
        self.bytes.extend((self.rest_bits > 0).then_some(self.rest.to_be_bytes()[0]));
        let start = |padding: Padding| padding.find(&self.bytes, self.width, true);
        out.write_all(&self.bytes[..start(self.padding).unwrap_or(self.bytes.len())])?;
        let found = [self.padding, Padding::OneBit].into_iter().find(|&kind| start(kind).is_some());
        Ok(found.unwrap_or(Padding::None))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::words::bit_queue::BitQueue;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use qrfec_codec::bits::mask;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn words_of_any_width_go_to_bytes_and_back_in_batches_of_any_size(
            width in 1..=128usize, words in prop::collection::vec(any::<u128>(), 1..40), batch in 1..30usize
        ) {
            let words: Vec<Word> = words.iter().map(|word| word & mask(width)).collect();
            let (mut packer, mut bytes) = (Packer::new(width, Padding::None), Vec::new());
            words.chunks(batch).for_each(|some| packer.write(&mut bytes, some.iter().copied()).unwrap());
            packer.finish(&mut bytes).unwrap();
            let digits: String = words.iter().map(|word| format!("{word:0width$b}")).collect();
            let spelled: String = bytes.iter().map(|byte| format!("{byte:08b}")).collect();
            prop_assert_eq!(spelled, format!("{digits:0<0$}", digits.len().next_multiple_of(8)));

            for (items, bits) in [(bytes, 8), (digits.bytes().map(|digit| digit - b'0').collect(), 1)] {
                let (mut queue, mut read) = (BitQueue::default(), Vec::new());
                for some in items.chunks(batch) {
                    queue.extend(some, bits);
                    read.extend(queue.take_many(width, usize::MAX));
                }
                prop_assert_eq!(&read[..words.len()], &words[..]);
            }
        }
    }
}
