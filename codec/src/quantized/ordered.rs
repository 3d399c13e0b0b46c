//! Ordered statistics.

use super::received::Received;
use crate::basis::eliminate;
use crate::simd::{Isa, Kernel};
use crate::{Code, Word};

pub(super) const MAX_ORDER: usize = 4;

/// Finds the cheapest codeword. Sets of flips are tried depth first, from the lowest position up.
pub(super) struct Search<'a> {
    pub code: &'a Code,
    pub matrix: &'a [Word],
    pub order: usize,
    pub received: &'a Received,
}

impl Kernel for Search<'_> {
    type Output = Word;

    #[inline(always)]
    fn run(self, _: impl Isa) -> Word {
        let Self { code, matrix, order, received } = self;
        let ranking: Vec<usize> = received.weakest_first().collect();
        let mut rows = eliminate(matrix, ranking.into_iter().rev());
        rows.sort_unstable_by_key(|row| row.pivot);
        let unmasked = received.hard ^ code.mask();
        let chosen = rows.iter().filter(|row| unmasked >> row.pivot & 1 == 1);
        let mut error = chosen.fold(unmasked, |error, row| error ^ row.codeword);
        let (mut best, mut best_cost) = (error, received.cost(error));

        // Each reliable bit's magnitude, and the codeword that flips it alone.
        let mut flips: Vec<(u32, Word)> =
            rows.iter().map(|row| (received.cost(1 << row.pivot), row.codeword)).collect();
        flips.retain(|flip| flip.0 < best_cost && order > 0);
        let cheapest_flip = flips.iter().map(|flip| flip.0).min().unwrap_or(0);
        let (mut made, mut depth, mut next, mut spent) = ([0; MAX_ORDER], 0, 0, 0);
        loop {
            while let Some(&(magnitude, codeword)) = flips.get(next) {
                next += 1;
                // The flips alone cost this much, so nothing that holds them can win.
                if spent + magnitude >= best_cost {
                    continue;
                }
                let cost = received.cost(error ^ codeword);
                if cost < best_cost {
                    (best, best_cost) = (error ^ codeword, cost);
                }
                if depth + 1 < order && spent + magnitude + cheapest_flip < best_cost {
                    (made[depth], depth) = (next - 1, depth + 1);
                    (error, spent) = (error ^ codeword, spent + magnitude);
                }
            }
            let Some(above) = depth.checked_sub(1) else { return received.hard ^ best };
            let (magnitude, codeword) = flips[made[above]];
            (depth, next, error, spent) =
                (above, made[above] + 1, error ^ codeword, spent - magnitude);
        }
    }
}
