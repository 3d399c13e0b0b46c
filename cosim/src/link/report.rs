//! What a simulation of a link has found.

use super::lane::Run;
use crate::Side;

/// The first failure of one run.
#[derive(Clone, Debug)]
pub struct LinkMismatch {
    /// The top that failed: the transmitter is the side of the encoder.
    pub side: Side,
    /// The run, which fails again if it is played alone.
    pub run: Run,
    /// The cycles from the run's start to the failure.
    pub cycle: u64,
    /// What went wrong, in a phrase.
    pub failure: String,
}

/// The counts of some runs. What a reset cuts short is checked, but adds only to the cycles.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LinkReport {
    /// The whole frames that the transmitter sent.
    pub frames: u64,
    /// The payloads that the receiver gave.
    pub good: u64,
    /// The frames that it dropped, of which some were cut off or false on purpose.
    pub dropped: u64,
    /// The whole frames whose payload did not arrive.
    pub lost: u64,
    /// The payloads that arrived, and were never sent.
    pub wrong: u64,
    /// The resets in the middle of a stream.
    pub resets: u64,
    /// The clock cycles, summed over both tops and all lanes.
    pub cycles: u64,
    /// The fewest and the most cycles from a frame's last symbol to its first byte, stalls included.
    pub latency: Option<(u64, u64)>,
    /// The failures, in the order of their runs.
    pub mismatches: Vec<LinkMismatch>,
}

impl LinkReport {
    /// Returns the sum of two reports.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.frames += other.frames;
        self.good += other.good;
        self.dropped += other.dropped;
        self.lost += other.lost;
        self.wrong += other.wrong;
        self.resets += other.resets;
        self.cycles += other.cycles;
        let both = self.latency.into_iter().chain(other.latency);
        self.latency = both.reduce(|(a, b), (c, d)| (a.min(c), b.max(d)));
        self.mismatches.extend(other.mismatches);
        self
    }
}
