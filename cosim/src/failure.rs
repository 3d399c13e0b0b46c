//! The ways in which a design can fail.

/// What was wrong in one cycle of one lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The result is not the one that was due.
    #[error("the result is wrong")]
    Wrong,
    /// The result is the one that was due next.
    #[error("this is the next result, so one seems to have been lost")]
    Lost,
    /// The result is the one that was due before.
    #[error("this is the last result again, so it seems to be an extra one")]
    Repeated,
    /// No result was due.
    #[error("an extra result came out, for no word that went in")]
    Extra,
    /// The result came after this many cycles, which is not the design's latency.
    #[error("the answer took {0} cycles, and did not keep to the stated latency")]
    Latency(u64),
    /// A result changed, or was withdrawn, before the sink took it.
    #[error("the outputs changed while the sink stalled")]
    Changed,
    /// A transfer was on offer or a result was due, and nothing moved for this many cycles.
    #[error("the design has stopped answering, or a result was lost: nothing moved for {0} cycles")]
    Timeout(u64),
    /// Nothing moved for this many cycles, with a sink that is ready only once it sees a result.
    #[error(
        "nothing moved for {0} cycles, while the sink waited for a valid result before it became \
         ready. A result was lost, or it waits too; in AXI4-Stream, valid must not wait for ready"
    )]
    WaitsForReady(u64),
    /// A trace went on for long after a word, and its result never came.
    #[error("its result was lost: the design went on, and never gave it")]
    Unanswered,
    /// In a trace, the design kept a word waiting for good.
    #[error(
        "the design hangs: a word waited for {waited} cycles, and no wait that ended took more than {longest}"
    )]
    Hang {
        /// The cycles until the trace ended, or the design was reset.
        waited: u64,
        /// The longest wait that did end.
        longest: u64,
    },
    /// A result came out after a reset in mid-stream, before any new word had gone in.
    #[error("a word from before a reset came out after it")]
    SurvivedReset,
    /// A valid or a ready was neither 0 nor 1.
    #[error("a signal of the handshake is undefined")]
    UndefinedHandshake,
    /// The design was ready in a reset, which our cores promise not to be.
    #[error("s_axis_tready was high after a clock edge in reset")]
    ReadyInReset,
}

impl Failure {
    /// Returns whether the lane is still in step, so that its later results can be checked.
    pub(crate) fn is_in_the_result(self) -> bool {
        matches!(self, Self::Wrong | Self::Lost | Self::Repeated)
    }

    /// Returns whether the design shows a result that a report should give.
    pub(crate) fn is_on_the_ports(self) -> bool {
        self.is_about_the_latest() || matches!(self, Self::Extra | Self::SurvivedReset)
    }

    /// Returns whether it is about the latest result that was shown, and not the one that is due.
    pub(crate) fn is_about_the_latest(self) -> bool {
        self.is_in_the_result() || matches!(self, Self::Latency(_) | Self::Changed)
    }
}
