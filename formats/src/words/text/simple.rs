//! The fast path of a list, for lines that can mean only one thing. Any other line is left to the parser.

use super::cell::MAX_CELL_BYTES;
use crate::words::contents::Contents;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;

/// The value of each hex digit, and 255 for any other byte.
const DIGITS: [u8; 256] = {
    let (mut values, mut digit) = ([u8::MAX; 256], 0);
    while digit < 16 {
        values[b"0123456789abcdef"[digit] as usize] = digit as u8;
        values[b"0123456789ABCDEF"[digit] as usize] = digit as u8;
        digit += 1;
    }
    values
};

/// Returns the word that `bytes` start with and its length, if it is hex that can mean nothing
/// else.
#[inline(always)]
pub(super) fn simple_hex(bytes: &[u8], contents: Contents) -> Option<(Word, usize)> {
    let digits = bytes.strip_prefix(b"0x").unwrap_or(bytes);
    let (mut word, mut length) = (0, 0);
    for &byte in digits.iter().take(contents.hex_digits()) {
        let digit = DIGITS[usize::from(byte)];
        if digit == u8::MAX {
            break;
        }
        (word, length) = (word << 4 | Word::from(digit), length + 1);
    }
    let is_unambiguous =
        length == contents.hex_digits() || length > 0 && !matches!(bytes, [b'0', b'b' | b'B', ..]);
    (is_unambiguous && word <= mask(contents.width))
        .then_some((word, bytes.len() - digits.len() + length))
}

/// Appends the `count` decimal numbers that a text starts with, and returns their length. Between them
/// stand only blanks, or always the same comma with its blanks. Two numbers with a comma could be one.
#[inline]
pub(super) fn simple_decimals(text: &str, count: usize, values: &mut Vec<f64>) -> Option<usize> {
    let end_of = |start: usize, is_part: fn(&u8) -> bool| {
        start + text.as_bytes()[start..].iter().take_while(|byte| is_part(byte)).count()
    };
    let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t');
    let (mut start, mut first_gap) = (end_of(0, is_blank), None);
    for left in (0..count).rev() {
        let end =
            end_of(start, |byte| matches!(byte, b'0'..=b'9' | b'-' | b'+' | b'.' | b'e' | b'E'));
        values.push(text[start..end].parse().ok().filter(|_| end - start <= MAX_CELL_BYTES)?);
        start = end_of(
            end + usize::from(left > 0 && text.as_bytes().get(end) == Some(&b',')),
            is_blank,
        );
        let comma_gap = (text.as_bytes().get(end) == Some(&b',')).then_some(start - end);
        let is_regular =
            *first_gap.get_or_insert(comma_gap) == comma_gap && (comma_gap.is_none() || count > 2);
        if left > 0 && !is_regular {
            return None;
        }
    }
    Some(start)
}
