//! A word of real values as its signs, its reliabilities and their order.

use crate::word::{Word, from_positions};

/// Stands for an infinite ratio: above any sum of finite ones, yet still a number to add up.
const CERTAIN: f64 = 1e3 * f32::MAX as f64;

/// Makes a lower bound hold though its sum is rounded in another order than the cost's.
pub(super) const MARGIN: f64 = 1.0 - 1e-12;

/// N is a multiple of eight, and at least the length.
pub(super) struct Ranked<const N: usize> {
    pub hard: Word,
    pub reliabilities: [f64; N],
    strongest_first: [u8; N],
    n: usize,
}

impl<const N: usize> Ranked<N> {
    #[inline(always)]
    pub fn new(ratios: &[f32], hard: Word) -> Self {
        let (n, mut keys, mut reliabilities) = (ratios.len(), [0; N], [0.0; N]);
        keys.iter_mut()
            .zip(ratios.iter().rev())
            .for_each(|(key, ratio)| *key = ratio.abs().to_bits() as i32);
        for (reliability, &key) in reliabilities.iter_mut().zip(&keys) {
            let magnitude = f64::from(f32::from_bits(key as u32));
            *reliability = if magnitude < CERTAIN { magnitude } else { CERTAIN };
        }
        // Counting the stronger ones vectorizes, and a sort's branches are unpredictable.
        let mut stronger = [0u32; N];
        for key in &keys[..n] {
            stronger
                .iter_mut()
                .zip(&keys)
                .for_each(|(count, other_key)| *count += u32::from(key > other_key));
        }
        let (mut strongest_first, mut equals) = ([0; N], [0u8; N]);
        for (position, &rank) in stronger[..n].iter().enumerate() {
            strongest_first[rank as usize + usize::from(equals[rank as usize])] = position as u8;
            equals[rank as usize] += 1;
        }
        Self { hard, reliabilities, strongest_first, n }
    }

    /// Returns the positions by falling reliability. Of equal ones, the lowest comes first.
    #[inline(always)]
    pub fn strongest_first(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.strongest_first[..self.n].iter().map(|&position| position.into())
    }

    #[inline(always)]
    pub fn weakest(&self, count: usize) -> Word {
        from_positions(self.strongest_first().rev().take(count))
    }

    /// Returns the sum of the reliabilities that an error overrules.
    #[inline(always)]
    pub fn cost(&self, error: Word) -> f64 {
        let mut sum = 0.0;
        for (half, reliabilities) in self.reliabilities.chunks(64).enumerate() {
            let mut left = (error >> (64 * half)) as u64;
            while left != 0 {
                (sum, left) =
                    (sum + reliabilities[left.trailing_zeros() as usize], left & (left - 1));
            }
        }
        sum
    }

    /// Returns whether every other codeword's error costs more. It differs from this one in d
    /// positions, so it has at least those that this one's weight leaves over.
    #[inline(always)]
    pub fn is_unbeatable(&self, error: Word, d: usize) -> bool {
        let (mut needed, mut least) = (d.saturating_sub(error.count_ones() as usize), 0.0);
        for position in self.strongest_first().rev().take(d) {
            let counts =
                (if N <= 64 { error as u64 >> position } else { (error >> position) as u64 } & 1
                    == 0)
                    & (needed > 0);
            least += self.reliabilities[position] * f64::from(u8::from(counts));
            needed -= usize::from(counts);
        }
        self.cost(error) < MARGIN * least
    }
}

/// Returns the positions whose ratios pass a test.
#[inline(always)]
pub(super) fn those<const N: usize>(
    ratios: &[f32; N],
    n: usize,
    test: impl Fn(f32) -> bool,
) -> Word {
    let mut word = 0;
    for some in ratios.chunks(32) {
        let mut bits = 0u32;
        for (place, &ratio) in some.iter().enumerate() {
            bits |= if test(ratio) { 1 << (some.len() - 1 - place) } else { 0 };
        }
        word = word << some.len() | Word::from(bits);
    }
    word >> (N - n)
}
