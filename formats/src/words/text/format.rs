//! Decides the grammar of a file, before any of its values is read.
//!
//! A file may begin with comments and titles. The first other line decides. Nothing further is
//! waited for unless that line is ambiguous, so that a line of plain words is answered at once.

use super::array::{self, OPENING};
use super::cell::{Row, without_stump};
use super::comments::{self, Comments};
use super::headings::{Heading, Headings};
use super::lines::{Line, Lines, LongLines};
use super::list::{self, ListKind};
use super::table::{csv, signaltap, sigrok, trace};
use super::token::{Request, Values, tokens};
use super::{coe, display, dump, json, mif};
use crate::error::Result;
use crate::words::feed::Feed;
use crate::words::reading::Header;
use crate::words::source::Source;

/// What the rows of a file mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The rows are the lines of a list, with nothing to say that they are no table.
    List,
    /// The rows are those of an array, whose columns have no names.
    Array,
    /// The rows hold the columns that a header or the user has chosen.
    Table,
    /// The values follow each other, and where a row ends means nothing.
    Sequence,
    /// The values are a sequence, and the file says that they are bytes.
    Bytes,
}

/// The rows of a file, and their meaning.
type Opened = (Feed<Row>, Shape);

/// Recognizes the grammar, and returns the rows and their meaning.
pub(super) fn open(mut source: Source, request: &Request) -> Result<Opened> {
    let (name, reading) = (source.name.clone(), &request.reading);
    let (rows, shape) = if reading.clock.is_some() || trace::starts(&mut source)? {
        (trace::rows(source, request), Shape::Table)
    } else if source
        .path
        .as_ref()
        .and_then(|path| path.extension())
        .is_some_and(|end| end == "json")
    {
        let hook = source.take_hook();
        (json::rows(Lines::new(source, LongLines::Refused), request, hook), Shape::Array)
    } else {
        // Someone who mistypes a word should hear of it at once.
        let has_titles = reading.header.map_or(!source.is_terminal, |header| header == Header::Yes);
        let long_lines = long_lines(request, source.is_live);
        let lines = Lines::new(source, long_lines);
        recognize(lines, Headings::new(request, has_titles), request)?
    };
    // A sequence has one column.
    let is_whole = reading.column.as_deref() == Some("1") && shape != Shape::Array;
    if shape != Shape::Table {
        let options = if is_whole { &["--where"][..] } else { &["--where", "--column"] };
        reading.refuse_any(options, format_args!("{name} is no table"))?;
    }
    Ok((rows, shape))
}

/// A stream may stand on one line. Words of one symbol are always a stream.
fn long_lines(Request { values, reading, .. }: &Request, is_live: bool) -> LongLines {
    let may_pause = is_live && !reading.picks_from_a_table();
    match values {
        Values::Soft(1) if reading.soft.decimal_comma => LongLines::Refused,
        Values::Soft(1) if may_pause => LongLines::NumbersAtPauses,
        Values::Bits(1) if may_pause => LongLines::BitsAtPauses,
        Values::Bytes | Values::Bits(_) | Values::Soft(1) => LongLines::Cut,
        _ => LongLines::Refused,
    }
}

/// Takes the comments and the headings, and hands the rest to the parser of its grammar.
fn recognize(mut lines: Lines, mut headings: Headings, request: &Request) -> Result<Opened> {
    let (name, reading) = (lines.name.clone(), &request.reading);
    let (mut comments, mut follows_percent) = (Comments::new(comments::LIST), false);
    let first = loop {
        let was_open = comments.open.is_some();
        let Some((text, line)) = comments.next_line(&mut lines)? else { break String::new() };
        // The parser must not see the end of a comment that began above.
        let line = if was_open { Line { text: text.clone(), ..line } } else { line };
        if line.text.trim().is_empty() {
            continue;
        }
        // A run of a MIF's comments needs only one look at what follows it.
        let is_percent = text.trim_start().starts_with('%');
        let goes_on = std::mem::replace(&mut follows_percent, is_percent) && is_percent;
        let has_settings = !goes_on && !text.trim().is_empty();
        lines.put_back(line.clone());
        if dump::starts_at(&line.text, reading) {
            return Ok((dump::rows(lines, request), Shape::Bytes));
        } else if signaltap::starts(&mut lines)? {
            return Ok((signaltap::rows(lines, request)?, Shape::Table));
        } else if sigrok::starts_samples(&line.text) {
            return Ok((sigrok::samples(lines, request)?, Shape::Table));
        } else if sigrok::starts_annotations(&mut lines, reading)? {
            headings.end(&mut lines)?;
            return Ok((sigrok::annotations(lines, request)?, Shape::Table));
        } else if has_settings && coe::starts(&mut lines)? {
            return Ok((coe::rows(lines), Shape::Sequence));
        } else if has_settings && mif::starts(&mut lines)? {
            return Ok((mif::rows(lines, request), Shape::Sequence));
        }
        lines.next()?;
        if let Some(header) = headings.named_header(&line) {
            return Ok((
                csv::rows(lines, Some(header), headings.delimiter, request)?,
                Shape::Table,
            ));
        }
        // sigrok-cli prints a line such as `META samplerate: 1000` before its output.
        let is_meta = text.starts_with("META ");
        let is_in_table = !headings.is_empty() || reading.picks_from_a_table();
        let is_row = is_in_table && (csv::is_row_with_hash(&line.text) || line.text.trim() == "--");
        if !is_row && (tokens(&text).next().is_none() || is_percent || is_meta) {
            continue;
        }
        let is_bare = |line: Line| !line.text.trim_start().starts_with(['{', '[', '(', '/']);
        if display::is_size(&text) || display::is_name(&text) && lines.peek()?.is_some_and(is_bare)
        {
            lines.put_back(line);
            return Ok((
                display::rows(name, list::rows(lines, request, ListKind::Verbatim), request),
                Shape::Array,
            ));
        } else if array::declaration(&text).is_some() {
            lines.put_back(line);
            return Ok((array::rows(lines, request), Shape::Array));
        } else if is_row || !headings.take(&mut lines, &line, &text)? {
            lines.put_back(line);
            break text;
        }
    };
    let (heading, delimiter) = (headings.end(&mut lines)?, headings.delimiter);
    Ok(match heading {
        _ if first.trim_start().starts_with(OPENING) && !reading.picks_from_a_table() => {
            (array::rows(lines, request), Shape::Array)
        }
        Heading::Header(header) => {
            (csv::rows(lines, Some(header), delimiter, request)?, Shape::Table)
        }
        _ if reading.picks_from_a_table() => {
            (csv::rows(lines, None, delimiter, request)?, Shape::Table)
        }
        _ if first.trim_start().starts_with('@') => {
            let rows = without_stump(
                &name,
                list::rows(lines, request, ListKind::Verbatim),
                request.values,
            );
            (list::by_address(name, rows), Shape::Sequence)
        }
        Heading::Name => (list::rows(lines, request, ListKind::Column), Shape::Table),
        Heading::Titles => (list::rows(lines, request, ListKind::Free), Shape::List),
    })
}
