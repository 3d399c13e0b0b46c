//! Decides what becomes of a reader's error: it may get better advice, or be only a warning.

use super::appearance::Appearance;
use super::contents::Contents;
use super::reading::{Format, Reading};
use crate::error::{Error, Result};

pub(super) struct ErrorPolicy {
    name: String,
    /// The advice that replaces any error, if the file is read as text but does not look like text.
    advice: Option<&'static str>,
    /// Whether a partial last word is only a warning. A stream that needs an offset may end
    /// anywhere.
    may_end_in_a_word: bool,
    /// The warning about that partial word.
    pub left_over: Option<String>,
}

impl ErrorPolicy {
    pub fn new(name: &str, appearance: Appearance, contents: Contents, reading: &Reading) -> Self {
        let advice = appearance
            .advice(contents.are_messages)
            .filter(|_| reading.format.is_none_or(Format::is_text) && reading.clock.is_none());
        Self {
            name: name.into(),
            advice,
            may_end_in_a_word: reading.offset.is_some(),
            left_over: None,
        }
    }

    /// Returns the advice in place of the error, if there is any.
    pub fn advise(&self, error: Error) -> Error {
        self.advice.map_or(error, |advice| Error::whole_file(&self.name, advice))
    }

    /// Passes on the next item of a feed, and applies the policy to an error.
    #[inline]
    pub fn settle<Item>(&mut self, next: Option<Result<Item>>) -> Result<Option<Item>> {
        next.transpose().or_else(|error| match &error {
            Error::BadInput(input)
                if self.may_end_in_a_word
                    && let Some(ending) = &input.partial_word =>
            {
                self.left_over = Some(format!("{ending}, which is left out"));
                Ok(None)
            }
            _ => Err(self.advise(error)),
        })
    }
}
