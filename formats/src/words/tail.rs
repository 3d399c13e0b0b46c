//! What becomes of the error that ends a file: better advice, or only a warning.

use super::appearance::Appearance;
use super::contents::Contents;
use super::reading::{Format, Reading};
use super::stream::CutShort;
use anyhow::{Error, Result, anyhow};

pub(super) struct Tail {
    /// For a file that is read as text, but looks like none.
    advice: Option<String>,
    /// A stream that starts anywhere ends anywhere.
    may_end_in_a_word: bool,
    pub left_over: Option<String>,
}

impl Tail {
    pub fn new(name: &str, appearance: Appearance, contents: Contents, reading: &Reading) -> Self {
        let advice = appearance
            .advice(contents.are_messages)
            .filter(|_| reading.format.is_none_or(Format::is_text) && reading.clock.is_none());
        Self {
            advice: advice.map(|advice| format!("{name} {advice}")),
            may_end_in_a_word: reading.offset.is_some(),
            left_over: None,
        }
    }

    pub fn advise(&self, error: Error) -> Error {
        self.advice.as_ref().map_or(error, |advice| anyhow!("{advice}"))
    }

    #[inline]
    pub fn settle<Item>(&mut self, next: Option<Result<Item>>) -> Result<Option<Item>> {
        next.transpose().or_else(|error| match error.downcast_ref() {
            Some(CutShort(place)) if self.may_end_in_a_word => {
                self.left_over = Some(format!("{place}, which is left out"));
                Ok(None)
            }
            _ => Err(self.advise(error)),
        })
    }
}
