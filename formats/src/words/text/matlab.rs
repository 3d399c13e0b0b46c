//! Parses a variable as MATLAB and Octave display it: `name =`, and then rows of decimal numbers.
//! Wide rows come in blocks of columns.

use super::array::is_bare_hex;
use super::cell::{Notation, Parser, Row};
use super::comments::{self, Comments};
use super::lines::Lines;
use super::token::tokens;
use crate::error::Result;
use crate::words::number::BareDigits;
use std::collections::VecDeque;

/// The most values in blocks of columns, which are all held until the last block.
const MAX_HELD: usize = 1 << 18;

pub(super) struct Matlab {
    lines: Lines,
    comments: Comments,
    /// What bare digits mean, once some have come.
    bare: Option<BareDigits>,
    /// The rows that have been joined from blocks, and not yet taken.
    joined: VecDeque<Row>,
}

/// Returns whether the next line names a variable whose values follow without brackets. `text` is
/// that line without its comments.
pub(super) fn starts(lines: &mut Lines, text: &str) -> Result<bool> {
    if !is_name(text) {
        return Ok(false);
    }
    let first = lines.find_ahead(1, |line| line.text.trim_start().chars().next())?;
    Ok(first.is_some_and(|first| !"{[(/".contains(first)))
}

/// Returns whether a line is like `ans =`, or is what MATLAB writes above an array over GF(2).
fn is_name(text: &str) -> bool {
    let is_variable = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "_. ".contains(c));
    text.trim_end().strip_suffix('=').is_some_and(is_variable)
        || text.trim_end().ends_with("= GF(2) array.")
}

/// Returns whether a line is like `4×7 logical array`.
fn is_size(text: &str) -> bool {
    ["array", "vector", "matrix"].iter().any(|end| text.trim_end().ends_with(end))
}

/// Returns the first column of a line such as `Columns 14 through 24`.
fn first_column(text: &str) -> Option<usize> {
    let mut words = text.split([' ', ':']).filter(|word| !word.is_empty());
    words.next().filter(|&word| word == "Columns" || word == "Column")?;
    words.next()?.parse().ok()
}

impl Matlab {
    pub fn new(lines: Lines) -> Self {
        Self {
            lines,
            comments: Comments::new(&comments::LIST),
            bare: None,
            joined: VecDeque::new(),
        }
    }

    fn values(&mut self, number: u64, text: &str) -> Result<Row> {
        if text.trim_end().ends_with('*') {
            let cause = "these values are scaled and rounded; display them after format long g, or use writematrix";
            return Err(self.lines.error_at(number, cause));
        }
        let is_hex = || tokens(text).any(|token| is_bare_hex(token, BareDigits::Radix(10)));
        let bare = *self.bare.get_or_insert_with(|| {
            if is_hex() { BareDigits::Unstated } else { BareDigits::Radix(10) }
        });
        Ok(Row::of(tokens(text), number, Notation::implied(bare)))
    }

    /// Returns the next line that holds values, or begins a block or a variable.
    fn next_line(&mut self) -> Result<Option<(u64, String)>> {
        loop {
            match self.comments.next_line(&mut self.lines)? {
                Some((_, text))
                    if tokens(&text).next().is_none()
                        || is_size(&text)
                        || text.starts_with(">>") => {}
                line => return Ok(line),
            }
        }
    }

    /// Reads the blocks of a variable after the first one's heading, and joins their rows.
    fn join_blocks(&mut self) -> Result<()> {
        let (mut first, mut index, mut held) = (1, 0, 0);
        while let Some((number, text)) = self.next_line()?.filter(|(_, text)| !is_name(text)) {
            let width = self.joined.back().map_or(0, |row| row.cells.len());
            let fits = match first_column(&text) {
                Some(column) => {
                    let is_whole = std::mem::take(&mut index) == self.joined.len();
                    first = column;
                    is_whole && column == width + 1
                }
                None => {
                    let row = self.values(number, &text)?;
                    self.joined.extend((first == 1).then(Row::default));
                    (index, held) = (index + 1, held + row.cells.len());
                    self.joined
                        .get_mut(index - 1)
                        .map(|joined| joined.cells.extend(row.cells))
                        .is_some()
                }
            };
            if !fits || held > MAX_HELD {
                let cause = format!(
                    "the blocks of columns do not fit together, or pass the limit of {MAX_HELD} values; use writematrix"
                );
                return Err(self.lines.error_at(number, cause));
            }
        }
        match index == self.joined.len() {
            true => Ok(()),
            false => {
                Err(self.lines.error("the last block of columns is cut short; display it again"))
            }
        }
    }
}

impl Parser for Matlab {
    fn row(&mut self) -> Result<Option<Row>> {
        while self.joined.is_empty() {
            match self.next_line()? {
                None => return Ok(None),
                Some((_, text)) if is_name(&text) => {}
                Some((_, text)) if first_column(&text) == Some(1) => self.join_blocks()?,
                Some((number, text)) => return self.values(number, &text).map(Some),
            }
        }
        Ok(self.joined.pop_front())
    }
}
