//! Refuses values that could be read, but whose first rows show a second reading.

mod columns;
mod value;

use super::numbers::is_bits_of_one_word;
use crate::error::{Cause, Error, Fault, Result};
use crate::words::contents::Contents;
use crate::words::feed::feed;
use crate::words::number::{BareDigits, is_bare_hex};
use crate::words::spelling::excerpt;
use crate::words::text::{Cell, MAX_COLUMNS, MAX_SAMPLED, Request, Row, Shape, Text, Values};
use columns::MAX_ROWS;
use qrfec_codec::Word;
use std::collections::VecDeque;
use value::Value;

/// Fewer words than this show no pattern.
const MIN_WORDS: usize = 4;
/// Hex has so many digits in a row without a letter less than once in a hundred times.
const MIN_DECIMAL_DIGITS: usize = 10;

/// The first rows of a text, and the number of their values.
struct Sample {
    name: String,
    shape: Shape,
    request: Request,
    rows: Vec<Vec<Value>>,
    count: usize,
}

/// Returns a text whose first rows are judged. Those of a file are held back until then, while those
/// of a pipe pass as they come.
pub(super) fn judged(text: Text) -> Text {
    let (mut rows, is_live, mut held) = (text.rows, text.is_live, VecDeque::new());
    let (name, shape, request) = (text.name.clone(), text.shape, text.request.clone());
    let is_open = shape != Shape::Bytes && !matches!(request.values, Values::Bits(_));
    let mut sample = is_open.then_some(Sample { name, shape, request, rows: Vec::new(), count: 0 });
    let rows = feed(move || {
        while held.is_empty() || sample.is_some() && !is_live {
            held.push_back(rows.next());
            if sample.as_mut().map_or(Ok(false), |sample| sample.take(&held[held.len() - 1]))? {
                sample = None;
            }
        }
        held.pop_front().flatten().transpose()
    });
    Text { rows, ..text }
}

impl Sample {
    /// Takes what a text gives next, and returns whether the sample is complete and has passed.
    fn take(&mut self, next: &Option<Result<Row>>) -> Result<bool> {
        match (next, self.request.values) {
            (Some(Err(error)), _) if error.fault().is_some() => return Ok(true),
            (Some(Ok(row)), Values::Words(word)) if is_bits_of_one_word(row, word.width) => {
                return Ok(true);
            }
            (Some(Ok(row)), _) => {
                self.rows
                    .push(row.cells.iter().map(|cell| Value::new(cell, &self.request)).collect());
                // A long run of a stream's bytes counts as several values.
                self.count += row.texts().map(|text| 1 + text.len() / 256).sum::<usize>();
            }
            _ => {}
        }
        let (rows, Request { reading, notes, .. }) = (self.rows.len(), &self.request);
        // A row that is too long for a table shows that only together with the next.
        let is_full = self.count >= MAX_SAMPLED && (self.count <= MAX_COLUMNS || rows > 1);
        let is_complete = is_full || !matches!(next, Some(Ok(_)));
        let is_open = !reading.takes_every_value() && rows > 0;
        if is_open && (rows == MAX_ROWS || is_complete && rows < MAX_ROWS) {
            self.refuse_table()?;
        }
        if is_complete {
            _ = notes.looks_decimal.set(self.decimal_digits() >= MIN_DECIMAL_DIGITS);
            _ = self.digits().map(|digits| notes.written_width.set(4 * digits));
        }
        if is_complete && is_open && !matches!(next, Some(Err(_))) {
            self.refuse_header()?;
            self.other_format().map_or(Ok(()), |cause| Err(self.error(cause)))?;
        }
        Ok(is_complete)
    }

    fn values(&self) -> impl Iterator<Item = &Value> + Clone {
        self.rows.iter().flatten()
    }

    /// Returns the number of digits, if all values are in hex and have as many.
    fn digits(&self) -> Option<usize> {
        let first = self.values().next()?.digits;
        first.filter(|_| self.values().all(|value| value.digits == first))
    }

    fn error(&self, cause: Cause) -> Error {
        Error::at(&self.name, self.rows[0][0].cell.place.clone(), cause)
    }

    /// Refuses rows whose columns are not all alike.
    fn refuse_table(&self) -> Result<()> {
        let like = |columns: usize| self.rows.iter().filter(move |row| row.len() == columns);
        let lengths = self.rows.iter().map(Vec::len);
        let usual = lengths.max_by_key(|&length| (like(length).count(), length)).unwrap_or(0);
        let rows = Vec::from_iter(like(usual).map(|row| &row[..]));
        if usual < 2 || !matches!(self.shape, Shape::List | Shape::Array) {
            return Ok(());
        } else if usual > MAX_COLUMNS && rows.len() > 1 {
            let cause = format!(
                "this has more than the limit of {MAX_COLUMNS} columns; for a list, pass --as-is"
            );
            return Err(self.error(cause).with_fault(Fault::TooManyColumns));
        }
        let Some((odd, symptom, plain)) = columns::odd(&rows, self.request.values) else {
            return Ok(());
        };
        let plain = Vec::from_iter(plain.iter().map(usize::to_string));
        let option = format!("pass --column {}", plain[0]);
        let fix = if self.shape == Shape::List { &option } else { "save them alone" };
        let cause = format!(
            "this looks like a table, since column {odd} {symptom}; for the words {fix}, or to read \
             every value pass --as-is"
        );
        Err(self.error(cause).with_fault(Fault::Columns(plain)))
    }

    /// Refuses a first line that looks like numbers, but not like the lines below it.
    fn refuse_header(&self) -> Result<()> {
        let is_open = self.shape == Shape::List && self.request.reading.header.is_none();
        if !is_open || self.rows.len() < MIN_WORDS || self.request.values == Values::Bytes {
            return Ok(());
        }
        let (first, rest) = (&self.rows[0], Vec::from_iter(self.rows[1..].iter().flatten()));
        let digits =
            rest[0].digits.filter(|_| rest.iter().all(|value| value.digits == rest[0].digits));
        let has_leading_zero =
            |value: &&Value| value.bits > 4 && value.word < Some(1 << (value.bits.min(128) - 4));
        let (is_padded, words) =
            (rest.iter().any(has_leading_zero), rest.iter().map(|value| value.word));
        let is_unlike = |value: &Value| match (value.digits, &value.cell.text[..]) {
            // pandas calls a column with no name 0.
            (None, "0") => words.clone().all(|word| word > Some(9)) && !words.clone().is_sorted(),
            (own, text) => {
                digits.is_some() && own != digits && (is_padded || !text.contains(char::is_numeric))
            }
        };
        if !first.iter().all(is_unlike) {
            return Ok(());
        }
        let (name, fix) = (excerpt(&first[0].cell.text), "say which with --header yes or no");
        let cause = format!("{name} is unlike the values below, and could be a header; {fix}");
        Err(self.error(cause).with_fault(Fault::Header))
    }

    /// Returns the cause for which to refuse values that could all be in another format.
    fn other_format(&self) -> Option<Cause> {
        let words: Vec<Word> = self.values().map(|value| value.word).collect::<Option<_>>()?;
        let Values::Words(contents) = self.request.values else {
            return narrow(&words, Some(self.digits()?), Contents::words_of(8));
        };
        let decimal_digits = self.decimal_digits();
        if self.shape == Shape::Array && words.len() > 1 && 2 * decimal_digits >= MIN_DECIMAL_DIGITS
        {
            return Some("these could be hex or decimal; pass --input-format hex or dec".into());
        }
        // Messages that a file declares, or that could be decimal, may well be bytes.
        let is_declared = self.rows[0][0].cell.notation.is_declared;
        let is_meant =
            contents.are_messages && (is_declared || decimal_digits >= MIN_DECIMAL_DIGITS);
        let digits = self.digits().filter(|_| !is_meant);
        narrow(&words, digits, contents).filter(|_| self.request.reading.format.is_none())
    }

    /// Counts the digits that mean something else in decimal, if all values could be either.
    fn decimal_digits(&self) -> usize {
        let is_open = |Cell { text, notation, .. }: &Cell| {
            notation.bare == BareDigits::Unstated
                && text.parse::<Word>().is_ok()
                && !is_bare_hex(text)
        };
        let are_open = self.request.reading.format.is_none()
            && self.values().all(|value| is_open(&value.cell));
        let lengths = self.values().map(|value| value.cell.text.len());
        lengths.filter(|&length| are_open && length > 1).sum()
    }
}

/// Returns the cause for which to refuse words that are all bits, or bytes, or groups of bytes. They
/// may all be written with as many hex `digits`.
pub(super) fn narrow(words: &[Word], digits: Option<usize>, contents: Contents) -> Option<Cause> {
    let (Contents { width, are_messages }, noun) = (contents, contents.noun());
    let size = match (words.iter().max().filter(|_| words.len() >= MIN_WORDS)?, digits) {
        (1, None | Some(1)) if width > 1 && words.len() >= width && words.contains(&0) => {
            return Some(format!(
                "every {noun} is 0 or 1; for its bits pass --input-format bits, and else --as-is"
            ));
        }
        (_, Some(2)) if width > 8 => "one byte".into(),
        (16..256, None) if width > 8 && !are_messages => "one byte".into(),
        (_, Some(digits @ 3..)) if 8 * digits <= width && (digits % 2 == 0 || !are_messages) => {
            format!("{} bits", 4 * digits)
        }
        _ => return None,
    };
    Some(format!(
        "no {noun} has more than {size}, where this code's have {width} bits; check --code, or pass \
         --input-format hex-bytes for a stream of bytes, or --as-is if they are meant"
    ))
}
