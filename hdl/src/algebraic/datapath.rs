//! The Euclidean division datapath, free of inverses.
//!
//! Both polynomials are held with the leading coefficient first. A step cancels the dividend's
//! leading term, `dividend ← divisor_lead·dividend + dividend_lead·divisor`, and drops it. If the
//! dividend has the lower degree, the two trade places as it does so. The coefficients pass the
//! multipliers in chunks, so each polynomial is a ring.
//!
//! Gao's cofactor W obeys the same steps as the remainder P. So it rides below P in the same ring:
//! the datapath divides x^g·(x^n − 1) and x^g·T + 1, and what is left is x^g·P + W.

use super::method::Method;
use super::multiplier::multiplier;
use crate::Parallel;
use crate::circuit::{Machine, Module, Wire, bits_for, concat, mux};
use qrfec_codec::plan::{Cyclic, Field};
use std::sync::Arc;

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
        let pace = match (lanes, chunks) {
            (1, _) => format!("a coefficient in each of {chunks} cycles"),
            (_, 1) => format!("all {lanes} coefficients in one cycle"),
            _ => format!("{lanes} coefficients in each of {chunks} cycles"),
        };
        let about = format!(
            "Euclid's algorithm on x^{n} - 1 and T(x), {goal}.\n\
             A step cancels the dividend's leading term without an inverse, and drops it:\n\
             \x20   dividend = divisor_lead * dividend + dividend_lead * divisor\n\
             If the dividend has the lower degree, the two trade places as it does so. Each polynomial is \
             one register with its highest coefficient on top. It rotates past the multipliers, {pace}."
        );
        let mut m = Module::new("division_datapath", &about);
        let [reset, clear, load, start] =
            ["rst", "clear", "load", "start"].map(|name| m.input(name, 1));
        let coefficient = m.input("coefficient", field.m);
        let state = Machine::new(&mut m, &["IDLE", "PREPARE", "CANCEL"]);
        let (preparing, cancelling) =
            (state.is("PREPARE"), m.wire("cancelling", &state.is("CANCEL")));
        // `load` fills the dividend's top n coefficients; the rest of its ring is its tail.
        let slots = chunks * lanes;
        let head = m.register("dividend", n * field.m);
        let tail = (slots > n).then(|| m.register("dividend_tail", (slots - n) * field.m));
        let (divisor_lead, divisor_ring) =
            (m.register("divisor_lead", field.m), m.register("divisor", slots * field.m));
        let dividend: Vec<Wire> =
            [&head].into_iter().chain(&tail).flat_map(|ring| ring.elements(field.m)).collect();
        let divisor = divisor_ring.elements(field.m);
        let [dividend_terms, divisor_degree] =
            ["dividend_terms", "divisor_degree"].map(|name| m.register(name, bits_for(n)));

        m.note("Each step first looks at the leading terms.");
        let dividend_lead = m.stage("dividend_lead", &dividend[0], &preparing);
        let trades = m.stage(
            "trades",
            &(dividend[0].any() & !divisor_degree.less_than(&dividend_terms)),
            &preparing,
        );
        m.note("Then all coefficients pass the multipliers.");
        let is_last_chunk = match chunks {
            1 => Wire::flag(true),
            _ => {
                let chunk = m.counter("chunk", chunks - 1, &!&cancelling, &Wire::flag(true));
                m.is(&chunk, "LAST_CHUNK", chunks - 1)
            }
        };
        let is_last_chunk = m.wire("is_last_chunk", &is_last_chunk);
        let has_final_terms = m.is(&dividend_terms, "FINAL_TERMS", final_terms);
        let is_finished = m.wire("is_finished", &has_final_terms);
        let transitions = [
            ("IDLE", &start, "PREPARE"),
            ("PREPARE", &is_finished, "IDLE"),
            ("PREPARE", &Wire::flag(true), "CANCEL"),
            ("CANCEL", &is_last_chunk, "PREPARE"),
        ];
        state.transitions(&mut m, &reset, &transitions);
        m.note("After a step the dividend has one term less, or is the former divisor.");
        let ends_step = m.wire("ends_step", &(&cancelling & &is_last_chunk));
        let (has_traded, one_less) =
            (&ends_step & &trades, &dividend_terms - dividend_terms.like(1));
        let (whole, zero, one) = (
            m.constant("LENGTH", dividend_terms.width, n),
            coefficient.like(0),
            coefficient.like(1),
        );
        m.update(
            &dividend_terms,
            &[(&clear, &whole), (&ends_step, &mux(&trades, &divisor_degree, &one_less))],
        );
        m.update(&divisor_degree, &[(&clear, &whole), (&has_traded, &one_less)]);
        m.update(&divisor_lead, &[(&clear, &one), (&has_traded, &dividend_lead)]);

        m.note("The multipliers. Reading the dividend one place further down drops its cancelled term.");
        let multiplier = Arc::new(multiplier(field));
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
                            Arc::clone(&multiplier),
                            &[("a", a), ("b", b)],
                        )
                        .output("product")
                    },
                );
            next_dividend.push(m.wire(&format!("cancelled_{lane}"), &(scaled ^ subtracted)));
            next_divisor.push(m.wire(&format!("kept_{lane}"), &mux(&trades, &below, aligned)));
        }

        m.note(&format!("The rings. The divisor starts as x^{n} - 1, without its leading term."));
        let ring = |coefficients: &[Wire]| concat(coefficients.iter().rev().cloned());
        let one_at = |slot: usize| {
            Vec::from_iter((0..slots).map(|i| if i == slot { &one } else { &zero }.clone()))
        };
        let moves = m.wire("moves", &(&load | &cancelling));
        m.update(
            &head,
            &[(&moves, &mux(&load, &head.shifted_in(&coefficient), &ring(&next_dividend[..n])))],
        );
        if let Some(tail) = &tail {
            m.update(
                tail,
                &[
                    (&clear, &ring(&one_at(n + guard - 1)[n..])),
                    (&cancelling, &ring(&next_dividend[n..])),
                ],
            );
        }
        m.update(
            &divisor_ring,
            &[(&clear, &ring(&one_at(n - 1))), (&cancelling, &ring(&next_divisor))],
        );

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
            ("dividend", &format!("{n} coefficients of {} bits", field.m)),
            ("dividend_tail", "the rest of its ring"),
            ("divisor", "the coefficients below divisor_lead"),
            ("trades", "the two change places in this step"),
            ("chunk", "cycles into this step"),
        ]);
        // Each step takes one from the sum of `dividend_terms` and `divisor_degree`.
        let steps = 2 * (n - final_terms);
        Self { module: m.finish(), cycles: steps * (chunks + 1) + 1, multipliers: 2 * lanes }
    }
}
