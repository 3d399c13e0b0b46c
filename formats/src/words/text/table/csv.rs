//! Parses a table of text, as spreadsheets, pandas, Vivado's ILA and Saleae Logic write it.

use super::columns::{Column, check_width};
use super::selection::{self, Record};
use super::splitter::{Splitter, filled};
use crate::error::{Cause, Place, Result};
use crate::words::feed::{Feed, feed};
use crate::words::spelling::excerpt;
use crate::words::text::cell::{Notation, Row};
use crate::words::text::comments::{self, Comments, is_spreadsheet_error};
use crate::words::text::lines::{Line, Lines};
use crate::words::text::token::Request;
use regex::regex;

/// The limit on a row with line breaks in its quotes. An unclosed quote must not swallow the file.
const MAX_ROW_BYTES: usize = 1 << 14;

/// Opens a table. With no header, its columns have only their numbers.
pub fn rows(
    mut lines: Lines,
    header: Option<Line>,
    delimiter: Option<u8>,
    request: &Request,
) -> Result<Feed<Row>> {
    let Some(top) = header.clone().or(lines.peek()?) else { return Ok(feed(|| Ok(None))) };
    let mut splitter = Splitter::new(delimiter, &top.text);
    let mut names = splitter.split(&top.text).unwrap_or_default();
    check_width(&lines, top.number, names.len())?;
    names.truncate(filled(&names).max(1));
    names.iter_mut().filter(|_| header.is_none()).for_each(String::clear);

    let mut notations = vec![Ok(Notation::default()); names.len()];
    let is_ila = lines.peek()?.is_some_and(|line| is_radix_row(&line.text));
    let (file, mut records) = (lines.name.clone(), records(lines, splitter, names.len()));
    if is_ila && let Some(radixes) = records.next().transpose()? {
        notations = radixes.cells.iter().map(|cell| radix(cell)).collect();
    } else if regex!(r"^(Time \[s\],(Packet ID|Value)|name,type,start_time)")
        .is_match(&names.join(","))
    {
        notations.fill(Ok(Notation::declared(10)));
        records = Box::new(records.map(|record| record.map(with_saleae_numbers)));
    }
    let columns = names.iter().zip(notations).map(|(name, notation)| Column::new(name, notation));
    selection::rows(&file, request, columns.collect(), records)
}

/// Returns the rows below a header with so many `columns`. All must have the shape of the first.
pub(super) fn records(mut lines: Lines, mut splitter: Splitter, columns: usize) -> Feed<Record> {
    let (mut comments, mut first) = (Comments::new(comments::LIST), None);
    feed(move || {
        while let Some(mut line) = lines.next()? {
            if comments.open.is_some() || line.text.trim_start().starts_with("/*") {
                line.text = comments.strip(&line).0;
            }
            if is_comment(line.text.trim(), columns) {
                continue;
            }
            let cells = loop {
                if let Some(cells) = splitter.split(&line.text) {
                    break cells;
                }
                let Some(more) = lines.next()?.filter(|_| line.text.len() < MAX_ROW_BYTES) else {
                    return Err(lines.error(line.number, "a quote here is never closed; close it"));
                };
                line.text += &format!(" {}", more.text);
            };
            // Spreadsheets write empty rows. But `""` alone is how one empty cell is written.
            if filled(&cells) == 0 && line.text.trim() != "\"\"" {
                continue;
            }
            let has_hash = cells[0].starts_with('#') && !is_spreadsheet_error(&cells[0]);
            let (length, all_have_hash) =
                *first.get_or_insert((cells.len().max(columns), has_hash));
            let cause = if cells.len() != length || filled(&cells) > columns {
                let (found, due) = if cells.len() == length {
                    (filled(&cells), columns)
                } else {
                    (cells.len(), length)
                };
                format!(
                    "this row has {found} cells where the table has {due}; it is damaged or cut short"
                )
            } else if has_hash != all_have_hash {
                "only some rows begin with #; for a comment, put a space after the #".into()
            } else {
                let is_unended = line.is_unended && !line.text.ends_with([' ', '"']);
                return Ok(Some(Record { place: Place::Line(line.number), cells, is_unended }));
            };
            return Err(lines.error(line.number, cause));
        }
        comments.next_line(&mut lines).map(|_| None)
    })
}

/// Returns whether a whole line is a comment, or a rule of dashes. Inside a row, those marks are text.
fn is_comment(line: &str, columns: usize) -> bool {
    match line.as_bytes() {
        [b'#', ..] => !is_row_with_hash(line),
        [b'-', b'-', b' ', ..] => regex!("^-- [[:alpha:]]+ ").is_match(line),
        [b'-', b'-', b'-', ..] => columns > 1 && line.trim_matches(['-', ' ']).is_empty(),
        _ => line.starts_with("//") || line.starts_with("sep="),
    }
}

/// Returns whether a line that begins with `#` is a row of a table, and no comment. Its first cell
/// is then a failed formula, or a label such as `#12` with more cells after it.
pub fn is_row_with_hash(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with('#')
        && (is_spreadsheet_error(line) || regex!(r"^#([0-9]+( |$)|[^ #].*[\t;,|])").is_match(line))
}

/// Returns whether a line is the ILA's row `Radix - UNSIGNED,HEX,…`.
pub fn is_radix_row(text: &str) -> bool {
    text.contains("Radix - ")
}

/// Parses a logic analyser's name for a radix, such as `HEX`, `Radix - UNSIGNED` or `signed dec`.
pub(super) fn radix(cell: &str) -> Result<Notation, Cause> {
    match cell.to_ascii_lowercase().trim_start_matches("radix - ") {
        "binary" | "bin" => Ok(Notation::declared(2)),
        "octal" | "oct" => Ok(Notation::declared(8)),
        "unsigned" | "unsigned dec" | "unsigned decimal" => Ok(Notation::declared(10)),
        "signed" | "signed dec" | "signed decimal" | "dec" | "decimal" => {
            Ok(Notation::signed_decimal())
        }
        "hex" | "hexadecimal" => Ok(Notation::declared(16)),
        _ => Err(format!("{} is no radix of numbers; export the column as HEX", excerpt(cell))),
    }
}

/// Puts the plain number in each cell such as `'165'`, `A (0x41)` or `0b 1010 0101`. Saleae's Logic
/// writes each radix but decimal with its prefix.
fn with_saleae_numbers(mut record: Record) -> Record {
    for cell in &mut record.cells {
        if let Some(found) = regex!(r"\((0x.*)\)$|^'([0-9]+)'$|^(0b .*)").captures(cell) {
            *cell = found.extract::<1>().1[0].replace(' ', "");
        }
    }
    record
}
