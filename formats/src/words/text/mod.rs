//! Reads text files and traces as rows of cells.
//!
//! `format` decides from the first lines which grammar a file has. The parser of that grammar then
//! reads it to its last line, or refuses it.

mod array;
mod cell;
mod coe;
mod comments;
mod display;
mod dump;
mod format;
mod headings;
mod image;
mod json;
mod lines;
mod list;
mod mif;
mod settings;
mod simple;
mod table;
mod titles;
mod token;

pub(super) use cell::{Cell, Notation, Row};
pub(super) use format::Shape;
pub(super) use lines::{Lines, LongLines};
pub(super) use list::MAX_SAMPLED;
pub(super) use table::MAX_COLUMNS;
pub(super) use token::{Request, Values};

use super::feed::{Batches, Feed, feed};
use super::source::Source;
use crate::error::{Error, Result};
use cell::Refusal;

/// An open text file or trace.
pub(super) struct Text {
    pub name: String,
    pub is_live: bool,
    pub request: Request,
    pub shape: Shape,
    pub rows: Feed<Row>,
}

impl Text {
    pub fn open(source: Source, request: Request) -> Result<Self> {
        let (name, is_live) = (source.name.clone(), source.is_live);
        let (rows, shape) = format::open(source, &request)?;
        Ok(Self {
            rows: cell::without_stump(&name, rows, request.values),
            name,
            is_live,
            request,
            shape,
        })
    }

    /// Returns the first row, which stays the next one.
    pub fn first(&mut self) -> Result<Option<Row>> {
        let first = self.rows.next().transpose()?;
        let rest = std::mem::replace(&mut self.rows, feed(|| Ok(None)));
        self.rows = Box::new(first.clone().map(Ok).into_iter().chain(rest));
        Ok(first)
    }

    pub fn error(&self, (place, cause): Refusal) -> Error {
        Error::at(&self.name, place, cause)
    }

    /// Makes a batch of each row. If `read` fails, what it has appended comes before the error.
    pub fn batches<Item: 'static>(
        mut self,
        mut read: impl FnMut(&mut Row, &mut Vec<Item>) -> Result<(), Refusal> + Send + 'static,
    ) -> Batches<Item> {
        let mut failure = None;
        feed(move || {
            failure.take().map_or(Ok(()), |refusal| Err(self.error(refusal)))?;
            let (Some(mut row), mut items) = (self.rows.next().transpose()?, Vec::new()) else {
                return Ok(None);
            };
            failure = read(&mut row, &mut items).err();
            Ok(Some(items))
        })
    }
}
