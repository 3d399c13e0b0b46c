//! A word of real values in the whole numbers of [`confidence`](crate::confidence).

use crate::Word;
use crate::confidence::{CLEAN, doubt};
use crate::word::positions;

/// An infinite ratio gets this magnitude.
const MAX_MAGNITUDE: f32 = (1 << 22) as f32;
/// The sum of this float and a smaller whole number has that number in its low bits. Unlike a cast,
/// that vectorizes.
const WHOLE_NUMBERS: f32 = (1 << 23) as f32;

/// The magnitudes of a word's values, that of the highest bit first. Their median counts as a clean
/// symbol, so the scale of the ratios changes no answer.
pub(super) struct Scaled {
    magnitudes: [u32; Word::BITS as usize],
    n: usize,
}

impl Scaled {
    /// Takes the first `n` ratios. Any others must be zero; a constant number of them is quicker.
    #[inline(always)]
    pub fn new(ratios: &[f32], n: usize) -> Self {
        let (median, mut magnitudes) =
            (median_magnitude(ratios).unwrap_or(1.0), [0; Word::BITS as usize]);
        for (magnitude, ratio) in magnitudes.iter_mut().zip(ratios) {
            // A value that is no erasure must cost something, so it is rounded up.
            let scaled = (ratio.abs() / median * CLEAN as f32).ceil().min(MAX_MAGNITUDE);
            *magnitude = (scaled + WHOLE_NUMBERS).to_bits() ^ WHOLE_NUMBERS.to_bits();
        }
        Self { magnitudes, n }
    }

    #[inline(always)]
    pub fn magnitudes(&self) -> &[u32] {
        &self.magnitudes[..self.n]
    }

    /// Returns what an answer with this error lacks of full confidence.
    pub fn cost_and_doubt(&self, error: Word) -> u32 {
        let cost: u32 = positions(error).map(|bit| self.magnitudes[self.n - 1 - bit]).sum();
        cost + doubt(self.magnitudes().iter().copied())
    }
}

/// Returns the median of the magnitudes that are neither zero nor infinite.
#[inline(always)]
pub(crate) fn median_magnitude(ratios: &[f32]) -> Option<f32> {
    // Floats that are not negative have the order of their bits.
    let magnitudes = || ratios.iter().map(|ratio| ratio.abs().to_bits() as i32);
    let rank_of = |bound: i32| {
        magnitudes().map(|magnitude| u32::from(magnitude < bound)).fold(0, u32::wrapping_add)
    };
    let (mut low, mut high) = (1, f32::INFINITY.to_bits() as i32);
    let (mut low_rank, high_rank) = (rank_of(low), rank_of(high));
    let wanted = (low_rank < high_rank).then_some(low_rank.midpoint(high_rank))?;
    // Bisection only counts, which vectorizes. A selection's branches are unpredictable.
    while low_rank < wanted && high - low > 1 {
        let middle = low.midpoint(high);
        let rank = rank_of(middle);
        (low, low_rank) = if rank <= wanted { (middle, rank) } else { (low, low_rank) };
        high = if rank <= wanted { high } else { middle };
    }
    // The magnitudes below `low` wrap round, and so are no minimum.
    let excesses = magnitudes().map(|magnitude| magnitude.wrapping_sub(low) as u32);
    Some(f32::from_bits(low as u32 + excesses.fold(u32::MAX, u32::min)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn the_median_is_that_of_the_sorted_magnitudes() {
        let mut random = rand_xoshiro::SplitMix64::seed_from_u64(1);
        let kinds = [0.0, -0.0, 1e-45, -1.0, 1.0, 1.000_000_1, 2.5, f32::MAX, f32::NEG_INFINITY];
        for length in (0..12).cycle().take(3000) {
            let ratios = Vec::from_iter((0..length).map(|_| kinds[random.random_range(0..9)]));
            let mut sorted = Vec::from_iter(ratios.iter().map(|ratio| ratio.abs()));
            sorted.retain(|magnitude| *magnitude > 0.0 && magnitude.is_finite());
            sorted.sort_by(f32::total_cmp);
            assert_eq!(median_magnitude(&ratios), sorted.get(sorted.len() / 2).copied());
        }
    }
}
