//! Parses the CSV of Quartus's SignalTap. Below `Groups:` each bus has a line with its bits and its
//! radix, and below `Data:` is the table.

use super::columns::{Column, MAX_COLUMNS, check_width};
use super::csv::{radix, records};
use super::selection::{self, Record};
use super::splitter::{Splitter, filled};
use crate::error::Result;
use crate::words::feed::{Feed, feed};
use crate::words::text::cell::{Notation, Row};
use crate::words::text::lines::Lines;
use crate::words::text::token::Request;
use std::collections::HashMap;

/// Returns whether the next lines begin an export of SignalTap.
pub fn starts(lines: &mut Lines) -> Result<bool> {
    let mut heading = None;
    // A spreadsheet pads the lines with empty cells.
    let answer = lines.find_ahead(|line| {
        match (heading, line.text.trim_matches([' ', ',', ';', '\t', '"'])) {
            (None, text @ ("Groups:" | "Data:")) => {
                heading = Some(text == "Groups:");
                None
            }
            (None, _) => Some(false),
            (_, "") => None,
            (Some(true), text) => Some(text.contains(" =") || text == "Data:"),
            (Some(false), text) => Some(text.starts_with("time unit")),
        }
    });
    Ok(answer? == Some(true))
}

pub fn rows(mut lines: Lines, request: &Request) -> Result<Feed<Row>> {
    let (mut groups, mut is_data) = (HashMap::new(), false);
    while let Some(line) = lines.next()? {
        let mut splitter = Splitter::new(None, &line.text);
        let cells = splitter.split(&line.text).unwrap_or_default();
        match &cells[..filled(&cells)] {
            [] => {}
            names if is_data => {
                check_width(&lines, line.number, names.len())?;
                // A signal that is in no group is a single bit.
                let notation = |name: &str| {
                    groups.get(&name.to_lowercase()).cloned().unwrap_or(Ok(Notation::declared(2)))
                };
                let columns = names.iter().map(|name| Column::new(name, notation(name))).collect();
                let (file, records) = (lines.name.clone(), records(lines, splitter, names.len()));
                return selection::rows(&file, request, columns, samples(records));
            }
            [heading] => is_data = heading == "Data:",
            [name, bits @ .., last] if name.ends_with('=') && groups.len() < MAX_COLUMNS => {
                let width = Some(bits.len()).filter(|&width| width > 0);
                let notation = radix(last).map(|notation| Notation { width, ..notation });
                groups.insert(name.trim_end_matches([' ', '=']).to_lowercase(), notation);
            }
            _ => {
                let cause = format!(
                    "this is no group of SignalTap, or one more than the limit of {MAX_COLUMNS}; export it again"
                );
                return Err(lines.error(line.number, cause));
            }
        }
    }
    Err(lines.lacks("the export has no header below Data:"))
}

/// Leaves out the rows that are no samples. Those before the first sample and in the gaps of a
/// capture are all `X`, and an export that begins so repeats its last sample.
fn samples(records: Feed<Record>) -> Feed<Record> {
    let (mut records, mut previous, mut is_framed) = (records.peekable(), Vec::new(), None);
    feed(move || {
        while let Some(record) = records.next().transpose()? {
            let signals = record.cells[1..].to_vec();
            let is_blank = signals.iter().all(|cell| cell.trim_matches('X').is_empty())
                && filled(&signals) > 0;
            let is_repeat = *is_framed.get_or_insert(is_blank)
                && signals == previous
                && records.peek().is_none();
            previous = signals;
            if !is_blank && !is_repeat {
                return Ok(Some(record));
            }
        }
        Ok(None)
    })
}
