//! Reads text files and traces as rows of cells.
//!
//! `format` decides from the first lines what a file is. Then the parser of that format reads it,
//! with that format's own comments and radix.

mod array;
mod cell;
mod coe;
mod comments;
mod dump;
mod format;
mod headings;
mod image;
mod lines;
mod list;
mod matlab;
mod mif;
mod readmem;
mod settings;
mod table;
mod token;

pub(super) use cell::{Cell, Notation, Request, Row};
pub(super) use format::Shape;
pub(super) use lines::{Line, Lines};
pub(super) use token::{Values, tokens};

use super::contents::Contents;
use super::source::Source;
use crate::error::{Error, Result};
use cell::Parser;
use qrfec_codec::Word;
use std::fmt::Display;

/// An open text file or trace, with the parser of its format.
pub(super) struct Text {
    pub name: String,
    pub shape: Shape,
    parser: Box<dyn Parser>,
    /// The first row, which is read ahead so that it can be looked at.
    first: Option<Row>,
}

impl Text {
    pub fn open(source: Source, request: Request) -> Result<Self> {
        let name = source.name.clone();
        let (mut parser, shape) = format::parser(source, request)?;
        Ok(Self { name, shape, first: parser.row()?, parser })
    }

    /// Returns the first row, as long as no row has been taken.
    pub fn first(&self) -> Option<&Row> {
        self.first.as_ref()
    }

    /// Returns the next row, or `None` at the end. A row has at least one cell.
    pub fn row(&mut self) -> Result<Option<Row>> {
        self.first.take().map_or_else(|| self.parser.row(), |row| Ok(Some(row)))
    }

    /// Takes the next words by the parser's fast path, as far as that applies.
    pub fn simple_words(&mut self, contents: Contents) -> Vec<Word> {
        if self.first.is_some() { Vec::new() } else { self.parser.simple_words(contents) }
    }

    /// Returns an error at the place of this cell.
    pub fn error(&self, cell: &Cell, cause: impl Display) -> Error {
        Error::at(&self.name, self.parser.place(cell.line), cause)
    }
}
