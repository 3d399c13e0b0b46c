//! The patterns of stalls. A lane has the same one in the source and in the sink.

use crate::Lanes;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Only these show the latency of a full pipeline.
const NEVER_STALLS: Lanes = Lanes::in_each_group(0x1111_1111_1111_1111);
/// These lanes stall in half of all cycles, and the other stalling lanes in a quarter.
const STALLS_OFTEN: Lanes = Lanes::in_each_group(0x8888_8888_8888_8888);
/// The source begins a transaction only once the design is empty.
pub(crate) const WAITS_UNTIL_EMPTY: Lanes = Lanes::in_each_group(0x8180_8180_8180_8180);
/// The sink is ready only once it has seen the result.
pub(crate) const WAITS_FOR_VALID: Lanes = Lanes::in_each_group(0x2000_2000_2000_2000);
/// The lane of a run that has only one. It stalls.
pub(crate) const SINGLE_LANE: usize = 1;

#[derive(Clone, Debug)]
pub(crate) enum Stalls {
    Never,
    /// Each lane has its pattern, and its own random numbers.
    Separate(Xoshiro256PlusPlus),
    /// All lanes stall in the same quarter of the cycles.
    Shared(Xoshiro256PlusPlus),
}

impl Stalls {
    pub fn new(seed: u64, is_shared: bool) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(seed);
        if is_shared { Self::Shared(random) } else { Self::Separate(random) }
    }

    /// Returns the lanes that have a pattern.
    #[inline(always)]
    pub fn with(&self, pattern: Lanes) -> Lanes {
        if matches!(self, Self::Separate(_)) { pattern } else { Lanes::NONE }
    }

    pub fn never(&self) -> Lanes {
        if matches!(self, Self::Never) { Lanes::ALL } else { self.with(NEVER_STALLS) }
    }

    /// Returns the lanes that do not stall in this cycle.
    #[inline(always)]
    pub fn going(&mut self) -> Lanes {
        match self {
            Self::Never => Lanes::ALL,
            Self::Shared(random) => {
                Lanes::in_each_group(u64::from(random.next_u64() % 4 > 0).wrapping_neg())
            }
            Self::Separate(random) => {
                let mut draw = || Lanes(std::array::from_fn(|_| random.next_u64()));
                NEVER_STALLS | draw() | draw() & !STALLS_OFTEN
            }
        }
    }
}
