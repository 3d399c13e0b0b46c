//! Ordered statistics.

use super::received::Received;
use crate::basis::eliminate;
use crate::{Code, Word};

/// Sets of flips are tried depth first, from the lowest position up.
pub(super) fn cheapest(code: &Code, matrix: &[Word], order: usize, received: &Received) -> Word {
    let ranking: Vec<usize> = received.weakest_first().collect();
    let mut rows = eliminate(matrix, ranking.into_iter().rev());
    rows.sort_unstable_by_key(|row| row.pivot);
    let unmasked = received.hard ^ code.mask();
    let chosen = rows.iter().filter(|row| unmasked >> row.pivot & 1 == 1);
    let error = chosen.fold(unmasked, |error, row| error ^ row.codeword);

    let flips: Vec<Flip> =
        rows.iter().map(|row| (received.cost(1 << row.pivot), row.codeword)).collect();
    let mut search = Search { received, best: error, best_cost: received.cost(error) };
    search.extend(error, 0, &flips, order);
    received.hard ^ search.best
}

/// A reliable bit's magnitude, and the codeword that flips it alone.
type Flip = (u32, Word);

struct Search<'a> {
    received: &'a Received,
    best: Word,
    best_cost: u32,
}

impl Search<'_> {
    fn extend(&mut self, error: Word, spent: u32, flips: &[Flip], flips_left: usize) {
        for (index, &(magnitude, codeword)) in flips.iter().enumerate().filter(|_| flips_left > 0) {
            // The flips alone cost this much, so nothing that holds them can win.
            if spent + magnitude >= self.best_cost {
                continue;
            }
            let (error, cost) = (error ^ codeword, self.received.cost(error ^ codeword));
            if cost < self.best_cost {
                (self.best, self.best_cost) = (error, cost);
            }
            if flips_left > 1 {
                self.extend(error, spent + magnitude, &flips[index + 1..], flips_left - 1);
            }
        }
    }
}
