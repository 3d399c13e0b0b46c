//! Resets a top that an upset has kept busy for longer than any word can.

use super::stage::{Stage, StageInputs, StageOutputs, only_with_hardware};
use crate::recovery::{Recovery, WATCHDOG_OUTPUT};
use qrfec_circuit::{Module, Wire, bits_for};

pub(super) struct Watchdog {
    expired: Wire,
    /// The reset for the stages, which is set by the reset port and by the watchdog.
    pub reset: Wire,
    /// Whether the top takes a word while it still holds another.
    overlaps_words: bool,
    /// The most cycles in a row for which a healthy top is busy and takes nothing.
    max_busy_cycles: usize,
}

impl Watchdog {
    /// Starts the watchdog of a top that has these stages.
    pub fn new(m: &mut Module, reset: &Wire, stages: &[Stage]) -> Self {
        let expired = m.register(WATCHDOG_OUTPUT, 1);
        m.describe(&[(WATCHDOG_OUTPUT, "the watchdog has overflowed")]);
        let overlaps_words = only_with_hardware(stages)
            .is_none_or(|stage| stage.timing.cycles_per_word != stage.timing.latency + 1);
        let longest_latency = stages.iter().map(|stage| stage.timing.latency).max().unwrap_or(0);
        let mut max_busy_cycles = longest_latency + 1;
        if overlaps_words {
            // Each word may have to wait in every stage for all the words before it.
            let words: usize = stages.iter().map(|stage| stage.max_words).sum();
            let cycles: usize = stages.iter().map(|stage| stage.timing.cycles_per_word).sum();
            max_busy_cycles += words * cycles;
        }
        let reset = m.wire("resets", &(reset | &expired));
        Self { expired, reset, overlaps_words, max_busy_cycles }
    }

    /// Adds the counter, which watches the signals at both ends of the top's stages.
    pub fn watch(self, m: &mut Module, inputs: &StageInputs, outputs: &StageOutputs) -> Recovery {
        m.note("The watchdog counts the cycles in which the core is busy, takes nothing and is not stalled. Only an upset can make it overflow.");
        let is_stalled = &outputs.stream.valid & !&inputs.sink_ready;
        let mut is_healthy = m.wire("is_idle", &outputs.is_idle) | is_stalled;
        if self.overlaps_words {
            is_healthy = is_healthy | (&inputs.stream.valid & &outputs.ready);
        }
        let count = m.register("watchdog", bits_for(self.max_busy_cycles));
        let clears = m.wire("clears_watchdog", &(&self.reset | is_healthy));
        let next = m.wire("next_watchdog", &count.widened(count.width + 1).plus(1));
        m.update_always(&count, &next.bits(0..count.width).when(&!&clears));
        m.update_always(&self.expired, &next.bit(count.width).when(&!clears));
        Recovery::Watchdog(count.width)
    }
}
