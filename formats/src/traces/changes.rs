//! What the readers of VCD and FST both give: a series of value changes.

use crate::error::Error;

/// A callback that takes the time of a change, the number of the variable, and its new digits.
pub(super) type OnChange<'a> = &'a mut dyn FnMut(u64, usize, &[u8]) -> Result<(), Stop>;

/// Why a reader has stopped before the end of its trace.
pub(super) enum Stop {
    Unreadable(Error),
    /// The callback has failed, and has kept its error.
    ByCallback,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Unreadable(error)
    }
}

/// How a trace ends.
pub(super) struct TraceEnd {
    pub last_time: u64,
    pub is_cut_off: bool,
    /// Undefined values may stand for a time in which the simulator did not dump.
    pub may_have_paused: bool,
}
