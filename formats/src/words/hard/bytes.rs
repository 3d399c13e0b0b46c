//! Reads streams that come in bytes: spelled as text, or with one bit in each byte.

use crate::error::{Cause, Error, Place};
use crate::words::contents::Contents;
use crate::words::feed::convert;
use crate::words::number::BareDigits;
use crate::words::source::Source;
use crate::words::spelling::excerpt;
use crate::words::stream::Stream;
use crate::words::text::{Cell, Notation, Text};

pub(super) fn unpacked(source: Source) -> Stream {
    let (name, file) = (source.name.clone(), source.name.clone());
    let bits = convert(source.into_batches(), move |byte, offset| {
        if byte <= 1 {
            return Ok(byte);
        }
        let fix = if b"01".contains(&byte) {
            "for digits, pass --input-format bits"
        } else {
            "for packed bytes, pass --input-format raw"
        };
        let cause = format!("{byte:#04x} is neither 0 nor 1; {fix}");
        Err(Error::at(&file, Place::Byte(offset), cause))
    });
    Stream { name, items: bits, bits_per_item: 1 }
}

pub(super) fn of_text(text: Text) -> Stream {
    Stream::of_text(text, 8, spell)
}

/// Appends the bytes of `d7`, `0xd7`, `d7880f`, `d7:88:0f`, `D7-88-0F` or `\xd7\x88`. A number of a
/// declared width has as many bytes as that width takes.
fn spell(cell: &Cell, bytes: &mut Vec<u8>) -> Result<(), Cause> {
    let (token, Notation { bare, width, .. }) = (&cell.text[..], cell.notation);
    let is_hex =
        matches!(bare, BareDigits::Unstated | BareDigits::Radix(16)) || token.starts_with("0x");
    let width = width.filter(|&bits| bits <= 128 && cell.notation.is_declared);
    if !is_hex || width.is_some() || token.contains("'h") {
        let count = width.map_or(1, |bits| bits.div_ceil(8));
        let value =
            cell.word(Contents::words_of(8 * count), is_hex.then_some(BareDigits::Radix(16)));
        let no_byte =
            || format!("{} is no byte; for whole words, leave out --input-format", excerpt(token));
        let value = value.map_err(|cause| if width.is_some() { cause } else { no_byte() })?;
        bytes.extend(&value.to_be_bytes()[16 - count..]);
        return Ok(());
    }
    let groups = token.split([':', '-']).flat_map(|group| group.split("\\x"));
    for digits in groups.map(|group| group.trim_start_matches("0x").trim_start_matches("0X")) {
        if let Some(bad) = digits.chars().find(|digit| !digit.is_ascii_hexdigit()) {
            return Err(format!(
                "{} has the bad digit {bad:?}; a byte is two hex digits",
                excerpt(token)
            ));
        } else if digits.len() > 1 && digits.len() % 2 == 1 {
            return Err(format!(
                "{} has an odd number of digits; for whole words, pass --input-format hex",
                excerpt(token)
            ));
        }
        // Some terminals drop a byte's leading zero.
        let value = |digit: &u8| char::from(*digit).to_digit(16).unwrap_or(0) as u8;
        bytes.extend(
            digits
                .as_bytes()
                .chunks(2)
                .map(|pair| pair.iter().map(value).fold(0, |byte, digit| byte << 4 | digit)),
        );
    }
    Ok(())
}
