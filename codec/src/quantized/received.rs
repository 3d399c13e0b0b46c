//! A word of values as its signs and the bit planes of its magnitudes.

use crate::Word;
use crate::confidence::{doubt, magnitude_shift};
use crate::word::mask;

/// The widest soft value, which is an `i8`.
pub(super) const MAX_BITS: usize = i8::BITS as usize;

pub(super) struct Received<'a> {
    /// The values as they came, that of the highest bit first.
    pub values: &'a [i8],
    /// The hard decisions, which are the values' signs.
    pub hard: Word,
    /// Plane b has bit b of each position's magnitude.
    planes: [Word; MAX_BITS - 1],
    /// The number of bits in a magnitude, and so of the planes in use.
    depth: usize,
}

impl<'a> Received<'a> {
    pub fn new(values: &'a [i8], bits: usize) -> Self {
        let (mut hard, mut planes, depth) = (0, [0; MAX_BITS - 1], bits - 1);
        for &value in values {
            let magnitude = value.unsigned_abs().min(mask(depth) as u8);
            hard = hard << 1 | Word::from(value < 0);
            for (bit, plane) in planes[..depth].iter_mut().enumerate() {
                *plane = *plane << 1 | Word::from(magnitude >> bit & 1);
            }
        }
        Self { values, hard, planes, depth }
    }

    /// Returns the positions that are not erased.
    pub fn decided(&self) -> Word {
        self.planes.iter().fold(0, |all, plane| all | plane)
    }

    /// Returns the magnitudes in the units of [`confidence`](crate::confidence), that of the highest
    /// bit first.
    #[inline(always)]
    pub fn magnitudes(&self) -> impl Iterator<Item = u32> {
        let (max, shift) = (mask(self.depth) as u8, magnitude_shift(self.depth + 1));
        self.values.iter().map(move |value| u32::from(value.unsigned_abs().min(max)) << shift)
    }

    /// Returns what an answer with this error lacks of full confidence.
    pub fn cost_and_doubt(&self, error: Word) -> u32 {
        (self.cost(error) << magnitude_shift(self.depth + 1)) + doubt(self.magnitudes())
    }

    /// Returns the sum of the magnitudes at the positions of `error`.
    #[inline(always)]
    pub fn cost(&self, error: Word) -> u32 {
        self.planes[..self.depth]
            .iter()
            .rev()
            .fold(0, |sum, plane| 2 * sum + (plane & error).count_ones())
    }

    /// Returns the positions from the least reliable to the most. Of two that are equally reliable,
    /// the higher comes first, as it arrives first.
    pub fn weakest_first(&self) -> impl Iterator<Item = usize> {
        let mut left = mask(self.values.len());
        std::iter::from_fn(move || {
            let lower = |among: Word, plane: &Word| {
                Some(among & !plane).filter(|&some| some != 0).unwrap_or(among)
            };
            let position =
                self.planes[..self.depth].iter().rev().fold(left, lower).checked_ilog2()?;
            left ^= 1 << position;
            Some(position as usize)
        })
    }
}
