//! Reads hard words, one at a time or in batches, in constant memory.

use super::contents::Contents;
use super::feed::{Batches, feed};
use super::hard;
use super::notes::Notes;
use super::reading::Reading;
use super::soft::{self, SoftReader};
use super::source::Source;
use super::stream::Body;
use super::verdicts::Verdicts;
use crate::error::{Error, Result};
use qrfec_codec::{Code, Word};
use std::sync::Arc;

/// Reads the hard words or the messages of a file. Of soft values it gives the signs.
///
/// The words before a damaged one are returned first, and then the error.
pub struct WordReader {
    batches: Batches<Word>,
    /// The rest of a batch that is read word by word.
    unread: std::vec::IntoIter<Word>,
    notes: Arc<Notes>,
}

impl WordReader {
    /// Reads as much of the source as it takes to tell its format.
    pub fn new(source: Source, contents: Contents, reading: &Reading) -> Result<Self> {
        reading.check()?;
        let notes = Arc::default();
        let batches = if !reading.is_soft() {
            hard::words(source, contents, reading, &notes)?
        } else if contents.are_messages {
            let cause = "a message has no soft values; choose another --input-format";
            return Err(Error::option("--input-format", cause));
        } else {
            signs(SoftReader::new(source, contents.width, reading)?, notes.clone())
        };
        Ok(Self { batches, unread: Vec::new().into_iter(), notes })
    }

    /// Returns the next word, or `None` at the end.
    pub fn read(&mut self) -> Result<Option<Word>> {
        while self.unread.len() == 0 {
            let Some(batch) = self.read_batch()? else { return Ok(None) };
            self.unread = batch.into_iter();
        }
        Ok(self.unread.next())
    }

    /// Returns the next words, or `None` at the end. It waits for no more input than the first word
    /// needs. A batch may be empty.
    pub fn read_batch(&mut self) -> Result<Option<Vec<Word>>> {
        match self.unread.len() {
            0 => self.batches.next().transpose(),
            _ => Ok(Some(self.unread.by_ref().collect())),
        }
    }

    /// Returns a reason to doubt the words so far, of the kind that right data can show too.
    /// `verdicts` counts what a decoder of the code has made of them, and may be empty.
    pub fn warning(&self, code: &Code, verdicts: Verdicts) -> Option<String> {
        let are_all_clean = verdicts.words() > 0 && verdicts.clean == verdicts.words();
        if self.notes.looks_decimal.get() == Some(&true) && !are_all_clean {
            let warning = "no value has a digit from a to f, yet they were read as hex. If they are \
                decimal, pass --input-format dec";
            return Some(warning.into());
        }
        verdicts.warning(code).or_else(|| self.notes.warning.get().cloned())
    }

    /// Returns the bits in each word's digits, if the first words are all hex of one length.
    pub fn written_width(&self) -> Option<usize> {
        self.notes.written_width.get().copied()
    }
}

/// Returns the hard decisions on soft words. At their end, the reader's warning is noted.
fn signs(mut reader: SoftReader, notes: Arc<Notes>) -> Batches<Word> {
    feed(move || {
        let word = reader.read()?.map(soft::signs);
        if word.is_none() {
            reader.warning().into_iter().for_each(|warning| notes.warn(warning));
        }
        Ok(word.map(|word| vec![word]))
    })
}

/// Returns the first `max_bits` bits of a file, one in each element, and whether they were packed in
/// bytes. Returns `None` if this reading makes the file a list of words, not a stream.
pub fn read_stream(
    source: Source,
    reading: &Reading,
    max_bits: usize,
) -> Result<Option<(Vec<u8>, bool)>> {
    reading.check()?;
    let (contents, notes) = (Contents::words_of(1), Arc::default());
    let (mut batches, is_in_bytes) = if reading.is_soft() {
        (signs(SoftReader::new(source, 1, reading)?, notes), false)
    } else if let Body::Stream(stream) = hard::body(source, contents, reading, &notes)? {
        let is_in_bytes = stream.bits_per_item == 8;
        (stream.words(contents, reading.offset, None, notes), is_in_bytes)
    } else {
        return Ok(None);
    };
    let mut bits = Vec::new();
    while bits.len() < max_bits
        && let Some(batch) = batches.next()
    {
        bits.extend(batch?.into_iter().map(|bit| bit as u8));
    }
    bits.truncate(max_bits);
    Ok(Some((bits, is_in_bytes)))
}
