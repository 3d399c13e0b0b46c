//! An array, as a program's source has it or as a program prints it: C, Python, NumPy, MATLAB,
//! Rust or VHDL. Bare digits are decimal, and in C octal after a zero.

use super::cell::{Notation, Parser, Request, Row};
use super::comments::{Comments, Syntax};
use super::lines::Lines;
use super::token::{Commas, split, tokens};
use crate::words::number::Bare;
use anyhow::Result;
use std::collections::VecDeque;

const COMMENTS: Syntax =
    Syntax { anywhere: &["#", "//", "%"], between_values: &["--"], blocks: &[("/*", "*/")] };
const OPENING: [char; 3] = ['{', '[', '('];
const CLOSING: [char; 3] = ['}', ']', ')'];
/// The ends of the names of functions that make an array.
const MAKERS: [&str; 4] = ["array", "matrix", "tensor", "gf"];
/// What follows an array's values, as NumPy and galois print it and as `xxd -i` writes it.
const TRAILERS: [&str; 4] = ["dtype=", "shape=", "order=", "unsigned int "];
/// An inner array that is longer than any word is given out in pieces.
const MAX_IN_A_ROW: usize = 1024;

pub(super) struct Array {
    lines: Lines,
    comments: Comments,
    commas: Commas,
    request: Request,
    /// What bare digits mean. Until some have come, that is only what the language says.
    bare: Bare,
    is_settled: bool,
    /// It is MATLAB's source, in which `...` continues a line.
    may_continue: bool,
    /// A declaration has ended its line, and no value has come since.
    awaits_values: bool,
    /// The square brackets and braces that are open, and the parentheses.
    depths: [usize; 2],
    unfinished: Row,
    rows: VecDeque<Row>,
}

/// Where an array's opening bracket is in a line such as `const uint32_t words[4] = {` or
/// `np.array([`, and what bare digits mean in that language.
fn declaration(text: &str) -> Option<(usize, Bare)> {
    let opening = |values: &str| {
        let at = values.find(OPENING)?;
        let before = values[..at].trim().to_ascii_lowercase();
        let is_call =
            MAKERS.iter().any(|name| before.ends_with(name)) && values[at..].starts_with('(');
        Some((at, is_call, ["", "'", "&", "vec!"].contains(&&before[..])))
            .filter(|own| own.1 || own.2)
    };
    if let Some((at, true, _)) = opening(text).filter(|own| !text[..own.0].trim().contains(' ')) {
        return Some((at, Bare::Radix(10)));
    }
    let (name, values) =
        text.split_once('=').filter(|_| !text.trim_start().starts_with(OPENING))?;
    let bare = if name.trim_end().ends_with(']') { Bare::AsInC } else { Bare::Radix(10) };
    let at = if values.trim().is_empty() { values.len() } else { opening(values)?.0 };
    Some((name.len() + 1 + at, bare))
}

/// Whether a line declares an array.
pub(super) fn is_declared(text: &str) -> bool {
    declaration(text).is_some()
}

/// No language would take it, so whoever wrote it meant hex.
pub(super) fn is_bare_hex(token: &str, language: Bare) -> bool {
    let is_padded = token.len() > 1 && token.starts_with('0');
    let radix = match language {
        _ if !is_padded => 10,
        Bare::AsInC => 8,
        _ => 0,
    };
    let is_binary = token
        .strip_prefix("0b")
        .is_some_and(|bits| bits.len() > 4 && bits.bytes().all(|b| b"01".contains(&b)));
    token.bytes().all(|byte| byte.is_ascii_hexdigit())
        && !is_binary
        && token.chars().any(|digit| digit.to_digit(16) >= Some(radix))
}

impl Array {
    /// A list in brackets with no declaration is in hex if any of its first values is, or is a string.
    pub fn new(mut lines: Lines, request: Request) -> Result<Self> {
        let (mut comments, mut depth) = (Comments::new(&COMMENTS), 0);
        let is_hex = lines.find_ahead(0, |line| {
            let text = comments.strip(line).map_or(String::new(), |stripped| stripped.text);
            if is_declared(&text) {
                return Some(false);
            }
            depth = (depth + text.matches(OPENING).count())
                .saturating_sub(text.matches(CLOSING).count());
            let is_hex = text.contains('"')
                || tokens(&text).any(|token| is_bare_hex(token, Bare::Radix(10)));
            (is_hex || depth == 0).then_some(is_hex)
        })?;
        let array = Self::of_rows(lines, request);
        Ok(if is_hex == Some(true) {
            array
        } else {
            Self { bare: Bare::Radix(10), is_settled: false, ..array }
        })
    }

    /// Rows that need stand in no brackets, with no radix of their own.
    pub fn of_rows(lines: Lines, request: Request) -> Self {
        Self {
            lines,
            comments: Comments::new(&COMMENTS),
            commas: Commas::default(),
            request,
            bare: Bare::Unstated,
            is_settled: true,
            may_continue: false,
            awaits_values: false,
            depths: [0; 2],
            unfinished: Row::default(),
            rows: VecDeque::new(),
        }
    }

    fn line(&mut self, number: u64, text: &str) -> Result<(), String> {
        let end = TRAILERS.iter().filter_map(|start| text.find(start)).filter(|&at| {
            !is_declared(text) || declaration(text).is_some_and(|(opening, _)| opening < at)
        });
        let (mut values, trailer) = text.split_at(end.min().unwrap_or(text.len()));
        self.awaits_values &= values.trim().is_empty();
        if let Some((opening, bare)) = declaration(values) {
            self.awaits_values = opening == values.len();
            self.may_continue = values[opening..].starts_with('[');
            self.bare = if self.is_settled { self.bare } else { bare };
            values = &values[opening..];
        }
        let (values, goes_on) = match values.trim_end().strip_suffix("...") {
            Some(values) if self.may_continue => (values, true),
            _ => (values, false),
        };
        if tokens(values).any(|token| token == "...") {
            return Err("values are left out here; print them all, as with np.set_printoptions(threshold=sys.maxsize)".into());
        }
        if !self.is_settled && tokens(values).any(|token| !token.contains(['x', 'X', '\''])) {
            let is_hex = tokens(values).any(|token| is_bare_hex(token, self.bare));
            (self.bare, self.is_settled) = (if is_hex { Bare::Unstated } else { self.bare }, true);
        }
        self.values(number, values)?;
        trailer.chars().for_each(|bracket| self.count(bracket));
        // NumPy wraps the rows of a matrix.
        if !goes_on && self.depths[0] < 2 || self.unfinished.cells.len() > MAX_IN_A_ROW {
            self.end_row(false);
        }
        Ok(())
    }

    fn values(&mut self, number: u64, text: &str) -> Result<(), String> {
        let has_decimal_commas = self.request.reading.soft.decimal_comma;
        // In MATLAB a semicolon ends a row. Elsewhere it stands between two values.
        let is_matlab =
            !has_decimal_commas && text.split(';').all(|part| tokens(part).count() != 1);
        let is_mark =
            |c: char| OPENING.contains(&c) || CLOSING.contains(&c) || c == ';' && is_matlab;
        for piece in text.split_inclusive(is_mark) {
            if self.depths != [0; 2] {
                self.commas.check(piece)?;
            }
            let mark = piece.chars().next_back().filter(|&last| is_mark(last)).unwrap_or(' ');
            let values =
                split(piece.trim_end_matches(is_mark), self.request.values, has_decimal_commas)?;
            self.unfinished
                .cells
                .extend(Row::of(values, number, Notation::implied(self.bare)).cells);
            self.count(mark);
            if mark == ';' || CLOSING.contains(&mark) {
                self.end_row(mark != ';');
            }
        }
        Ok(())
    }

    fn count(&mut self, bracket: char) {
        let depth = &mut self.depths[usize::from(matches!(bracket, '(' | ')'))];
        *depth = (*depth + usize::from(OPENING.contains(&bracket)))
            .saturating_sub(CLOSING.contains(&bracket).into());
    }

    fn end_row(&mut self, is_closed: bool) {
        let row = Row { is_closed, ..std::mem::take(&mut self.unfinished) };
        self.rows.extend((!row.cells.is_empty()).then_some(row));
    }
}

impl Parser for Array {
    fn row(&mut self) -> Result<Option<Row>> {
        while self.rows.is_empty() {
            let line = self.comments.next_line(&mut self.lines)?;
            for (number, text) in line.iter() {
                self.line(*number, text).map_err(|cause| self.lines.error_at(*number, cause))?;
            }
            // The last value of an array that is cut short may be only the start of one.
            if (self.awaits_values || self.depths != [0; 2]) && self.lines.peek(0)?.is_none() {
                return Err(self
                    .lines
                    .error("the array has no closing bracket; it is cut short, so save it again"));
            } else if line.is_none() {
                self.end_row(false);
                break;
            }
        }
        Ok(self.rows.pop_front())
    }
}
