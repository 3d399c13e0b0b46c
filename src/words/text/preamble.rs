//! Reads what stands above a file's first value, and tells from it what kind of file it is. It
//! looks no further than it must, so that a line of plain words is answered at once.

use super::comments::Comments;
use super::dump::Dump;
use super::lines::{Line, Lines};
use super::memory::{Coe, Mif};
use super::plain::{Plain, declaration};
use super::table::{Splitter, Table, choose_columns, find_column};
use super::token::{Values, tokens};
use crate::words::reading::{Format, Header, Reading};
use crate::words::spelling::excerpt;
use anyhow::Result;

const MOST_HEADINGS: usize = 64;

pub(super) enum Dialect {
    Plain(Plain),
    Table(Box<Table>),
    Coe(Coe),
    Mif(Mif),
    Dump(Dump),
}

pub(super) struct Preamble<'a> {
    pub lines: &'a mut Lines,
    pub comments: &'a mut Comments,
    pub reading: &'a Reading,
    pub values: Values,
    /// Whether to pass over titles and headers.
    pub has_headings: bool,
}

impl Preamble<'_> {
    /// Leaves the first line of the body to be read next.
    pub fn read(mut self) -> Result<Dialect> {
        let (mut headings, mut delimiter): (Vec<Line>, _) = (Vec::new(), None);
        let mut must_drop_header = self.reading.header == Some(Header::Yes);
        while headings.len() < MOST_HEADINGS && self.lines.advance()? {
            let (line, before) = (self.lines.current.clone(), self.comments.clone());
            let mut dialect = self.dump(&line);
            if dialect.is_none() {
                if let Some(table) = self.named_column(&line, delimiter) {
                    return Ok(table);
                }
                let text = self.stripped(&line)?;
                // Excel notes its delimiter in a line of its own.
                if let Some(rest) = text.trim_start_matches([' ', '"']).strip_prefix("sep=") {
                    delimiter = rest.bytes().next();
                    continue;
                } else if tokens(&text).next().is_none()
                    || text.trim_start().starts_with('%')
                    || Table::is_radix_row(&text) && headings.is_empty()
                {
                    continue;
                }
                dialect = if self.is_coe_comment(&line)? {
                    Some(Dialect::Coe(Coe::default()))
                } else {
                    self.self_described(&text)
                };
                if dialect.is_none() && !Table::is_radix_row(&text) {
                    let is_forced =
                        must_drop_header && (headings.is_empty() || self.could_be_header(&text));
                    let is_heading = self.has_headings
                        && (self.values.is_heading(&text)
                            && !self.has_value_in_column(&line, delimiter)
                            || self.is_pandas_header(&line)?);
                    if is_heading || is_forced {
                        must_drop_header &= is_heading;
                        headings.push(line);
                        continue;
                    }
                }
            }
            *self.comments = before;
            self.lines.put_back(line.clone());
            return dialect.map_or_else(|| self.table(headings.last(), &line, delimiter), Ok);
        }
        // Names and nothing else are an empty table only if they surely are a header. Otherwise
        // they are read as values, which gives the error that they deserve.
        let is_header =
            |line: &Line| matches!(self.values, Values::Soft(n) if tokens(&line.text).count() >= n);
        let is_empty_table = headings.len() < MOST_HEADINGS
            && (self.reading.header == Some(Header::Yes) || headings.last().is_some_and(is_header));
        if let Some(wanted) =
            self.reading.column.as_ref().filter(|_| !headings.is_empty() && !is_empty_table)
        {
            headings.iter().rev().for_each(|line| self.lines.put_back(line.clone()));
            return self.numbered_column(wanted, None, &headings[0], delimiter);
        }
        headings
            .into_iter()
            .rev()
            .filter(|_| !is_empty_table)
            .for_each(|line| self.lines.put_back(line));
        Ok(Dialect::Plain(Plain::default()))
    }

    fn stripped(&mut self, line: &Line) -> Result<String> {
        let mut text = String::new();
        self.comments
            .strip(&line.text, line.number, &mut text)
            .map_err(|cause| self.lines.error(cause))?;
        Ok(text)
    }

    fn dump(&self, line: &Line) -> Option<Dialect> {
        let holds_bytes = self.reading.format == Some(Format::HexBytes);
        let may_be = self.reading.format.is_none() && !self.reading.is_soft() || holds_bytes;
        (may_be && self.comments.open_since.is_none() && Dump::starts_at(&line.text, holds_bytes))
            .then(|| Dialect::Dump(Dump::default()))
    }

    /// A comment of a COE file looks like a row whose first cell is empty, so what follows decides.
    fn is_coe_comment(&mut self, line: &Line) -> Result<bool> {
        let is_comment =
            |line: &Line| line.text.trim().is_empty() || line.text.trim_start().starts_with(';');
        let mut ahead: Vec<Line> = Vec::new();
        while is_comment(ahead.last().unwrap_or(line))
            && ahead.len() < MOST_HEADINGS
            && self.lines.advance()?
        {
            ahead.push(std::mem::replace(&mut self.lines.current, line.clone()));
        }
        let is_coe = ahead.last().is_some_and(|next| Coe::starts_at(&next.text));
        ahead.into_iter().rev().for_each(|next| self.lines.put_back(next));
        Ok(is_coe)
    }

    fn self_described(&self, text: &str) -> Option<Dialect> {
        if Coe::starts_at(text) {
            Some(Dialect::Coe(Coe::default()))
        } else if Mif::starts_at(text) {
            Some(Dialect::Mif(Mif::new()))
        } else {
            declaration(text).map(|_| Dialect::Plain(Plain::default()))
        }
    }

    /// A table, if this line is a header with the column that the user has named.
    fn named_column(&self, line: &Line, delimiter: Option<u8>) -> Option<Dialect> {
        let wanted =
            self.reading.column.as_ref().filter(|wanted| wanted.parse::<usize>().is_err())?;
        // `np.savetxt` writes its header as a comment.
        let text = line.text.strip_prefix("# ").unwrap_or(&line.text);
        let mut splitter = Splitter::new(delimiter, text);
        let header = splitter.split(text)?;
        // A title may mention the name too, but seldom between spaces alone and beside a number.
        let is_prose = !text.contains(['\t', ';', ',', '|'])
            && header.iter().any(|cell| cell.parse::<f64>().is_ok());
        let column = find_column(&header, wanted).filter(|_| !is_prose)?;
        Some(self.of_columns(splitter, vec![column]))
    }

    /// Other columns may hold words of prose in every row.
    fn has_value_in_column(&self, line: &Line, delimiter: Option<u8>) -> bool {
        let number = self.reading.column.as_ref().and_then(|wanted| wanted.parse::<usize>().ok());
        let cells = || Splitter::new(delimiter, &line.text).split(&line.text);
        let cell = number.and_then(|number| cells()?.into_iter().nth(number.checked_sub(1)?));
        cell.is_some_and(|cell| self.values.is_sure(&cell) || cell.parse::<u128>().is_ok())
    }

    /// Below a title, `--header yes` drops a line only if it does not look like the values.
    fn could_be_header(&self, text: &str) -> bool {
        match self.values {
            Values::Words(_) | Values::Bytes => tokens(text).next().is_some_and(|first| {
                !self.values.is_sure(first) && first.starts_with(char::is_alphabetic)
            }),
            _ => {
                tokens(text).count() > 2
                    && [0, 1].into_iter().any(|first| counts_from(first, tokens(text)))
            }
        }
    }

    /// pandas calls unnamed columns 0, 1, …, and leaves the cell above its index empty.
    fn is_pandas_header(&mut self, line: &Line) -> Result<bool> {
        let split = |text: &str| {
            let mut cells = Splitter::new(None, &line.text).split(text).unwrap_or_default();
            cells.truncate(
                cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1),
            );
            cells
        };
        let cells = split(&line.text);
        let is_unnamed = cells.len() > 1
            && cells[0].is_empty()
            && counts_from(0, cells[1..].iter().map(|cell| &cell[..]));
        let is_named = cells.len() > 1
            && cells[0].is_empty()
            && cells[1..]
                .iter()
                .all(|cell| cell.starts_with(char::is_alphabetic) && !self.values.is_sure(cell));
        while (is_unnamed || is_named) && self.lines.advance()? {
            let next = std::mem::replace(&mut self.lines.current, line.clone());
            let below = split(&next.text);
            if !below.is_empty() {
                self.lines.put_back(next);
                let is_indexed = below[0].parse::<u64>().is_ok();
                return Ok(
                    is_indexed && (below.len() == cells.len() || is_unnamed && below == ["0"])
                );
            }
        }
        Ok(false)
    }

    /// The dialect of a body that begins with `first`, below `heading`.
    fn table(
        &mut self,
        heading: Option<&Line>,
        first: &Line,
        delimiter: Option<u8>,
    ) -> Result<Dialect> {
        let cells = heading.and_then(|heading| {
            let mut splitter = Splitter::new(delimiter, &heading.text);
            let mut header = splitter.split(&heading.text)?;
            // A row that goes on in the next line is surely one of a table.
            let row = splitter.split(&first.text).unwrap_or_else(|| header.clone());
            header.truncate(header.iter().rposition(|name| !name.is_empty())? + 1);
            let filled = row.iter().rposition(|cell| !cell.is_empty())? + 1;
            // Otherwise it is a title.
            (header.len() > 1 && filled <= header.len() && row.len() >= header.len())
                .then_some((splitter, header, row))
        });
        if let Some(wanted) = &self.reading.column {
            return self.numbered_column(wanted, cells.map(|cells| cells.1), first, delimiter);
        }
        let Some((splitter, header, row)) = cells else {
            let names = heading.map_or(0, |heading| tokens(&heading.text).count());
            return Ok(Dialect::Plain(Plain::below(names >= self.values.in_a_row())));
        };
        let is_one_word =
            self.values.in_a_row() > 1 && tokens(&first.text).count() == self.values.in_a_row();
        if is_one_word && (row[0].is_empty() || self.reading.header.is_some()) {
            return Ok(Dialect::Plain(Plain::below(true)));
        }
        let columns = choose_columns(&header, &row, self.values, self.lines)?;
        if columns.len() == header.len() && !Table::is_radix_row(&first.text) {
            return Ok(Dialect::Plain(Plain::below(true)));
        }
        Ok(self.of_columns(splitter, columns))
    }

    fn numbered_column(
        &self,
        wanted: &str,
        header: Option<Vec<String>>,
        first: &Line,
        delimiter: Option<u8>,
    ) -> Result<Dialect> {
        let mut splitter = Splitter::new(delimiter, &first.text);
        let (header, count) =
            (header.unwrap_or_default(), splitter.split(&first.text).map_or(0, |row| row.len()));
        let by_number = || {
            wanted
                .parse::<usize>()
                .ok()
                .filter(|number| (1..=count).contains(number))
                .map(|number| number - 1)
        };
        if let Some(column) = find_column(&header, wanted).or_else(by_number) {
            return Ok(self.of_columns(splitter, vec![column]));
        }
        let names: String = header
            .iter()
            .take(12)
            .filter(|name| !name.is_empty())
            .map(|name| excerpt(name) + ", ")
            .collect();
        Err(self.lines.error_at(
            first.number,
            format_args!(
                "there is no column {}; give --column {names}{}a number from 1 to {count}",
                excerpt(wanted),
                if names.is_empty() { "" } else { "or " }
            ),
        ))
    }

    fn of_columns(&self, splitter: Splitter, columns: Vec<usize>) -> Dialect {
        Dialect::Table(Box::new(Table::new(splitter, columns, self.reading.soft.decimal_comma)))
    }
}

fn counts_from<'a>(first: usize, cells: impl Iterator<Item = &'a str>) -> bool {
    cells.zip(first..).all(|(cell, number)| cell == number.to_string())
}
