//! Hard words, one at a time or in batches, in constant memory.

use super::appearance::Appearance;
use super::contents::Contents;
use super::hard;
use super::plausibility::{self, Spellings, Verdicts};
use super::reading::{Condition, Format, Reading, SoftReading};
use super::soft::SoftReader;
use super::source::{Batches, Source};
use super::stream::{Body, Ending};
use super::tail::Tail;
use anyhow::{Result, ensure};
use qrfec_codec::Word;

pub struct WordReader {
    kind: Kind,
    /// The rest of a batch that is read word by word.
    unread: std::vec::IntoIter<Word>,
}

enum Kind {
    Hard {
        words: Batches<Word>,
        tail: Tail,
        spellings: Spellings,
        mistaken: Option<&'static str>,
    },
    /// The signs of soft values.
    Soft(Box<SoftReader>),
}

impl WordReader {
    pub fn new(mut source: Source, contents: Contents, reading: &Reading) -> Result<Self> {
        if reading.is_soft() {
            ensure!(
                !contents.are_messages,
                "a message has no soft values; choose another --input-format"
            );
            let reader = SoftReader::new(source, contents.width, reading)?;
            return Ok(Self { kind: Kind::Soft(Box::new(reader)), unread: Vec::new().into_iter() });
        }
        reading.check()?;
        let appearance = Appearance::of(&mut source)?;
        let is_packed = reading.format == Some(Format::Raw) && !contents.are_messages;
        let mistaken =
            if is_packed { plausibility::of_packed(appearance, source.peek(0)?) } else { None };
        let (tail, spellings) = (
            Tail::new(&source.name, appearance, contents, reading),
            Spellings::new(contents, reading),
        );
        let words = hard::words(source, appearance, contents, reading, &spellings)
            .map_err(|error| tail.advise(error))?;
        Ok(Self {
            kind: Kind::Hard { words, tail, spellings, mistaken },
            unread: Vec::new().into_iter(),
        })
    }

    /// The next word, or `None` at the end.
    pub fn read(&mut self) -> Result<Option<Word>> {
        while self.unread.len() == 0 {
            let Some(batch) = self.read_batch()? else { return Ok(None) };
            self.unread = batch.into_iter();
        }
        Ok(self.unread.next())
    }

    /// The next words, as many as are at hand, or `None` at the end.
    pub fn read_batch(&mut self) -> Result<Option<Vec<Word>>> {
        match &mut self.kind {
            _ if self.unread.len() > 0 => Ok(Some(self.unread.by_ref().collect())),
            Kind::Hard { words, tail, .. } => tail.settle(words.next()),
            Kind::Soft(reader) => {
                let signs = |row: &[f32]| {
                    row.iter().fold(0, |word, &ratio| word << 1 | Word::from(ratio < 0.0))
                };
                Ok(reader.read()?.map(|row| vec![signs(row)]))
            }
        }
    }

    /// The likeliest reason to think that the words so far were not meant as they were read.
    pub fn warning(&self, verdicts: Verdicts) -> Option<String> {
        match &self.kind {
            Kind::Hard { tail, spellings, mistaken, .. } => mistaken
                .map(String::from)
                .or_else(|| spellings.warnings.text())
                .or_else(|| spellings.warning(verdicts))
                .or_else(|| verdicts.warning())
                .or_else(|| tail.left_over.clone()),
            Kind::Soft(reader) => reader.warning().or_else(|| verdicts.warning()),
        }
    }

    /// Another reading, if the words so far point to one.
    pub fn suggestion(&self, reading: &Reading) -> Option<Reading> {
        match &self.kind {
            Kind::Hard { spellings, .. } => spellings.suggestion(reading),
            Kind::Soft(reader) => reader.unsigned_scale().map(|most| Reading {
                soft: SoftReading { unsigned: Some(most), ..reading.soft.clone() },
                ..reading.clone()
            }),
        }
    }

    /// What would pick the transfers, if the rows so far show a handshake with others between them.
    pub fn handshake(&self) -> Vec<Condition> {
        let warnings = match &self.kind {
            Kind::Hard { spellings, .. } => &spellings.warnings,
            Kind::Soft(reader) => &reader.warnings,
        };
        warnings
            .conditions()
            .iter()
            .map(|column| Condition { column: column.clone(), text: None })
            .collect()
    }

    /// How many bits the widest word was written with, if the file shows that.
    pub fn written_width(&self) -> Option<usize> {
        if let Kind::Hard { spellings, .. } = &self.kind { spellings.padded_width() } else { None }
    }
}

/// The bits of a file, if this reading makes it a stream; and whether they came in bytes.
pub fn read_stream(
    mut source: Source,
    reading: &Reading,
    most: usize,
) -> Result<Option<(Vec<u8>, bool)>> {
    reading.check()?;
    let (contents, offset) = (Contents::words_of(1), reading.offset.unwrap_or(0));
    if reading.is_soft() {
        let mut reader = WordReader::new(source, contents, reading)?;
        let bits = std::iter::from_fn(|| reader.read().transpose()).take(most);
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
    while bits.len() < most
        && let Some(batch) = batches.next()
    {
        bits.extend(batch?.into_iter().map(|bit| bit as u8));
    }
    bits.truncate(most);
    Ok(Some((bits, is_in_bytes)))
}
