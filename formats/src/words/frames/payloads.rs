//! Reads payloads of whole bytes: one on each line, or one after the other in a stream.

use crate::error::{Cause, Error, Place, Result};
use crate::words::contents::Contents;
use crate::words::feed::{Feed, unbatched};
use crate::words::hard::{self, spell_bits, spell_bytes};
use crate::words::npy::NpyArray;
use crate::words::reading::{Format, Reading};
use crate::words::source::Source;
use crate::words::stream::Stream;
use crate::words::text::{Cell, Notation, Request, Row, Shape, Text, Values};
use qrfec_codec::Word;
use std::sync::Arc;

/// Reads payloads of one length. In hex and in bits each fills its line. The other formats, and dumps
/// and arrays of bytes, are streams.
///
/// ```
/// use qrfec_formats::words::{PayloadReader, Reading, Source};
///
/// let source = Source::new("payloads.hex", "c0ffee\n0x01 02 03\n0405\n".as_bytes());
/// let mut reader = PayloadReader::new(source, 3, &Reading::default())?;
/// assert_eq!(reader.read()?, Some(vec![0xc0, 0xff, 0xee]));
/// assert_eq!(reader.read()?, Some(vec![1, 2, 3]));
/// assert!(reader.read().is_err());
/// # Ok::<(), qrfec_formats::Error>(())
/// ```
pub struct PayloadReader {
    name: String,
    bytes: Feed<Word>,
    length: usize,
}

impl PayloadReader {
    /// Makes a reader of payloads that have `length` bytes.
    pub fn new(mut source: Source, length: usize, reading: &Reading) -> Result<Self> {
        super::check(reading)?;
        let (name, byte, notes) = (source.name.clone(), Contents::words_of(8), Arc::default());
        let is_npy = NpyArray::starts(&mut source)?;
        let batches = match reading.format {
            _ if reading.is_soft() => {
                let cause = "a payload has no soft values; choose another --input-format";
                return Err(Error::option("--input-format", cause));
            }
            None | Some(Format::Hex | Format::Bits) if !is_npy && reading.offset.is_none() => {
                reading
                    .refuse_any(&["--lsb-first"], "it is for a stream, as of --input-format raw")?;
                lines(source, length, reading)?.words(byte, None, None, notes)
            }
            format => {
                let format =
                    format.filter(|&format| format != Format::Hex).or(Some(Format::HexBytes));
                // A payload may be any bytes at all.
                let reading = Reading {
                    format,
                    offset: reading.offset.or(Some(0)),
                    as_is: true,
                    ..reading.clone()
                };
                let stream = hard::stream(source, &reading)?;
                stream.words(byte, reading.offset.filter(|&offset| offset > 0), None, notes)
            }
        };
        Ok(Self { name, bytes: unbatched(batches), length })
    }

    /// Returns the next payload, or `None` at the end.
    pub fn read(&mut self) -> Result<Option<Vec<u8>>> {
        let bytes = self.bytes.by_ref().take(self.length).map(|byte| Ok(byte? as u8));
        let (payload, length) = (bytes.collect::<Result<Vec<u8>>>()?, self.length);
        if (1..length).contains(&payload.len()) {
            let cause = format!(
                "ends with {} of the {length} bytes of a payload; fill that up, or check --frame",
                payload.len()
            );
            return Err(Error::at_end(&self.name, cause));
        }
        Ok((!payload.is_empty()).then_some(payload))
    }
}

/// Parses a payload of `length` bytes in hex, which was given as an argument.
pub fn parse_payload(text: &str, length: usize) -> Result<Vec<u8>> {
    let (row, mut bytes) = (
        Row::of(
            text.split([' ', ',']).filter(|part| !part.is_empty()),
            Place::Line(1),
            Notation::default(),
        ),
        Vec::new(),
    );
    let spelled = row.cells.iter().try_for_each(|cell| spell_payload(cell, &mut bytes));
    spelled
        .and_then(|()| check_length(8 * bytes.len(), length))
        .map_err(|cause| Error::argument(text, cause))?;
    Ok(bytes)
}

/// Opens a text in hex or in bits. If it is a list or a table, each row must be one payload.
fn lines(source: Source, length: usize, reading: &Reading) -> Result<Stream> {
    let is_bits = reading.format == Some(Format::Bits);
    let (values, bits_per_item) =
        if is_bits { (Values::Bits(8 * length), 1) } else { (Values::Bytes, 8) };
    let text =
        Text::open(source, Request { values, reading: reading.clone(), notes: Arc::default() })?;
    let (name, has_lines) = (text.name.clone(), matches!(text.shape, Shape::List | Shape::Table));
    let items = text.batches(move |row, items| {
        let mut found = Vec::new();
        row.try_each(|cell| {
            if is_bits { spell_bits(cell, &mut found) } else { spell_payload(cell, &mut found) }
        })?;
        if has_lines {
            check_length(found.len() * bits_per_item, length)
                .map_err(|cause| row.refusal(cause))?;
        }
        *items = found;
        Ok(())
    });
    Ok(Stream { name, items, bits_per_item })
}

fn spell_payload(cell: &Cell, bytes: &mut Vec<u8>) -> Result<(), Cause> {
    spell_bytes(cell, bytes, "write each byte with two, leading zeros included")
}

fn check_length(bits: usize, length: usize) -> Result<(), Cause> {
    let (count, unit) = if bits.is_multiple_of(8) { (bits / 8, "byte") } else { (bits, "bit") };
    let found = format!("{count} {unit}{}", if count == 1 { "" } else { "s" });
    match bits == 8 * length {
        true => Ok(()),
        false => Err(format!(
            "this payload has {found} where --frame says {length} bytes; correct it, or for a stream pass --offset 0"
        )),
    }
}
