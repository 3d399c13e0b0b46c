//! Parses a table of text, as spreadsheets, pandas and Vivado's ILA write it.

use super::columns::Column;
use super::parser::Table;
use super::record::{Record, Records};
use super::saleae;
use super::selection::Selection;
use super::splitter::Splitter;
use crate::error::{Cause, Result};
use crate::words::spelling::excerpt;
use crate::words::text::cell::{Notation, Request};
use crate::words::text::comments::{self, Comments};
use crate::words::text::lines::{Line, Lines};
use crate::words::text::token::{Values, tokens};
use std::collections::VecDeque;

/// The limit on a row with line breaks in its quotes. An unclosed quote must not swallow the file.
const MAX_ROW_BYTES: usize = 1 << 14;

/// The rows below a header.
pub(super) struct CsvRecords {
    lines: Lines,
    splitter: Splitter,
    columns: usize,
    values: Values,
    comments: Comments,
    /// Brings a cell into a form that is a number.
    plain: fn(String) -> String,
    /// The fewest digits in a row's last cell, if an instrument wrote the table. A last row with
    /// fewer is cut short.
    min_last_digits: Option<usize>,
    /// The records that have been looked at, and not yet taken.
    ahead: VecDeque<Record>,
}

/// Opens a table. With no header, its columns have only their numbers.
pub fn open(
    mut lines: Lines,
    header: Option<&Line>,
    delimiter: Option<u8>,
    request: Request,
) -> Result<Table> {
    // `np.savetxt` writes its header as a comment.
    let header = header.map(|line| line.text.strip_prefix("# ").unwrap_or(&line.text).to_owned());
    let first = header.clone().or(lines.peek(0)?.map(|line| line.text.clone())).unwrap_or_default();
    let mut splitter = Splitter::new(delimiter, &first);
    let mut names = splitter.split(&first).unwrap_or_default();
    if header.is_none() {
        names.fill(String::new());
    }
    let mut rows = CsvRecords::new(lines, splitter, names.len(), request.values);
    let mut notations = vec![Ok(Notation::default()); names.len()];
    if saleae::is_header(&names) {
        (rows.plain, notations) = (saleae::plain, vec![Ok(Notation::declared(10)); names.len()]);
    } else if let Some(Record { cells, .. }) =
        rows.sample(1)?.pop().filter(|row| is_radix_row(&row.cells.join(" ")))
    {
        rows.ahead.clear();
        notations.iter_mut().zip(&cells).for_each(|(notation, cell)| *notation = radix(cell));
    }
    rows.table(
        names.iter().zip(notations).map(|(name, notation)| Column::new(name, notation)).collect(),
        request,
    )
}

/// Returns whether a line is the ILA's row `Radix - UNSIGNED,HEX,…`.
pub fn is_radix_row(text: &str) -> bool {
    text.contains("Radix")
        && text.split(|c: char| !c.is_alphabetic()).any(|word| radix(word).is_ok())
}

/// Parses a logic analyser's name for a radix, such as `HEX`, `Radix - UNSIGNED` or `signed dec`.
pub(super) fn radix(cell: &str) -> Result<Notation, Cause> {
    let lower = cell.to_ascii_lowercase();
    let words =
        Vec::from_iter(lower.split([' ', '-', '_']).filter(|word| !["", "radix"].contains(word)));
    match words[..] {
        ["binary" | "bin"] => Ok(Notation::declared(2)),
        ["octal" | "oct"] => Ok(Notation::declared(8)),
        ["unsigned"] | ["unsigned", "dec" | "decimal"] => Ok(Notation::declared(10)),
        ["signed" | "dec" | "decimal"] | ["signed", "dec" | "decimal"] => {
            Ok(Notation::signed_decimal())
        }
        ["hex" | "hexadecimal"] => Ok(Notation::declared(16)),
        _ => Err(format!(
            "{} is no radix that holds numbers; export the column as HEX",
            excerpt(cell)
        )),
    }
}

impl CsvRecords {
    pub fn new(lines: Lines, splitter: Splitter, columns: usize, values: Values) -> Self {
        let comments = Comments::new(&comments::LIST);
        Self {
            lines,
            splitter,
            columns,
            values,
            comments,
            plain: |cell| cell,
            min_last_digits: None,
            ahead: VecDeque::new(),
        }
    }

    /// Chooses the columns to read, and returns the table.
    pub fn table(mut self, columns: Vec<Column>, request: Request) -> Result<Table> {
        let last = columns.iter().rfind(|column| !column.name.is_empty());
        let digits = |notation: Notation| {
            notation
                .width
                .filter(|_| !notation.declares_other_than(16))
                .map_or(0, |bits| bits.div_ceil(4))
        };
        self.min_last_digits = last
            .and_then(|last| last.notation.clone().ok())
            .filter(|notation| notation.is_declared)
            .map(digits);
        let (name, first) = (self.lines.name.clone(), self.sample(1)?.pop());
        let selection = match first {
            None if columns.is_empty() => Selection::of(&columns, Vec::new(), Vec::new()),
            _ => {
                let place = format!("{name}, line {}", first.map_or(1, |record| record.line));
                Selection::new(&columns, &request, &mut |count| self.sample(count), &place)?
            }
        };
        Ok(Table { name, records: Box::new(self), columns, selection, request })
    }

    /// Returns up to `count` of the next records, without taking them.
    fn sample(&mut self, count: usize) -> Result<Vec<Record>> {
        while self.ahead.len() < count {
            let Some(record) = self.fetch()? else { break };
            self.ahead.push_back(record);
        }
        Ok(self.ahead.iter().take(count).cloned().collect())
    }

    fn fetch(&mut self) -> Result<Option<Record>> {
        while let Some(line) = self.lines.next()? {
            let mut line = self.comments.without_open_comment(line);
            if self.is_comment(&line) {
                continue;
            }
            let cells = loop {
                if let Some(cells) = self.splitter.split(&line.text) {
                    break cells;
                }
                let Some(more) = self.lines.next()?.filter(|_| line.text.len() < MAX_ROW_BYTES)
                else {
                    return Err(self
                        .lines
                        .error_at(line.number, "a quote in this row is never closed; close it"));
                };
                line.text += &format!(" {}", more.text);
            };
            let is_short =
                |digits| cells.get(self.columns.max(1) - 1).is_none_or(|last| last.len() < digits);
            if self.lines.ends_inside(&line)
                && self.min_last_digits.is_some_and(is_short)
                && cells.concat().trim() != "\u{1a}"
            {
                return Err(self.lines.error_at(
                    line.number,
                    "the export ends inside this row; it is cut short, so export it again",
                ));
            }
            // Spreadsheets write empty rows. But `""` alone is how one empty cell is written.
            let is_empty = cells.iter().all(|cell| tokens(cell).all(|token| token == "\u{1a}"));
            if !is_empty || line.text.trim() == "\"\"" {
                return Ok(Some(Record {
                    line: line.number,
                    cells: cells.into_iter().map(self.plain).collect(),
                }));
            }
        }
        self.comments.check_end(&self.lines).map(|()| None)
    }

    /// Returns whether a whole line is a comment. Inside a row, a comment's marks are text.
    fn is_comment(&mut self, line: &Line) -> bool {
        let start = line.text.trim_start();
        if self.comments.is_open() || start.starts_with("/*") {
            return self.comments.strip(line).is_ok_and(|stripped| stripped.text.trim().is_empty());
        }
        let is_dashes = |group: &str| group.len() > 2 && group.bytes().all(|byte| byte == b'-');
        let is_rule = self.columns > 1 && start.split_whitespace().all(is_dashes);
        let is_remark = start
            .strip_prefix("-- ")
            .is_some_and(|rest| rest.trim_start().starts_with(char::is_alphabetic));
        start.starts_with('#') && !self.splitter.is_row_with_hash(start, self.columns, self.values)
            || is_remark
                && self
                    .splitter
                    .split(start)
                    .is_some_and(|cells| cells.len() != self.columns || self.columns == 1)
            || is_rule
            || start.starts_with("//")
            || start.starts_with("sep=")
    }
}

impl Records for CsvRecords {
    fn next(&mut self) -> Result<Option<Record>> {
        self.ahead.pop_front().map_or_else(|| self.fetch(), |record| Ok(Some(record)))
    }
}
