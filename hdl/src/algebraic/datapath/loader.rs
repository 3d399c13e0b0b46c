//! Takes the dividend in, a coefficient in each cycle.
//!
//! A coefficient passes the lanes' multipliers on its way, so that their results need no multiplexer.
//! That scales it by the divisor's leading coefficient, which is 1 for T(x), and does not change a gcd.

use super::sizes::Sizes;
use crate::algebraic::method::Method;
use qrfec_circuit::{Module, Wire, mux};

pub(super) struct Loader {
    /// Whether the dividend gets `coefficient` as its next term.
    pub takes: Wire,
    pub coefficient: Wire,
    /// Whether the coefficient of the cycle before leaves the multipliers.
    arrives: Wire,
    /// A bit for each lane, which is set for the one whose turn it is.
    turn: Wire,
}

impl Loader {
    /// Adds the loader. `terms` counts the coefficients that were taken so far. After `restarts`,
    /// it is the first lane's turn.
    pub fn new(
        m: &mut Module,
        sizes: &Sizes,
        [load, coefficient, is_gcd, terms, restarts]: [&Wire; 5],
    ) -> Self {
        let (mut takes, mut coefficient) = (load.clone(), coefficient.clone());
        if sizes.method == Method::Gao {
            m.note("Loading. W = 1 takes the place of the lower terms of T(x).");
            let is_kept = is_gcd | terms.is_below(sizes.final_terms - 1);
            let is_constant = m.is(terms, "CONSTANT_TERM", sizes.first_terms - 1);
            let of_w = m.wire("is_constant_term", &is_constant).widened(coefficient.width);
            coefficient = m.wire("loaded", &mux(&is_kept, &coefficient, &of_w));
            let is_full = !is_gcd & m.is(terms, "FIRST_TERMS", sizes.first_terms);
            takes = m.wire("takes", &(load & !is_full));
        }
        m.note("A coefficient is stored a cycle after it was loaded.");
        let arrives = m.stage("arrives", &(&takes & !restarts), &Wire::flag(true));
        let mut turn = Wire::flag(true);
        if sizes.lanes > 1 {
            m.note("The lanes take turns in loading.");
            turn = m.register("turn", sizes.lanes);
            let rotated = turn.shifted_in(&turn.bit(sizes.lanes - 1));
            m.update(&turn, &[(restarts, &turn.like(1)), (&arrives, &rotated)]);
        }
        Self { takes, coefficient, arrives, turn }
    }

    pub fn arrives_in(&self, lane: usize) -> Wire {
        &self.arrives & self.turn.bit(lane)
    }

    pub fn ends_chunk(&self) -> Wire {
        self.arrives_in(self.turn.width - 1)
    }
}
