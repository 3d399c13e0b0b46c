//! Soft values as text: a word on each line, or a stream.

use crate::words::reading::Reading;
use crate::words::source::{Feed, feed};
use crate::words::spelling::excerpt;
use crate::words::text::{Text, check_length, is_separator, tokens};

/// A first line of one value starts a stream, as `--offset` does. Elsewhere a word must fill its
/// line, so that a wrong `--code` shows.
pub(super) fn values(mut text: Text, columns: usize, reading: &Reading) -> Feed<f64> {
    let (decimal_comma, mut is_stream) = (reading.soft.decimal_comma, reading.offset.is_some());
    let (mut is_first, is_header_open) = (true, reading.header.is_none() && !text.has_header());
    let mut row = Vec::new();
    feed(move || {
        while row.is_empty() {
            if if is_first { text.line().is_empty() } else { !text.advance()? } {
                return Ok(None);
            }
            parse_row(text.line(), decimal_comma, &mut row).map_err(|cause| text.error(cause))?;
            let found = row.len();
            is_stream |= is_first && found == 1;
            if found != columns && !is_stream {
                let fix = if found == columns + 1 && is_first {
                    "check --code, or if a column counts the rows, name the columns in a header and call that one index"
                } else if found > columns && text.line().contains(',') {
                    "check --code, or pass --decimal-comma"
                } else {
                    "check --code, or for a stream pass --offset 0"
                };
                return Err(text.error(format_args!(
                    "found {found} values where a word of this code has {columns}; {fix}"
                )));
            } else if std::mem::take(&mut is_first) && is_header_open && counts_its_columns(&row) {
                return Err(text.error("this row could be data or the numbers of the columns; say which with --header yes or no"));
            }
            row.reverse();
        }
        Ok(row.pop())
    })
}

/// Whether the row is 0, 1, 2, … or 1, 2, 3, …, either way round.
fn counts_its_columns(row: &[f64]) -> bool {
    let is_run = |step: f64| row.windows(2).all(|pair| pair[1] - pair[0] == step);
    row.len() > 2
        && (is_run(1.0) || is_run(-1.0))
        && [0.0, 1.0].contains(&row[0].min(row[row.len() - 1]))
}

fn parse_row(line: &str, decimal_comma: bool, row: &mut Vec<f64>) -> Result<(), String> {
    let groups = || {
        line.split(|character| character != ',' && is_separator(character))
            .map(|group| group.trim_matches(','))
            .filter(|group| !group.is_empty())
    };
    let bracketed = line.split('(').skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
    if let Some(value) =
        bracketed.into_iter().find(|inner| tokens(inner).count() <= 1 + usize::from(decimal_comma))
    {
        return Err(format!(
            "{} stands in brackets, as accountants write a negative; use a minus sign",
            excerpt(value)
        ));
    }
    let has_one_comma = |group: &&str| group.matches(',').count() == 1 && !group.contains('.');
    if let Some(group) = groups().find(has_one_comma).filter(|_| !decimal_comma) {
        return Err(format!(
            "{} could be two values or have a decimal comma; for the latter, pass --decimal-comma",
            excerpt(group)
        ));
    }
    let splits = |character: char| character == ',' && !decimal_comma;
    for field in groups().flat_map(|group| group.split(splits)) {
        row.push(value(field, decimal_comma)?);
    }
    Ok(())
}

fn value(field: &str, decimal_comma: bool) -> Result<f64, String> {
    check_length(field)?;
    if field.is_empty() {
        return Err("a value is missing between two commas; write 0 for an erasure".into());
    } else if decimal_comma && field.contains('.') {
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
