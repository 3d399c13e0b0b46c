//! Words written as numbers.

use crate::words::contents::Contents;
use crate::words::doubts::Spellings;
use crate::words::number::{self, Bare, WHICH_FORMAT};
use crate::words::reading::{Format, Reading};
use crate::words::source::{BLOCK_WORDS, Blocks, feed};
use crate::words::text::{Text, check_length, tokens};
use qrfec_codec::Word;
use qrfec_codec::bits::mask;

pub(super) fn words(
    mut text: Text,
    contents: Contents,
    reading: &Reading,
    spellings: Spellings,
) -> Blocks<Word> {
    let given =
        reading.format.map(|format| Bare::Radix(if format == Format::Dec { 10 } else { 16 }));
    let (mut count, mut is_new_line, mut is_noted) = (0, true, true);
    feed(move || {
        loop {
            if std::mem::take(&mut is_new_line) {
                if given.is_none()
                    && let Some(word) = row_of_bits(&text, contents)?
                {
                    while text.token(count)?.is_some() {}
                    count += 1;
                    return Ok(Some(vec![word]));
                }
                is_noted = is_noted && spellings.note_line(text.line(), given.or(text.bare()));
            }
            if let Some(range) = text.token(count)? {
                count += 1;
                let (token, bare) =
                    (&text.line()[range], given.or(text.bare()).unwrap_or(Bare::InDoubt));
                let word = check_length(token).and_then(|()| number::parse(token, contents, bare));
                return word.map(|word| Some(vec![word])).map_err(|cause| text.error(cause));
            }
            if !is_noted && matches!(given.or(text.bare()), None | Some(Bare::Radix(16))) {
                let words =
                    text.take_simple_lines(|bytes| simple_hex(bytes, contents), BLOCK_WORDS);
                count += words.len() as u64;
                if !words.is_empty() {
                    return Ok(Some(words));
                }
            }
            if !text.advance()? {
                return Ok(None);
            }
            is_new_line = true;
        }
    })
}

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

/// The word that `bytes` start with and its length, if it is hex that can mean nothing else.
#[inline(always)]
fn simple_hex(bytes: &[u8], contents: Contents) -> Option<(Word, usize)> {
    let digits = bytes.strip_prefix(b"0x").unwrap_or(bytes);
    let (mut word, mut length) = (0, 0);
    for &byte in digits.iter().take(contents.hex_digits()) {
        let digit = DIGITS[usize::from(byte)];
        if digit == u8::MAX {
            break;
        }
        (word, length) = (word << 4 | Word::from(digit), length + 1);
    }
    let is_sure =
        length == contents.hex_digits() || length > 0 && !matches!(bytes, [b'0', b'b' | b'B', ..]);
    (is_sure && word <= mask(contents.width)).then_some((word, bytes.len() - digits.len() + length))
}

/// A line with as many single bits as a word has. In brackets it is that word; bare, it is refused.
fn row_of_bits(text: &Text, contents: Contents) -> anyhow::Result<Option<Word>> {
    let (line, width) = (text.line().trim(), contents.width);
    let bits = || tokens(line).map(number::bit);
    if width < 4 || line.len() < width || bits().any(|bit| bit.is_none()) || bits().count() != width
    {
        return Ok(None);
    } else if line.starts_with(['(', '[', '{']) && line.contains([')', ']', '}']) {
        return Ok(Some(bits().flatten().fold(0, |word, bit| word << 1 | Word::from(bit))));
    }
    Err(text.error(if tokens(line).all(|token| token.len() == 1) {
        format!("this could be {width} hex {}s or the bits of one; {WHICH_FORMAT}", contents.noun())
    } else {
        format!("these are {width} bits; say their order with --input-format bits or bits-lsb")
    }))
}
