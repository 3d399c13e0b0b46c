//! Reads hard words from a NumPy array, which has a word or a bit in each element.

use crate::error::{Error, Place, Result};
use crate::words::binary::{Number, ScalarKind};
use crate::words::contents::Contents;
use crate::words::feed::{Feed, one_by_one};
use crate::words::npy::NpyArray;
use crate::words::plausibility::Spellings;
use crate::words::reading::{Format, Reading};
use crate::words::stream::{Body, Stream};
use qrfec_codec::Word;
use qrfec_codec::bits::mask;

pub(super) fn body(
    array: NpyArray,
    contents: Contents,
    reading: &Reading,
    spellings: &Spellings,
) -> Result<Body> {
    let (name, columns, width) = (array.name.clone(), array.columns, contents.width);
    let says_bits =
        reading.format.is_some_and(|format| format.is_bits() || format == Format::Unpacked);
    let is_bit_matrix = reading.format.is_none() && columns == width as u64;
    let stream = |array, bits_per_item, fix| {
        let items = Box::new(integers(array, bits_per_item, fix).map(|item| Ok(vec![item? as u8])));
        Ok(Body::Stream(Stream { name: name.clone(), items, bits_per_item }))
    };
    if reading.format == Some(Format::HexBytes) {
        return stream(array, 8, "for whole words, leave out --input-format");
    } else if says_bits || is_bit_matrix || array.is_boolean {
        if ![1, width as u64].contains(&columns) && reading.offset.is_none() {
            let cause = format!(
                "has rows of {columns} bits where a {} of this code has {width}; check --code, or for a stream pass --offset 0",
                contents.noun()
            );
            return Err(Error::whole_file(&name, cause));
        }
        return stream(
            array,
            1,
            "for soft values pass --soft, and for whole words --input-format dec",
        );
    }
    if columns > 1 && reading.format.is_none() {
        let cause = format!(
            "has {columns} columns where a {} of this code has {width} bits; check --code, choose a --column, \
         or to read each element as a whole word pass --input-format dec",
            contents.noun()
        );
        return Err(Error::whole_file(&name, cause));
    }
    let (spellings, mut is_sampling) = (spellings.clone(), reading.format.is_none());
    Ok(Body::Words(one_by_one(Box::new(
        integers(array, width, "check --code, or for soft values pass --soft").inspect(
            move |word| {
                is_sampling =
                    is_sampling && word.as_ref().is_ok_and(|&word| spellings.note_value(word));
            },
        ),
    ))))
}

/// Returns the elements, which must be whole numbers of `bits` bits. `fix` ends the error for one
/// that is not.
fn integers(array: NpyArray, bits: usize, fix: &'static str) -> Feed<Word> {
    let NpyArray { name, scalar, values, .. } = array;
    // Floats of 2, 4 and 8 bytes hold whole numbers of up to so many bits exactly.
    let exact_bits = [11, 24, 53][scalar.bytes / 4];
    Box::new(values.zip(0u64..).map(move |(value, index)| {
        let value = value?;
        let word = match value {
            // A word that fills a signed type has its top bit taken for a sign.
            Number::Integer(value)
                if scalar.kind == ScalarKind::Signed && bits == 8 * scalar.bytes =>
            {
                Some(value as Word & mask(bits))
            }
            Number::Integer(value) => Word::try_from(value).ok(),
            Number::Float(value) => (value.fract() == 0.0
                && (0.0..=2f64.powi(exact_bits)).contains(&value))
            .then_some(value as Word),
        };
        word.filter(|&word| word <= mask(bits)).ok_or_else(|| {
            let what =
                if bits == 1 { "bit".into() } else { format!("whole number of {bits} bits") };
            let cause = format!("{} is no {what}; {fix}", value.as_float());
            Error::at(&name, Place::Element(index), cause)
        })
    }))
}
