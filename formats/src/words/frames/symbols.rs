//! Reads a stream of symbols that has no word boundaries, in constant memory.

use crate::error::Result;
use crate::words::contents::Contents;
use crate::words::feed::Batches;
use crate::words::hard;
use crate::words::reading::{Format, Reading};
use crate::words::soft::SoftReader;
use crate::words::source::Source;
use qrfec_codec::Word;
use std::sync::Arc;

/// Reads bits or soft values as log-likelihood ratios. Where a line ends means nothing. With no format,
/// a text of hard symbols is zeros and ones.
///
/// ```
/// use qrfec_formats::words::{Reading, Source, SymbolReader};
///
/// let mut reader = SymbolReader::new(Source::new("bits.txt", "011\n0\n".as_bytes()), &Reading::default())?;
/// assert_eq!(reader.read()?, Some(&[1.0, -1.0, -1.0][..]));
/// # Ok::<(), qrfec_formats::Error>(())
/// ```
pub struct SymbolReader(Symbols);

enum Symbols {
    /// The bits, and the ratios of their last batch.
    Hard(Batches<Word>, Vec<f32>),
    Soft(Box<SoftReader>),
}

impl SymbolReader {
    /// Reads as much of the source as it takes to tell its format.
    pub fn new(source: Source, reading: &Reading) -> Result<Self> {
        super::check(reading)?;
        // An offset makes any file a stream.
        let mut reading = Reading { offset: reading.offset.or(Some(0)), ..reading.clone() };
        if reading.is_soft() {
            return Ok(Self(Symbols::Soft(SoftReader::new(source, 1, &reading)?.into())));
        }
        reading.format = match reading.format {
            None => Some(Format::Bits),
            Some(Format::Hex) => Some(Format::HexBytes),
            given => given,
        };
        let bits = hard::words(source, Contents::words_of(1), &reading, &Arc::default())?;
        Ok(Self(Symbols::Hard(bits, Vec::new())))
    }

    /// Returns the symbols that are at hand, or `None` at the end. A hard zero is 1, and a one is −1.
    pub fn read(&mut self) -> Result<Option<&[f32]>> {
        match &mut self.0 {
            Symbols::Soft(reader) => reader.read_at_hand(),
            Symbols::Hard(bits, ratios) => Ok(bits.next().transpose()?.map(|bits| {
                *ratios = bits.iter().map(|&bit| if bit == 0 { 1.0 } else { -1.0 }).collect();
                &ratios[..]
            })),
        }
    }

    /// Returns a reason to doubt the soft values so far.
    pub fn warning(&self) -> Option<String> {
        if let Symbols::Soft(reader) = &self.0 { reader.warning() } else { None }
    }
}
