//! Reads soft values from cells: a word in each row, or a stream.

use super::twos_complement::TwosComplement;
use crate::error::{Cause, Result};
use crate::words::feed::{Feed, feed};
use crate::words::reading::Reading;
use crate::words::spelling::excerpt;
use crate::words::text::{Cell, Shape, Text};

/// Returns the values of a text. A first row of one value starts a stream, as `--offset` does.
/// Otherwise each word must fill its row, so that a wrong `--code` shows.
pub(super) fn values(mut text: Text, columns: usize, reading: &Reading) -> Feed<f64> {
    let (decimal_comma, mut integers) =
        (reading.soft.decimal_comma, TwosComplement::new(&reading.soft));
    let is_stream = reading.offset.is_some()
        || text.shape == Shape::Sequence
        || text.first().is_some_and(|row| row.cells.len() == 1);
    let is_header_open =
        reading.header.is_none() && text.shape == Shape::Rows { has_header: false };
    let (mut values, mut is_first) = (Vec::new().into_iter(), true);
    feed(move || {
        if values.len() == 0 {
            let Some(row) = text.row()? else { return Ok(None) };
            let value = |cell: &Cell| {
                let value = integers.value(cell).unwrap_or_else(|| decimal(cell, decimal_comma));
                value.map_err(|cause| text.error(cell, cause))
            };
            let found = row.cells.iter().map(value).collect::<Result<Vec<f64>>>()?;
            if found.len() != columns && !is_stream {
                let fix = if found.len() == columns + 1 && is_first {
                    "check --code, or if a column counts the rows, name the columns in a header and call that one index"
                } else if found.len() > columns
                    && !decimal_comma
                    && row.texts().all(|text| !text.contains('.'))
                {
                    "check --code, or pass --decimal-comma, or for a stream --offset 0"
                } else {
                    "check --code, or for a stream pass --offset 0"
                };
                let cause = format!(
                    "found {} values where a word of this code has {columns}; {fix}",
                    found.len()
                );
                return Err(text.error(&row.cells[0], cause));
            } else if std::mem::take(&mut is_first) && is_header_open && counts_its_columns(&found)
            {
                let cause = "this row could be data or the numbers of the columns; say which with --header yes or no";
                return Err(text.error(&row.cells[0], cause));
            }
            values = found.into_iter();
        }
        Ok(values.next())
    })
}

/// Returns whether the row is 0, 1, 2, … or 1, 2, 3, …, forwards or backwards.
fn counts_its_columns(row: &[f64]) -> bool {
    let is_run = |step: f64| row.array_windows().all(|[left, right]| right - left == step);
    row.len() > 2
        && (is_run(1.0) || is_run(-1.0))
        && [0.0, 1.0].contains(&row[0].min(row[row.len() - 1]))
}

fn decimal(cell: &Cell, decimal_comma: bool) -> Result<f64, Cause> {
    cell.check_length()?;
    let field = &cell.text[..];
    if decimal_comma && field.contains('.') {
        return Err(format!(
            "{} has a point, though --decimal-comma was given; use one or the other",
            excerpt(field)
        ));
    }
    let value = field
        .parse()
        .or_else(|_| field.replace(',', ".").replace('−', "-").replace('∞', "inf").parse::<f64>());
    match value {
        Err(_) => Err(format!(
            "{} is no number; write it like -1.5 or inf, or for a first row of names pass --header yes",
            excerpt(field)
        )),
        Ok(value) if value.is_nan() => {
            Err(format!("{} is NaN; write 0 for an erasure", excerpt(field)))
        }
        Ok(value) => Ok(value),
    }
}
