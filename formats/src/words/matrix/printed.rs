//! Parses a matrix as a program prints it. TeX, GAP, Magma and Sage each have a notation of their
//! own. The other forms are lists and arrays, which the parsers of word files read.

use super::rows::{MAX_CELLS, Matrix};
use crate::error::{Error, Place, Result};
use crate::words::reading::{Header, Reading};
use crate::words::source::Source;
use crate::words::text::{Line, Lines, Notation, Request, Row, Text, Values, tokens};
use std::io::Cursor;

/// The prompts of interactive programs. A line that begins with one holds a command, not a row.
const PROMPTS: [&str; 6] = [">", "sage:", "gap>", "octave:", "julia>", "In ["];
/// The ends of the names of TeX's environments that hold a matrix.
const ENVIRONMENTS: [&str; 3] = ["matrix}", "matrix*}", "array}"];

/// Reads all lines. Those that begin with a prompt are left empty.
pub(super) fn lines(source: Source) -> Result<Vec<Line>> {
    let mut lines = Lines::new(source, false)?;
    let without_prompt = |Line { number, text }: Line| match text.trim_start() {
        start if PROMPTS.iter().any(|prompt| start.starts_with(prompt)) => {
            Line { number, text: String::new() }
        }
        start if start.starts_with("Out[") => {
            Line { number, text: start.split_once(':').map_or("", |(_, output)| output).into() }
        }
        _ => Line { number, text },
    };
    std::iter::from_fn(|| lines.next().transpose()).map(|line| line.map(without_prompt)).collect()
}

pub(super) fn parse(name: &str, lines: Vec<Line>) -> Result<Matrix> {
    let is_called_h = lines.iter().any(|line| {
        let start = line.text.trim_start_matches([' ', '$']);
        start.strip_prefix('H').is_some_and(|rest| rest.trim_start().starts_with(['=', ':']))
    });
    let has = |mark: &dyn Fn(&str) -> bool| lines.iter().any(|line| mark(&line.text));
    let rows = if has(&|text| {
        text.contains("\\begin{") || text.contains('&') && text.trim_end().ends_with("\\\\")
    }) {
        tex(name, &lines)?
    } else if has(&|text| text.contains("Z(2)") || is_gap_display(text)) {
        cells(name, &lines, gap)?
    } else {
        cells(name, &lines, |text| sage(without_magma_title(text)))?
    };
    Ok(Matrix { is_called_h, ..Matrix::of_cells(name, rows)? })
}

/// Translates each line, and returns the rows that the parsers of word files find in the result.
fn cells(name: &str, lines: &[Line], translate: fn(&str) -> String) -> Result<Vec<Row>> {
    let text = String::from_iter(lines.iter().map(|line| translate(&line.text) + "\n"));
    // A row with a slip in it must not be taken for a title.
    let reading = Reading { header: Some(Header::No), ..Reading::default() };
    let request = Request { values: Values::Matrix, reading, warnings: Default::default() };
    let (mut text, mut rows, mut count) =
        (Text::open(Source::new(name, Cursor::new(text)), request)?, Vec::new(), 0);
    while let Some(row) = text.row()? {
        count += row.cells.len();
        if count > MAX_CELLS {
            let cause = "this is more than a matrix of 128 rows of 128 bits; give the matrix alone";
            return Err(text.error(&row.cells[0], cause));
        }
        rows.push(row);
    }
    Ok(rows)
}

/// Returns whether a line is from GAP's `Display`, which writes a dot for a zero.
fn is_gap_display(text: &str) -> bool {
    tokens(text).any(|token| token == ".") && tokens(text).all(|token| token == "." || token == "1")
}

/// Translates a line of GAP's `Display`, or of its `Print`, which writes field elements in full.
fn gap(text: &str) -> String {
    match is_gap_display(text) {
        true => text.replace('.', "0"),
        false => text
            .replace(":=", "=")
            .replace("0*Z(2)", "0")
            .replace("Z(2)^0", "1")
            .replace("Z(2)", "1"),
    }
}

/// Drops the two lines that Magma prints above the rows: the parameters, and `Generator matrix:`.
fn without_magma_title(text: &str) -> &str {
    let is_title = text.contains("Code over GF(2)") || text.trim() == "Generator matrix:";
    if is_title { "" } else { text }
}

/// Translates a line of Sage, which names the field first and draws rules between a matrix's parts.
fn sage(text: &str) -> String {
    let is_rule = text.contains("[-") && text.chars().all(|c| " [-+]".contains(c));
    if is_rule { String::new() } else { text.replacen("(GF(2),", "(", 1).replace('|', " ") }
}

/// Parses TeX, where `&` stands between entries and `\\` between rows, wherever the lines end.
fn tex(name: &str, lines: &[Line]) -> Result<Vec<Row>> {
    // This finds the start and the end of a `\begin{…}` or an `\end{…}` of a matrix.
    let edge = |text: &str, command: &str| {
        let starts = text.match_indices(command).map(|(at, _)| (at, at + command.len()));
        let with_name =
            |(at, inner): (usize, usize)| Some((at, inner + text[inner..].find('}')? + 1));
        starts
            .filter_map(with_name)
            .find(|&(_, end)| ENVIRONMENTS.iter().any(|ending| text[..end].ends_with(ending)))
    };
    let is_bare = lines.iter().all(|line| !line.text.contains("\\begin{"));
    let (mut rows, mut is_inside) = (vec![Row::default()], is_bare);
    for Line { number, text } in lines {
        let mut text = text.split('%').next().unwrap_or("");
        if let Some((_, end)) = edge(text, "\\begin{").filter(|_| !is_inside) {
            if rows.iter().any(|row| !row.cells.is_empty()) {
                let cause = "this is a second matrix; give one alone";
                return Err(Error::at(name, Place::Line(*number), cause));
            }
            // The alignment of an array's columns, such as {ccc|c} or {*{7}c}, is not an entry.
            let rest = &text[end..];
            let is_aligned = rest.starts_with(['{', '[']);
            let first_cell = rest.split(['&', '\\']).next().unwrap_or("");
            (text, is_inside) = (
                first_cell
                    .rfind(['}', ']'])
                    .filter(|_| is_aligned)
                    .map_or(rest, |at| &rest[at + 1..]),
                true,
            );
        }
        let end = edge(text, "\\end{");
        let inside =
            if is_inside { &text[..end.map_or(text.len(), |(start, _)| start)] } else { "" };
        is_inside &= end.is_none();
        for (index, part) in
            inside.replace("\\hline", "").replace('&', " ").split("\\\\").enumerate()
        {
            rows.extend((index > 0).then(Row::default));
            // A row may end in a distance, as in \\[2pt].
            let part = part
                .strip_prefix('[')
                .and_then(|rest| rest.split_once(']'))
                .map_or(part, |(_, rest)| rest);
            let cells = Row::of(tokens(part), *number, Notation::default()).cells;
            rows.last_mut().expect("there is a first row").cells.extend(cells);
        }
    }
    if is_inside && !is_bare {
        let cause = "has no \\end for its matrix; it is cut short, so save it again";
        return Err(Error::at_end(name, cause));
    }
    rows.retain(|row| !row.cells.is_empty());
    Ok(rows)
}
