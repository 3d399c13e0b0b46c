//! How the lanes differ, and how they share the words.

use rand::Rng;

/// Lanes that never stall. Only they show a pipeline's own latency.
pub(super) const CALM: u64 = 0x1111_1111_1111_1111;
/// Calm lanes that begin a packet only once the core is empty.
pub(super) const PATIENT: u64 = 0x0101_0101_0101_0101;
/// Lanes that stall in half of all cycles. The rest stall in a quarter.
pub(super) const BUSY: u64 = 0x8888_8888_8888_8888;
/// Lanes that offer a word only once the core is waiting for one.
pub(super) const LAZY: u64 = 0x8080_8080_8080_8080;
/// The lane of a run that has only one. It stalls.
pub(super) const SINGLE_LANE: usize = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lanes {
    /// Each word goes through one lane.
    All,
    /// The same, but the 64 lanes of group g all stall as lane g would.
    Convoys,
    /// All words go through [`SINGLE_LANE`].
    Single,
    /// Every lane takes every word.
    EachTakesAll,
}

impl Lanes {
    /// Those of a group that behave as these `lanes` do.
    #[inline]
    pub fn like(self, lanes: u64, group: usize) -> u64 {
        if self == Self::Convoys { (lanes >> group & 1).wrapping_neg() } else { lanes }
    }
}

/// The `tlast` of each job from 64 times `set` on.
#[inline]
pub(super) fn tlasts_of(set: usize) -> u64 {
    let product = (set as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 29
}

/// The lanes, of 64, that do not stall in this cycle.
#[inline]
pub(super) fn going(random: &mut impl Rng) -> u64 {
    CALM | random.next_u64() | random.next_u64() & !BUSY
}
