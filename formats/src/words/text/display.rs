//! Parses a variable as MATLAB, Octave and Julia display it: its name or its size, and then rows of
//! decimal numbers. One long row may come in blocks of columns.

use super::cell::{Notation, Row};
use super::token::Request;
use crate::error::Error;
use crate::words::feed::Feed;
use crate::words::number::{BareDigits, is_bare_hex};
use regex::regex;

/// Returns whether a line is like `ans =`, or is what MATLAB writes above an array over GF(2).
pub(super) fn is_name(text: &str) -> bool {
    text.contains('=') && regex!(r"^[[:word:]. ]*=( GF\(2\) array\.)? *$").is_match(text)
}

/// Returns whether a line is like `4×7 logical array` or `8-element Vector{Int64}:`.
pub(super) fn is_size(text: &str) -> bool {
    let has_kind = ["rray", "ector", "atrix"].iter().any(|end| text.contains(end));
    has_kind && regex!(r"^ *[0-9]+(\S[0-9]+|-element) ").is_match(text)
}

/// Returns the rows of values among those of a list.
pub(super) fn rows(file: String, list: Feed<Row>, request: &Request) -> Feed<Row> {
    let (digits, mut bare, mut name) = (request.values.hex_digits(), None, None);
    // These are the values in each row, the values so far, and whether a block awaits its row.
    let (mut columns, mut count, mut is_block_empty) = (None, 0, None);
    Box::new(list.filter_map(move |row| {
        let Ok(mut row) = row else { return Some(row) };
        let words = Vec::from_iter(row.texts());
        let text = words.join(" ");
        let cause = match words[..] {
            _ if is_size(&text) || text.starts_with(">>") || text == "Array elements =" => {
                return None;
            }
            _ if is_name(&text) && *name.get_or_insert(text.clone()) == text => return None,
            _ if is_name(&text) => "this is a second variable; display the words alone",
            [.., "*"] => "these values are scaled and rounded; use format long g, or writematrix",
            ["Columns" | "Column", first, ..]
                if first.trim_end_matches(':').parse() == Ok(count + 1) =>
            {
                (columns, is_block_empty) = (None, Some(true));
                return None;
            }
            _ if is_block_empty == Some(false) => {
                "these blocks of columns are no single row; use writematrix"
            }
            _ if *columns.get_or_insert(words.len()) != words.len() => {
                "this row has other columns than the first; display it again"
            }
            _ => {
                let is_hex = digits == Some(words[0].len()) && is_bare_hex(words[0]);
                let bare = *bare.get_or_insert(if is_hex {
                    BareDigits::Unstated
                } else {
                    BareDigits::Radix(10)
                });
                (count, is_block_empty) = (count + words.len(), is_block_empty.and(Some(false)));
                row.cells.iter_mut().for_each(|cell| cell.notation = Notation::implied(bare));
                return Some(Ok(row));
            }
        };
        Some(Err(Error::at(&file, row.cells[0].place.clone(), cause)))
    }))
}
