//! The greatest cost at which an answer has some confidence.
//!
//! [`qrfec_codec::confidence`] has the formula. Each value takes its doubt from a budget as it
//! arrives, and what is left in the end is for the answer's cost.

use qrfec_circuit::{Module, Wire, bits_for, concat, select};
use qrfec_codec::confidence::{ONE_BIT, doubt, magnitude_shift};
use qrfec_codec::{Confidence, QuantizedDecoder};

/// The form of a budget, which is a number in two's complement.
pub(super) struct Budget {
    pub width: usize,
    /// What it is before the first value.
    start: i64,
    /// The number of its bits that are finer than a cost.
    fraction_bits: usize,
}

impl Budget {
    /// Returns the budget for a confidence, with room for it to grow by so many bits.
    pub fn new(model: &QuantizedDecoder, confidence: Confidence, growth: usize) -> Self {
        let (limit, fraction_bits) =
            (confidence.limit(model.code()), magnitude_shift(model.bits()));
        let highest = limit as usize + growth * ONE_BIT as usize;
        let lowest = model.code().n() * ONE_BIT as usize + 1;
        let width = bits_for(highest.max(lowest)).max(fraction_bits + 1) + 1;
        Self { width, start: i64::from(limit) - 1, fraction_bits }
    }

    /// Returns the budget of a model that flags doubtful words.
    pub fn for_flag(model: &QuantizedDecoder) -> Option<Self> {
        model.options().min_confidence.map(|confidence| Self::new(model, confidence, 0))
    }

    /// Returns the budget before a word's first value.
    pub fn start(&self, m: &mut Module) -> Wire {
        m.constant("BUDGET", self.width, self.start.rem_euclid(1 << self.width) as usize)
    }

    /// Returns the doubt of a value, as wide as the budget.
    pub fn doubt(&self, m: &mut Module, magnitude: &Wire) -> Wire {
        let doubts =
            (0..1 << magnitude.width).map(|size| (size, doubt([size << self.fraction_bits])));
        let mut arms = Vec::from_iter(doubts);
        // The last arm takes all other magnitudes, so one with no doubt is enough.
        arms.truncate(arms.iter().filter(|arm| arm.1 > 0).count() + 1);
        let arm = |(size, doubt): (u32, u32)| {
            (
                magnitude.like(size as usize),
                Wire::constant(bits_for(ONE_BIT as usize), doubt.into()),
            )
        };
        m.wire("doubt", &select(magnitude, arms.into_iter().map(arm).collect())).widened(self.width)
    }

    /// Returns the whole costs in a budget, with its sign.
    pub fn whole(&self, budget: &Wire) -> Wire {
        budget.bits(self.fraction_bits..self.width)
    }

    /// Returns the width of a [whole](Self::whole) budget.
    pub fn whole_width(&self) -> usize {
        self.width - self.fraction_bits
    }
}

/// Returns whether a [whole](Budget::whole) budget is at least the cost of this name.
pub(super) fn covers(m: &mut Module, name: &str, budget: &Wire, cost: &Wire) -> Wire {
    let (width, sign) = (budget.width.max(cost.width + 1), budget.bit(budget.width - 1));
    let extended = concat([budget.clone()].into_iter().chain(vec![sign; width + 1 - budget.width]));
    let extended = m.wire(&format!("budget_for_{name}"), &extended);
    !m.wire(&format!("budget_less_{name}"), &(extended - cost.widened(width + 1))).bit(width)
}
