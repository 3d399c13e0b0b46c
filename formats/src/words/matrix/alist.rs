//! MacKay's alist: a parity-check matrix as the places of its ones, counted from 1.
//!
//! Its lines are the numbers of columns and of rows; the most ones in a column and in a row; the ones
//! in each column; those in each row; and then a line of places for each column and each row, which
//! zeros may fill up.

use super::rows::{Matrix, MatrixRow};
use crate::error::{Error, Place, Result};
use crate::words::text::Line;
use qrfec_codec::Word;

/// The lines of sizes and weights that come before the lists of places.
const HEAD_LINES: usize = 4;

/// Parses an alist. Returns `None` if the lines do not begin as an alist does.
pub(super) fn parse(name: &str, lines: &[Line]) -> Option<Result<Matrix>> {
    let is_filled = |line: &&Line| !line.text.split('#').next().unwrap_or("").trim().is_empty();
    let lines = Vec::from_iter(lines.iter().filter(is_filled));
    let head = lines.iter().take(3).map(|line| numbers(line)).collect::<Option<Vec<_>>>()?;
    let [sizes, max_weights, weights] = &head[..] else { return None };
    let (&[columns, rows], [_, _]) = (&sizes[..], &max_weights[..]) else { return None };
    (columns > 2 && weights.len() == columns).then(|| matrix(name, &lines, columns, rows))
}

fn numbers(line: &Line) -> Option<Vec<usize>> {
    line.text.split('#').next()?.split_whitespace().map(|number| number.parse().ok()).collect()
}

fn matrix(name: &str, lines: &[&Line], columns: usize, rows: usize) -> Result<Matrix> {
    if columns.max(rows) > 128 {
        let cause = format!(
            "is an alist of {columns} by {rows}; give a matrix of up to 128 rows and columns"
        );
        return Err(Error::whole_file(name, cause));
    }
    if lines.len() != HEAD_LINES + columns + rows {
        let cause = format!(
            "has {} lines where an alist of {columns} by {rows} has {}; save it again, whole",
            lines.len(),
            HEAD_LINES + columns + rows
        );
        return Err(Error::at_end(name, cause));
    }
    // This turns each list of places into a word of `length` bits, whose highest bit is place 1.
    let words = |weights: &Line, lists: &[&Line], length: usize| {
        let weights = numbers(weights).unwrap_or_default();
        let word = |(index, line): (usize, &&Line)| {
            let places = numbers(line).filter(|places| places.iter().all(|&place| place <= length));
            let ones = |places: Vec<usize>| {
                places
                    .iter()
                    .filter(|&&place| place > 0)
                    .fold(0, |word: Word, place| word | 1 << (length - place))
            };
            match places.map(ones) {
                Some(value) if weights.get(index) == Some(&(value.count_ones() as usize)) => {
                    Ok(MatrixRow { line: line.number, value, length })
                }
                _ => {
                    let cause = format!(
                        "these are not as many places from 1 to {length} as the alist's head says; correct it"
                    );
                    Err(Error::at(name, Place::Line(line.number), cause))
                }
            }
        };
        lists.iter().enumerate().map(word).collect::<Result<Vec<_>>>()
    };
    let (column_weights, row_weights) = (lines[2], lines[3]);
    let by_columns = words(column_weights, &lines[HEAD_LINES..HEAD_LINES + columns], rows)?;
    let by_rows = words(row_weights, &lines[HEAD_LINES + columns..], columns)?;
    for (index, row) in by_rows.iter().enumerate() {
        let crossing = by_columns
            .iter()
            .fold(0, |word, column| word << 1 | column.value >> (rows - 1 - index) & 1);
        if crossing != row.value {
            let cause = "this row does not agree with the columns above; correct one or the other";
            return Err(Error::at(name, Place::Line(row.line), cause));
        }
    }
    // Some programs write the rows first. A parity-check matrix has fewer rows than columns.
    let rows = if columns >= rows { by_rows } else { by_columns };
    Ok(Matrix { name: name.into(), is_called_h: true, is_binary: true, rows })
}
