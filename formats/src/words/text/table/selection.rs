//! Chooses the columns and the rows of a table that are read, by `--column` and `--where`.

use super::columns::{Column, choose, find_column, names, unique_name};
use super::record::Record;
use crate::error::{Cause, Error, Result};
use crate::words::contents::Contents;
use crate::words::number::{BareDigits, bit};
use crate::words::reading::Condition;
use crate::words::spelling::{excerpt, quoted};
use crate::words::text::cell::{Cell, Request};
use crate::words::warnings::{Warning, Warnings};
use qrfec_codec::Word;

/// The most columns that an error lists, and the most conditions that a warning does.
const MAX_LISTED_NAMES: usize = 12;
const MAX_LISTED_CONDITIONS: usize = 4;

pub(super) struct Selection {
    pub columns: Vec<usize>,
    /// The conditions, each with the index of its column.
    conditions: Vec<(usize, Condition)>,
    /// The valid and ready columns, if there is no condition.
    handshake: Vec<usize>,
    /// Whether there has been a row that was kept, and one that was not.
    has_kept: bool,
    has_dropped: bool,
}

/// Returns the one column that an option names, by its name or its number from 1. `choose` may
/// settle which of several it is. `place` names the file and the line of the first record.
pub(super) fn column_of(
    columns: &[Column],
    (option, wanted): (&'static str, &str),
    choose: impl Fn(&[usize]) -> Option<usize>,
    place: &str,
) -> Result<usize> {
    let listed = |indices: &mut dyn Iterator<Item = usize>| {
        let named = indices.map(|index| &columns[index].name).filter(|name| !name.is_empty());
        String::from_iter(named.take(MAX_LISTED_NAMES).map(|name| excerpt(name) + ", "))
    };
    let (found, count) = (find_column(names(columns), wanted), columns.len());
    match (&found[..], wanted.parse()) {
        (&[index], _) => Ok(index),
        (_, Ok(number)) if (1..=count).contains(&number) => Ok(number - 1),
        ([], _) => {
            let names = listed(&mut (0..count));
            let or = if names.is_empty() { "" } else { "or " };
            let cause = format!(
                "{place}: there is no column {}; give {option} {names}{or}a number from 1 to {count}",
                excerpt(wanted)
            );
            Err(Error::option(option, cause))
        }
        _ if let Some(index) = choose(&found) => Ok(index),
        _ => {
            let cause = format!(
                "{place}: several columns are called {}; give {option} {}or enough of its end to tell which",
                excerpt(wanted),
                listed(&mut found.iter().copied())
            );
            Err(Error::option(option, cause))
        }
    }
}

impl Selection {
    /// Finds the columns that the request names. `sample` gives the first records, and `place`
    /// names the file and the line of the first.
    pub fn new(
        columns: &[Column],
        request: &Request,
        sample: &mut dyn FnMut(usize) -> Result<Vec<Record>>,
        place: &str,
    ) -> Result<Self> {
        let find = |wanted: (&'static str, &str)| column_of(columns, wanted, |_| None, place);
        let with_column =
            |condition: &Condition| Ok((find(("--where", &condition.column))?, condition.clone()));
        let conditions =
            request.reading.conditions.iter().map(with_column).collect::<Result<Vec<_>>>()?;
        let is_open = |&index: &usize| {
            !columns[index].name.is_empty() && conditions.iter().all(|&(column, _)| column != index)
        };
        let chosen = match &request.reading.column {
            Some(wanted) => vec![find(("--column", wanted))?],
            None => choose(
                columns,
                (0..columns.len()).filter(is_open).collect(),
                request.values,
                sample,
                place,
            )?,
        };
        Ok(Self::of(columns, chosen, conditions))
    }

    pub fn of(columns: &[Column], chosen: Vec<usize>, conditions: Vec<(usize, Condition)>) -> Self {
        let is_watched = |index: &usize| {
            conditions.is_empty() && !chosen.contains(index) && columns[*index].is_handshake()
        };
        let handshake = (0..columns.len()).filter(is_watched).collect();
        Self { columns: chosen, conditions, handshake, has_kept: false, has_dropped: false }
    }

    /// Returns whether a record meets the conditions. Without any, it warns of the first idle row.
    pub fn keeps(
        &mut self,
        record: &Record,
        columns: &[Column],
        warnings: &Warnings,
    ) -> Result<bool, Cause> {
        if self.handshake.iter().any(|&index| holds(record, columns, index, None) != Ok(true)) {
            let conditions = Vec::from_iter(
                self.handshake.drain(..).map(|index| unique_name(columns, index).to_owned()),
            );
            let options = String::from_iter(
                conditions
                    .iter()
                    .take(MAX_LISTED_CONDITIONS)
                    .map(|name| format!(" --where {}", quoted(&name.escape_debug().to_string()))),
            );
            let text = format!(
                "every row was read, also those in which valid or ready is not 1. For the transfers alone, pass{options}"
            );
            warnings.add(Warning { text, conditions });
        }
        let mut is_kept = true;
        for (index, condition) in &self.conditions {
            is_kept = is_kept && holds(record, columns, *index, condition.text.as_deref())?;
        }
        (self.has_kept, self.has_dropped) =
            (self.has_kept || is_kept, self.has_dropped || !is_kept);
        Ok(is_kept)
    }

    /// Warns if the conditions have dropped every row.
    pub fn end(&self, warnings: &Warnings) {
        if self.has_dropped && !self.has_kept {
            warnings.warn("no row meets --where, so nothing was read".into());
        }
    }
}

/// Returns whether a record's cell holds this text or the same number, or with no text whether it
/// is 1.
fn holds(
    record: &Record,
    columns: &[Column],
    index: usize,
    text: Option<&str>,
) -> Result<bool, Cause> {
    let cell = record.cells.get(index).ok_or_else(|| {
        format!("this row ends before column {}, which --where names; it is cut short", index + 1)
    })?;
    let notation = columns[index].notation.clone().unwrap_or_default();
    let number = |text: &str| match bit(text) {
        Some(bit) => Some(Word::from(bit)),
        // A signal of one bit that is shown as signed reads -1 when it is set.
        None if notation.is_signed && notation.width.is_none() && text == "-1" => Some(1),
        None => {
            let cell = Cell { text: text.into(), line: record.line, notation };
            cell.word(Contents::words_of(128), Some(BareDigits::Radix(10))).ok()
        }
    };
    let is_unknown = || cell.chars().all(|digit| "xzu".contains(digit.to_ascii_lowercase()));
    match (text, number(cell)) {
        (Some(text), value) => {
            Ok(cell.eq_ignore_ascii_case(text) || value.is_some() && value == number(text))
        }
        (None, Some(value)) => Ok(value == 1),
        (None, None) if is_unknown() => Ok(false),
        (None, None) => Err(format!(
            "{} in column {} is neither 0 nor 1; to pick rows by a text, write --where NAME=TEXT",
            excerpt(cell),
            index + 1
        )),
    }
}
