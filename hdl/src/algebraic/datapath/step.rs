//! Leads the datapath through the steps of a division.

use super::Registers;
use super::term_counter::term_counter;
use super::window::window;
use qrfec_circuit::{Instance, Module, Wire, any, mux};
use std::sync::Arc;

/// The control signals of one step of the division.
pub(super) struct Step {
    /// Whether the division is over, which counts in the state `PREPARE`.
    pub is_finished: Wire,
    /// The number of the dividend's terms after this step.
    pub one_less: Wire,
    /// For each lane and for the next chunk, whether the polynomial has a term there.
    pub dividend_reaches: Vec<Wire>,
    pub divisor_reaches: Vec<Wire>,
    /// Whether the lanes' results are written in this cycle.
    pub cancelling: Wire,
    pub ends_step: Wire,
    /// Whether the next cycle begins again at the first chunk.
    pub restarts: Wire,
    /// Whether the step finds a remainder's leading term to be zero.
    pub skips: Wire,
    /// Whether the divisor has a term in the next chunk.
    pub divisor_goes_on: Wire,
    pub window: Option<Instance>,
}

impl Registers<'_> {
    /// Adds the state machine, which prepares each step and then passes its chunks through the lanes.
    pub(super) fn control(&self, m: &mut Module) -> Step {
        let Self {
            sizes, state, is_gcd, next_lead, dividend_terms, divisor_degree, trades, ..
        } = self;
        let (preparing, passing, always) =
            (state.is("PREPARE"), state.is("PASS"), Wire::flag(true));
        m.note("PREPARE: look at the leading terms. The first that is not zero makes a trade.");
        let has_final_terms = m.is(dividend_terms, "FINAL_TERMS", sizes.final_terms);
        let is_finished =
            m.wire("is_finished", &mux(is_gcd, &dividend_terms.is(0), &has_final_terms));
        let is_lower = !divisor_degree.less_than(dividend_terms) | (is_gcd & !&self.has_traded);
        let leads = [(&state.is("IDLE"), &next_lead.like(0)), (&preparing, next_lead)];
        self.dividend_lead.update(m, &leads);
        let is_lower = m.wire("is_lower", &is_lower);
        m.update(trades, &[(&preparing, &(next_lead.any() & &is_lower))]);
        let finds_zero = Wire::flag(sizes.drops_zeros()) & !next_lead.any() & is_lower;
        let skips = m.stage("skips", &finds_zero, &preparing);

        m.note("PASS: a chunk in each cycle, until no term is left of what takes part.");
        let one_less = m.wire("one_less", &dividend_terms.minus_one());
        let counter = Arc::new(term_counter(sizes));
        let counters = [("dividend_left", &one_less), ("divisor_left", divisor_degree)].map(
            |(name, terms)| {
                m.place(name, Arc::clone(&counter), &[("start", &preparing), ("terms", terms)])
            },
        );
        let [dividend_reaches, divisor_reaches] =
            counters.each_ref().map(|counter| counter.output("reaches").split());
        let [dividend_goes_on, divisor_goes_on] = counters.map(|counter| counter.output("goes_on"));
        let goes_on = dividend_goes_on | (trades & &divisor_goes_on);
        let window = sizes.has_window().then(|| m.instance("window", window(self.field, sizes)));
        let ends_window = any(window.iter().map(|window| window.output("ends")));
        let is_last_chunk = m.wire("is_last_chunk", &(!goes_on | ends_window));
        let (cancelling, ends_step, after_pass) = match sizes.is_in_ram() {
            true => (
                m.stage("cancelling", &(!&self.reset & &passing), &always),
                state.is("DRAIN"),
                "DRAIN",
            ),
            false => (m.wire("cancelling", &passing), &passing & &is_last_chunk, "PREPARE"),
        };
        let transitions = [
            ("IDLE", &self.start, "PREPARE"),
            ("PREPARE", &is_finished, "IDLE"),
            ("PREPARE", &always, "PASS"),
            ("PASS", &is_last_chunk, after_pass),
            ("DRAIN", &always, "PREPARE"),
        ];
        state.transitions(m, &self.reset, &transitions);
        let restarts = m.wire("restarts", &(&self.clears | &preparing));
        Step {
            is_finished,
            one_less,
            dividend_reaches,
            divisor_reaches,
            cancelling,
            ends_step,
            restarts,
            skips,
            divisor_goes_on,
            window,
        }
    }
}
