//! Picks the rows and the cells of a table that are read, by `--column` and `--where`.

use super::columns::{Column, choose, column_of, unique_names};
use crate::error::{Cause, Error, Fault, Place, Result};
use crate::words::contents::Contents;
use crate::words::feed::{Feed, feed};
use crate::words::number::{BareDigits, bit};
use crate::words::reading::Reading;
use crate::words::spelling::{advised, excerpt};
use crate::words::text::array::{CLOSING, OPENING};
use crate::words::text::cell::{Cell, Row};
use crate::words::text::comments::as_verilog;
use crate::words::text::token::{Request, Values, tokens};
use qrfec_codec::Word;
use regex::regex;

/// The most conditions that a message advises.
const MAX_ADVISED: usize = 4;

/// A row with all its cells, as they are written.
pub(super) struct Record {
    pub place: Place,
    pub cells: Vec<String>,
    /// Whether the file ends with the last cell.
    pub is_unended: bool,
}

pub(super) struct Selection {
    file: String,
    request: Request,
    columns: Vec<Column>,
    chosen: Vec<usize>,
    /// The column of each of the request's conditions.
    tested: Vec<usize>,
    /// The valid and ready columns, if there is no condition.
    handshake: Vec<usize>,
    /// Whether a row has been kept, once there has been any.
    has_kept: Option<bool>,
}

impl Selection {
    /// Finds the columns that the request names, or else those that hold words in the `first` record.
    pub fn new(
        file: &str,
        request: &Request,
        columns: Vec<Column>,
        first: Option<&Record>,
    ) -> Result<Self> {
        let Reading { column, conditions, as_is, .. } = &request.reading;
        let find = |wanted: (&'static str, &str)| column_of(&columns, wanted, |_| None, file);
        let tested = conditions.iter().map(|condition| find(("--where", &condition.column)));
        let tested = tested.collect::<Result<Vec<_>>>()?;
        let open = (0..columns.len()).filter(|index| !tested.contains(index));
        let named = open.clone().filter(|&index| !columns[index].name.is_empty()).collect();
        let chosen = match (column, first) {
            (Some(wanted), _) => vec![find(("--column", wanted))?],
            (None, None) => Vec::new(),
            (None, Some(Record { place, cells, .. })) => {
                choose(&columns, named, request.values, cells).map_err(|(cause, fault)| {
                    Error::at(file, place.clone(), cause).with_fault(fault)
                })?
            }
        };
        let unread = open.filter(|index| tested.is_empty() && !as_is && !chosen.contains(index));
        let mut handshake = Vec::from_iter(unread.filter(|&index| columns[index].is_handshake()));
        // If the words have a handshake of their own, those of other interfaces do not count.
        let interface = chosen.first().and_then(|&index| columns[index].interface());
        if interface.is_some()
            && handshake.iter().any(|&index| columns[index].interface() == interface)
        {
            handshake.retain(|&index| [None, interface].contains(&columns[index].interface()));
        }
        let (file, request) = (file.into(), request.clone());
        Ok(Self { file, request, columns, chosen, tested, handshake, has_kept: None })
    }

    /// Returns the chosen cells of a record, if it meets the conditions. It has a cell for each column.
    pub fn row(&mut self, record: &Record) -> Result<Option<Row>> {
        let refuse = |cause: Cause| Error::at(&self.file, record.place.clone(), cause);
        if self.handshake.iter().any(|&index| self.holds(record, index, None) != Ok(true)) {
            let names = unique_names(&self.columns, &self.handshake);
            let options = names.iter().take(MAX_ADVISED).map(|name| advised(" --where", name));
            let cause = format!(
                "valid or ready is not 1 in this row; for the transfers alone pass{}, or for all rows --as-is",
                String::from_iter(options)
            );
            return Err(refuse(cause).with_fault(Fault::IdleRows(names)));
        }
        let (mut is_kept, mut row) = (true, Row::default());
        for (&index, condition) in self.tested.iter().zip(&self.request.reading.conditions) {
            is_kept =
                is_kept && self.holds(record, index, condition.text.as_deref()).map_err(refuse)?;
        }
        for &index in self.chosen.iter().filter(|_| is_kept) {
            self.add_cell(&mut row, record, index).map_err(refuse)?;
            row.is_unended = record.is_unended && index + 1 == record.cells.len();
        }
        self.has_kept = self.has_kept.max(Some(is_kept));
        Ok(is_kept.then_some(row))
    }

    pub fn end(&self) {
        if self.has_kept == Some(false) {
            self.request.notes.warn("no row meets --where, so nothing was read");
        }
    }

    /// Appends the values that one cell of the table holds.
    fn add_cell(&self, row: &mut Row, record: &Record, index: usize) -> Result<(), Cause> {
        let (cell, Request { values, reading, .. }) = (&record.cells[index], &self.request);
        let volts = matches!(values, Values::Soft(_)).then(|| volts(cell)).flatten();
        let text = as_verilog(volts.as_ref().unwrap_or(cell));
        let list = text.strip_prefix(OPENING).and_then(|inner| inner.strip_suffix(CLOSING));
        // Accountants write a negative number in brackets.
        let list = list
            .filter(|inner| tokens(inner).count() > 1 + usize::from(reading.soft.decimal_comma));
        let has_comma = text.contains(',') && !reading.soft.decimal_comma;
        let texts = self.request.split(list.unwrap_or(&text))?;
        let fault = match (texts.len(), values, list) {
            (0, ..) => "is empty; put a value there, or pick the rows with --where",
            (.., None) if has_comma => "holds a comma; remove it, or pass --decimal-comma",
            (count @ 2.., Values::Words(word), None) if count != word.width => {
                "holds several values; remove the spaces, or pass --input-format hex-bytes"
            }
            _ => {
                let notation = self.columns[index].notation.clone()?;
                row.cells.extend(Row::of(texts, record.place.clone(), notation).cells);
                row.is_closed = list.is_some();
                return Ok(());
            }
        };
        Err(format!("{} in column {} {fault}", excerpt(cell), index + 1))
    }

    /// Returns whether a cell holds this text or the same number, or with no text whether it is 1.
    fn holds(&self, record: &Record, index: usize, text: Option<&str>) -> Result<bool, Cause> {
        let notation = self.columns[index].notation.clone().unwrap_or_default();
        // A signal of one bit that is shown as signed reads -1 when it is set.
        let is_set = |text: &str| notation.is_signed && notation.width.is_none() && text == "-1";
        let number = |text: &str| {
            let cell = || Cell { text: text.into(), place: Place::End, notation };
            let bit = bit(text).or(is_set(text).then_some(1)).map(Word::from);
            bit.or_else(|| cell().word(Contents::words_of(128), Some(BareDigits::Radix(10))).ok())
        };
        let cell = &record.cells[index];
        match (text, number(cell)) {
            (Some(text), None) => Ok(cell.eq_ignore_ascii_case(text)),
            (Some(text), value) => Ok(value == number(text)),
            (None, Some(value @ ..2)) => Ok(value == 1),
            (None, _) if regex!("^[xzuXZU]+$").is_match(cell) => Ok(false),
            (None, _) => {
                let fix = "to pick rows by a text, write --where NAME=TEXT";
                Err(format!("{} in column {} is neither 0 nor 1; {fix}", excerpt(cell), index + 1))
            }
        }
    }
}

/// Returns the rows that a request picks from the records of a table.
pub(super) fn rows(
    file: &str,
    request: &Request,
    columns: Vec<Column>,
    mut records: Feed<Record>,
) -> Result<Feed<Row>> {
    let mut first = records.next().transpose()?;
    let mut selection = Selection::new(file, request, columns, first.as_ref())?;
    Ok(feed(move || {
        while let Some(record) = first.take().map(Ok).or_else(|| records.next()).transpose()? {
            if let Some(row) = selection.row(&record)? {
                return Ok(Some(row));
            }
        }
        selection.end();
        Ok(None)
    }))
}

/// Returns the number of volts in a cell such as `-3.5 mV` or `1.2 V DC`.
pub(super) fn volts(cell: &str) -> Option<String> {
    cell.ends_with(['V', 'C']).then_some(())?;
    let (_, [number, prefix]) =
        regex!("^([-+.,0-9eE]+) *([muµμ]?)V(?: DC)?$").captures(cell)?.extract();
    Some(match prefix {
        "" => number.into(),
        "m" => format!("{number}e-3"),
        _ => format!("{number}e-6"),
    })
}
