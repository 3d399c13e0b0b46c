//! Gaussian elimination in vectors, with no allocation: [`eliminate`](crate::basis::eliminate) for one
//! soft word.

use crate::Word;

/// The codewords that each have a one at their own pivot, and zeros at the other pivots. N is at least
/// the length, so that it has room for the rows too.
pub(super) struct Systematic<const N: usize> {
    /// The low and the high half of each row.
    halves: [[u64; N]; 2],
    /// Each pivot and its row, in the order of the ranking.
    pivots: [(u8, u8); N],
    k: usize,
}

impl<const N: usize> Systematic<N> {
    const ROWS: usize = N / 2;
    const HALVES: usize = N.div_ceil(64);

    /// The pivots are the first independent positions of `ranking`.
    #[inline(always)]
    pub fn new(basis: &[Word], ranking: impl Iterator<Item = usize>) -> Self {
        let (mut halves, mut pivots, k) = ([[0; N]; 2], [(0, 0); N], basis.len());
        for (row, &codeword) in basis.iter().enumerate() {
            (halves[0][row], halves[1][row]) = (codeword as u64, (codeword >> 64) as u64);
        }
        let (mut free, mut done) = (u64::MAX >> (64 - k), 0);
        for position in ranking {
            let (mut has_one, mut ones) = ([0; N], 0);
            for (row, has_one) in has_one[..Self::ROWS].iter_mut().enumerate() {
                *has_one = (halves[position / 64 % 2][row] >> (position % 64) & 1).wrapping_neg();
                ones |= *has_one & 1 << row;
            }
            if ones & free == 0 {
                continue;
            }
            let row = (ones & free).trailing_zeros() as usize;
            for half in &mut halves[..Self::HALVES] {
                let pivot_row = half[row];
                // The row itself is spared by a mask: a store of one row would stall the next vector's load.
                for (index, (other, has_one)) in
                    half[..Self::ROWS].iter_mut().zip(&has_one).enumerate()
                {
                    *other ^= pivot_row & has_one & u64::from(index != row).wrapping_neg();
                }
            }
            (pivots[done], free, done) = ((position as u8, row as u8), free ^ 1 << row, done + 1);
            if free == 0 {
                break;
            }
        }
        Self { halves, pivots, k }
    }

    /// Returns each pivot and its codeword, the last of the ranking first.
    #[inline(always)]
    pub fn weakest_first(&self) -> impl Iterator<Item = (usize, Word)> {
        self.pivots[..self.k].iter().rev().map(|&(pivot, row)| {
            let [low, high] = [0, 1].map(|half| Word::from(self.halves[half][usize::from(row)]));
            (pivot.into(), high << 64 | low)
        })
    }
}
