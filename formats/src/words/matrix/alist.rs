//! MacKay's alist: a parity-check matrix as the places of its ones, counted from 1.
//!
//! Its lines are the numbers of columns and of rows; the most ones in a column and in a row; the ones
//! in each column; those in each row; and then a line of places for each column and each row, which
//! zeros may fill up.

use super::rows::{Matrix, MatrixRow};
use crate::error::{Error, Place, Result};
use qrfec_codec::Word;

/// The numbers of a line, if it has nothing else, and its own number.
type Numbers = (Option<Vec<usize>>, u64);

/// Parses an alist. Returns `None` if the text does not begin as an alist does.
pub(super) fn parse(name: &str, text: &str) -> Option<Result<Matrix>> {
    let numbers = |line: &str| {
        line.split('#').next()?.split_whitespace().map(|text| text.parse().ok()).collect()
    };
    let lines: Vec<Numbers> = text
        .lines()
        .map(numbers)
        .zip(1..)
        .filter(|line: &Numbers| line.0 != Some(Vec::new()))
        .collect();
    let [(Some(sizes), _), (Some(max_weights), _), (Some(weights), _), ..] = &lines[..] else {
        return None;
    };
    let (&[columns, rows], [_, _]) = (&sizes[..], &max_weights[..]) else { return None };
    (columns > 2 && weights.len() == columns).then(|| matrix(name, &lines[2..], columns, rows))
}

/// `lines` begin with the weights of the columns.
fn matrix(name: &str, lines: &[Numbers], columns: usize, rows: usize) -> Result<Matrix> {
    if columns.max(rows) > 128 || lines.len() != 2 + columns + rows {
        let cause =
            format!("is no whole alist of {columns} by {rows}, or is larger than 128 by 128");
        return Err(Error::at_end(name, cause));
    }
    // This turns each list of places into a word of `length` bits, whose highest bit is place 1.
    let words = |(weights, _): &Numbers, lists: &[Numbers], length: usize| {
        let word = |(index, (places, line)): (usize, &Numbers)| {
            let add = |word: Word, &place: &usize| {
                Some(word | Word::from(place > 0).unbounded_shl(length.checked_sub(place)? as u32))
            };
            let value = places.as_ref().and_then(|places| places.iter().try_fold(0, add));
            let weight = weights.as_ref().and_then(|weights| weights.get(index).copied());
            let cause =
                format!("these are not as many places from 1 to {length} as the alist's head says");
            let value = value.filter(|word| Some(word.count_ones() as usize) == weight);
            Ok(MatrixRow {
                line: *line,
                length,
                value: value.ok_or(Error::at(name, Place::Line(*line), cause))?,
            })
        };
        lists.iter().enumerate().map(word).collect::<Result<Vec<_>>>()
    };
    let by_columns = words(&lines[0], &lines[2..2 + columns], rows)?;
    let by_rows = words(&lines[1], &lines[2 + columns..], columns)?;
    for (row, bit) in by_rows.iter().zip((0..rows).rev()) {
        if row.value
            != by_columns.iter().fold(0, |word, column| word << 1 | column.value >> bit & 1)
        {
            let cause = "this row does not agree with the columns above; correct one or the other";
            return Err(Error::at(name, Place::Line(row.line), cause));
        }
    }
    // Some programs write the rows first. A parity-check matrix has fewer rows than columns.
    let rows = if columns >= rows { by_rows } else { by_columns };
    Ok(Matrix { name: name.into(), is_called_h: true, is_binary: true, rows })
}
