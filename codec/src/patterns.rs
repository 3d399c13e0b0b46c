//! Error patterns: all of them in a fixed order, or one at random.

use crate::word::{Word, mask};
use std::ops::{BitOr, Shl};

/// Returns the number of ways to choose `k` of `n`, for results below 2^57.
pub fn binomial(n: usize, k: usize) -> u64 {
    (0..k as u64).fold(1, |ways, i| ways * (n as u64).saturating_sub(i) / (i + 1))
}

/// Every n-bit pattern up to a weight: lightest first, and in numerical order within a weight.
#[derive(Clone, Debug)]
pub struct Patterns {
    n: usize,
    max_weight: usize,
    next: Option<Word>,
}

impl Patterns {
    /// Returns all patterns of weight 0 to `max_weight`.
    pub fn new(n: usize, max_weight: usize) -> Self {
        Self { n, max_weight, next: Some(0) }
    }

    /// Returns the patterns of exactly this weight.
    pub fn of_weight(n: usize, weight: usize) -> Self {
        Self { n, max_weight: weight, next: Some(mask(weight)) }
    }

    /// Returns how many patterns [`new`](Self::new) gives.
    pub fn total(n: usize, max_weight: usize) -> u64 {
        (0..=max_weight).map(|weight| binomial(n, weight)).sum()
    }

    /// Returns the patterns of `new(..).skip(rank)`, without walking through those that are
    /// skipped.
    pub fn starting_at(n: usize, max_weight: usize, mut rank: u64) -> Self {
        let mut weight = 0;
        while weight <= max_weight && rank >= binomial(n, weight) {
            rank -= binomial(n, weight);
            weight += 1;
        }
        let next = (weight <= max_weight).then(|| {
            (0..n).rev().fold(0, |pattern: Word, position| {
                let below = binomial(position, weight - pattern.count_ones() as usize);
                if rank < below {
                    return pattern;
                }
                rank -= below;
                pattern | 1 << position
            })
        });
        Self { n, max_weight, next }
    }
}

impl Iterator for Patterns {
    type Item = Word;

    #[inline]
    fn next(&mut self) -> Option<Word> {
        let pattern = self.next?;
        // Carry the lowest run of ones up by one place, and send the rest of that run to the bottom.
        let carried = pattern.wrapping_add(pattern & pattern.wrapping_neg());
        self.next = if carried == 0 || carried > mask(self.n) {
            let weight = pattern.count_ones() as usize + 1;
            (weight <= self.max_weight.min(self.n)).then(|| mask(weight))
        } else {
            Some(carried | (pattern ^ carried) >> 2 >> pattern.trailing_zeros())
        };
        Some(pattern)
    }
}

/// Returns a uniform n-bit pattern of this weight, from a source of random bits.
#[inline(always)]
pub fn random_pattern(n: usize, weight: usize, random: impl FnMut() -> u64) -> Word {
    // The simulator's fastest runs spend most of their time here, and 128-bit shifts are slow.
    if n <= 64 { floyd::<u64>(n, weight, random).into() } else { floyd(n, weight, random) }
}

/// Returns a fixed sample. The stored index sets and covers depend on every bit of it, so it shares
/// no code with the sampling of the simulator, which is free to change.
pub(crate) fn trial_patterns(n: usize, v: usize, count: usize) -> Vec<Word> {
    trial_sequence(n, v).take(count).collect()
}

/// Returns the endless sequence that [`trial_patterns`] takes its sample from.
pub(crate) fn trial_sequence(n: usize, v: usize) -> impl Iterator<Item = Word> {
    let mut state = 1u64;
    let mut add_error = move |pattern: Word, top: usize| {
        state = state.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(1);
        let drawn = 1 << (((state >> 32) * (top as u64 + 1)) >> 32);
        pattern | if pattern & drawn == 0 { drawn } else { 1 << top }
    };
    std::iter::repeat_with(move || (n - v..n).fold(0, &mut add_error))
}

/// Floyd's sampling: one draw for each one, and no retries.
#[inline(always)]
fn floyd<Bits>(n: usize, weight: usize, mut random: impl FnMut() -> u64) -> Bits
where
    Bits: Copy + From<u8> + PartialEq + BitOr<Output = Bits> + Shl<usize, Output = Bits>,
{
    let (mut pattern, mut fraction) = (Bits::from(0), 0);
    for (draw, top) in (n - weight..n).enumerate() {
        // A draw uses up to seven bits of the fraction, so one random number serves four.
        fraction = if draw % 4 == 0 { random() } else { fraction };
        let scaled = u128::from(fraction) * (top as u128 + 1);
        let [drawn, spare] =
            [(scaled >> 64) as usize, top].map(|bit| pattern | Bits::from(1) << bit);
        pattern = std::hint::select_unpredictable(drawn == pattern, spare, drawn);
        fraction = scaled as u64;
    }
    pattern
}
