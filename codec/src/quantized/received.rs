//! A word of values as its signs and the bit planes of its magnitudes.

use crate::Word;
use crate::word::mask;

pub(super) struct Received {
    pub hard: Word,
    /// Plane b has bit b of each position's magnitude.
    planes: [Word; 7],
    depth: usize,
    n: usize,
}

impl Received {
    pub fn new(values: &[i8], bits: usize) -> Self {
        let (mut hard, mut planes, depth) = (0, [0; 7], bits - 1);
        for &value in values {
            let magnitude = value.unsigned_abs().min(mask(depth) as u8);
            hard = hard << 1 | Word::from(value < 0);
            for (bit, plane) in planes[..depth].iter_mut().enumerate() {
                *plane = *plane << 1 | Word::from(magnitude >> bit & 1);
            }
        }
        Self { hard, planes, depth, n: values.len() }
    }

    /// The positions that are no erasures.
    pub fn decided(&self) -> Word {
        self.planes.iter().fold(0, |all, plane| all | plane)
    }

    /// The sum of the magnitudes at these positions.
    #[inline(always)]
    pub fn cost(&self, error: Word) -> u32 {
        self.planes[..self.depth]
            .iter()
            .rev()
            .fold(0, |sum, plane| 2 * sum + (plane & error).count_ones())
    }

    /// The positions from the least reliable on. Of equal ones, the highest came first.
    pub fn weakest_first(&self) -> impl Iterator<Item = usize> {
        let mut left = mask(self.n);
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
