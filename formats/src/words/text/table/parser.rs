//! Picks the wanted rows and cells from the records of any kind of table.

use super::columns::Column;
use super::record::{Record, Records};
use super::selection::Selection;
use super::units;
use crate::error::{Cause, Error, Place, Result};
use crate::words::number::bit;
use crate::words::spelling::excerpt;
use crate::words::text::cell::{Parser, Request, Row};
use crate::words::text::comments::{self, Comments};
use crate::words::text::lines::Line;
use crate::words::text::token::{Values, split};

/// The parser of any table.
pub struct Table {
    pub(super) name: String,
    pub(super) records: Box<dyn Records>,
    pub(super) columns: Vec<Column>,
    pub(super) selection: Selection,
    pub(super) request: Request,
}

impl Table {
    /// Returns the wanted cells of a record. The row is empty if the record is not wanted.
    fn values(&mut self, record: &Record) -> Result<Row, Cause> {
        let mut row = Row::default();
        if !self.selection.keeps(record, &self.columns, &self.request.warnings)? {
            return Ok(row);
        }
        for &index in &self.selection.columns {
            let cell = record.cells.get(index).map_or("", |cell| cell);
            row = self.add_cell(row, record.line, index, cell)?;
        }
        // A comma inside a number, with no quotes around it, would cut that number short.
        let is_number = |cell: &&String| {
            cell.parse::<f64>().is_ok() || self.request.values.is_surely_value(cell)
        };
        let is_last_read = self.selection.columns.contains(&(self.columns.len().max(1) - 1));
        match record.cells.get(self.columns.len()).filter(is_number) {
            Some(cell)
                if is_last_read && self.columns.iter().any(|column| !column.name.is_empty()) =>
            {
                Err(format!(
                    "{} stands behind the last column; give each row as many cells as the header has",
                    excerpt(cell)
                ))
            }
            _ => Ok(row),
        }
    }

    /// Appends the values that one cell of the table holds.
    fn add_cell(&self, mut row: Row, line: u64, index: usize, cell: &str) -> Result<Row, Cause> {
        let (values, has_decimal_commas) =
            (self.request.values, self.request.reading.soft.decimal_comma);
        let notation = self.columns[index].notation.clone()?;
        let text =
            Comments::new(&comments::LIST).strip(&Line { number: line, text: cell.into() })?.text;
        let text =
            units::volts(&text).filter(|_| matches!(values, Values::Soft(_))).unwrap_or(text);
        let is_list = text.starts_with(['[', '(']);
        if text.contains(',') && !has_decimal_commas && !is_list {
            return Err(format!(
                "the cell {} holds a comma; remove it, or for soft values pass --decimal-comma",
                excerpt(cell)
            ));
        }
        let texts = split(&text, values, has_decimal_commas)?;
        let are_bits = texts.iter().all(|text| bit(text).is_some());
        if texts.is_empty() {
            let found = if cell.is_empty() {
                "is empty".into()
            } else {
                format!("holds only {}", excerpt(cell))
            };
            return Err(format!(
                "column {} {found} in this row; put a value there, or pick the rows with --where",
                index + 1
            ));
        } else if texts.len() > 1 && matches!(values, Values::Words(_)) && !is_list && !are_bits {
            return Err(format!(
                "the cell {} holds several values; write a word with no spaces, or pass --input-format hex-bytes",
                excerpt(cell)
            ));
        }
        row.cells.extend(Row::of(texts, line, notation).cells);
        Ok(Row { is_closed: is_list, ..row })
    }
}

impl Parser for Table {
    fn row(&mut self) -> Result<Option<Row>> {
        while let Some(record) = self.records.next()? {
            let row = self.values(&record);
            let row = row.map_err(|cause| Error::at(&self.name, self.place(record.line), cause))?;
            if !row.cells.is_empty() {
                return Ok(Some(row));
            }
        }
        self.selection.end(&self.request.warnings);
        Ok(None)
    }

    fn place(&self, line: u64) -> Place {
        self.records.place(line)
    }
}
