//! The Euclidean division datapath, free of inverses.
//!
//! Both polynomials are held with the leading coefficient first. A step cancels the dividend's
//! leading term, `dividend ← divisor_lead·dividend + dividend_lead·divisor`, and drops it. If the
//! dividend has the lower degree, the two trade places as it does so. The coefficients pass the
//! multipliers in chunks, so each polynomial is a ring.
//!
//! Gao's cofactor W obeys the same steps as the remainder P. So it rides below P in the same ring:
//! the datapath divides x^g·(x^n − 1) and x^g·T + 1, and what is left is x^g·P + W.

use super::Method;
use super::multiplier::multiplier;
use crate::Parallel;
use crate::circuit::{Machine, Module, Wire, bits_for, mux};
use qrfec_codec::plan::{Cyclic, Field};
use std::rc::Rc;

/// After `clear`, `load` shifts in T(x), highest `coefficient` first. From `start` it divides
/// until `done` pulses. The locator then has this `degree`, and `locator_0` up hold its
/// coefficients in falling order, if that degree is small enough.
pub(super) struct Datapath {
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
                let bound = (n + code.k).div_ceil(2);
                (
                    bound,
                    n - bound + 1,
                    "until deg P < (n + k)/2. The cofactor W rides below P in the dividend",
                )
            }
        };
        let chunks = (n + guard).div_ceil(parallel.at_most(n + guard));
        let lanes = (n + guard).div_ceil(chunks);
        let about = format!(
            "Euclid's algorithm on x^{n} - 1 and T(x), {goal}.\nIndex 0 is the highest coefficient. Each step \
             cancels one term without an inverse, {lanes} coefficients in each of {chunks} cycles."
        );
        let mut m = Module::new("division_datapath", &about);
        let [reset, clear, load, start] =
            ["rst", "clear", "load", "start"].map(|name| m.input(name, 1));
        let coefficient = m.input("coefficient", field.m);
        let state = Machine::new(&mut m, &["IDLE", "PREPARE", "CANCEL"]);
        let (preparing, cancelling) =
            (state.is("PREPARE"), m.wire("cancelling", &state.is("CANCEL")));
        let ring = |m: &mut Module, name: &str, first: usize| -> Vec<Wire> {
            (first..first + chunks * lanes)
                .map(|i| m.register(&format!("{name}_{i}"), field.m))
                .collect()
        };
        let divisor_lead = m.register("divisor_0", field.m);
        let (dividend, divisor) = (ring(&mut m, "dividend", 0), ring(&mut m, "divisor", 1));
        let [dividend_terms, divisor_degree] =
            ["dividend_terms", "divisor_degree"].map(|name| m.register(name, bits_for(n)));

        m.note("Each step first looks at the leading terms.");
        let dividend_lead = m.stage("dividend_lead", &dividend[0], &preparing);
        let trades = m.stage(
            "trades",
            &(dividend[0].any() & !divisor_degree.less_than(&dividend_terms)),
            &preparing,
        );
        let is_last_chunk = match chunks {
            1 => Wire::flag(true),
            _ => m.counter("chunk", chunks - 1, &!&cancelling, &Wire::flag(true)).is(chunks - 1),
        };
        let is_last_chunk = m.wire("is_last_chunk", &is_last_chunk);
        let is_finished = m.wire("is_finished", &dividend_terms.is(final_terms));
        let transitions = [
            ("IDLE", &start, "PREPARE"),
            ("PREPARE", &is_finished, "IDLE"),
            ("PREPARE", &Wire::flag(true), "CANCEL"),
            ("CANCEL", &is_last_chunk, "PREPARE"),
        ];
        state.transitions(&mut m, &reset, &transitions);
        let ends_step = m.wire("ends_step", &(&cancelling & &is_last_chunk));
        let (has_traded, one_less) =
            (&ends_step & &trades, &dividend_terms - dividend_terms.like(1));
        let (whole, zero, one) = (dividend_terms.like(n), coefficient.like(0), coefficient.like(1));
        m.update(
            &dividend_terms,
            &[(&clear, &whole), (&ends_step, &mux(&trades, &divisor_degree, &one_less))],
        );
        m.update(&divisor_degree, &[(&clear, &whole), (&has_traded, &one_less)]);
        m.update(&divisor_lead, &[(&clear, &one), (&has_traded, &dividend_lead)]);

        m.note("The multipliers. Reading the dividend one place further down drops its cancelled term.");
        let multiplier = Rc::new(multiplier(field));
        let (mut next_dividend, mut next_divisor) =
            (dividend[lanes..].to_vec(), divisor[lanes..].to_vec());
        for (lane, aligned) in divisor[..lanes].iter().enumerate() {
            let below = match dividend.get(lane + 1) {
                Some(below) if lane + 1 < lanes => below.clone(),
                Some(below) => m.wire("from_next_chunk", &below.when(&!&is_last_chunk)),
                None => zero.clone(),
            };
            let [scaled, subtracted] =
                [("scale", &divisor_lead, &below), ("cancel", &dividend_lead, aligned)].map(
                    |(name, a, b)| {
                        m.place(
                            &format!("{name}_{lane}"),
                            Rc::clone(&multiplier),
                            &[("a", a), ("b", b)],
                        )
                        .output("product")
                    },
                );
            next_dividend.push(scaled ^ subtracted);
            next_divisor.push(mux(&trades, &below, aligned));
        }

        m.note("The rings.");
        let moves = m.wire("moves", &(&load | &cancelling));
        for (i, (register, next)) in dividend.iter().zip(&next_dividend).enumerate() {
            if i < n {
                m.update(
                    register,
                    &[(
                        &moves,
                        &mux(&load, if i + 1 < n { &dividend[i + 1] } else { &coefficient }, next),
                    )],
                );
            } else {
                m.update(
                    register,
                    &[(&clear, if i + 1 == n + guard { &one } else { &zero }), (&cancelling, next)],
                );
            }
        }
        for (i, (register, next)) in divisor.iter().zip(&next_divisor).enumerate() {
            m.update(
                register,
                &[(&clear, if i + 1 == n { &one } else { &zero }), (&cancelling, next)],
            );
        }

        m.output("done", &(preparing & is_finished));
        let (degree, locator) = match method {
            Method::Euclid => (divisor_degree, [&[divisor_lead], &divisor[..most_errors]].concat()),
            Method::Gao => (
                whole - divisor_degree,
                dividend[final_terms + guard - most_errors - 1..][..=most_errors].to_vec(),
            ),
        };
        m.output("degree", &degree);
        locator.iter().enumerate().for_each(|(i, value)| m.output(&format!("locator_{i}"), value));
        // Each step takes one from the sum of `dividend_terms` and `divisor_degree`.
        let steps = 2 * (n - final_terms);
        Self { module: m.finish(), cycles: steps * (chunks + 1) + 1, multipliers: 2 * lanes }
    }
}
