//! Reads streams that come in bytes: packed, spelled as text, or with one bit in each byte.

use crate::error::{Cause, Error, Place, Result};
use crate::words::contents::Contents;
use crate::words::feed::convert;
use crate::words::npy::NpyArray;
use crate::words::number::BareDigits;
use crate::words::source::Source;
use crate::words::spelling::excerpt;
use crate::words::stream::Stream;
use crate::words::text::{Cell, MAX_SAMPLED, Notation, Text};

/// Fewer bytes than this say too little about what a binary file holds.
const MIN_TELLING_BYTES: usize = 16;

/// Opens packed bytes. Unless they may be anything, they are refused if the first ones are of
/// another format.
pub(super) fn raw(mut source: Source, may_be_anything: bool) -> Result<Stream> {
    let (name, is_npy) = (source.name.clone(), NpyArray::starts(&mut source)?);
    let head = source.peek(0)?;
    let head = &head[..head.len().min(MAX_SAMPLED)];
    let is_hex = |byte: &u8| byte.is_ascii_hexdigit() || byte.is_ascii_whitespace();
    let varies =
        8 * head.array_windows().filter(|[left, right]| left != right).count() > head.len();
    let doubt = match head {
        _ if is_npy => Some("is an npy file; leave out --input-format"),
        _ if head.len() < MIN_TELLING_BYTES || !varies => None,
        _ if head.iter().all(|&byte| byte <= 1) => {
            Some("has a bit in each byte; pass --input-format unpacked")
        }
        _ if head.iter().all(is_hex) => {
            Some("spells hex digits; pass --input-format hex or hex-bytes")
        }
        _ => None,
    };
    if let Some(doubt) = doubt.filter(|_| !may_be_anything) {
        return Err(Error::whole_file(&name, format_args!("{doubt}, or for packed words --as-is")));
    }
    Ok(Stream { name, items: source.into_batches(), bits_per_item: 8 })
}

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
    let (name, fix) = (text.name.clone(), "for whole words, pass --input-format hex");
    let items = text.batches(move |row, bytes| row.try_each(|cell| spell(cell, bytes, fix)));
    Stream { name, items, bits_per_item: 8 }
}

/// Appends the bytes of `d7`, `0xd7`, `d7880f`, `d7:88:0f`, `D7-88-0F` or `\xd7\x88`. A number of a
/// declared width has as many bytes as that width takes. The error for an odd number of digits ends in `fix`.
pub(crate) fn spell(cell: &Cell, bytes: &mut Vec<u8>, fix: &str) -> Result<(), Cause> {
    let (token, Notation { bare, width, .. }) = (&cell.text[..], cell.notation);
    let is_hex = bare.is_hex() || token.starts_with("0x");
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
    let digits =
        token.replace("\\x", " ").replace("0x", " ").replace("0X", " ").replace([':', '-'], " ");
    if !digits.contains(char::is_alphanumeric) {
        return Err(format!("{} has no digits; put a byte there", excerpt(token)));
    }
    for group in digits.split_whitespace() {
        if let Some(bad) = group.chars().find(|digit| !digit.is_ascii_hexdigit()) {
            return Err(format!(
                "{} has the bad digit {bad:?}; a byte is two hex digits",
                excerpt(token)
            ));
        } else if group.len() > 1 && group.len() % 2 == 1 {
            return Err(format!("{} has an odd number of digits; {fix}", excerpt(token)));
        }
        // Some terminals drop a byte's leading zero.
        let pairs = (0..group.len()).step_by(2).map(|at| &group[at..group.len().min(at + 2)]);
        bytes.extend(pairs.flat_map(|pair| u8::from_str_radix(pair, 16)));
    }
    Ok(())
}
