//! The Euclidean division datapath, free of inverses.
//!
//! Both polynomials are held with the leading coefficient first. A step cancels the dividend's
//! leading term, `dividend ← divisor_lead·dividend + dividend_lead·divisor`, and drops it. If the
//! dividend has the lower degree, the two trade places as it does so. The coefficients pass the
//! multipliers in chunks, so each polynomial is a ring of registers, or lies in a RAM.
//!
//! Gao's cofactor W obeys the same steps as the remainder P. So it rides below P in the same ring:
//! the datapath divides x^g·(x^n − 1) and x^g·T + 1, and what is left is x^g·P + W.

mod memories;
mod rings;
mod step;

use super::method::Method;
use super::multiplier::multiplier;
use crate::Parallel;
use crate::circuit::{Machine, Module, Wire, bits_for, mux};
use qrfec_codec::plan::{Cyclic, Field};
use std::sync::Arc;
use step::{Shape, Step};

/// A polynomial of fewer bits takes less of an FPGA as registers than as block RAM.
const LEAST_RAM_BITS: usize = 200;

/// Gao's division ends when P has this many terms.
pub(super) fn gao_terms(code: &Cyclic) -> usize {
    (code.n + code.k).div_ceil(2)
}

/// After `clear`, `load` shifts in T(x), highest `coefficient` first. From `start` it divides
/// until `done` pulses. The locator then has this `degree`, and `locator_0` up hold its
/// coefficients in falling order, if that degree is small enough.
pub(crate) struct Datapath {
    pub module: Module,
    /// The most from `start` to `done`.
    pub cycles: usize,
    pub multipliers: usize,
}

impl Datapath {
    pub fn new(
        code: &Cyclic,
        field: &Field,
        method: Method,
        parallel: Parallel,
        most_errors: usize,
    ) -> Self {
        let n = code.n;
        // The division ends when the dividend has `final_terms` terms, above `guard` terms of W.
        let (final_terms, guard, goal) = match method {
            Method::Euclid => {
                (0, 0, "until the remainder is zero, which leaves the gcd in the divisor")
            }
            Method::Gao => {
                let bound = gao_terms(code);
                (
                    bound,
                    n - bound + 1,
                    "until deg P < (n + k)/2. The cofactor W rides below P in the dividend",
                )
            }
        };
        let chunks = (n + guard).div_ceil(parallel.at_most(n + guard));
        let lanes = (n + guard).div_ceil(chunks);
        let pace = match (lanes, chunks) {
            (1, _) => format!("a coefficient in each of {chunks} cycles"),
            (_, 1) => format!("all {lanes} coefficients in one cycle"),
            _ => format!("{lanes} coefficients in each of {chunks} cycles"),
        };
        let is_in_ram = lanes == 1 && n * field.m >= LEAST_RAM_BITS;
        let home = match is_in_ram {
            true => "lies in a RAM, its highest coefficient first. It passes",
            false => "is one register with its highest coefficient on top. It rotates past",
        };
        let about = format!(
            "Euclid's algorithm on x^{n} - 1 and T(x), {goal}.\n\
             A step cancels the dividend's leading term without an inverse, and drops it:\n\
             \x20   dividend = divisor_lead * dividend + dividend_lead * divisor\n\
             If the dividend has the lower degree, the two trade places as it does so. Each polynomial \
             {home} the multipliers, {pace}."
        );
        let mut m = Module::new("division_datapath", &about);
        let [reset, clear, load, start] =
            ["rst", "clear", "load", "start"].map(|name| m.input(name, 1));
        let coefficient = m.input("coefficient", field.m);
        let states: &[&str] = if is_in_ram {
            &["IDLE", "FETCH", "PREPARE", "CANCEL"]
        } else {
            &["IDLE", "PREPARE", "CANCEL"]
        };
        let state = Machine::new(&mut m, states);
        let (preparing, cancelling) =
            (state.is("PREPARE"), m.wire("cancelling", &state.is("CANCEL")));
        let [dividend_lead, divisor_lead] =
            ["dividend_lead", "divisor_lead"].map(|name| m.register(name, field.m));
        let [dividend_terms, divisor_degree] =
            ["dividend_terms", "divisor_degree"].map(|name| m.register(name, bits_for(n)));
        let trades = m.register("trades", 1);

        m.note("In each step, all coefficients pass the multipliers.");
        let (restarts, counts) = match is_in_ram {
            true => (&clear | &preparing, &load | &cancelling),
            false => (!&cancelling, Wire::flag(true)),
        };
        let chunk =
            m.counter("chunk", if is_in_ram { chunks } else { chunks - 1 }, &restarts, &counts);
        let is_last_chunk =
            if chunks == 1 { Wire::flag(true) } else { m.is(&chunk, "LAST_CHUNK", chunks - 1) };
        let is_last_chunk = m.wire("is_last_chunk", &is_last_chunk);
        let has_final_terms = m.is(&dividend_terms, "FINAL_TERMS", final_terms);
        let is_finished = m.wire("is_finished", &has_final_terms);
        let always = Wire::flag(true);
        let transitions = [
            ("IDLE", &start, states[1]),
            ("FETCH", &always, "PREPARE"),
            ("PREPARE", &is_finished, "IDLE"),
            ("PREPARE", &always, "CANCEL"),
            ("CANCEL", &is_last_chunk, "PREPARE"),
        ];
        state.transitions(&mut m, &reset, &transitions);
        m.note("After a step the dividend has one term less, or is the former divisor.");
        let ends_step = m.wire("ends_step", &(&cancelling & &is_last_chunk));
        let (has_traded, one_less) =
            (&ends_step & &trades, &dividend_terms - dividend_terms.like(1));
        let (whole, one) = (m.constant("LENGTH", dividend_terms.width, n), coefficient.like(1));
        m.update(
            &dividend_terms,
            &[(&clear, &whole), (&ends_step, &mux(&trades, &divisor_degree, &one_less))],
        );
        m.update(&divisor_degree, &[(&clear, &whole), (&has_traded, &one_less)]);
        m.update(&divisor_lead, &[(&clear, &one), (&has_traded, &dividend_lead)]);

        let step = Step {
            runs: &start | !state.is("IDLE"),
            clear,
            load,
            coefficient,
            cancelling,
            chunk,
            is_last_chunk,
            trades: trades.clone(),
            leads: [dividend_lead.clone(), divisor_lead.clone()],
            multiplier: Arc::new(multiplier(field)),
        };
        let results = match method {
            Method::Euclid => 0..most_errors,
            Method::Gao => final_terms + guard - most_errors - 1..final_terms + guard,
        };
        let shape = Shape { n, guard, lanes, slots: chunks * lanes, method, results };
        let build = if is_in_ram { memories::build } else { rings::build };
        let (leading, results) = build(&mut m, &step, &shape);

        m.note("Each step first looks at the leading terms.");
        m.update(&dividend_lead, &[(&preparing, &leading)]);
        m.update(
            &trades,
            &[(&preparing, &(leading.any() & !divisor_degree.less_than(&dividend_terms)))],
        );
        m.output("done", &(preparing & is_finished));
        let (degree, locator) = match method {
            Method::Euclid => (divisor_degree, [vec![divisor_lead], results].concat()),
            Method::Gao => (whole - divisor_degree, results),
        };
        m.output("degree", &degree);
        locator.iter().enumerate().for_each(|(i, value)| m.output(&format!("locator_{i}"), value));
        let order = match method {
            Method::Euclid => "the leading coefficient; the others follow",
            Method::Gao => "the highest coefficient; the last is the constant",
        };
        m.describe(&[
            ("clear", "begin anew; before the first load"),
            ("load", "shift a coefficient in"),
            ("start", "divide; after the last load"),
            ("coefficient", "of T(x), the highest first"),
            ("done", "pulses when the results are valid"),
            ("degree", "of the locator"),
            ("locator_0", order),
            ("trades", "the two change places in this step"),
            ("chunk", "cycles into this step"),
        ]);
        // Each step takes one from the sum of `dividend_terms` and `divisor_degree`.
        let steps = 2 * (n - final_terms);
        Self {
            module: m.finish(),
            cycles: steps * (chunks + 1) + 1 + usize::from(is_in_ram),
            multipliers: 2 * lanes,
        }
    }
}
