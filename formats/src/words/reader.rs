//! Reads hard words, one at a time or in batches, in constant memory.

use super::appearance::Appearance;
use super::contents::Contents;
use super::error_policy::ErrorPolicy;
use super::feed::Batches;
use super::hard;
use super::plausibility::{self, Spellings};
use super::reading::{Condition, Format, Reading, SoftReading};
use super::soft::SoftReader;
use super::source::Source;
use super::stream::{Body, Ending};
use super::verdicts::Verdicts;
use crate::error::{Error, Result};
use qrfec_codec::{Code, Word};

/// Reads the hard words or the messages of a file. Of soft values it gives the signs.
///
/// The words before a fault are returned first, and then the error.
pub struct WordReader {
    input: Input,
    /// The rest of a batch that is read word by word.
    unread: std::vec::IntoIter<Word>,
}

enum Input {
    Hard {
        words: Batches<Word>,
        error_policy: ErrorPolicy,
        spellings: Spellings,
        /// The warning for raw bytes that look like another format.
        format_warning: Option<&'static str>,
    },
    /// The words are the signs of soft values.
    Soft(Box<SoftReader>),
}

impl WordReader {
    /// Reads as much of the source as it takes to tell its format.
    pub fn new(mut source: Source, contents: Contents, reading: &Reading) -> Result<Self> {
        if reading.is_soft() {
            if contents.are_messages {
                let cause = "a message has no soft values; choose another --input-format";
                return Err(Error::option("--input-format", cause));
            }
            let reader = SoftReader::new(source, contents.width, reading)?;
            return Ok(Self {
                input: Input::Soft(Box::new(reader)),
                unread: Vec::new().into_iter(),
            });
        }
        reading.check()?;
        let appearance = Appearance::of(&mut source)?;
        let is_packed = reading.format == Some(Format::Raw) && !contents.are_messages;
        let format_warning =
            if is_packed { plausibility::raw_warning(appearance, source.peek(0)?) } else { None };
        let (error_policy, spellings) = (
            ErrorPolicy::new(&source.name, appearance, contents, reading),
            Spellings::new(contents, reading),
        );
        let words = hard::words(source, appearance, contents, reading, &spellings)
            .map_err(|error| error_policy.advise(error))?;
        Ok(Self {
            input: Input::Hard { words, error_policy, spellings, format_warning },
            unread: Vec::new().into_iter(),
        })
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
    /// needs. The batch just before an error may be empty.
    pub fn read_batch(&mut self) -> Result<Option<Vec<Word>>> {
        match &mut self.input {
            _ if self.unread.len() > 0 => Ok(Some(self.unread.by_ref().collect())),
            Input::Hard { words, error_policy, .. } => error_policy.settle(words.next()),
            Input::Soft(reader) => {
                let signs = |row: &[f32]| {
                    row.iter().fold(0, |word, &ratio| word << 1 | Word::from(ratio < 0.0))
                };
                Ok(reader.read()?.map(|row| vec![signs(row)]))
            }
        }
    }

    /// Returns the likeliest reason to think that the words so far were not meant as they were
    /// read. `verdicts` counts what a decoder has made of them, and may be empty.
    pub fn warning(&self, code: &Code, verdicts: Verdicts) -> Option<String> {
        match &self.input {
            Input::Hard { error_policy, spellings, format_warning, .. } => format_warning
                .map(String::from)
                .or_else(|| spellings.warnings.text())
                .or_else(|| spellings.warning(verdicts))
                .or_else(|| verdicts.warning(code))
                .or_else(|| error_policy.left_over.clone()),
            Input::Soft(reader) => reader.warning().or_else(|| verdicts.warning(code)),
        }
    }

    /// Returns a variant of `reading` that is worth a try, if the words so far point to one.
    pub fn suggestion(&self, reading: &Reading) -> Option<Reading> {
        match &self.input {
            Input::Hard { spellings, .. } => spellings.suggestion(reading),
            Input::Soft(reader) => reader.unsigned_scale().map(|max| Reading {
                soft: SoftReading { unsigned: Some(max), ..reading.soft.clone() },
                ..reading.clone()
            }),
        }
    }

    /// Returns the conditions that would pick the transfers, if a table has valid or ready columns
    /// that are not 1 in some row so far.
    pub fn handshake(&self) -> Vec<Condition> {
        let warnings = match &self.input {
            Input::Hard { spellings, .. } => &spellings.warnings,
            Input::Soft(reader) => &reader.warnings,
        };
        warnings
            .conditions()
            .iter()
            .map(|column| Condition { column: column.clone(), text: None })
            .collect()
    }

    /// Returns the bits in each word's digits, if the first words are all hex of one length.
    pub fn written_width(&self) -> Option<usize> {
        if let Input::Hard { spellings, .. } = &self.input {
            spellings.padded_width()
        } else {
            None
        }
    }
}

/// Returns the first `max_bits` bits of a file, one in each element, and whether they were packed in
/// bytes. Returns `None` if this reading makes the file a list of words, not a stream.
pub fn read_stream(
    mut source: Source,
    reading: &Reading,
    max_bits: usize,
) -> Result<Option<(Vec<u8>, bool)>> {
    reading.check()?;
    let (contents, offset) = (Contents::words_of(1), reading.offset.unwrap_or(0));
    if reading.is_soft() {
        let mut reader = WordReader::new(source, contents, reading)?;
        let bits = std::iter::from_fn(|| reader.read().transpose()).take(max_bits);
        return Ok(Some((bits.map(|bit| Ok(bit? as u8)).collect::<Result<_>>()?, false)));
    }
    let appearance = Appearance::of(&mut source)?;
    let Body::Stream(stream) =
        hard::body(source, appearance, contents, reading, &Spellings::new(contents, reading))?
    else {
        return Ok(None);
    };
    let is_in_bytes = stream.bits_per_item == 8;
    let (mut batches, mut bits) = (stream.words(contents, offset, Ending::Whole), Vec::new());
    while bits.len() < max_bits
        && let Some(batch) = batches.next()
    {
        bits.extend(batch?.into_iter().map(|bit| bit as u8));
    }
    bits.truncate(max_bits);
    Ok(Some((bits, is_in_bytes)))
}
