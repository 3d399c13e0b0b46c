//! Reads soft values from cells: a word in each row, or a stream.

use super::twos_complement::TwosComplement;
use crate::error::{Cause, Fault, Result};
use crate::words::feed::Batches;
use crate::words::number::NO_TEXT;
use crate::words::spelling::excerpt;
use crate::words::text::{Cell, Shape, Text};

/// Returns the values of a text. A first row of one value starts a stream, as `--offset` does.
/// Otherwise each word must fill its row, so that a wrong `--code` shows.
pub(super) fn values(mut text: Text, columns: usize) -> Result<Batches<f64>> {
    let (reading, shape) = (text.request.reading.clone(), text.shape);
    let (decimal_comma, mut integers) =
        (reading.soft.decimal_comma, TwosComplement::new(&reading.soft));
    let first = text.first()?.unwrap_or_default();
    let is_stream = reading.offset.is_some() || shape == Shape::Sequence || first.cells.len() == 1;
    if shape == Shape::List && reading.header.is_none() && counts_its_columns(first.texts()) {
        let cause = "this row could be data or the numbers of the columns; say which with --header yes or no";
        return Err(text.error(first.refusal(cause)).with_fault(Fault::Header));
    }
    Ok(text.batches(move |row, values| {
        if row.cells.is_empty() {
            std::mem::swap(values, &mut row.simple_values);
            return Ok(());
        }
        let mut found = Vec::new();
        row.try_each(|cell| {
            let value = integers.value(cell).unwrap_or_else(|| decimal(cell, decimal_comma));
            value.map(|value| found.push(value))
        })?;
        if found.len() == columns || is_stream {
            *values = found;
            return Ok(());
        }
        let fix = if found.len() == columns + 1 {
            "name the columns in a header, and call one that counts the rows index"
        } else {
            "pass --decimal-comma for values like -0,4, or --offset 0 for a stream"
        };
        let count = found.len();
        Err(row.refusal(format!(
            "found {count} values where a word of this code has {columns}; check --code, or {fix}"
        )))
    }))
}

/// Returns whether the row is 0, 1, 2, … or 1, 2, 3, …, forwards or backwards.
fn counts_its_columns<'a>(row: impl Iterator<Item = &'a str>) -> bool {
    let mut row: Vec<u64> =
        row.map(|text| text.parse().ok()).collect::<Option<_>>().unwrap_or_default();
    if row.first() > row.last() {
        row.reverse();
    }
    row.len() > 2 && row[0] <= 1 && row.iter().copied().eq(row[0]..row[0] + row.len() as u64)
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
        Err(_) if field.starts_with('#') => {
            Err("a cell holds a spreadsheet's error; put a value there".into())
        }
        Err(_) if field.contains(char::REPLACEMENT_CHARACTER) => Err(NO_TEXT.into()),
        Err(_) => Err(format!(
            "{} is no number; write it like 1.5 or inf, with a minus sign if it is negative, or for a first row of names pass --header yes",
            excerpt(field)
        )),
        Ok(value) if value.is_nan() => {
            Err(format!("{} is NaN; write 0 for an erasure", excerpt(field)))
        }
        Ok(value) => Ok(value),
    }
}
