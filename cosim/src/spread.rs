//! The ways to share a batch of words among the lanes.

/// How the lanes share a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spread {
    /// Each word goes through one lane.
    AllLanes,
    /// Each word goes through one lane, and all lanes stall alike. So words that take equally long
    /// use the same addresses of a memory, which is quicker to simulate.
    SharedStalls,
    /// The 64 lanes of a group stall alike, and move as one.
    Lockstep,
    /// All words go through a single lane.
    OneLane,
    /// Every lane takes every word, and stops at its first failure.
    EachLaneTakesAll,
    /// Each of these first lanes takes every word, under the batch's schedule. The first failure ends the run.
    Stress(u64),
}
