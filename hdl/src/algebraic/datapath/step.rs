//! One step of the division, as the home of the polynomials sees it.

use crate::algebraic::method::Method;
use crate::circuit::{Module, Wire, mux};
use std::ops::Range;
use std::sync::Arc;

pub(super) struct Shape {
    /// `load` fills the dividend's first n slots. Then come `guard` more, the last of them 1.
    pub n: usize,
    pub guard: usize,
    /// The coefficients in each cycle.
    pub lanes: usize,
    pub slots: usize,
    pub method: Method,
    /// The slots that hold the locator in the end: Euclid's in the divisor, Gao's in the dividend.
    pub results: Range<usize>,
}

pub(super) struct Step {
    pub clear: Wire,
    pub load: Wire,
    pub coefficient: Wire,
    /// From `start` to `done`.
    pub runs: Wire,
    pub cancelling: Wire,
    pub chunk: Wire,
    pub is_last_chunk: Wire,
    pub trades: Wire,
    /// Of the dividend, and of the divisor.
    pub leads: [Wire; 2],
    pub multiplier: Arc<Module>,
}

impl Step {
    /// A slot's next coefficient in the dividend and in the divisor, from the dividend's one slot
    /// `below` and the divisor's own.
    pub fn cancel(&self, m: &mut Module, lane: usize, below: &Wire, aligned: &Wire) -> [Wire; 2] {
        let [scaled, subtracted] =
            [("scale", &self.leads[1], below), ("cancel", &self.leads[0], aligned)].map(
                |(name, a, b)| {
                    m.place(
                        &format!("{name}_{lane}"),
                        Arc::clone(&self.multiplier),
                        &[("a", a), ("b", b)],
                    )
                    .output("product")
                },
            );
        [
            m.wire(&format!("cancelled_{lane}"), &(scaled ^ subtracted)),
            m.wire(&format!("kept_{lane}"), &mux(&self.trades, below, aligned)),
        ]
    }
}
