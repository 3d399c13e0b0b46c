//! A failure in a run, and the lines that describe it.

use crate::Failure;
use std::fmt;
use std::ops::Range;

/// Where and when a run failed.
#[derive(Clone, Debug)]
pub(crate) struct Occurrence {
    pub failure: Failure,
    /// The place of the failing word in its batch.
    pub word: usize,
    pub lane: usize,
    /// The cycles from a little before the word went in, to the failure.
    pub cycles: Range<u64>,
    pub lines: Vec<Line>,
}

/// A label and a text.
pub(crate) type Line = (&'static str, String);

#[derive(Clone, Debug, Default)]
pub(crate) struct Lines(pub Vec<Line>);

impl Lines {
    pub fn new(mut lines: Vec<Line>, failure: Failure) -> Self {
        lines.extend((failure != Failure::Wrong).then(|| ("protocol", failure.to_string())));
        Self(lines)
    }
}

impl fmt::Display for Lines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(label, text)| writeln!(f, "  {label:<10} {text}"))
    }
}
