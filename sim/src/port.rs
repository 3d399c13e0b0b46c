//! Where a signal lies in a simulator's memory.

use std::ops::Range;

/// A signal of one [`Simulator`](crate::Simulator) and its clones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port {
    pub(crate) slot: usize,
    pub(crate) width: usize,
}

impl Port {
    /// Returns the number of bits.
    pub fn width(self) -> usize {
        self.width
    }

    #[inline(always)]
    pub(crate) fn slots(self) -> Range<usize> {
        self.slot..self.slot + self.width
    }

    /// Up to `width` of its bits, from bit `low` up.
    #[must_use]
    pub fn bits(self, low: usize, width: usize) -> Self {
        Self {
            slot: self.slot + low.min(self.width),
            width: width.min(self.width.saturating_sub(low)),
        }
    }
}
