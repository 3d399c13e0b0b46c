//! A generator matrix as text: rows in hex, or as zeros and ones.

use super::contents::Contents;
use super::number::{self, Bare};
use super::reading::{Header, Reading};
use super::source::Source;
use super::spelling::excerpt;
use super::text::{Text, Values, tokens};
use anyhow::{Result, anyhow, ensure};
use qrfec_codec::{Code, Error, Word};
use std::io::Cursor;
use std::path::Path;

/// More than any matrix of 64 rows and 128 columns takes.
const MOST_TOKENS: usize = 2 * 64 * 128;

struct Row {
    line: u64,
    value: Word,
    /// How many digits it was written with.
    length: usize,
}

/// `argument` is a file, or else the rows themselves.
pub fn read_matrix(argument: &Path) -> Result<Code> {
    let is_rows = |text: &&str| {
        text.contains(|c: char| c.is_ascii_digit())
            && text
                .chars()
                .all(|c| c.is_ascii_hexdigit() || c.is_whitespace() || "xX_,;()[]{}".contains(c))
    };
    let source = match argument.to_str().filter(is_rows) {
        Some(rows) if !argument.exists() => Source::new("--matrix", Cursor::new(rows.to_owned())),
        _ => Source::open(Some(argument))?,
    };
    // A row with a slip in it must not be taken for a title.
    let reading = Reading { header: Some(Header::No), ..Reading::default() };
    let mut text = Text::open(source, &reading, Values::Words(1))?;
    let (mut lines, mut count) = (Vec::new(), 0);
    while !text.line().is_empty() {
        count += tokens(text.line()).count();
        ensure!(
            count <= MOST_TOKENS,
            text.error(
                "this is more than a matrix of 64 rows of 128 bits; give the generator matrix alone"
            )
        );
        lines.push((text.line_number(), text.line().to_owned()));
        text.advance()?;
    }
    let is_bits = |token: &str| {
        number::bit(token).is_some()
            || token.trim_start_matches("0b").bytes().all(|digit| b"01_".contains(&digit))
    };
    let looks_binary =
        |line: &&(u64, String)| tokens(&line.1).all(is_bits) && line.1.trim().len() > 2;
    let is_binary = 2 * lines.iter().filter(looks_binary).count() > lines.len();
    let rows = if is_binary { binary_rows(&text, &lines) } else { hex_rows(&text, &lines) }?;
    code_of(&text, &rows, is_binary)
}

fn hex_rows(text: &Text, lines: &[(u64, String)]) -> Result<Vec<Row>> {
    let all =
        lines.iter().flat_map(|(line, values)| tokens(values).map(move |token| (*line, token)));
    let bare = text.bare().unwrap_or(Bare::Radix(16));
    let row = |(line, token): (u64, &str)| {
        let value = number::parse(token, Contents::words_of(128), bare);
        let value = value.map_err(|_| {
            text.error_at(
                line,
                format_args!(
                    "{} is no row; write it in hex, or as up to 128 zeros and ones",
                    excerpt(token)
                ),
            )
        })?;
        Ok(Row { line, value, length: token.len() })
    };
    all.map(row).collect()
}

/// Rows end with their lines or their brackets. On a single line, each run of bits is a row.
fn binary_rows(text: &Text, lines: &[(u64, String)]) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (line, values) in lines {
        let is_matlab = values.split(';').all(|part| tokens(part).count() != 1);
        let ends_row = |c: char| "])}".contains(c) || c == ';' && is_matlab;
        let are_runs = tokens(values).all(|token| number::bit(token).is_none());
        let parts: Vec<&str> = if are_runs && (lines.len() == 1 || values.contains("0b")) {
            tokens(values).collect()
        } else {
            values.split(ends_row).collect()
        };
        for part in parts {
            let spell = |token: &str| {
                number::bit(token).map_or_else(
                    || token.trim_start_matches("0b").replace('_', ""),
                    |bit| bit.to_string(),
                )
            };
            let bits: String = tokens(part).map(spell).collect();
            match Word::from_str_radix(&bits, 2) {
                _ if bits.is_empty() => {}
                Ok(value) if bits.len() <= 128 && !bits.starts_with('+') => {
                    rows.push(Row { line: *line, value, length: bits.len() })
                }
                _ => {
                    return Err(text.error_at(
                        *line,
                        format_args!(
                            "{} is no row of up to 128 zeros and ones; correct it",
                            excerpt(part.trim())
                        ),
                    ));
                }
            }
        }
    }
    Ok(rows)
}

fn code_of(text: &Text, rows: &[Row], is_binary: bool) -> Result<Code> {
    let usual = |row: &&Row| rows.iter().filter(|other| other.length == row.length).count();
    let length = rows.iter().rev().max_by_key(usual).map_or(0, |row| row.length);
    let ragged = rows.iter().position(|row| row.length != length).map(|index| {
        let (Row { line, length: found, .. }, unit) = (&rows[index], if is_binary { "bits" } else { "digits" });
        text.error_at(*line, format_args!("row {} has {found} {unit} where the others have {length}; make them all the same length", index + 1))
    });
    let values: Vec<Word> = rows.iter().map(|row| row.value).collect();
    let highest = values.iter().max().map_or(0, |row| Word::BITS - row.leading_zeros()) as usize;
    // Hex rows may go without their leading zeros, as long as they make one of our codes.
    match (Code::from_matrix(if is_binary { length } else { highest.max(1) }, &values), ragged) {
        (_, Some(ragged)) if is_binary => Err(ragged),
        (Ok(code), _) => Ok(code),
        (Err(error @ Error::DependentRow { row }), _) => Err(text.error_at(rows[row].line, error)),
        (Err(error), Some(ragged)) => Err(anyhow!("{ragged}. With leading zeros, {error}")),
        (Err(error), None) => Err(anyhow!("{}: {error}", text.name())),
    }
}
