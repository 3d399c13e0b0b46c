//! Parses a list: values between spaces, commas or semicolons, with no radix of its own.

use super::cell::{Notation, Parser, Request, Row};
use super::comments::{self, Comments};
use super::lines::Lines;
use super::token::split;
use crate::error::{Cause, Error, Result};
use crate::words::contents::Contents;
use crate::words::feed::BATCH_WORDS;
use crate::words::spelling::excerpt;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;

pub(super) struct List {
    lines: Lines,
    comments: Comments,
    request: Request,
    /// The number of values so far, which an `@` address must equal.
    count: u64,
    /// An error that waits until the values before it in its line have been taken.
    failure: Option<Error>,
}

impl List {
    pub fn new(lines: Lines, request: Request) -> Self {
        Self { lines, comments: Comments::new(&comments::LIST), request, count: 0, failure: None }
    }

    fn values<'a>(&mut self, number: u64, text: &'a str) -> Result<Vec<&'a str>, Cause> {
        // Where two exports of a spreadsheet were joined, this line stands between them.
        if text.trim_start().starts_with("sep=") {
            return Ok(Vec::new());
        } else if text.trim() == "\"\"" {
            return Err("this row is an empty cell; put a value there, or remove the row".into());
        }
        let mut values = Vec::new();
        for token in split(text, self.request.values, self.request.reading.soft.decimal_comma)? {
            match token.strip_prefix('@').map(|address| u64::from_str_radix(address, 16)) {
                None => {
                    values.push(token);
                    self.count += 1;
                }
                Some(address) if address == Ok(self.count) => {}
                Some(_) => {
                    let cause = format!(
                        "the address {} is not the next one, @{:x}; list the words in order, or begin with @0",
                        excerpt(token),
                        self.count
                    );
                    self.failure = Some(self.lines.error_at(number, cause));
                    break;
                }
            }
        }
        Ok(values)
    }
}

impl Parser for List {
    fn row(&mut self) -> Result<Option<Row>> {
        loop {
            self.failure.take().map_or(Ok(()), Err)?;
            let Some((number, text)) = self.comments.next_line(&mut self.lines)? else {
                return Ok(None);
            };
            let values =
                self.values(number, &text).map_err(|cause| self.lines.error_at(number, cause))?;
            if !values.is_empty() {
                let is_closed = text.trim_start().starts_with(['(', '[', '{'])
                    && text.contains([')', ']', '}']);
                return Ok(Some(Row { is_closed, ..Row::of(values, number, Notation::default()) }));
            }
        }
    }

    fn simple_words(&mut self, contents: Contents) -> Vec<Word> {
        if self.comments.is_open() || self.failure.is_some() {
            return Vec::new();
        }
        let words = self.lines.take_simple(|bytes| simple_hex(bytes, contents), BATCH_WORDS);
        self.count += words.len() as u64;
        words
    }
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

/// Returns the word that `bytes` start with and its length, if it is hex that can mean nothing
/// else.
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
    let is_unambiguous =
        length == contents.hex_digits() || length > 0 && !matches!(bytes, [b'0', b'b' | b'B', ..]);
    (is_unambiguous && word <= mask(contents.width))
        .then_some((word, bytes.len() - digits.len() + length))
}
