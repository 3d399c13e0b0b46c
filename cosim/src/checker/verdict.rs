//! What a trace shows of a design.

use crate::{Failure, NearMiss};

/// The totals of a [`Checker`](crate::Checker).
#[derive(Clone, Debug, Default)]
pub struct Verdict {
    /// The words that were answered.
    pub words: u64,
    /// Those whose results were compared. With no flag, that of an uncorrectable word is not.
    pub compared: u64,
    /// The words on which the design failed.
    pub mismatches: u64,
    /// The words whose results cannot be known: they had undefined bits, or a gap hid where they begin.
    pub skipped: u64,
    /// The words whose results were still due at the end.
    pub unanswered: u64,
    /// The words whose results were still due at a reset or at a gap.
    pub dropped: u64,
    /// Whether the design was ever reset.
    pub has_reset: bool,
    /// The time at which the reset first turned undefined, after it had been defined.
    pub unknown_reset: Option<u64>,
    /// Whether the testbench's side of the handshake was undefined in most cycles.
    pub has_unknown_handshake: bool,
    /// The earliest failure.
    pub first: Option<TimedFailure>,
    /// Options with which the start of a failing trace passes.
    pub near_miss: Option<NearMiss>,
}

/// A failure that a [`Checker`](crate::Checker) has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TimedFailure {
    /// The way in which the design failed.
    pub failure: Failure,
    /// The time of the clock edge at which it failed.
    pub time: u64,
    /// The time at which the word went in, if the failure concerns one.
    pub word_time: Option<u64>,
    /// The word and the answers, a line each.
    pub report: String,
}
