//! Parses an array as a program's source has it, or as a program prints it: C, Python, NumPy,
//! MATLAB, Rust or VHDL. Bare digits are decimal, and in C octal after a zero.

use super::cell::{Notation, Parser, Request, Row};
use super::comments::{CommentSyntax, Comments};
use super::lines::Lines;
use super::token::{Commas, split, tokens};
use crate::error::{Cause, Result};
use crate::words::number::BareDigits;
use std::collections::VecDeque;

const COMMENTS: CommentSyntax =
    CommentSyntax { anywhere: &["#", "//", "%"], between_values: &["--"], blocks: &[("/*", "*/")] };
const OPENING: [char; 3] = ['{', '[', '('];
const CLOSING: [char; 3] = ['}', ']', ')'];
/// The ends of the names of functions that make an array.
const CONSTRUCTORS: [&str; 4] = ["array", "matrix", "tensor", "gf"];
/// What follows an array's values, as NumPy and galois print it and as `xxd -i` writes it.
const TRAILERS: [&str; 4] = ["dtype=", "shape=", "order=", "unsigned int "];
/// An inner array that is longer than any word is given out in pieces.
const MAX_ROW_CELLS: usize = 1024;

pub(super) struct ArrayParser {
    lines: Lines,
    comments: Comments,
    commas: Commas,
    request: Request,
    /// What bare digits mean. It is the language's default until the first ones have settled it.
    bare: BareDigits,
    is_settled: bool,
    /// Whether this may be MATLAB's source, in which `...` continues a line.
    may_continue: bool,
    /// Whether a declaration has ended its line, and no value has come since.
    awaits_values: bool,
    /// The number of square brackets and braces that are open.
    open_brackets: usize,
    open_parentheses: usize,
    unfinished: Row,
    rows: VecDeque<Row>,
}

/// Finds the opening bracket in a line such as `const uint32_t words[4] = {` or `np.array([`.
/// Returns its position, and what bare digits mean in that language.
fn declaration(text: &str) -> Option<(usize, BareDigits)> {
    // This gives the position of the first bracket if it opens an array, and whether it is a call.
    let opening = |values: &str| {
        let at = values.find(OPENING)?;
        let before = values[..at].trim().to_ascii_lowercase();
        let is_call =
            CONSTRUCTORS.iter().any(|name| before.ends_with(name)) && values[at..].starts_with('(');
        let is_literal = ["", "'", "&", "vec!"].contains(&&before[..]);
        (is_call || is_literal).then_some((at, is_call))
    };
    if let Some((at, true)) = opening(text).filter(|&(at, _)| !text[..at].trim().contains(' ')) {
        return Some((at, BareDigits::Radix(10)));
    }
    let (name, values) =
        text.split_once('=').filter(|_| !text.trim_start().starts_with(OPENING))?;
    let bare =
        if name.trim_end().ends_with(']') { BareDigits::AsInC } else { BareDigits::Radix(10) };
    let at = if values.trim().is_empty() { values.len() } else { opening(values)?.0 };
    Some((name.len() + 1 + at, bare))
}

/// Returns whether a line declares an array.
pub(super) fn is_declared(text: &str) -> bool {
    declaration(text).is_some()
}

/// Returns whether a token is hex digits that the language would not take, so that its writer must
/// have meant hex.
pub(super) fn is_bare_hex(token: &str, language: BareDigits) -> bool {
    let is_padded = token.len() > 1 && token.starts_with('0');
    let radix = match language {
        _ if !is_padded => 10,
        BareDigits::AsInC => 8,
        _ => 0,
    };
    let is_binary = token
        .strip_prefix("0b")
        .is_some_and(|bits| bits.len() > 4 && bits.bytes().all(|b| b"01".contains(&b)));
    token.bytes().all(|byte| byte.is_ascii_hexdigit())
        && !is_binary
        && token.chars().any(|digit| digit.to_digit(16) >= Some(radix))
}

impl ArrayParser {
    /// Makes a parser. A list in brackets with no declaration is in hex if any of its first values
    /// is bare hex or a string.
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
                || tokens(&text).any(|token| is_bare_hex(token, BareDigits::Radix(10)));
            (is_hex || depth == 0).then_some(is_hex)
        })?;
        let array = Self::of_rows(lines, request);
        Ok(if is_hex == Some(true) {
            array
        } else {
            Self { bare: BareDigits::Radix(10), is_settled: false, ..array }
        })
    }

    /// Makes a parser of rows that need no brackets, and have no radix of their own.
    pub fn of_rows(lines: Lines, request: Request) -> Self {
        Self {
            lines,
            comments: Comments::new(&COMMENTS),
            commas: Commas::default(),
            request,
            bare: BareDigits::Unstated,
            is_settled: true,
            may_continue: false,
            awaits_values: false,
            open_brackets: 0,
            open_parentheses: 0,
            unfinished: Row::default(),
            rows: VecDeque::new(),
        }
    }

    fn line(&mut self, number: u64, text: &str) -> Result<(), Cause> {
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
            (self.bare, self.is_settled) =
                (if is_hex { BareDigits::Unstated } else { self.bare }, true);
        }
        self.values(number, values)?;
        trailer.chars().for_each(|bracket| self.count_bracket(bracket));
        // NumPy wraps the rows of a matrix.
        if !goes_on && self.open_brackets < 2 || self.unfinished.cells.len() > MAX_ROW_CELLS {
            self.end_row(false);
        }
        Ok(())
    }

    fn values(&mut self, number: u64, text: &str) -> Result<(), Cause> {
        let has_decimal_commas = self.request.reading.soft.decimal_comma;
        // In MATLAB a semicolon ends a row. Elsewhere it stands between two values.
        let is_matlab =
            !has_decimal_commas && text.split(';').all(|part| tokens(part).count() != 1);
        let is_mark =
            |c: char| OPENING.contains(&c) || CLOSING.contains(&c) || c == ';' && is_matlab;
        for piece in text.split_inclusive(is_mark) {
            if self.is_in_brackets() {
                self.commas.check(piece)?;
            }
            let mark = piece.chars().next_back().filter(|&last| is_mark(last)).unwrap_or(' ');
            let values =
                split(piece.trim_end_matches(is_mark), self.request.values, has_decimal_commas)?;
            self.unfinished
                .cells
                .extend(Row::of(values, number, Notation::implied(self.bare)).cells);
            self.count_bracket(mark);
            if mark == ';' || CLOSING.contains(&mark) {
                self.end_row(mark != ';');
            }
        }
        Ok(())
    }

    fn is_in_brackets(&self) -> bool {
        self.open_brackets + self.open_parentheses > 0
    }

    /// Counts a character if it opens or closes a bracket.
    fn count_bracket(&mut self, bracket: char) {
        let depth = match bracket {
            '(' | ')' => &mut self.open_parentheses,
            _ => &mut self.open_brackets,
        };
        *depth = (*depth + usize::from(OPENING.contains(&bracket)))
            .saturating_sub(CLOSING.contains(&bracket).into());
    }

    fn end_row(&mut self, is_closed: bool) {
        let row = Row { is_closed, ..std::mem::take(&mut self.unfinished) };
        self.rows.extend((!row.cells.is_empty()).then_some(row));
    }
}

impl Parser for ArrayParser {
    fn row(&mut self) -> Result<Option<Row>> {
        while self.rows.is_empty() {
            let line = self.comments.next_line(&mut self.lines)?;
            for (number, text) in line.iter() {
                self.line(*number, text).map_err(|cause| self.lines.error_at(*number, cause))?;
            }
            // The last value of an array that is cut short may be only the start of one.
            if (self.awaits_values || self.is_in_brackets()) && self.lines.peek(0)?.is_none() {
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
