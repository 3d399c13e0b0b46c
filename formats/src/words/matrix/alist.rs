//! MacKay's alist: a parity-check matrix as the places of its ones, counted from 1.
//!
//! Its lines are the numbers of columns and of rows; the most ones in a column and in a row; the ones
//! in each column; those in each row; and then a line of places for each column and each row, which
//! zeros may fill up.

use super::rows::{Matrix, Written};
use crate::words::text::Line;
use anyhow::{Result, bail, ensure};
use qrfec_codec::Word;

/// `None` if the lines do not begin as an alist does.
pub(super) fn parse(name: &str, lines: &[Line]) -> Option<Result<Matrix>> {
    let is_filled = |line: &&Line| !line.text.split('#').next().unwrap_or("").trim().is_empty();
    let lines = Vec::from_iter(lines.iter().filter(is_filled));
    let head = lines.iter().take(3).map(|line| numbers(line)).collect::<Option<Vec<_>>>()?;
    let [sizes, most, weights] = &head[..] else { return None };
    let (&[columns, rows], [_, _]) = (&sizes[..], &most[..]) else { return None };
    (columns > 2 && weights.len() == columns).then(|| matrix(name, &lines, [columns, rows]))
}

fn numbers(line: &Line) -> Option<Vec<usize>> {
    line.text.split('#').next()?.split_whitespace().map(|number| number.parse().ok()).collect()
}

fn matrix(name: &str, lines: &[&Line], sizes: [usize; 2]) -> Result<Matrix> {
    let [columns, rows] = sizes;
    ensure!(
        columns.max(rows) <= 128,
        "{name} is an alist of {columns} by {rows}; give a matrix of up to 128 rows and columns"
    );
    ensure!(
        lines.len() == 4 + columns + rows,
        "{name} has {} lines where an alist of {columns} by {rows} has {}; save it again, whole",
        lines.len(),
        4 + columns + rows
    );
    // Each column as a word over the rows, and each row as one over the columns. The first is highest.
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
                    Ok(Written { line: line.number, value, length })
                }
                _ => bail!(
                    "{name}, line {}: these are not as many places from 1 to {length} as the alist's head says; correct it",
                    line.number
                ),
            }
        };
        lists.iter().enumerate().map(word).collect::<Result<Vec<_>>>()
    };
    let by_columns = words(lines[2], &lines[4..4 + columns], rows)?;
    let by_rows = words(lines[3], &lines[4 + columns..], columns)?;
    for (index, row) in by_rows.iter().enumerate() {
        let crossing = by_columns
            .iter()
            .fold(0, |word, column| word << 1 | column.value >> (rows - 1 - index) & 1);
        ensure!(
            crossing == row.value,
            "{name}, line {}: this row does not agree with the columns above; correct one or the other",
            row.line
        );
    }
    // Some programs write the rows first. A parity-check matrix has fewer rows than columns.
    let rows = if columns >= rows { by_rows } else { by_columns };
    Ok(Matrix { name: name.into(), is_called_h: true, is_binary: true, rows })
}
