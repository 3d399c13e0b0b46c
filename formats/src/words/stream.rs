//! Cuts a stream of bits into words, highest bit first.

use super::bit_queue::BitQueue;
use super::contents::Contents;
use super::feed::{BATCH_WORDS, Batches, feed};
use super::padding::Padding;
use super::text::{Cell, Text};
use crate::error::{Cause, Error, Result};
use qrfec_codec::Word;

/// A stream of bits, which lie in the low end of each item.
pub(super) struct Stream {
    pub name: String,
    pub items: Batches<u8>,
    /// The number of bits in each item, which is 1 or 8.
    pub bits_per_item: usize,
}

/// What a file of hard words turns out to hold.
pub(super) enum Body {
    Words(Batches<Word>),
    Stream(Stream),
}

/// What the bits after the last whole word mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// The padding is added, and then zeros, unless the bits are only zeros that fill a byte.
    Padded(Padding),
    /// The stream is cut short, unless the bits only fill a byte.
    Whole,
}

impl Stream {
    /// Makes a stream of a text. `spell` appends the items of one cell. If it fails, the items
    /// before that cell come first.
    pub fn of_text(
        mut text: Text,
        bits_per_item: usize,
        spell: fn(&Cell, &mut Vec<u8>) -> Result<(), Cause>,
    ) -> Self {
        let (name, mut failure) = (text.name.clone(), None);
        let items = feed(move || {
            failure.take().map_or(Ok(()), Err)?;
            let (Some(row), mut items) = (text.row()?, Vec::new()) else { return Ok(None) };
            let failed = |cell| Some(text.error(cell, spell(cell, &mut items).err()?));
            failure = row.cells.iter().find_map(failed);
            Ok(Some(items))
        });
        Self { name, items, bits_per_item }
    }

    /// Skips `offset` bits, and cuts the rest into words.
    pub fn words(mut self, contents: Contents, mut offset: u64, ending: Ending) -> Batches<Word> {
        let (width, mut queue, mut has_ended) = (contents.width, BitQueue::default(), false);
        let mut padding = if let Ending::Padded(it) = ending { Some(it.bytes()) } else { None };
        feed(move || {
            while queue.len() < width {
                if has_ended {
                    return Ok(None);
                }
                let padded = || padding.take().filter(|_| offset == 0).map(Vec::from);
                let Some(items) = self.items.next().transpose()?.or_else(padded) else {
                    has_ended = true;
                    let filled = queue.len();
                    let last = self.end(queue.take(filled), filled, offset, contents, ending)?;
                    return Ok(last.map(|word| vec![word]));
                };
                queue.extend(&items, self.bits_per_item);
                offset -= queue.skip(offset);
            }
            Ok(Some(queue.take_many(width, BATCH_WORDS)))
        })
    }

    /// Returns the last word, if the `filled` bits that are left over in `word` make one.
    fn end(
        &self,
        word: Word,
        filled: usize,
        unskipped: u64,
        contents: Contents,
        ending: Ending,
    ) -> Result<Option<Word>> {
        let (name, width) = (&self.name, contents.width);
        if unskipped > 0 {
            let cause = format!("{name} ends {unskipped} bits before --offset; give a smaller one");
            return Err(Error::option("--offset", cause));
        }
        let fills_a_byte = filled < self.bits_per_item && (word == 0 || !contents.are_messages);
        match ending {
            _ if fills_a_byte => Ok(None),
            Ending::Padded(_) => Ok(Some(word << (width - filled))),
            Ending::Whole => {
                let ending = format!("ends {filled} bits into a {} of {width}", contents.noun());
                Err(Error::partial_word(name, ending))
            }
        }
    }
}
