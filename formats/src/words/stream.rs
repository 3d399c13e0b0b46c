//! Cuts a stream of bits into words, highest bit first.

use super::bit_queue::BitQueue;
use super::contents::Contents;
use super::feed::{BATCH_WORDS, Batches, feed};
use super::notes::Notes;
use super::padding::Padding;
use crate::error::Error;
use qrfec_codec::Word;
use std::sync::Arc;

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

impl Stream {
    /// Skips `offset` bits, and cuts the rest into words. If there is a padding, it is appended, and
    /// zeros fill the last word. Otherwise the stream must end with a word, or with its last byte.
    pub fn words(
        mut self,
        contents: Contents,
        offset: Option<u64>,
        padding: Option<Padding>,
        notes: Arc<Notes>,
    ) -> Batches<Word> {
        let (width, mut queue, mut unskipped) =
            (contents.width, BitQueue::default(), offset.unwrap_or(0));
        let mut appended = padding.map(|padding| padding.bytes().to_vec());
        feed(move || {
            while queue.len() < width {
                let padded = || appended.take().filter(|_| unskipped == 0);
                let Some(items) = self.items.next().transpose()?.or_else(padded) else { break };
                queue.extend(&items, self.bits_per_item);
                unskipped -= queue.skip(unskipped);
            }
            let (name, filled) = (&self.name, queue.len());
            if filled >= width {
                return Ok(Some(queue.take_many(width, BATCH_WORDS)));
            } else if unskipped > 0 {
                let cause =
                    format!("{name} ends {unskipped} bits before --offset; give a smaller one");
                return Err(Error::option("--offset", cause));
            }
            let word = queue.take(filled);
            if filled < self.bits_per_item && (word == 0 || !contents.are_messages) {
                Ok(None)
            } else if padding.is_some() {
                Ok(Some(vec![word << (width - filled)]))
            } else {
                let ending = format!("ends {filled} bits into a {} of {width}", contents.noun());
                notes.partial_word(name, &ending, offset).map(|()| None)
            }
        })
    }
}
