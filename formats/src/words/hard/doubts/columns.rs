//! Finds a column that is unlike the others, and so shows that a list is a table. Each test asks for
//! more than chance gives in a list of words.

use super::value::Value;
use crate::words::contents::Contents;
use crate::words::text::Values;
use qrfec_codec::Word;

/// So many rows show whether a list is a table.
pub(super) const MAX_ROWS: usize = 8;
/// A narrow column lacks so many bits in all.
const MIN_LACKING_BITS: usize = 16;
/// So many hex digits with no letter among them are likely decimal.
const MIN_DECIMAL_DIGITS: usize = 12;

/// Returns the number of an odd column from 1, what is odd about it, and the numbers of the plain
/// ones. All `rows` have the same length.
pub(super) fn odd(rows: &[&[Value]], values: Values) -> Option<(usize, &'static str, Vec<usize>)> {
    let fits = |value: &Value| match values {
        Values::Bytes => value.digits == Some(2),
        _ => value.word.is_some(),
    };
    let cells = |column: usize| Vec::from_iter(rows.iter().map(|row| &row[column]));
    let word = if let Values::Words(word) = values { Some(word) } else { None };
    // The values of a counter rise through all rows, whatever their columns look like.
    let varied =
        word.filter(|_| !rows.iter().copied().flatten().map(|value| value.word).is_sorted());
    let is_count = |column| column == 1 && word.is_some_and(|word| are_answers(rows, word));
    let is_other = |column| rows.len() > 1 && !cells(column).into_iter().any(fits);
    let is_narrow = |column| varied.is_some_and(|word| is_narrow(rows, column, word.width));
    let is_index = |column| varied.is_some() && counts(&cells(column));
    let tests: [(&str, &dyn Fn(usize) -> bool); 4] = [
        ("has the counts of errors that decode prints", &is_count),
        ("holds something else", &is_other),
        ("is much narrower than the rest", &is_narrow),
        ("counts up or stands still", &is_index),
    ];
    tests.into_iter().find_map(|(symptom, is_odd)| {
        let (odd, plain): (Vec<_>, Vec<_>) =
            (1..=rows[0].len()).partition(|number| is_odd(number - 1));
        Some((*odd.first()?, symptom, plain)).filter(|(.., plain)| !plain.is_empty())
    })
}

/// Returns whether messages are read, and each row is a message and a small number.
fn are_answers(rows: &[&[Value]], message: Contents) -> bool {
    let digits = [Some(message.hex_digits()), Some(1)];
    let is_answer =
        |row: &&[Value]| row.iter().map(|value| value.digits).eq(digits) && row[1].word < Some(10);
    message.are_messages && message.hex_digits() > 1 && rows.iter().all(is_answer)
}

/// Returns whether most cells of a column are narrower than their row's widest by more than a digit.
/// In words of one byte, a few bits must do.
fn is_narrow(rows: &[&[Value]], column: usize, width: usize) -> bool {
    let widest = |row: &[Value]| row.iter().map(|value| value.bits).fold(0, usize::max).min(width);
    let lacking = rows.iter().map(|row| widest(row).saturating_sub(row[column].bits));
    let lacking = Vec::from_iter(lacking.filter(|&bits| bits > if width > 8 { 4 } else { 1 }));
    let are_most = rows.len() > 1 && 4 * lacking.len() >= 3 * rows.len();
    are_most && lacking.iter().sum::<usize>() >= MIN_LACKING_BITS
}

/// Returns whether cells run like an index or a time. The more regular they are, the fewer will do.
fn counts(cells: &[&Value]) -> bool {
    let as_decimal: Option<Vec<Word>> =
        cells.iter().map(|value| value.cell.text.parse().ok()).collect();
    let as_read: Option<Vec<Word>> = cells.iter().map(|value| value.word).collect();
    let digits: usize = cells.iter().filter_map(|value| value.digits).sum();
    let lacks_letters = as_decimal.is_some() && digits >= MIN_DECIMAL_DIGITS;
    as_decimal.into_iter().chain(as_read).any(|numbers| {
        let steps = numbers.array_windows().map(|[above, below]| below.checked_sub(*above));
        let min_rows = match (steps.clone().min().flatten(), steps.max().flatten()) {
            (Some(1..), _) if lacks_letters => 3,
            (Some(0), Some(0)) => 6,
            (Some(least), Some(greatest)) if least == greatest => 4,
            (Some(1..), _) => MAX_ROWS,
            _ => return false,
        };
        cells.len() >= min_rows
    })
}
