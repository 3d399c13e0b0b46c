//! Reads hard words from each kind of file.

mod array;
mod bits;
mod bytes;
mod numbers;

use super::appearance::Appearance;
use super::contents::Contents;
use super::feed::{Batches, convert};
use super::npy::NpyArray;
use super::order::{reversed, swapped};
use super::plausibility::Spellings;
use super::reading::{Format, Reading};
use super::source::Source;
use super::stream::{Body, Ending, Stream};
use super::text::{Request, Shape, Text, Values};
use crate::error::{Error, Place, Result};
use qrfec_codec::Word;
use qrfec_codec::bits::{hex, mask};

/// Opens a file as a list of words or as a stream. The first numbers are recorded in `spellings`.
pub(super) fn body(
    source: Source,
    appearance: Appearance,
    contents: Contents,
    reading: &Reading,
    spellings: &Spellings,
) -> Result<Body> {
    let name = source.name.clone();
    let open = |source, values| {
        Text::open(
            source,
            Request { values, reading: reading.clone(), warnings: spellings.warnings.clone() },
        )
    };
    let body = match reading.format {
        Some(Format::Raw) => {
            Body::Stream(Stream { name, items: source.into_batches(), bits_per_item: 8 })
        }
        _ if appearance == Appearance::Npy => {
            array::body(NpyArray::open(source)?.column(reading)?, contents, reading, spellings)?
        }
        Some(Format::Unpacked) => Body::Stream(bytes::unpacked(source)),
        Some(Format::HexBytes) => Body::Stream(bytes::of_text(open(source, Values::Bytes)?)),
        Some(Format::Bits | Format::BitsLsb) => {
            bits::body(open(source, Values::Bits(contents.width))?, contents, reading)
        }
        _ => match open(source, Values::Words(contents.hex_digits()))? {
            text if text.shape == Shape::Bytes => Body::Stream(bytes::of_text(text)),
            text => Body::Words(numbers::words(text, contents, reading, spellings.clone())),
        },
    };
    match body {
        Body::Stream(stream) if reading.lsb_first && stream.bits_per_item == 8 => {
            let items = convert(stream.items, |byte, _| Ok(byte.reverse_bits()));
            Ok(Body::Stream(Stream { items, ..stream }))
        }
        _ if reading.lsb_first => Err(Error::option(
            "--lsb-first",
            "--lsb-first is for a stream of bytes; for bits as text, use --input-format bits-lsb",
        )),
        Body::Words(_) if reading.offset.is_some() => Err(Error::option(
            "--offset",
            "--offset is for a stream, and this is a list of words; leave it out, or pass --input-format raw, hex-bytes, bits or unpacked",
        )),
        body => Ok(body),
    }
}

/// Opens a file, and returns its words after the offset and the order of bits and bytes are
/// applied.
pub(super) fn words(
    source: Source,
    appearance: Appearance,
    contents: Contents,
    reading: &Reading,
    spellings: &Spellings,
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
    let words = match body(source, appearance, stored, reading, spellings)? {
        Body::Words(words) => words,
        Body::Stream(stream) => {
            let is_any_file =
                contents.are_messages && reading.format == Some(Format::Raw) && bytes.is_none();
            let ending = if is_any_file { Ending::Padded(reading.padding) } else { Ending::Whole };
            let words = stream.words(stored, reading.offset.unwrap_or(0), ending);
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
