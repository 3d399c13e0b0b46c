//! Sets of lanes.

use qrfec_sim::{LANES, Port, Simulator};
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not};

/// Lanes come in groups of 64, which share a machine word.
pub(crate) const GROUPS: usize = LANES / 64;

/// A set of a simulator's lanes, or one bit of a signal in all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lanes(pub(crate) [u64; GROUPS]);

impl Lanes {
    /// The empty set.
    pub const NONE: Self = Self::in_each_group(0);
    /// The set of all lanes.
    pub const ALL: Self = Self::in_each_group(u64::MAX);

    pub(crate) const fn in_each_group(lanes: u64) -> Self {
        Self([lanes; GROUPS])
    }

    pub(crate) fn in_first_group(lanes: u64) -> Self {
        Self(std::array::from_fn(|group| if group == 0 { lanes } else { 0 }))
    }

    /// Returns the set of a single lane.
    pub fn only(lane: usize) -> Self {
        let mut lanes = Self::NONE;
        lanes.set(lane, true);
        lanes
    }

    /// Returns the lanes in which a signal's lowest bit is one.
    #[inline(always)]
    pub fn read(simulator: &Simulator, port: Port) -> Self {
        simulator.planes(port).first_chunk().map_or(Self::NONE, |plane| Self(*plane))
    }

    /// Makes an input's lowest bit one in these lanes, and zero in the others.
    #[inline(always)]
    pub fn write(self, simulator: &mut Simulator, port: Port) {
        if let Some(plane) = simulator.planes_mut(port).first_chunk_mut() {
            *plane = self.0;
        }
    }

    /// Returns whether it has no lane.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, group| any | group) == 0
    }

    /// Returns the number of lanes.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.iter().map(|group| group.count_ones() as usize).sum()
    }

    /// Returns whether it has this lane.
    #[inline(always)]
    pub fn contains(&self, lane: usize) -> bool {
        self.0[lane / 64 % GROUPS] >> (lane % 64) & 1 == 1
    }

    /// Adds a lane, or removes it.
    #[inline(always)]
    pub fn set(&mut self, lane: usize, is_in: bool) {
        let group = &mut self.0[lane / 64 % GROUPS];
        *group = *group & !(1 << (lane % 64)) | u64::from(is_in) << (lane % 64);
    }

    /// Returns the lanes of the set, the lowest first.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = usize> {
        // A bit for each group that has lanes left, which saves a branch for each that has none.
        let mut groups = self.0;
        let mut left = (0..GROUPS).fold(0u32, |all, at| all | u32::from(groups[at] != 0) << at);
        std::iter::from_fn(move || {
            let at = left.trailing_zeros() as usize;
            let group = groups.get_mut(at)?;
            let lane = 64 * at + group.trailing_zeros() as usize;
            *group &= *group - 1;
            left ^= u32::from(*group == 0) << at;
            Some(lane)
        })
    }
}

macro_rules! operator {
    ($name:ident, $method:ident $(, $assigning:ident, $assign:ident)?) => {
        impl $name for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                (0..GROUPS).for_each(|at| self.0[at] = self.0[at].$method(other.0[at]));
                self
            }
        }
        $(impl $assigning for Lanes {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                *self = self.$method(other);
            }
        })?
    };
}
operator!(BitAnd, bitand, BitAndAssign, bitand_assign);
operator!(BitOr, bitor, BitOrAssign, bitor_assign);
operator!(BitXor, bitxor);

impl Not for Lanes {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self::ALL
    }
}
