//! The rows of a table, before any column or row is picked.

use crate::error::{Place, Result};

/// A row with all its cells, as they are written.
#[derive(Clone)]
pub struct Record {
    /// The number of the row's line, or its time in a trace.
    pub line: u64,
    pub cells: Vec<String>,
}

/// The reader of one kind of table.
pub trait Records: Send {
    /// Returns the next record, or `None` at the end.
    fn next(&mut self) -> Result<Option<Record>>;

    /// Returns the place of a record with this `line`.
    fn place(&self, line: u64) -> Place {
        Place::Line(line)
    }
}
