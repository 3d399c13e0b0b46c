//! Tells a hang or a lost word in a trace from a word that is just on its way.
//!
//! A trace says nothing of how long its design may take. So a wait that never ends is compared with the
//! longest one that does, anywhere in the trace.

use crate::Failure;

/// A busy design may need so many times longer for a word than for any other in the trace.
const BUSY_FACTOR: u64 = 32;
/// One that is ready for more words has no such excuse.
const READY_FACTOR: u64 = 2;
const READY_SLACK: u64 = 2;

/// Why a wait has no end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Reset,
    /// The simulation is over.
    Whole,
    /// The trace is cut off, or has a gap.
    Unseen,
}

/// The kinds of waits that never end, each with its own limit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum OpenWait {
    /// A result is due at the end of a whole trace, and the design is ready for more.
    LostAtEnd,
    /// A result is due at a reset, and the design is ready for more.
    LostAtReset,
    /// A result is due from a design that may be at work on it.
    ForResult,
    /// The design takes no word, although nothing holds it up.
    ForReady,
}

/// What matters of one cycle.
pub(super) struct Activity {
    pub in_valid: bool,
    pub in_ready: bool,
    /// A result is on offer, whether it is new or not.
    pub is_showing: bool,
    pub is_due: bool,
}

#[derive(Clone, Default)]
pub(super) struct Waits {
    for_result: u64,
    for_ready: u64,
    longest_for_result: Option<u64>,
    longest_for_ready: u64,
    is_ready: bool,
    /// The design has been ready with no word on offer, so its ready does not wait for one.
    was_ready_unasked: bool,
    /// The source has made an offer to a design that was not ready, so it does not wait for that.
    has_offered_early: bool,
}

impl Waits {
    pub fn observe(&mut self, Activity { in_valid, in_ready, is_showing, is_due }: Activity) {
        if is_showing {
            self.longest_for_result =
                self.longest_for_result.max(Some(std::mem::take(&mut self.for_result)));
        } else {
            self.for_result += u64::from(is_due);
        }
        self.was_ready_unasked |= in_ready && !in_valid;
        self.has_offered_early |= in_valid && !in_ready;
        // A source that always waits for ready cannot show that it has a word.
        let is_wanted = in_valid || self.was_ready_unasked && !self.has_offered_early;
        if in_ready {
            self.longest_for_ready =
                self.longest_for_ready.max(std::mem::take(&mut self.for_ready));
        } else {
            self.for_ready += u64::from(is_wanted && !is_showing && !is_due);
        }
        self.is_ready = in_ready;
    }

    /// Ends the waits that are open, and returns the kind and the cycles of each.
    pub fn close(&mut self, ending: Ending) -> impl Iterator<Item = (OpenWait, u64)> + use<> {
        let of_result = match ending {
            Ending::Whole if self.is_ready => OpenWait::LostAtEnd,
            Ending::Reset if self.is_ready => OpenWait::LostAtReset,
            _ => OpenWait::ForResult,
        };
        let (for_result, for_ready) =
            (std::mem::take(&mut self.for_result), std::mem::take(&mut self.for_ready));
        [(of_result, for_result), (OpenWait::ForReady, for_ready)]
            .into_iter()
            .filter(|&(_, cycles)| cycles > 0)
    }

    /// Returns the failure that an open wait amounts to. The user may have `allowed` so many cycles.
    pub fn judge(&self, kind: OpenWait, waited: u64, allowed: u64) -> Option<Failure> {
        let for_result = self.longest_for_result?;
        let is_lost = waited > READY_FACTOR * for_result + READY_SLACK;
        let hang = |longest: u64| {
            (waited > allowed.max(BUSY_FACTOR * longest.max(1)))
                .then_some(Failure::Hang { waited, longest })
        };
        match kind {
            OpenWait::LostAtEnd => is_lost.then_some(Failure::Unanswered),
            OpenWait::LostAtReset => (is_lost && waited > allowed).then_some(Failure::Unanswered),
            OpenWait::ForResult => hang(for_result),
            OpenWait::ForReady => hang(for_result.max(self.longest_for_ready)),
        }
    }
}
