//! The order in which the algebraic decoders try their hypotheses.

use crate::cyclic::Cyclic;
use crate::patterns::trial_patterns;
use crate::word::Word;

/// Beyond this many errors the determinants cost more than shift-search.
pub(super) const MAX_SOLVED: usize = 7;

/// Flips some bits of the word, and supposes a number of errors in the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attempt {
    /// The bits that are flipped, of which there are at most two.
    pub flips: Word,
    /// The hypothesis v: the number of errors that are supposed to remain.
    pub errors: usize,
}

impl Attempt {
    /// Attempts of which one is right for any pattern of 1 to t errors.
    pub fn all(code: &Cyclic) -> Vec<Self> {
        let (n, solved) = (code.n, code.t.min(MAX_SOLVED));
        // One flip stands for the lowest error, which leaves room for the others above it.
        let singles = Vec::from_iter((0..n - solved).map(|bit| 1 << bit));
        // Of v + 2 errors, two are congruent modulo v + 1.
        let gaps = (solved + 1..n).step_by(solved + 1);
        let pairs = gaps.flat_map(|gap| (gap..n).map(move |bit| 1 << bit | 1 << (bit - gap)));
        let flips: Vec<Word> = match code.t - solved {
            0 => Vec::new(),
            1 => singles,
            // Only one word in 256 has all its eight errors in the upper half. The flips that
            // serve only such words go last, and so do not delay every word with nine errors.
            _ => {
                let (lower, upper) = singles.split_at(n / 2);
                lower.iter().copied().chain(pairs).chain(upper.iter().copied()).collect()
            }
        };
        let plain = (1..=solved).map(|errors| Self { flips: 0, errors });
        plain.chain(flips.into_iter().map(|flips| Self { flips, errors: solved })).collect()
    }

    /// Returns how many of [all](Self::all) come before the first that suits a pattern of this
    /// weight, from 1 to t. It is the mean over a fixed sample.
    pub fn mean_place(code: &Cyclic, weight: usize) -> f64 {
        const SAMPLE: usize = 10_000;
        let attempts = Self::all(code);
        let place = |error| attempts.iter().take_while(|attempt| !attempt.suits(error)).count();
        let places = trial_patterns(code.n, weight, SAMPLE).into_iter().map(place);
        places.sum::<usize>() as f64 / SAMPLE as f64
    }

    /// Returns the errors in the word as it was received.
    pub fn weight(self) -> usize {
        self.errors + self.flips.count_ones() as usize
    }

    /// Returns whether it is right for this error pattern.
    pub fn suits(self, error: Word) -> bool {
        self.flips & !error == 0 && self.weight() == error.count_ones() as usize
    }
}
