//! The titles and the header above the values of a list or a table.

use super::cell::Request;
use super::lines::{Line, Lines};
use super::table::csv::is_radix_row;
use super::table::{Splitter, find_column};
use super::token::{Values, tokens};
use crate::error::Result;
use crate::words::number::bit;
use crate::words::reading::{Header, Reading};

const MAX_HEADINGS: usize = 64;

pub(super) struct Headings {
    /// The delimiter that a spreadsheet has noted in a line such as `sep=;`.
    pub delimiter: Option<u8>,
    lines: Vec<Line>,
    values: Values,
    reading: Reading,
    /// Whether lines of prose may stand above the values.
    has_titles: bool,
    /// Whether `--header yes` is given, and has not yet forced a line to be the header.
    is_header_due: bool,
}

impl Headings {
    pub fn new(request: &Request, has_titles: bool) -> Self {
        Self {
            delimiter: None,
            lines: Vec::new(),
            values: request.values,
            reading: request.reading.clone(),
            has_titles,
            is_header_due: request.reading.header == Some(Header::Yes),
        }
    }

    pub fn is_full(&self) -> bool {
        self.lines.len() == MAX_HEADINGS
    }

    /// Notes the delimiter of a line such as `sep=;`, and returns whether the text is such a line.
    pub fn take_delimiter(&mut self, text: &str) -> bool {
        let noted = text.trim_start_matches([' ', '"']).strip_prefix("sep=");
        self.delimiter = noted.map_or(self.delimiter, |rest| rest.bytes().next());
        noted.is_some()
    }

    /// Records the next line if it is a heading, and returns whether it is. `text` is that line
    /// without its comments.
    pub fn take(&mut self, lines: &mut Lines, line: &Line, text: &str) -> Result<bool> {
        if is_radix_row(text) {
            return Ok(false);
        }
        let is_forced = self.is_header_due && (self.lines.is_empty() || self.could_be_header(text));
        let is_heading = self.has_titles
            && (is_heading(self.values, text) && !self.has_value_in_column(line)
                || self.is_pandas_header(lines, line)?);
        if is_heading || is_forced {
            self.is_header_due &= is_heading;
            self.lines.push(line.clone());
            return Ok(true);
        }
        Ok(false)
    }

    /// Returns whether a line that looks like a comment is a row of the table below the last
    /// heading.
    pub fn has_row_at(&self, line: &Line) -> bool {
        self.lines.last().is_some_and(|header| {
            let mut splitter = Splitter::new(self.delimiter, &header.text);
            let columns = splitter.split(&header.text).map_or(0, |names| names.len());
            columns > 1 && splitter.is_row_with_hash(&line.text, columns, self.values)
        })
    }

    /// Handles a file that has only headings. It is an empty table if the last one surely is a
    /// header. Otherwise the lines are put back to be read as values, which gives the fitting
    /// error.
    pub fn end_without_values(&mut self, lines: &mut Lines) {
        let is_header =
            |line: &Line| matches!(self.values, Values::Soft(n) if tokens(&line.text).count() >= n);
        let is_empty_table = !self.is_full()
            && (self.reading.header == Some(Header::Yes)
                || self.lines.last().is_some_and(is_header));
        self.lines
            .drain(..)
            .rev()
            .filter(|_| !is_empty_table)
            .for_each(|line| lines.put_back(line));
    }

    /// Returns the last heading if it has a name for each cell of the next line. Otherwise it is a
    /// title.
    pub fn header(&self, lines: &mut Lines) -> Result<Option<Line>> {
        let (Some(heading), Some(first)) = (self.lines.last(), lines.peek(0)?) else {
            return Ok(None);
        };
        let mut splitter = Splitter::new(self.delimiter, &heading.text);
        let header = splitter.split(&heading.text).unwrap_or_default();
        // A row that goes on in the next line is surely one of a table.
        let row = splitter.split(&first.text).unwrap_or_else(|| header.clone());
        let filled = |cells: &[String]| {
            cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
        };
        let fits = (filled(&header) > 1 || is_radix_row(&first.text))
            && (1..=filled(&header)).contains(&filled(&row))
            && row.len() >= filled(&header);
        // A row that is exactly one word's bits or soft values needs no header to pick its columns.
        let count = self.values.columns_per_word();
        let is_one_word = count > 1
            && tokens(&first.text).count() == count
            && !self.reading.picks_from_a_table()
            && !is_radix_row(&first.text)
            && (row.first().is_some_and(String::is_empty) || self.reading.header.is_some());
        Ok((fits && !is_one_word).then(|| heading.clone()))
    }

    /// Returns whether the last heading has a name for each value of a word.
    pub fn name_each_value(&self) -> bool {
        self.lines
            .last()
            .is_some_and(|line| tokens(&line.text).count() >= self.values.columns_per_word())
    }

    /// Returns whether the column that `--column` numbers holds a value. If so, the line is a row,
    /// whatever prose the other columns hold.
    fn has_value_in_column(&self, line: &Line) -> bool {
        let number = self.reading.column.as_ref().and_then(|wanted| wanted.parse::<usize>().ok());
        let cells = || Splitter::new(self.delimiter, &line.text).split(&line.text);
        let cell = number.and_then(|number| cells()?.into_iter().nth(number.checked_sub(1)?));
        cell.is_some_and(|cell| self.values.is_surely_value(&cell) || cell.parse::<u128>().is_ok())
    }

    /// Returns whether `--header yes` may take this line below a title. It must not look like the
    /// values.
    fn could_be_header(&self, text: &str) -> bool {
        match self.values {
            Values::Bits(_) | Values::Soft(_) => {
                tokens(text).count() > 2
                    && [0, 1].into_iter().any(|first| counts_from(first, tokens(text)))
            }
            _ => tokens(text).next().is_some_and(|first| {
                !self.values.is_surely_value(first) && first.starts_with(char::is_alphabetic)
            }),
        }
    }

    /// Returns whether a line is a header of pandas, which calls unnamed columns 0, 1, …, and
    /// leaves the cell above its index empty.
    fn is_pandas_header(&self, lines: &mut Lines, line: &Line) -> Result<bool> {
        let split = |text: &str| {
            let mut cells = Splitter::new(None, &line.text).split(text).unwrap_or_default();
            cells.truncate(
                cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1),
            );
            cells
        };
        let cells = split(&line.text);
        let [index, names @ ..] = &cells[..] else { return Ok(false) };
        let is_unnamed = counts_from(0, names.iter().map(|name| &name[..]));
        let is_name = |cell: &String| {
            cell.starts_with(char::is_alphabetic) && !self.values.is_surely_value(cell)
        };
        if !index.is_empty() || !is_unnamed && !names.iter().all(is_name) {
            return Ok(false);
        }
        // One row with a missing index must not turn the header and the index into words.
        let mut tries = 0..2;
        let is_indexed = lines.find_ahead(1, |next| {
            let below = Some(split(&next.text)).filter(|row| !row.is_empty())?;
            let fits = below.len() == cells.len() || is_unnamed && below == ["0"];
            let is_indexed = fits && below[0].parse::<u64>().is_ok();
            (is_indexed || tries.next().is_none()).then_some(is_indexed)
        })?;
        Ok(is_indexed == Some(true))
    }
}

/// Returns whether a line is a header with a column that `--column` or `--where` names.
pub(super) fn names_a_wanted_column(line: &Line, delimiter: Option<u8>, reading: &Reading) -> bool {
    let conditions = reading.conditions.iter().map(|condition| &condition.column);
    let Some(wanted) =
        reading.column.iter().chain(conditions).find(|name| name.parse::<usize>().is_err())
    else {
        return false;
    };
    // `np.savetxt` writes its header as a comment.
    let text = line.text.strip_prefix("# ").unwrap_or(&line.text);
    let header = Splitter::new(delimiter, text).split(text).unwrap_or_default();
    // A title may mention the name too, but seldom between spaces alone and beside a number.
    let is_prose = !text.contains(['\t', ';', ',', '|'])
        && header.iter().any(|cell| cell.parse::<f64>().is_ok());
    !is_prose && !find_column(header.iter().map(|name| &name[..]), wanted).is_empty()
}

fn counts_from<'a>(first: usize, cells: impl Iterator<Item = &'a str>) -> bool {
    cells.zip(first..).all(|(cell, number)| cell == number.to_string())
}

/// Returns whether a line is a title or a header. A damaged value must never pass for one, or its
/// line would be dropped in silence.
fn is_heading(values: Values, line: &str) -> bool {
    let count = tokens(line).count();
    let any_letter_will_do =
        matches!(values, Values::Soft(_)) || matches!(values, Values::Bits(_)) && count > 1;
    let is_name = |token: &&str| {
        token.starts_with(|c: char| {
            c.is_alphabetic() || c == '_' || c == char::REPLACEMENT_CHARACTER
        }) && token.parse::<f64>().is_err()
            && bit(token).is_none()
            && (any_letter_will_do || is_no_hex(token))
    };
    let names = tokens(line).filter(is_name).count();
    let numbers = tokens(line).filter(|token| token.parse::<f64>().is_ok()).count();
    // A title may hold a date or a time, so up to three numbers for each name are allowed.
    names > 0
        && numbers <= 3 * names + 1
        && !tokens(line)
            .next()
            .is_some_and(|first| values.is_surely_value(first) || first.parse::<u64>().is_ok())
        && !tokens(line).any(|token| {
            matches!(values, Values::Words(digits) if digits > 4 && token.len() == digits)
                && values.is_surely_value(token)
        })
        && !line.contains(|c: char| c.is_control() && c != '\t')
}

/// Returns whether a token is a name, and not damaged hex. `word`, `ch1` and `i2c_data` are names,
/// while `d788g0` and a simulator's `dxxxxx` are not.
fn is_no_hex(token: &str) -> bool {
    let stem = token.trim_end_matches(|c: char| c.is_ascii_digit());
    let foreign = || stem.chars().filter(|&c| !c.is_ascii_hexdigit() && c != '_');
    let is_unknown = foreign().all(|c| "xzu".contains(c.to_ascii_lowercase()));
    let has_digits = stem.contains(|c: char| c.is_ascii_digit()) || token.len() > stem.len() + 1;
    !is_unknown && foreign().count() >= if has_digits { 2 } else { 1 }
}
