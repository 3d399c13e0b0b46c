//! Reads words that are written as zeros and ones: whole in their rows, or as a stream.

use crate::error::{Cause, Result};
use crate::words::contents::Contents;
use crate::words::number::{self, BareDigits};
use crate::words::order::reversed;
use crate::words::reading::Format;
use crate::words::spelling::excerpt;
use crate::words::stream::{Body, Stream};
use crate::words::text::{Cell, Shape, Text};
use qrfec_codec::Word;

/// A row with more cells than this may be a piece of a line that is too long to hold.
const MAX_ROW_CELLS: usize = 4096;

/// A first row that is no word of any code starts a stream: one bit, or a run of more than 128.
/// Otherwise each word must end in its row, so that a wrong `--code` shows.
pub(super) fn body(mut text: Text, contents: Contents) -> Result<Body> {
    let (name, shape, reading) = (text.name.clone(), text.shape, text.request.reading.clone());
    let starts_stream = text.first()?.is_some_and(|row| {
        let first = &row.cells[0];
        let is_one_bit = number::bit(&first.text).is_some()
            && first.notation.width.is_none_or(|width| width == 1);
        is_one_bit && (row.cells.len() == 1 || shape == Shape::Sequence)
            || first.text.len() > 128 && !first.text.contains(['_', '\'', 'b'])
            || row.cells.len() > MAX_ROW_CELLS
    });
    if reading.offset.is_some() || starts_stream {
        let items = text.batches(|row, bits| row.try_each(|cell| spell(cell, bits)));
        return Ok(Body::Stream(Stream { name, items, bits_per_item: 1 }));
    }
    let is_lsb_first = reading.format == Some(Format::BitsLsb);
    Ok(Body::Words(text.batches(move |row, words| {
        let mut cells = row.cells.iter();
        while cells.len() > 0 {
            words.push(
                word(&mut cells, contents, is_lsb_first).map_err(|cause| row.refusal(cause))?,
            );
        }
        Ok(())
    })))
}

/// Appends the bits of a cell.
pub(crate) fn spell(cell: &Cell, bits: &mut Vec<u8>) -> Result<(), Cause> {
    let token = &cell.text[..];
    if cell.notation.declares_other_than(2) {
        let width = cell.notation.width.unwrap_or(1).min(128);
        let value = cell.word(Contents::words_of(width), None).map_err(|cause| match width {
            1 => format!(
                "{} is no bit in the file's radix; leave out --input-format",
                excerpt(token)
            ),
            _ => cause,
        })?;
        bits.extend((0..width).rev().map(|bit| (value >> bit) as u8 & 1));
    } else if let Some(bit) = number::bit(token) {
        bits.push(bit);
    } else if let Some(bad) = token.chars().find(|c| !matches!(c, '0' | '1' | '_')) {
        let fix = if token.contains(['.', '-']) {
            "for soft values, pass --soft"
        } else {
            "for hex, pass --input-format hex"
        };
        return Err(format!("{} has the bad digit {bad:?}; {fix}", excerpt(token)));
    } else {
        bits.extend(token.bytes().filter(|&digit| digit != b'_').map(|digit| digit - b'0'));
    }
    Ok(())
}

/// Takes a word from the cells that are left of a row. Its bits may stand in several.
fn word(
    cells: &mut std::slice::Iter<Cell>,
    contents: Contents,
    is_lsb_first: bool,
) -> Result<Word, Cause> {
    let (width, mut bits) = (contents.width, Vec::new());
    while bits.len() < width
        && let Some(cell) = cells.next()
    {
        cell.check_length()?;
        let is_literal = cell.text.contains('\'') || cell.text.starts_with("0b");
        if bits.is_empty() && is_literal && !cell.notation.declares_other_than(2) {
            // A literal says its own base and order.
            return cell.word(contents, Some(BareDigits::Radix(2)));
        }
        spell(cell, &mut bits)?;
    }
    if bits.len() != width {
        return Err(format!(
            "found {} bits where a {} of this code has {width}; check --code, or for a stream pass --offset 0",
            bits.len(),
            contents.noun()
        ));
    }
    let word = bits.iter().fold(0, |word, &bit| word << 1 | Word::from(bit));
    Ok(if is_lsb_first { reversed(word, width) } else { word })
}
