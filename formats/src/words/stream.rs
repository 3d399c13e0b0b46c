//! Cuts a stream of bits into words, highest bit first.

use super::bit_queue::BitQueue;
use super::contents::Contents;
use super::source::{BATCH_WORDS, Batches, feed};
use super::text::{Cell, Text};
use qrfec_codec::Word;
use std::fmt;

/// Bits, in the low end of each item.
pub(super) struct Stream {
    pub name: String,
    pub items: Batches<u8>,
    /// 1 or 8.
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
    /// A one and zeros are added, so that the last message marks the end.
    Padded,
    /// Unless they are zeros that fill a byte, zeros are added.
    ZeroFilled,
    /// Unless they fill a byte, the stream is cut short.
    Whole,
}

/// A stream ends inside a word.
#[derive(Debug)]
pub(super) struct CutShort(pub String);

impl fmt::Display for CutShort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; it is cut short, of another --code, or needs an --offset", self.0)
    }
}

impl std::error::Error for CutShort {}

impl Stream {
    /// `spell` appends the items of a cell. Those before a bad cell are not lost.
    pub fn of_text(
        mut text: Text,
        bits_per_item: usize,
        spell: fn(&Cell, &mut Vec<u8>) -> Result<(), String>,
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

    pub fn words(mut self, contents: Contents, mut offset: u64, ending: Ending) -> Batches<Word> {
        let (width, mut queue, mut has_ended) = (contents.width, BitQueue::default(), false);
        feed(move || {
            while queue.len() < width {
                if has_ended {
                    return Ok(None);
                }
                let Some(items) = self.items.next().transpose()? else {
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

    fn end(
        &self,
        word: Word,
        filled: usize,
        unskipped: u64,
        contents: Contents,
        ending: Ending,
    ) -> anyhow::Result<Option<Word>> {
        let (name, width) = (&self.name, contents.width);
        anyhow::ensure!(
            unskipped == 0,
            "{name} ends {unskipped} bits before --offset; give a smaller one"
        );
        let fills_a_byte = filled < self.bits_per_item && (word == 0 || !contents.are_messages);
        match ending {
            Ending::Padded => Ok(Some((word << 1 | 1) << (width - 1 - filled))),
            _ if fills_a_byte => Ok(None),
            Ending::ZeroFilled => Ok(Some(word << (width - filled))),
            Ending::Whole => Err(CutShort(format!(
                "{name} ends {filled} bits into a {} of {width}",
                contents.noun()
            ))
            .into()),
        }
    }
}
