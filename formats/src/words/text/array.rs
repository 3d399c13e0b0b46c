//! Parses an array as a program's source has it, or as a program prints it: C, Python, NumPy,
//! MATLAB, Rust or VHDL. Bare digits are decimal, and in C octal after a zero.

use super::cell::{Cell, Notation, Row};
use super::comments::{CommentSyntax, Comments};
use super::lines::{Line, Lines};
use super::token::Request;
use crate::error::{Cause, Place};
use crate::words::feed::{Feed, feed};
use crate::words::number::{BareDigits, is_bare_hex};
use regex::regex;
use std::collections::VecDeque;

const COMMENTS: CommentSyntax = &[("#", ""), ("//", ""), ("%", ""), ("--", ""), ("/*", "*/")];
pub(super) const OPENING: [char; 3] = ['{', '[', '('];
pub(super) const CLOSING: [char; 3] = ['}', ']', ')'];
/// An inner array that is longer than any word is given out in pieces.
const MAX_ROW_CELLS: usize = 1024;
const MAX_DEPTH: usize = 32;

#[derive(Default)]
struct Array {
    /// What stands before the first array's bracket, and whether that is C.
    declared: Option<String>,
    is_c: bool,
    /// What bare digits mean, once the first have come.
    bare: Option<BareDigits>,
    /// The brackets that are open.
    open: Vec<char>,
    /// The last marks, with `v` for a value, `n` for one that ends its line, and `=` for a declaration.
    recent: [char; 4],
    /// Whether commas stand between values, or only spaces.
    has_commas: Option<bool>,
    unfinished: Row,
    rows: VecDeque<Row>,
}

/// Splits a line such as `const uint32_t words[4] = {` or `np.array([` before its opening bracket,
/// which may be yet to come.
pub(super) fn declaration(text: &str) -> Option<(&str, &str)> {
    text.contains(['=', '(']).then_some(())?;
    let pattern = regex!(
        r"^\s*(?:[^\[({\s].*?=\s*(?:'|&|vec!)?\s*([\[({]|$)|(?:[^\[({\s].*?=\s*)?[[:word:].]*(?i:array|matrix|tensor|gf)(\())"
    );
    let opening = pattern.captures(text)?.iter().skip(1).flatten().next()?;
    Some(text.split_at(opening.start()))
}

pub(super) fn rows(mut lines: Lines, request: &Request) -> Feed<Row> {
    let (mut comments, mut array, request) =
        (Comments::new(COMMENTS), Array::default(), request.clone());
    feed(move || {
        while array.rows.is_empty()
            && let Some((text, line)) = comments.next_line(&mut lines)?
        {
            array.line(&line, &text, &request).map_err(|cause| lines.error(line.number, cause))?;
            // The last value of an array that is cut short may be only the start of one.
            if (!array.open.is_empty() || array.recent[3] == '=') && lines.peek()?.is_none() {
                return Err(lines.lacks("the array has no closing bracket"));
            }
        }
        Ok(array.rows.pop_front())
    })
}

impl Array {
    fn line(&mut self, line: &Line, mut text: &str, request: &Request) -> Result<(), Cause> {
        if self.open.first() == Some(&'{') && line.text.trim_start().starts_with('#') {
            return Err(
                "the preprocessor changes this array; run it first, or remove the line".into()
            );
        } else if self.open.is_empty()
            && let Some((name, values)) = declaration(text)
        {
            self.is_c = regex!(r"^[^:=]*\] *=").is_match(name);
            // A loop may print one variable again and again.
            let is_other =
                self.declared.replace(name.into()).is_some_and(|first| self.is_c || first != name);
            if is_other && !request.reading.as_is {
                return Err(
                    "this is a second array; save the words alone, or to read all pass --as-is"
                        .into(),
                );
            }
            (self.recent[3], text) = ('=', values);
        } else if self.open.is_empty()
            && regex!(r"^ *[[:word:]]+ [^=]+=[^,{\[]+; *$").is_match(text)
        {
            // This declares one number, such as the array's length.
            return Ok(());
        }
        // NumPy and galois print the type of an array behind its values.
        let text = &regex!(r"(dtype|order)=[[:word:]]+,?|shape=\(.*?\),?").replace_all(text, "");
        let is_matlab =
            !self.is_c && self.declared.as_ref().is_some_and(|name| name.trim_end().ends_with('='));
        let continued = text.trim_end().strip_suffix("...").filter(|_| is_matlab);
        let comma = if request.reading.soft.decimal_comma { ';' } else { ',' };
        let is_mark = |mark: char| {
            OPENING.contains(&mark) || CLOSING.contains(&mark) || mark == ';' || mark == comma
        };
        for piece in continued.unwrap_or(text).split_inclusive(is_mark) {
            let values = piece.strip_suffix(is_mark).unwrap_or(piece);
            for token in values.split_whitespace() {
                self.value(token.trim_end_matches(','), line.number, request.values.hex_digits())?;
            }
            piece[values.len()..]
                .chars()
                .try_for_each(|mark| self.mark(if mark == comma { ',' } else { mark }))?;
        }
        // NumPy wraps the rows of a matrix, and MATLAB continues a row after three dots.
        let is_wrapped =
            self.open.iter().filter(|&&bracket| bracket != '(').count() > 1 || continued.is_some();
        if !is_wrapped || self.unfinished.cells.len() > MAX_ROW_CELLS {
            self.end_row(false);
        }
        self.recent[3] = if self.recent[3] == 'v' { 'n' } else { self.recent[3] };
        Ok(())
    }

    /// Takes a value. A word in hex has these `digits`.
    fn value(&mut self, token: &str, line: u64, digits: Option<usize>) -> Result<(), Cause> {
        if token.contains("...") {
            return Err("values are left out here; print them all, as with np.set_printoptions(threshold=sys.maxsize)".into());
        } else if self.open.is_empty() {
            return Err("something stands outside the array's brackets; remove it".into());
        } else if let [.., 'v', last @ ','] | [.., last @ 'v'] = self.recent
            && *self.has_commas.get_or_insert(last == ',') != (last == ',')
        {
            return Err(
                "commas stand between only some values; correct that, or pass --decimal-comma"
                    .into(),
            );
        }
        // Only a first value that is a whole word, and no number of the language, makes all hex.
        let is_hex = digits == Some(token.len())
            && is_bare_hex(token)
            && !(self.is_c && token.bytes().all(|digit| digit < b'8'));
        let language = if self.is_c { BareDigits::AsInC } else { BareDigits::Radix(10) };
        let (text, bare) = match ['"', '\'']
            .iter()
            .find_map(|&quote| token.strip_prefix(quote)?.strip_suffix(quote))
        {
            Some(string) => (string, BareDigits::Unstated),
            None => (
                token,
                *self.bare.get_or_insert(if is_hex { BareDigits::Unstated } else { language }),
            ),
        };
        self.unfinished.cells.push(Cell {
            text: text.into(),
            place: Place::Line(line),
            notation: Notation::implied(bare),
        });
        self.mark('v')
    }

    fn mark(&mut self, mark: char) -> Result<(), Cause> {
        let closes =
            CLOSING.iter().position(|&bracket| bracket == mark).map(|index| OPENING[index]);
        let [_, first, second, third] = self.recent;
        let cause = match (std::mem::replace(&mut self.recent, [first, second, third, mark]), mark)
        {
            _ if closes.is_some() && self.open.pop() != closes || self.open.len() > MAX_DEPTH => {
                "the brackets do not match; correct them"
            }
            ([.., ',' | '{' | '[' | '('], ',') => "a value is missing before a comma; put it there",
            ([.., 'v'], '{' | '[' | '(') => "this is a call or a repeat; write the values out",
            (['[', 'v', ';', 'v'], ']') => {
                "this could be two values or a repeat; write the values with commas"
            }
            _ => {
                self.open.extend(OPENING.contains(&mark).then_some(mark));
                if mark == ';' || closes.is_some() {
                    self.end_row(closes.is_some());
                }
                return Ok(());
            }
        };
        Err(cause.into())
    }

    fn end_row(&mut self, is_closed: bool) {
        let row = Row { is_closed, ..std::mem::take(&mut self.unfinished) };
        self.rows.extend((!row.cells.is_empty()).then_some(row));
    }
}
