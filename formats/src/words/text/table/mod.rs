//! Tables. Each kind gives its columns and its records, and [`Table`] picks the rows and the cells.

mod columns;
pub mod csv;
mod saleae;
mod selection;
pub mod signaltap;
pub mod sigrok;
mod splitter;
pub mod trace;
mod units;

pub use columns::{WhichColumn, find_column};
pub use splitter::Splitter;

use super::cell::{Parser, Request, Row};
use super::comments::{self, Comments};
use super::lines::Line;
use super::token::{Values, split};
use crate::words::number::bit;
use crate::words::spelling::excerpt;
use anyhow::{Result, anyhow};
use columns::Column;
use selection::Selection;

/// A row with all its cells, as they are written.
#[derive(Clone)]
pub struct Record {
    line: u64,
    cells: Vec<String>,
}

pub trait Records: Send {
    fn next(&mut self) -> Result<Option<Record>>;

    /// Where a record with this `line` stands, for a message.
    fn place(&self, line: u64) -> String {
        format!("line {line}")
    }
}

pub struct Table {
    name: String,
    records: Box<dyn Records>,
    columns: Vec<Column>,
    selection: Selection,
    request: Request,
}

impl Table {
    fn values(&mut self, record: &Record) -> Result<Row, String> {
        let mut row = Row::default();
        if !self.selection.keeps(record, &self.columns, &self.request.warnings)? {
            return Ok(row);
        }
        for &index in &self.selection.columns {
            let cell = record.cells.get(index).map_or("", |cell| cell);
            row = self.add_cell(row, record.line, index, cell)?;
        }
        // A comma inside a number, with no quotes around it, would cut that number short.
        let is_number =
            |cell: &&String| cell.parse::<f64>().is_ok() || self.request.values.is_sure(cell);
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

    fn add_cell(&self, mut row: Row, line: u64, index: usize, cell: &str) -> Result<Row, String> {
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
            let row = row
                .map_err(|cause| anyhow!("{}, {}: {cause}", self.name, self.place(record.line)))?;
            if !row.cells.is_empty() {
                return Ok(Some(row));
            }
        }
        self.selection.end(&self.request.warnings);
        Ok(None)
    }

    fn place(&self, line: u64) -> String {
        self.records.place(line)
    }
}
