//! Ordered statistics decoding (OSD).

use super::received::Received;
use super::search::CodewordSearch;
use crate::basis::eliminate;
use crate::simd::{self, Isa, Kernel};
use crate::{Code, Word};

pub(super) const MAX_ORDER: usize = 4;

/// Re-encodes the most reliable independent bits, with every set of up to `order` of them flipped.
pub(super) struct OrderedStatistics {
    matrix: Vec<Word>,
}

impl OrderedStatistics {
    pub fn new(code: &Code) -> Self {
        Self { matrix: code.matrix() }
    }
}

impl CodewordSearch for OrderedStatistics {
    fn best(&self, code: &Code, order: usize, received: &Received) -> Word {
        simd::dispatch(FlipKernel { code, matrix: &self.matrix, order, received })
    }
}

/// Finds the cheapest codeword. Sets of flips are tried depth first, from the lowest position up.
struct FlipKernel<'a> {
    code: &'a Code,
    matrix: &'a [Word],
    order: usize,
    received: &'a Received<'a>,
}

/// A flip of one reliable bit.
#[derive(Clone, Copy)]
struct Flip {
    magnitude: u32,
    /// The codeword that flips this bit, and no other reliable one.
    codeword: Word,
}

impl Kernel for FlipKernel<'_> {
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

        let mut flips =
            Vec::from_iter(rows.iter().map(|row| Flip {
                magnitude: received.cost(1 << row.pivot),
                codeword: row.codeword,
            }));
        flips.retain(|flip| flip.magnitude < best_cost && order > 0);
        let cheapest_flip = flips.iter().map(|flip| flip.magnitude).min().unwrap_or(0);
        // The first `depth` entries of the stack are the flips that `error` holds, at `flip_cost`.
        let (mut stack, mut depth, mut next, mut flip_cost) = ([0; MAX_ORDER], 0, 0, 0);
        loop {
            while let Some(&Flip { magnitude, codeword }) = flips.get(next) {
                next += 1;
                // The flips alone cost this much, so nothing that holds them can win.
                if flip_cost + magnitude >= best_cost {
                    continue;
                }
                let cost = received.cost(error ^ codeword);
                if cost < best_cost {
                    (best, best_cost) = (error ^ codeword, cost);
                }
                if depth + 1 < order && flip_cost + magnitude + cheapest_flip < best_cost {
                    (stack[depth], depth) = (next - 1, depth + 1);
                    (error, flip_cost) = (error ^ codeword, flip_cost + magnitude);
                }
            }
            let Some(above) = depth.checked_sub(1) else { return received.hard ^ best };
            let Flip { magnitude, codeword } = flips[stack[above]];
            (depth, next, error, flip_cost) =
                (above, stack[above] + 1, error ^ codeword, flip_cost - magnitude);
        }
    }
}
