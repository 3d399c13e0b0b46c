//! Text files and traces, as rows of cells.
//!
//! `format` decides what a file is, from its first lines. Then the parser of that format reads it,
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
pub use table::WhichColumn;
pub(super) use token::{Values, tokens};

use super::contents::Contents;
use super::source::Source;
use anyhow::{Result, anyhow};
use cell::Parser;
use qrfec_codec::Word;
use std::fmt::Display;

pub(super) struct Text {
    pub name: String,
    pub shape: Shape,
    parser: Box<dyn Parser>,
    /// It has been read to be looked at, and is yet to be given.
    first: Option<Row>,
}

impl Text {
    pub fn open(source: Source, request: Request) -> Result<Self> {
        let name = source.name.clone();
        let (mut parser, shape) = format::parser(source, request)?;
        Ok(Self { name, shape, first: parser.row()?, parser })
    }

    /// The first row, as long as none has been taken.
    pub fn first(&self) -> Option<&Row> {
        self.first.as_ref()
    }

    /// The next row, or `None` at the end. A row has at least one cell.
    pub fn row(&mut self) -> Result<Option<Row>> {
        self.first.take().map_or_else(|| self.parser.row(), |row| Ok(Some(row)))
    }

    /// The following words, as far as there is a short cut to them.
    pub fn simple_words(&mut self, contents: Contents) -> Vec<Word> {
        if self.first.is_some() { Vec::new() } else { self.parser.simple_words(contents) }
    }

    pub fn error(&self, cell: &Cell, cause: impl Display) -> anyhow::Error {
        anyhow!("{}, {}: {cause}", self.name, self.parser.place(cell.line))
    }
}
