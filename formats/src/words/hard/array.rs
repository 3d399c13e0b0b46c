//! Reads hard words from a NumPy array, which has a word or a bit in each element.

use super::doubts;
use crate::error::{Error, Place, Result};
use crate::words::binary::ScalarKind;
use crate::words::contents::Contents;
use crate::words::feed::{Feed, unbatched};
use crate::words::npy::NpyArray;
use crate::words::reading::{Format, Reading};
use crate::words::stream::{Body, Stream};
use crate::words::text::MAX_SAMPLED;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;

pub(super) fn body(array: NpyArray, contents: Contents, reading: &Reading) -> Result<Body> {
    let (name, width) = (array.name.clone(), contents.width);
    let stream = |array, bits_per_item, fix| {
        let items = Box::new(integers(array, bits_per_item, fix).map(|item| Ok(vec![item? as u8])));
        Ok(Body::Stream(Stream { name: name.clone(), items, bits_per_item }))
    };
    let are_bits = match reading.format {
        Some(Format::HexBytes) => {
            return stream(array, 8, "for whole words, leave out --input-format");
        }
        Some(format) => format.is_bits() || format == Format::Unpacked,
        None => array.columns > 1,
    };
    if are_bits || array.is_boolean {
        array.check_rows(width, reading)?;
        return stream(
            array,
            1,
            "for soft values pass --soft, and for whole words --input-format dec",
        );
    }
    let mut words = integers(array, width, "check --code, or for soft values pass --soft");
    let first = Vec::from_iter(words.by_ref().take(MAX_SAMPLED));
    let sample = Vec::from_iter(first.iter().flatten().copied());
    if let Some(cause) = doubts::narrow(&sample, None, contents)
        .filter(|_| reading.format.is_none() && !reading.as_is)
    {
        return Err(Error::remark(&name, None, cause));
    }
    Ok(Body::Words(Box::new(first.into_iter().chain(words).map(|word| Ok(vec![word?])))))
}

/// Returns the elements, which must be whole numbers of `bits` bits. `fix` ends the error for one
/// that is not.
fn integers(array: NpyArray, bits: usize, fix: &'static str) -> Feed<Word> {
    let NpyArray { name, scalar, values, .. } = array;
    // Floats of 2, 4 and 8 bytes hold whole numbers of up to so many bits exactly.
    let exact_bits = [11, 24, 53][scalar.bytes / 4];
    // A word that fills a signed type has its top bit taken for a sign.
    let is_wrapped = scalar.kind == ScalarKind::Signed && bits == 8 * scalar.bytes;
    Box::new(unbatched(values).zip(0u64..).map(move |(value, index)| {
        let (float, integer) = value?;
        let is_whole = float.fract() == 0.0 && float <= 2f64.powi(exact_bits);
        let word = integer.or(is_whole.then_some(float as i128)).map(|value| value as Word);
        let word = word
            .filter(|_| float >= 0.0 || is_wrapped)
            .map(|word| if is_wrapped { word & mask(bits) } else { word });
        let refusal = || {
            Error::at(
                &name,
                Place::Element(index),
                format!("{float} does not fit {bits} bits; {fix}"),
            )
        };
        word.filter(|&word| word <= mask(bits)).ok_or_else(refusal)
    }))
}
