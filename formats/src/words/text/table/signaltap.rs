//! Parses the CSV of Quartus's SignalTap. Below `Groups:` each bus has a line with its bits and its
//! radix, and below `Data:` is the table.

use super::columns::Column;
use super::csv::{CsvRecords, radix};
use super::parser::Table;
use super::splitter::Splitter;
use crate::error::Result;
use crate::words::text::cell::{Notation, Request};
use crate::words::text::lines::{Line, Lines};
use std::collections::HashMap;

const MAX_GROUPS: usize = 4096;

/// Returns a line without the empty cells that a spreadsheet pads it with.
fn trimmed(line: &Line) -> &str {
    line.text.trim_matches([' ', ',', ';', '\t', '"'])
}

/// Returns whether the next line begins an export of SignalTap.
pub fn starts(lines: &mut Lines) -> Result<bool> {
    let follows = match lines.peek(0)?.map(trimmed) {
        Some("Groups:") => |text: &str| text.contains(" =") || text == "Data:",
        Some("Data:") => |text: &str| text.starts_with("time unit"),
        _ => return Ok(false),
    };
    let next = lines
        .find_ahead(1, |line| Some(trimmed(line)).filter(|text| !text.is_empty()).map(follows))?;
    Ok(next == Some(true))
}

pub fn open(mut lines: Lines, request: Request) -> Result<Table> {
    let (mut groups, mut is_data) = (HashMap::new(), false);
    while let Some(line) = lines.next()? {
        let mut splitter = Splitter::new(None, &line.text);
        let mut cells = splitter.split(&line.text).unwrap_or_default();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        match &cells[..] {
            [] => {}
            names if is_data => {
                // A signal that is in no group is a single bit.
                let notation = |name| {
                    groups
                        .get(&str::to_lowercase(name))
                        .cloned()
                        .unwrap_or(Ok(Notation::declared(2)))
                };
                let columns =
                    Vec::from_iter(names.iter().map(|name| Column::new(name, notation(name))));
                return CsvRecords::new(lines, splitter, columns.len(), request.values)
                    .table(columns, request);
            }
            [heading] => is_data = heading == "Data:",
            [name, bits @ .., last] if name.ends_with('=') && groups.len() < MAX_GROUPS => {
                let width = Some(bits.len()).filter(|&width| width > 0);
                let notation = radix(last).map(|notation| Notation { width, ..notation });
                groups.insert(name.trim_end_matches([' ', '=']).to_lowercase(), notation);
            }
            _ => {
                let cause = format!(
                    "this is no group of SignalTap, or one more than the limit of {MAX_GROUPS}; export it again"
                );
                return Err(lines.error_at(line.number, cause));
            }
        }
    }
    Err(lines.error("the export has no header below Data:; it is cut short, so export it again"))
}
