//! The titles and the header above the values of a list or a table.

use super::lines::{Line, Lines};
use super::table::{Splitter, check_width, filled, find_column, is_data_name, is_radix_row};
use super::titles::{could_be_row, has_names};
use super::token::{Request, Values, tokens};
use crate::error::{Fault, Result};
use crate::words::reading::{Header, Reading};
use crate::words::spelling::excerpt;

const MAX_HEADINGS: usize = 64;

pub(super) struct Headings<'a> {
    /// The delimiter that a spreadsheet has noted in a line such as `sep=;`.
    pub delimiter: Option<u8>,
    /// The headings, each with its text without comments.
    lines: Vec<(Line, String)>,
    request: &'a Request,
    /// Whether lines of prose may stand above the values.
    has_titles: bool,
    /// Whether the last heading is surely the header.
    is_settled: bool,
}

/// What the headings make of the values below them.
pub(super) enum Heading {
    Titles,
    /// One name stands directly above single words.
    Name,
    Header(Line),
}

impl<'a> Headings<'a> {
    pub fn new(request: &'a Request, has_titles: bool) -> Self {
        Self { delimiter: None, lines: Vec::new(), request, has_titles, is_settled: false }
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    fn cells(&self, header: &str, row: &str) -> Vec<String> {
        Splitter::new(self.delimiter, header).split(row).unwrap_or_default()
    }

    /// Records a line if it is a heading, and returns whether it is. `text` has no comments, and the
    /// line has been taken from `lines`.
    pub fn take(&mut self, lines: &mut Lines, line: &Line, text: &str) -> Result<bool> {
        if let Some(rest) = text.trim_start_matches([' ', '"']).strip_prefix("sep=") {
            self.delimiter = rest.bytes().next();
            return Ok(true);
        } else if self.is_settled || self.lines.len() == MAX_HEADINGS || is_radix_row(text) {
            return Ok(false);
        }
        let (values, cells) = (self.request.values, self.cells(text, text));
        let is_name =
            |cell: &str| cell.starts_with(char::is_alphabetic) && !values.is_full_value(cell);
        let could_name = |cells: &[String]| counts(cells) || cells.iter().all(|cell| is_name(cell));
        let is_row = self.is_row(line, text);
        let is_title = self.has_titles && !is_row && has_names(values, text);
        if !is_title && self.request.reading.header == Some(Header::Yes) {
            self.is_settled =
                self.lines.is_empty() || !is_row && could_name(&cells[..filled(&cells)]);
        }
        // pandas leaves the cell above its index empty, and calls columns with no name 0, 1, ….
        if self.has_titles
            && cells.first().is_some_and(String::is_empty)
            && could_name(&cells[1..filled(&cells).max(1)])
        {
            let index = lines
                .find_ahead(|row| tokens(&row.text).next().map(|_| self.cells(text, &row.text)))?;
            self.is_settled |= index
                .is_some_and(|row| row.first().is_some_and(|cell| cell.parse::<u64>().is_ok()));
        }
        if is_title || self.is_settled {
            check_width(lines, line.number, cells.len())?;
            self.lines.push((line.clone(), text.into()));
        }
        Ok(is_title || self.is_settled)
    }

    /// Returns whether a line is a row, whatever names it has. It then stands directly below a header
    /// like `word`, or has a value in the column that `--column` numbers.
    fn is_row(&self, line: &Line, text: &str) -> bool {
        let is_header = |text: &str| is_data_name(text) && tokens(text).count() == 1;
        let follows_header = self
            .lines
            .last()
            .is_some_and(|(above, name)| above.number + 1 == line.number && is_header(name));
        let could_be_header = || {
            is_data_name(text)
                || filled(&self.cells(text, text)) > 1 && Splitter::has_delimiter(text)
        };
        let number =
            self.request.reading.column.as_ref().and_then(|column| column.parse::<usize>().ok());
        let cell = number
            .and_then(|number| self.cells(text, text).into_iter().nth(number.wrapping_sub(1)));
        let is_value =
            |cell: String| self.request.values.is_full_value(&cell) || cell.parse::<u128>().is_ok();
        follows_header && !could_be_header() || cell.is_some_and(is_value)
    }

    /// Returns the header if this line has a column that `--column` or `--where` names.
    pub fn named_header(&self, line: &Line) -> Option<Line> {
        let Reading { column, conditions, .. } = &self.request.reading;
        let mut wanted = column.iter().chain(conditions.iter().map(|condition| &condition.column));
        let wanted = wanted.find(|name| name.parse::<usize>().is_err())?;
        // `np.savetxt` writes its header as a comment.
        let text = line.text.strip_prefix("# ").unwrap_or(&line.text);
        let names = self.cells(text, text);
        // A title may mention the name too, but seldom between spaces alone and beside a number.
        let has_number = names.iter().any(|name| name.parse::<f64>().is_ok());
        let is_found = !find_column(names.iter().map(String::as_str), wanted).is_empty();
        let is_header = is_found && (Splitter::has_delimiter(text) || !has_number);
        is_header.then(|| Line { text: text.into(), ..line.clone() })
    }

    /// Says what the headings are, now that the values come next. It refuses one that could be a row.
    pub fn end(&self, lines: &mut Lines) -> Result<Heading> {
        let Request { values, reading, .. } = self.request;
        let Some((last, text)) = self.lines.last() else { return Ok(Heading::Titles) };
        let (names, is_meant) =
            (self.cells(text, text), self.is_settled || reading.header.is_some());
        let Some(first) = lines.peek()?.filter(|_| self.lines.len() < MAX_HEADINGS) else {
            // With no values soon below them, the lines are likelier bad values than headings.
            if !is_meant && !matches!(values, Values::Soft(count) if names.len() >= *count) {
                self.lines.iter().rev().for_each(|(line, _)| lines.put_back(line.clone()));
            }
            return Ok(Heading::Titles);
        };
        let (row, row_length) = (self.cells(text, &first.text), tokens(&first.text).count());
        let fits = (filled(&row)..=row.len()).contains(&filled(&names));
        let is_delimited =
            Splitter::has_delimiter(text) && !text.contains(", ") && !text.contains("; ");
        let is_header = filled(&names) > 1 && (fits || is_delimited) || is_radix_row(&first.text);
        let is_alone = tokens(text).count() == 1 && !text.trim_end().ends_with(':');
        let is_name =
            is_alone && last.number + 1 == first.number && (row_length == 1 || names.len() == 1);

        // Nothing above a header is a row.
        let skipped =
            if is_header || is_name && is_data_name(text) { self.lines.len() - 1 } else { 0 };
        for (line, text) in self.lines[skipped..].iter().filter(|_| !is_meant) {
            let cells =
                if is_header { names.clone() } else { tokens(text).map(String::from).collect() };
            if could_be_row(self.request, &cells, row_length) {
                let fix = "correct it, or for a title pass --header yes";
                let cause =
                    format!("{} could be a title or a damaged row; {fix}", excerpt(text.trim()));
                return Err(lines.error(line.number, cause).with_fault(Fault::Header));
            }
        }
        Ok(match values {
            _ if is_header => Heading::Header(last.clone()),
            Values::Words(_) if is_name && !reading.takes_every_value() => Heading::Name,
            _ => Heading::Titles,
        })
    }
}

/// Returns whether the cells are 0, 1, 2, … or 1, 2, 3, ….
fn counts(cells: &[String]) -> bool {
    let first = usize::from(cells.len() > 2 && cells[0] == "1");
    cells.iter().zip(first..).all(|(cell, number)| *cell == number.to_string())
}
