//! Reads words that are written as numbers.

use crate::error::Cause;
use crate::words::contents::Contents;
use crate::words::feed::{Batches, feed};
use crate::words::number::{self, BareDigits, WHICH_FORMAT};
use crate::words::plausibility::Spellings;
use crate::words::reading::{Format, Reading};
use crate::words::text::{Row, Text};
use qrfec_codec::Word;

pub(super) fn words(
    mut text: Text,
    contents: Contents,
    reading: &Reading,
    spellings: Spellings,
) -> Batches<Word> {
    let given =
        reading.format.map(|format| BareDigits::Radix(if format == Format::Dec { 10 } else { 16 }));
    let (mut is_sampling, mut failure) = (true, None);
    feed(move || {
        failure.take().map_or(Ok(()), Err)?;
        let mut words = Vec::new();
        if !is_sampling && given != Some(BareDigits::Radix(10)) {
            words = text.simple_words(contents);
        }
        if !words.is_empty() {
            return Ok(Some(words));
        }
        let Some(row) = text.row()? else { return Ok(None) };
        if given.is_none() && is_bits_of_one_word(&row, contents) {
            return word_of_bits(&row, contents)
                .map(|word| Some(vec![word]))
                .map_err(|cause| text.error(&row.cells[0], cause));
        }
        is_sampling = is_sampling && spellings.note_row(&row, given);
        for cell in &row.cells {
            match cell.word(contents, given) {
                Ok(word) => words.push(word),
                // The words before the bad cell are returned first.
                Err(cause) => {
                    failure = Some(text.error(cell, cause));
                    break;
                }
            }
        }
        Ok(Some(words))
    })
}

/// Returns whether a row has as many single bits as a word has, and no radix that says what they
/// are.
fn is_bits_of_one_word(row: &Row, contents: Contents) -> bool {
    contents.width >= 4
        && row.cells.len() == contents.width
        && (row.is_closed || !row.cells[0].notation.is_declared)
        && row.texts().all(|text| number::bit(text).is_some())
}

/// Returns the word that a row of bits in brackets spells. Without brackets the row is ambiguous,
/// and is refused.
fn word_of_bits(row: &Row, contents: Contents) -> Result<Word, Cause> {
    let width = contents.width;
    if row.is_closed {
        Ok(row.texts().filter_map(number::bit).fold(0, |word, bit| word << 1 | Word::from(bit)))
    } else if row.texts().all(|text| text.len() == 1) {
        Err(format!(
            "this could be {width} hex {}s or the bits of one; {WHICH_FORMAT}",
            contents.noun()
        ))
    } else {
        Err(format!("these are {width} bits; say their order with --input-format bits or bits-lsb"))
    }
}
