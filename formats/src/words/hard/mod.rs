//! Reads hard words from each kind of file.

mod array;
mod bits;
mod bytes;
mod doubts;
mod numbers;

pub(super) use bits::spell as spell_bits;
pub(super) use bytes::spell as spell_bytes;

use super::contents::Contents;
use super::feed::{Batches, convert};
use super::notes::Notes;
use super::npy::NpyArray;
use super::order::{reversed, swapped};
use super::reading::{Format, Reading};
use super::source::Source;
use super::stream::{Body, Stream};
use super::text::{Request, Shape, Text, Values};
use crate::error::{Error, Place, Result};
use qrfec_codec::Word;
use qrfec_codec::bits::{hex, mask};
use std::sync::Arc;

/// Opens a file as a list of words or as a stream.
pub(super) fn body(
    mut source: Source,
    contents: Contents,
    reading: &Reading,
    notes: &Arc<Notes>,
) -> Result<Body> {
    let open = |source, values| {
        let request = Request { values, reading: reading.clone(), notes: notes.clone() };
        Text::open(source, request).map(doubts::judged)
    };
    let body = match reading.format {
        Some(Format::Raw) => {
            Body::Stream(bytes::raw(source, contents.are_messages || reading.as_is)?)
        }
        _ if NpyArray::starts(&mut source)? => array::body(
            NpyArray::open(source, |number| number)?.column(reading)?,
            contents,
            reading,
        )?,
        Some(Format::Unpacked) => Body::Stream(bytes::unpacked(source)),
        Some(Format::HexBytes) => Body::Stream(bytes::of_text(open(source, Values::Bytes)?)),
        Some(Format::Bits | Format::BitsLsb) => {
            bits::body(open(source, Values::Bits(contents.width))?, contents)?
        }
        _ => match open(source, Values::Words(contents))? {
            text if text.shape == Shape::Bytes => Body::Stream(bytes::of_text(text)),
            text => Body::Words(numbers::words(text, contents)),
        },
    };
    match body {
        Body::Stream(stream) if reading.lsb_first && stream.bits_per_item == 8 => {
            let items = convert(stream.items, |byte, _| Ok(byte.reverse_bits()));
            return Ok(Body::Stream(Stream { items, ..stream }));
        }
        Body::Stream(_) => {
            reading.refuse_any(&["--lsb-first"], "for bits as text, use --input-format bits-lsb")?
        }
        Body::Words(_) => {
            let reason =
                "it is for a stream, as of --input-format raw, hex-bytes, bits or unpacked";
            reading.refuse_any(&["--lsb-first", "--offset"], reason)?;
        }
    }
    Ok(body)
}

/// Opens a file whose reading has an offset, and so makes it a stream.
pub(super) fn stream(source: Source, reading: &Reading) -> Result<Stream> {
    match body(source, Contents::words_of(1), reading, &Arc::default())? {
        Body::Stream(stream) => Ok(stream),
        Body::Words(_) => unreachable!("a list of words refuses an offset"),
    }
}

/// Opens a file, and returns its words after the offset and the order of bits and bytes are
/// applied.
pub(super) fn words(
    source: Source,
    contents: Contents,
    reading: &Reading,
    notes: &Arc<Notes>,
) -> Result<Batches<Word>> {
    let (name, width) = (source.name.clone(), contents.width);
    let bytes =
        reading.word_bytes.map(usize::from).or(reading.little_endian.then_some(width.div_ceil(8)));
    let stored = Contents { width: bytes.map_or(width, |bytes| 8 * bytes), ..contents };
    if stored.width < width {
        let cause = format!(
            "a {} of {width} bits needs --word-bytes {} or more",
            contents.noun(),
            width.div_ceil(8)
        );
        return Err(Error::option("--word-bytes", cause));
    }
    let words = match body(source, stored, reading, notes)? {
        Body::Words(words) => words,
        Body::Stream(stream) => {
            let is_any_file =
                contents.are_messages && reading.format == Some(Format::Raw) && bytes.is_none();
            let padding = is_any_file.then_some(reading.padding);
            let words = stream.words(stored, reading.offset, padding, notes.clone());
            if reading.format != Some(Format::BitsLsb) {
                words
            } else {
                convert(words, move |word, _| Ok(reversed(word, stored.width)))
            }
        }
    };
    let (Some(bytes), is_little_endian) = (bytes, reading.little_endian) else { return Ok(words) };
    Ok(convert(words, move |word, index| {
        let word = if is_little_endian { swapped(word, bytes) } else { word };
        if word <= mask(width) {
            return Ok(word);
        }
        let place = if contents.are_messages { Place::Message } else { Place::Word };
        let cause = format!(
            "{} has more than {width} bits; check --code, --word-bytes and --little-endian",
            hex(word, 8 * bytes)
        );
        Err(Error::at(&name, place(index + 1), cause))
    }))
}
