//! Tables with a header: CSV with any delimiter, or columns between spaces.

use super::comments::is_spreadsheet_error;
use super::lines::Lines;
use super::token::{Values, tokens};
use crate::words::spelling::{excerpt, quoted};
use anyhow::Result;
use csv_core::{ReadRecordResult, ReaderBuilder};
use std::fmt;

/// A quoted cell may hold line breaks, but an unclosed quote must not swallow the file.
const MOST_ROW_BYTES: usize = 1 << 14;

/// What columns are called that only count the rows.
const INDEX_NAMES: [&str; 14] = [
    "",
    "#",
    "index",
    "idx",
    "i",
    "n",
    "no",
    "nr",
    "row",
    "id",
    "sample",
    "time",
    "frame",
    "unnamed: 0",
];

/// Splits rows into cells.
pub(super) struct Splitter(Option<csv_core::Reader>);

impl Splitter {
    /// With the delimiter given, or else the strongest one in `line`, or else at spaces.
    pub fn new(given: Option<u8>, line: &str) -> Self {
        let unquoted = || line.split('"').step_by(2).flat_map(str::bytes);
        let found =
            || (*b"\t;,|").into_iter().find(|&delimiter| unquoted().any(|byte| byte == delimiter));
        Self(
            given.or_else(found).map(|delimiter| ReaderBuilder::new().delimiter(delimiter).build()),
        )
    }

    /// `None` if a quoted cell goes on in the next line.
    pub fn split(&mut self, line: &str) -> Option<Vec<String>> {
        let Some(reader) = &mut self.0 else {
            return Some(
                line.split_whitespace().map(|cell| cell.trim_matches('"').to_owned()).collect(),
            );
        };
        let input = [line.as_bytes(), b"\r"].concat();
        let (mut bytes, mut ends) = (vec![0; input.len()], vec![0; input.len()]);
        reader.reset();
        let (result, _, _, count) = reader.read_record(&input, &mut bytes, &mut ends);
        let starts = [0].into_iter().chain(ends.iter().copied());
        let cell = |(start, &end)| String::from_utf8_lossy(&bytes[start..end]).trim().to_owned();
        (result == ReadRecordResult::Record || line.is_empty())
            .then(|| starts.zip(&ends[..count]).map(cell).collect())
    }
}

/// A table has several columns that could hold the words.
#[derive(Debug)]
pub struct WhichColumn {
    pub names: Vec<String>,
    message: String,
}

impl fmt::Display for WhichColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for WhichColumn {}

/// Without the range of bits, as in `rx_word[23:0]`.
fn short_name(name: &str) -> &str {
    name.split_once('[')
        .filter(|(_, range)| range.contains(':'))
        .map_or(name, |(name, _)| name.trim_end())
}

/// The column that `--column` names: in full, without its range, or without its hierarchy.
pub(super) fn find_column(header: &[String], wanted: &str) -> Option<usize> {
    let spellings: [fn(&str) -> &str; 3] = [
        |name| name,
        short_name,
        |name| short_name(name).rsplit(['/', '.']).next().unwrap_or(name),
    ];
    let only = |matches: Vec<usize>| if let [index] = matches[..] { Some(index) } else { None };
    let exact = header.iter().position(|name| name == wanted);
    exact.or_else(|| {
        spellings.into_iter().find_map(|spelling| {
            only(
                (0..header.len())
                    .filter(|&i| spelling(&header[i]).eq_ignore_ascii_case(wanted))
                    .collect(),
            )
        })
    })
}

/// The columns that hold the words, when the user has named none.
pub(super) fn choose_columns(
    header: &[String],
    first_row: &[String],
    values: Values,
    lines: &Lines,
) -> Result<Vec<usize>> {
    let named = (0..header.len()).filter(|&i| !header[i].is_empty());
    let is_data = |&i: &usize| !INDEX_NAMES.contains(&&header[i].to_lowercase()[..]);
    let (named, data): (Vec<usize>, Vec<usize>) =
        (named.clone().collect(), named.filter(is_data).collect());
    if let Some(fitting) =
        [&named, &data].into_iter().find(|columns| [1, values.in_a_row()].contains(&columns.len()))
    {
        return Ok(fitting.clone());
    }
    let name = |&i: &usize| {
        let short = short_name(&header[i]);
        if find_column(header, short) == Some(i) { short } else { &header[i] }.to_owned()
    };
    let looks_right = |&&i: &&usize| {
        let range = header[i].strip_suffix(":0]").and_then(|name| name.rsplit_once('['));
        let digits = range.and_then(|(_, top)| top.parse::<usize>().ok()).map(|top| top / 4 + 1);
        digits.map(Values::Words) == Some(values)
            || first_row.get(i).is_some_and(|cell| values.is_sure(cell))
    };
    let likeliest = data.iter().rfind(looks_right).or(data.last()).or(named.last());
    let names: Vec<String> = named.iter().map(name).collect();
    let listed: Vec<String> = names.iter().take(8).map(|name| excerpt(name)).collect();
    let also = match values {
        Values::Bits(n) | Values::Soft(n) => {
            format!("a word of this code has {n} values, so check --code, or ")
        }
        Values::Words(_) if names.len() >= 7 => {
            "for a bit or a soft value in each, pass --input-format bits or --soft; else ".into()
        }
        _ => String::new(),
    };
    let example = likeliest
        .map(name)
        .filter(|name| !name.contains(char::is_control))
        .unwrap_or("NAME".into());
    let message = lines.error(format_args!(
        "this table has {} columns ({}{}); {also}choose one, as with --column {}",
        names.len(),
        listed.join(", "),
        if names.len() > listed.len() { ", ..." } else { "" },
        quoted(&example)
    ));
    Err(WhichColumn { names, message: message.to_string() }.into())
}

pub(super) struct Table {
    splitter: Splitter,
    columns: Vec<usize>,
    /// From the row of radixes in a logic analyser's export.
    pub radix: Option<u32>,
    /// Whether a comma in a cell is part of one value.
    has_decimal_commas: bool,
    /// The start of a row whose quote is still open.
    unfinished: String,
}

impl Table {
    pub fn new(splitter: Splitter, columns: Vec<usize>, has_decimal_commas: bool) -> Self {
        Self { splitter, columns, radix: None, has_decimal_commas, unfinished: String::new() }
    }

    pub fn is_radix_row(line: &str) -> bool {
        line.contains("Radix")
            && line.split(|c: char| !c.is_alphabetic()).any(|word| radix(word).is_ok())
    }

    pub fn has_ended(&self) -> bool {
        self.unfinished.is_empty()
    }

    /// The chosen cells of a row, with spaces between them.
    pub fn cells(&mut self, line: &str) -> Result<String, String> {
        let start = line.trim_start();
        if self.has_ended()
            && (start.starts_with('#') && !is_spreadsheet_error(start) || start.starts_with("//"))
        {
            return Ok(String::new());
        }
        self.unfinished += line;
        let Some(row) = self.splitter.split(&self.unfinished) else {
            self.unfinished.push(' ');
            let is_too_long = self.unfinished.len() > MOST_ROW_BYTES;
            return if is_too_long {
                Err("a quote above is never closed; close it".into())
            } else {
                Ok(String::new())
            };
        };
        self.unfinished.clear();
        if row.iter().all(|cell| tokens(cell).all(|token| token == "\u{1a}")) {
            return Ok(String::new());
        }
        let cell = |&index: &usize| match row.get(index).filter(|cell| !cell.is_empty()) {
            None => Err(format!(
                "column {} is empty in this row; put a value there, or remove the row",
                index + 1
            )),
            Some(cell)
                if cell.contains(',')
                    && !self.has_decimal_commas
                    && !cell.starts_with(['[', '(']) =>
            {
                Err(format!(
                    "the cell {} holds a comma; remove it, or for soft values pass --decimal-comma",
                    excerpt(cell)
                ))
            }
            Some(cell) => Ok(&cell[..]),
        };
        let cells = self.columns.iter().map(cell).collect::<Result<Vec<_>, _>>()?;
        if Self::is_radix_row(line) {
            self.radix = Some(radix(cells[0].rsplit(' ').next().unwrap_or(""))?);
            return Ok(String::new());
        }
        Ok(cells.join(" "))
    }
}

fn radix(name: &str) -> Result<u32, String> {
    match &name.to_ascii_uppercase()[..] {
        "BINARY" | "BIN" => Ok(2),
        "OCTAL" | "OCT" => Ok(8),
        "UNSIGNED" | "SIGNED" => Ok(10),
        "HEX" => Ok(16),
        _ => Err(format!(
            "{} is no radix that holds numbers; export the column as HEX",
            excerpt(name)
        )),
    }
}
