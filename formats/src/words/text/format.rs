//! Decides the format of a file, before any of its values is read.
//!
//! A file may begin with comments and titles. The first other line decides. Nothing further is
//! waited for unless that line is ambiguous, so that a line of plain words is answered at once.

use super::array::{self, ArrayParser};
use super::cell::{Parser, Request};
use super::coe::{self, Coe};
use super::comments::{self, Comments};
use super::dump::{self, Dump};
use super::headings::{self, Headings};
use super::lines::{Line, Lines};
use super::list::List;
use super::matlab::{self, Matlab};
use super::mif::{self, Mif};
use super::readmem::Readmem;
use super::table::{self, csv, signaltap, sigrok};
use super::token::{Values, tokens};
use crate::error::{Error, Result};
use crate::words::appearance::TRACE_ADVICE;
use crate::words::reading::{Format, Header};
use crate::words::source::Source;

/// What the rows of a file mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The rows are as their writer chose them. `has_header` says that a row above has named the
    /// columns.
    Rows { has_header: bool },
    /// The values follow each other, and where a row ends means nothing.
    Sequence,
    /// The values are a sequence, and the file says that they are bytes.
    Bytes,
}

/// The formats that one line tells apart.
enum TextFormat {
    Array,
    Coe,
    Dump,
    Matlab,
    Mif,
    Readmem,
    Signaltap,
    SigrokAnnotations,
    SigrokCsv,
    /// A table whose header has a column that the user has named.
    Table,
    /// A list, or a table below its headings.
    Values,
}

/// Recognizes the format, and returns its parser and the meaning of its rows.
pub(super) fn parser(source: Source, request: Request) -> Result<(Box<dyn Parser>, Shape)> {
    const NAMED: Shape = Shape::Rows { has_header: true };
    const UNNAMED: Shape = Shape::Rows { has_header: false };
    if let Some(clock) = request.reading.clock.clone() {
        return Ok((Box::new(table::trace::open(source, &clock, request)?), NAMED));
    }
    // Someone who mistypes a word should hear of it at once.
    let has_titles =
        request.reading.header.map_or(!source.is_terminal, |header| header == Header::Yes);
    let mut lines = Lines::new(source, matches!(request.values, Values::Bytes | Values::Bits(_)))?;
    let mut headings = Headings::new(&request, has_titles);
    let format = recognize(&mut lines, &mut headings, &request)?;
    let table = |table| (Box::new(table) as Box<dyn Parser>, NAMED);
    let (parser, shape): (Box<dyn Parser>, _) = match format {
        TextFormat::Signaltap => return signaltap::open(lines, request).map(table),
        TextFormat::SigrokAnnotations => {
            return sigrok::open_annotations(lines, request).map(table);
        }
        TextFormat::SigrokCsv => return sigrok::open_csv(lines, request).map(table),
        TextFormat::Table => {
            let header = lines.next()?;
            return csv::open(lines, header.as_ref(), headings.delimiter, request).map(table);
        }
        TextFormat::Values => {
            let header = headings.header(&mut lines)?;
            if header.is_some() || request.reading.picks_from_a_table() {
                return csv::open(lines, header.as_ref(), headings.delimiter, request).map(table);
            } else if request.values == Values::Matrix {
                return Ok((Box::new(ArrayParser::of_rows(lines, request)), UNNAMED));
            }
            let has_header = headings.name_each_value();
            return Ok((Box::new(List::new(lines, request)), Shape::Rows { has_header }));
        }
        TextFormat::Array => {
            (Box::new(ArrayParser::new(without_table_options(lines, &request)?, request)?), UNNAMED)
        }
        TextFormat::Matlab => {
            (Box::new(Matlab::new(without_table_options(lines, &request)?)), NAMED)
        }
        TextFormat::Coe => {
            (Box::new(Coe::new(without_table_options(lines, &request)?)), Shape::Sequence)
        }
        TextFormat::Mif => {
            (Box::new(Mif::new(without_table_options(lines, &request)?, request)), Shape::Sequence)
        }
        TextFormat::Readmem => (Box::new(Readmem::new(lines)), Shape::Sequence),
        TextFormat::Dump => {
            (Box::new(Dump::new(without_table_options(lines, &request)?, request)), Shape::Bytes)
        }
    };
    Ok((parser, shape))
}

/// Refuses `--where` for a format that is no table, and warns that `--column` has no effect there.
fn without_table_options(
    lines: Lines,
    Request { reading, warnings, .. }: &Request,
) -> Result<Lines> {
    if !reading.conditions.is_empty() {
        let cause = format!("{} is no table; leave out --where", lines.name);
        return Err(Error::option("--where", cause));
    }
    if reading.column.as_ref().is_some_and(|column| column != "1") {
        warnings.warn(format!(
            "{} is no table, so all its values were read; leave out --column",
            lines.name
        ));
    }
    Ok(lines)
}

/// Takes the comments and the headings, and returns the format. The line that decides it stays the
/// next one.
fn recognize(lines: &mut Lines, headings: &mut Headings, request: &Request) -> Result<TextFormat> {
    let (mut comments, mut previous) = (Comments::new(&comments::LIST), None);
    while let Some(line) = lines.peek(0)?.cloned().filter(|_| !headings.is_full()) {
        let line = comments.without_open_comment(line);
        if !comments.is_open()
            && let Some(format) = by_raw_line(lines, &line, headings, request)?
        {
            return Ok(format);
        }
        if !comments.is_open() && headings.has_row_at(&line) {
            return Ok(TextFormat::Values);
        }
        let text = comments.strip(&line).map_err(|cause| lines.error_at(line.number, cause))?.text;
        // A run of comments of a COE file or a MIF needs only one look at what follows it.
        let mark = text.trim_start().chars().next();
        let goes_on = mark.is_none() || matches!(mark, Some(';' | '%')) && mark == previous;
        previous = mark.or(previous);
        lines.replace_next(line.clone());
        if !goes_on && coe::starts(lines)? {
            return Ok(TextFormat::Coe);
        } else if !goes_on && mif::starts(lines)? {
            return Ok(TextFormat::Mif);
        }
        let is_comment = tokens(&text).next().is_none() || mark == Some('%');
        if !is_comment && !headings.take_delimiter(&text) {
            if let Some(format) = by_declaration(lines, &text)? {
                return Ok(format);
            } else if !headings.take(lines, &line, &text)? {
                return Ok(by_first_value(&text, request));
            }
        }
        lines.next()?;
    }
    comments.check_end(lines)?;
    headings.end_without_values(lines);
    Ok(TextFormat::Values)
}

/// Recognizes the formats that must be told before comments are stripped, because a comment's marks
/// mean something else in them.
fn by_raw_line(
    lines: &mut Lines,
    line: &Line,
    headings: &Headings,
    Request { reading, values, .. }: &Request,
) -> Result<Option<TextFormat>> {
    let holds_bytes = reading.format == Some(Format::HexBytes);
    let may_be_dump = reading.format.is_none() && !reading.is_soft() || holds_bytes;
    let keyword = line.text.split_whitespace().next().unwrap_or("");
    if ["$date", "$version", "$timescale", "$comment", "$scope", "$var"].contains(&keyword) {
        return Err(Error::whole_file(&lines.name, TRACE_ADVICE));
    }
    Ok(if *values == Values::Matrix {
        None
    } else if may_be_dump && dump::starts_at(&line.text, holds_bytes) {
        Some(TextFormat::Dump)
    } else if signaltap::starts(lines)? {
        Some(TextFormat::Signaltap)
    } else if sigrok::starts_csv(&line.text) {
        Some(TextFormat::SigrokCsv)
    } else if reading.column.as_deref().is_none_or(sigrok::is_column)
        && sigrok::starts_annotations(lines)?
    {
        Some(TextFormat::SigrokAnnotations)
    } else {
        headings::names_a_wanted_column(line, headings.delimiter, reading)
            .then_some(TextFormat::Table)
    })
}

/// Recognizes the formats that begin with the name of a variable.
fn by_declaration(lines: &mut Lines, text: &str) -> Result<Option<TextFormat>> {
    Ok(if matlab::starts(lines, text)? {
        Some(TextFormat::Matlab)
    } else {
        array::is_declared(text).then_some(TextFormat::Array)
    })
}

/// Recognizes the remaining formats by the first character of their values.
fn by_first_value(text: &str, request: &Request) -> TextFormat {
    match text.trim_start().chars().next() {
        _ if request.reading.picks_from_a_table() => TextFormat::Values,
        Some('[' | '(' | '{') => TextFormat::Array,
        Some('@') => TextFormat::Readmem,
        _ => TextFormat::Values,
    }
}
