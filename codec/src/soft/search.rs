//! Tries the flips of the reliable positions, depth first and the weakest first.

use super::ranked::{MARGIN, Ranked};
use super::systematic::Systematic;
use crate::{Code, Word};

/// Returns the first of the cheapest errors that leave a codeword, and that have at most `order` of
/// the k most reliable independent positions.
#[inline(always)]
pub(super) fn cheapest_error<const N: usize>(
    code: &Code,
    basis: &[Word],
    order: usize,
    word: &Ranked<N>,
) -> Word {
    let (k, unmasked) = (basis.len(), word.hard ^ code.mask());
    let (mut error, mut pivots) = (unmasked, 0);
    let (mut pivot_costs, mut codewords) = ([0.0; N], [0; N]);
    for (index, (pivot, codeword)) in
        Systematic::<N>::new(basis, word.strongest_first()).weakest_first().enumerate()
    {
        (pivot_costs[index], codewords[index]) = (word.reliabilities[pivot], codeword);
        error ^= codeword & (unmasked >> pivot & 1).wrapping_neg();
        pivots |= (1 as Word) << pivot;
    }
    if order == 0 || word.is_unbeatable(error, code.d()) {
        return error;
    }
    let (mut least, mut count) = ([0.0; N], 0);
    for position in word.strongest_first().rev().filter(|position| pivots >> position & 1 == 0) {
        (least[count + 1], count) =
            (least[count] + MARGIN * word.reliabilities[position], count + 1);
    }
    let (pivot_costs, codewords, least) = (&pivot_costs[..k], &codewords[..k], &least[..=count]);
    let mut search = FlipSearch {
        word,
        d: code.d(),
        pivot_costs,
        codewords,
        least,
        best: error,
        best_cost: word.cost(error),
    };
    if order > 2 {
        // A quick search first gives the long one a tight bound. That still decides the ties.
        search.run(error, 2);
        search.best_cost = word.cost(error).min(search.best_cost.next_up());
    }
    search.run(error, order);
    search.best
}

struct FlipSearch<'a, const N: usize> {
    word: &'a Ranked<N>,
    d: usize,
    /// Each pivot's reliability in rising order, and the codeword that flips it.
    pivot_costs: &'a [f64],
    codewords: &'a [Word],
    /// Entry w is what w errors outside the pivots cost at least.
    least: &'a [f64],
    best: Word,
    /// The cost to beat, which is zero once nothing can beat the best error.
    best_cost: f64,
}

impl<const N: usize> FlipSearch<'_, N> {
    #[inline(always)]
    fn run(&mut self, mut error: Word, order: usize) {
        // For each flip that is made: the next one to try in its place, and what those before it cost.
        let (mut stack, mut depth) = ([(0, 0.0); N], 0);
        let (mut next, mut flip_cost) = (0, 0.0);
        loop {
            if depth + 1 == order {
                self.try_last_flips(error, order, flip_cost, next);
            } else if self.is_affordable(flip_cost, next) {
                (stack[depth], depth) = ((next + 1, flip_cost), depth + 1);
                (error, flip_cost, next) =
                    (error ^ self.codewords[next], flip_cost + self.pivot_costs[next], next + 1);
                self.weigh(error, depth, flip_cost);
                continue;
            }
            let Some(above) = depth.checked_sub(1) else { return };
            ((next, flip_cost), depth) = (stack[above], above);
            error ^= self.codewords[next - 1];
        }
    }

    /// Returns whether this flip still costs less than the best error. If it does not, no later
    /// flip does.
    #[inline(always)]
    fn is_affordable(&self, flip_cost: f64, flip: usize) -> bool {
        self.pivot_costs.get(flip).is_some_and(|pivot_cost| flip_cost + pivot_cost < self.best_cost)
    }

    /// Nearly all candidates end here, and their weight alone rules most of them out.
    #[inline(always)]
    fn try_last_flips(&mut self, error: Word, flips: usize, flip_cost: f64, first: usize) {
        if !self.is_affordable(flip_cost, first) {
            return;
        }
        let (least_flip_cost, best_cost) =
            (MARGIN * (flip_cost + self.pivot_costs[first]), self.best_cost);
        let too_many =
            flips + self.least.partition_point(|least| least_flip_cost + least < best_cost);
        let end = self.pivot_costs.partition_point(|pivot_cost| flip_cost + pivot_cost < best_cost);
        for (pivot_cost, codeword) in
            self.pivot_costs[first..end].iter().zip(&self.codewords[first..end])
        {
            if weight::<N>(error ^ codeword) < too_many {
                self.weigh(error ^ codeword, flips, flip_cost + pivot_cost);
            }
        }
    }

    #[inline(always)]
    fn weigh(&mut self, candidate: Word, flips: usize, flip_cost: f64) {
        if MARGIN * flip_cost + self.least[weight::<N>(candidate) - flips] >= self.best_cost {
            return;
        }
        let cost = self.word.cost(candidate);
        if cost < self.best_cost {
            (self.best, self.best_cost) =
                (candidate, if self.word.is_unbeatable(candidate, self.d) { 0.0 } else { cost });
        }
    }
}

#[inline(always)]
fn weight<const N: usize>(word: Word) -> usize {
    (if N <= 64 { (word as u64).count_ones() } else { word.count_ones() }) as usize
}
