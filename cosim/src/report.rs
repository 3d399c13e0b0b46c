//! The verdict on a run.

use crate::Failure;
use crate::occurrence::{Lines, Occurrence};
use crate::spread::Spread;
use crate::stimulus::{Batch, Captured};
use std::fmt;

/// The totals of a run. After a mismatch, each thread finishes its batch of words and stops.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The words that were run.
    pub words: u64,
    /// Those whose results were compared. With no flag, that of an uncorrectable word is not.
    pub compared: u64,
    /// The words on which the design failed.
    pub mismatches: u64,
    /// The clock cycles, summed over the lanes.
    pub cycles: u64,
    /// The least and the most cycles that a word took, of those that no stall delayed.
    pub latency: Option<(u64, u64)>,
    /// The time that the simulation took.
    pub seconds: f64,
    /// The earliest mismatch.
    pub first: Option<Mismatch>,
    /// How often a component by itself was used.
    pub cases: u64,
    /// The noisy words whose answer was not the message that was sent.
    pub word_errors: u64,
    /// The word errors that no decoder could avoid, as the answer is at least as likely as what was sent.
    pub unavoidable_errors: u64,
    /// What a user's design has passed on top of the words. No other total counts it but `mismatches`.
    pub stress: Option<Stress>,
}

/// The stress tests that a user's design has passed. What it has no ports for is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stress {
    /// The words that went through one instance with no reset between them.
    pub words_in_a_row: u64,
    /// The cycles of the sink's longest stall.
    pub stall_cycles: u64,
    /// The cycles of the source's longest gap.
    pub idle_cycles: u64,
    /// The resets in mid-stream.
    pub resets: u64,
    /// The cycles of each.
    pub reset_cycles: u64,
    /// Whether the design is so slow that it got less than the full tests.
    pub is_shortened: bool,
}

/// A word on which a design failed. It prints as the word and the answers, a line each.
#[derive(Debug)]
pub struct Mismatch {
    pub(crate) lines: Lines,
    pub(crate) occurrence: Occurrence,
    pub(crate) batch: Batch,
    pub(crate) spread: Spread,
}

impl Mismatch {
    /// Returns the way in which the design failed.
    pub fn failure(&self) -> Failure {
        self.occurrence.failure
    }

    /// Returns the input in hex, or its soft values with commas between them.
    pub fn input(&self) -> &str {
        &self.lines.0[0].1
    }

    /// Returns the number of the batch that failed, for [`Stimulus::only_batch`](crate::Stimulus::only_batch).
    pub fn batch_number(&self) -> u64 {
        self.batch.number
    }

    /// Returns whether it came in a [stress test](Stress), and not on one of the run's own words.
    pub fn is_under_stress(&self) -> bool {
        matches!(self.spread, Spread::Stress(_))
    }

    /// Returns the word that failed, for [`Stimulus::listed`](crate::Stimulus::listed).
    pub fn word(&self) -> Captured {
        let received = self.batch.received(self.occurrence.word);
        (received.word, received.values.to_vec())
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines.fmt(f)
    }
}

impl Report {
    pub(crate) fn add(&mut self, other: Self) {
        self.words += other.words;
        self.compared += other.compared;
        self.cases += other.cases;
        self.mismatches += other.mismatches;
        self.word_errors += other.word_errors;
        self.unavoidable_errors += other.unavoidable_errors;
        self.cycles += other.cycles;
        let latencies = self.latency.into_iter().chain(other.latency);
        self.latency = latencies.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let firsts = self.first.take().into_iter().chain(other.first);
        self.first = firsts.min_by_key(|mismatch| mismatch.batch.number);
    }
}
