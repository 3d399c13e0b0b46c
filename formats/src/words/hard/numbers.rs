//! Reads words that are written as numbers.

use crate::words::contents::Contents;
use crate::words::feed::Batches;
use crate::words::number::{WHICH_FORMAT, bit};
use crate::words::text::{Row, Text};
use qrfec_codec::Word;

pub(super) fn words(text: Text, contents: Contents) -> Batches<Word> {
    let (given, width) = (text.request.given_radix(), contents.width);
    text.batches(move |row, words| {
        if given.is_some() || !is_bits_of_one_word(row, width) {
            std::mem::swap(words, &mut row.simple_words);
            return row.try_each(|cell| cell.word(contents, given).map(|word| words.push(word)));
        } else if !row.is_closed {
            let cause = format!(
                "these could be {width} {}s, or the bits of one; {WHICH_FORMAT}",
                contents.noun()
            );
            return Err(row.refusal(cause));
        }
        words.push(row.texts().filter_map(bit).fold(0, |word, bit| word << 1 | Word::from(bit)));
        Ok(())
    })
}

/// Returns whether a row has as many single bits as a word has, and no radix that says what they
/// are. In brackets they are that word, and without them they are ambiguous.
pub(super) fn is_bits_of_one_word(row: &Row, width: usize) -> bool {
    width >= 4
        && row.cells.len() == width
        && (row.is_closed || !row.cells[0].notation.is_declared)
        && row.texts().all(|text| bit(text).is_some())
}
