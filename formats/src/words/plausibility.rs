//! Signs that a file which could be read was not meant as it was read.

use super::appearance::{Appearance, MIN_TELLING_BYTES};
use super::contents::Contents;
use super::number::BareDigits;
use super::reading::{Format, Header, Reading};
use super::spelling::excerpt;
use super::text::Row;
use super::verdicts::Verdicts;
use super::warnings::Warnings;
use qrfec_codec::Word;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The most values that are looked at.
const MAX_SAMPLED: usize = 1024;
/// Fewer words than this show no pattern.
const MIN_WORDS: usize = 4;

/// Returns a warning if a file that is read as packed words looks like another format.
pub(super) fn raw_warning(appearance: Appearance, head: &[u8]) -> Option<&'static str> {
    let is_hex = head.iter().all(|byte| byte.is_ascii_hexdigit() || byte.is_ascii_whitespace());
    match appearance {
        _ if head.len() < MIN_TELLING_BYTES => None,
        Appearance::Npy => {
            Some("this is an npy file, and its header was read as words; leave out --input-format")
        }
        Appearance::Unpacked if head.contains(&1) => {
            Some("each byte is 0 or 1; if each is one bit, pass --input-format unpacked")
        }
        Appearance::Text if is_hex && head.iter().any(|&byte| byte != head[0]) => Some(
            "the bytes spell hex digits; if they are text, pass --input-format hex or hex-bytes",
        ),
        _ => None,
    }
}

/// Records how the first values were written. All clones share the record.
#[derive(Clone)]
pub(super) struct Spellings {
    sample: Arc<Mutex<Sample>>,
    pub warnings: Warnings,
}

struct Sample {
    contents: Contents,
    /// These three say whether the user has left that option open. To ask for hex settles all of
    /// them.
    is_format_open: bool,
    is_header_open: bool,
    is_column_open: bool,
    bare: BareDigits,
    /// Whether the file declares what its values are, and how they are laid out.
    is_declared: bool,
    /// The first rows as they were written, and the number of values in them.
    rows: Vec<Vec<String>>,
    count: usize,
}

impl Spellings {
    pub fn new(contents: Contents, reading: &Reading) -> Self {
        let sample = Sample {
            contents,
            is_format_open: reading.format.is_none(),
            is_header_open: reading.header.is_none() && reading.format != Some(Format::Hex),
            is_column_open: reading.column.is_none() && reading.format != Some(Format::Hex),
            bare: BareDigits::Unstated,
            is_declared: false,
            rows: Vec::new(),
            count: 0,
        };
        Self { sample: Arc::new(Mutex::new(sample)), warnings: Warnings::default() }
    }

    fn sample(&self) -> MutexGuard<'_, Sample> {
        self.sample.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records a row, and returns whether more are wanted. `given` is what `--input-format` says of
    /// bare digits.
    pub fn note_row(&self, row: &Row, given: Option<BareDigits>) -> bool {
        let notation = row.cells[0].notation;
        self.note(
            row.texts().take(MAX_SAMPLED).map(String::from).collect(),
            notation.bare(given),
            notation.is_declared,
        )
    }

    /// Records a number that was stored in binary, and returns whether more are wanted.
    pub fn note_value(&self, value: Word) -> bool {
        self.note(vec![value.to_string()], BareDigits::Radix(10), false)
    }

    fn note(&self, row: Vec<String>, bare: BareDigits, is_declared: bool) -> bool {
        let mut sample = self.sample();
        (sample.bare, sample.is_declared, sample.count) =
            (bare, is_declared, sample.count + row.len());
        sample.rows.push(row);
        sample.count < MAX_SAMPLED
    }

    /// Returns the bits in each value's digits, if all values are hex of one length.
    pub fn padded_width(&self) -> Option<usize> {
        let sample = self.sample();
        let mut lengths = sample.values().map(|token| digits(token).len());
        let first = lengths
            .next()
            .filter(|_| matches!(sample.bare, BareDigits::Unstated | BareDigits::Radix(16)))?;
        lengths.all(|length| length == first).then_some(4 * first)
    }

    /// Returns the likeliest reason to doubt the reading, judged by the spelling of the values.
    pub fn warning(&self, verdicts: Verdicts) -> Option<String> {
        let sample = self.sample();
        let noun = sample.contents.noun();
        let are_all_clean = verdicts.words() > 0 && verdicts.clean == verdicts.words();
        if sample.is_declared {
            sample.narrow_warning().filter(|_| sample.is_format_open && !are_all_clean)
        } else if sample.are_answers() {
            Some("this looks like the output of decode, and its error counts were encoded too; pass --column 1".into())
        } else if let Some((index_column, other)) = sample.index_column() {
            Some(format!(
                "column {index_column} counts up, and was read as {noun}s. If it numbers the rows, choose the other with --column {other}"
            ))
        } else if let Some(first) = sample.likely_header() {
            Some(format!(
                "the first line, {}, is unlike the rest, and was read as a {noun}. If it is a header, pass --header yes",
                excerpt(first)
            ))
        } else if sample.is_format_open && !are_all_clean {
            sample.narrow_warning().or_else(|| sample.decimal_warning())
        } else {
            None
        }
    }

    /// Returns the reading that leaves out a column of indices or a header, if the sample has one.
    pub fn suggestion(&self, reading: &Reading) -> Option<Reading> {
        let sample = Some(self.sample()).filter(|sample| !sample.is_declared)?;
        let column = sample
            .index_column()
            .map(|(_, other)| Reading { column: Some(other.to_string()), ..reading.clone() });
        column.or_else(|| {
            sample.likely_header().map(|_| Reading { header: Some(Header::Yes), ..reading.clone() })
        })
    }
}

/// Returns a token without its hex prefix.
fn digits(token: &str) -> &str {
    let token = token.split_once("'h").map_or(token, |(_, digits)| digits);
    token.trim_start_matches("0x").trim_start_matches("0X")
}

impl Sample {
    fn values(&self) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().flatten().map(|token| &token[..])
    }

    /// Returns whether each row is a message and a count, as `decode` prints them.
    fn are_answers(&self) -> bool {
        let length = self.contents.hex_digits();
        let max_errors = if length == 1 { "3" } else { "9" };
        let is_answer = |row: &Vec<String>| matches!(&row[..], [message, count] if message.len() == length && count.len() == 1 && &count[..] <= max_errors);
        let is_enough = self.rows.len() >= if length == 1 { MIN_WORDS } else { 1 };
        self.is_column_open
            && self.contents.are_messages
            && is_enough
            && self.rows.iter().all(is_answer)
    }

    /// Finds a column that counts up, and the widest one that does not. Both are numbered from 1.
    fn index_column(&self) -> Option<(usize, usize)> {
        // The first row may be a header, and the last may be cut short.
        let rows = self
            .rows
            .get(1..self.rows.len().saturating_sub(usize::from(self.count >= MAX_SAMPLED)))?;
        let columns =
            rows.first().filter(|_| self.is_column_open && rows.len() >= MIN_WORDS - 1)?.len();
        let counts_up = |&column: &usize| {
            [10, 16].into_iter().any(|radix| {
                let number =
                    |row: &Vec<String>| u64::from_str_radix(digits(&row[column]), radix).ok();
                rows.array_windows().all(|[above, below]| {
                    number(above)
                        .and_then(|n| n.checked_add(1))
                        .is_some_and(|next| number(below) == Some(next))
                })
            })
        };
        rows.iter().all(|row| row.len() == columns).then_some(())?;
        let index_column = (0..columns).find(counts_up)?;
        let widest = (0..columns)
            .rev()
            .filter(|column| !counts_up(column))
            .max_by_key(|&column| rows[0][column].len())?;
        Some((index_column + 1, widest + 1))
    }

    /// Returns the first line if it looks like hex, but not like the rest.
    fn likely_header(&self) -> Option<&str> {
        let ([first], below) = (&self.rows.first()?[..], &self.rows[1..]) else { return None };
        let values = || below.iter().flatten().map(|token| digits(token));
        let length =
            values().next().filter(|_| self.is_header_open && below.len() >= MIN_WORDS - 1)?.len();
        let is_padded = length > 1 && values().any(|token| token.starts_with('0'));
        let is_letters = first.bytes().all(|byte| byte.is_ascii_alphabetic());
        (values().all(|token| token.len() == length)
            && digits(first).len() != length
            && (is_padded || is_letters))
            .then_some(first)
    }

    /// Returns a warning if all values are bits, or bytes, or at most half as wide as a word.
    fn narrow_warning(&self) -> Option<String> {
        let (width, noun) = (self.contents.width, self.contents.noun());
        let is_hex = matches!(self.bare, BareDigits::Unstated | BareDigits::Radix(16));
        // Leading zeros say that a width is meant.
        let bits = |token: &str| match token.parse::<Word>() {
            Ok(value) if !is_hex => (Word::BITS - value.leading_zeros()) as usize,
            _ => 4 * digits(token).len(),
        };
        let widest = self.values().map(bits).max().filter(|_| self.count >= MIN_WORDS)?;
        let are_bytes =
            widest <= 8 && (!is_hex || self.values().all(|token| digits(token).len() == 2));
        if self.values().all(|token| token == "0" || token == "1") {
            (width > 1
                && self.count >= width
                && ["0", "1"].iter().all(|bit| self.values().any(|token| token == *bit)))
            .then(|| {
                format!("every {noun} is 0 or 1. If they are its bits, pass --input-format bits")
            })
        } else if are_bytes
            && widest > 4
            && width > 8
            && !(self.is_declared && self.contents.are_messages)
        {
            Some(format!(
                "every {noun} is one byte, where this code's have {width} bits. If they are a stream, pass --input-format hex-bytes"
            ))
        } else {
            let is_telling = !self.contents.are_messages || self.count >= 2 * MIN_WORDS;
            (2 * widest <= width && is_telling && !self.is_declared).then(|| {
                format!(
                    "no {noun} has more than {widest} bits, where this code's have {width}. Check --code; for a stream \
                     of bytes pass --input-format hex-bytes, and if they are meant, --input-format hex"
                )
            })
        }
    }

    /// Returns a warning if values that were read as hex look decimal.
    fn decimal_warning(&self) -> Option<String> {
        let is_decimal = |token: &str| {
            token.bytes().all(|byte| byte.is_ascii_digit())
                && (token == "0" || !token.starts_with('0'))
        };
        // Hex has ten digits in a row without a letter less than once in a hundred times.
        let telling: usize = self.values().filter(|token| token.len() > 1).map(str::len).sum();
        (self.bare == BareDigits::Unstated && telling >= 10 && self.values().all(is_decimal)).then(|| {
            format!("no {} has a digit from a to f, yet they were read as hex. If they are decimal, pass --input-format dec", self.contents.noun())
        })
    }
}
