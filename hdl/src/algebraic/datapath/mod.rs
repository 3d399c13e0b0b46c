//! The Euclidean division datapath, free of inverses.
//!
//! Each polynomial is its leading coefficient, and the others in falling order. A step cancels the
//! dividend's leading term, `dividend ← divisor_lead·dividend + dividend_lead·divisor`, and drops
//! it. If the dividend has the lower degree, the two trade places as it does so. The coefficients
//! pass the [lanes](lane) in chunks, and only as many as are left.
//!
//! Euclid's remainders drop from a high degree straight to that of the locator. So a step on a
//! remainder whose leading term is zero drops all its leading chunks of zeros, and the long division
//! that follows works in a [window].
//!
//! Gao's steps depend on the top terms of T alone, and the cofactor W obeys the same steps as the
//! remainder P. So W takes the place of the lower terms: the dividend is x^g·(top of P) + W.

mod factor;
mod lane;
mod lanes;
mod loader;
mod sizes;
mod step;
mod term_counter;
mod window;

pub(crate) use sizes::{Sizes, gao_terms};

use super::method::Method;
use factor::Factor;
use lanes::Lanes;
use loader::Loader;
use qrfec_circuit::{Module, StateMachine, Wire, bits_for, mux};
use qrfec_codec::plan::Field;
use std::ops::Range;
use step::Step;

/// Builds the datapath.
///
/// After `clear`, `load` shifts in T(x), highest `coefficient` first. From `start` it divides
/// until `done` pulses. The locator then has this `degree`, and `locator_0` up hold its
/// coefficients in falling order, if that degree is at most `max_errors`.
///
/// After `clear_gcd`, if it has that port, each polynomial that is loaded and started goes into a gcd.
pub(crate) fn datapath(field: &Field, sizes: &Sizes, max_errors: usize) -> Module {
    let mut m = Module::new(&sizes.kind("datapath"), &about(sizes));
    let registers = Registers::new(&mut m, field, sizes);
    let step = registers.control(&mut m);
    let loader = registers.loader(&mut m, &step);
    let lanes = registers.place_lanes(&mut m, &step, &loader);
    registers.update_degrees(&mut m, &step, &loader, &lanes.drops_chunk);
    registers.add_outputs(&mut m, &step, &lanes, max_errors);
    describe(&mut m, sizes);
    m.finish()
}

/// The datapath's inputs, and the registers that all its parts share.
struct Registers<'a> {
    field: &'a Field,
    sizes: &'a Sizes,
    reset: Wire,
    clear: Wire,
    clear_gcd: Wire,
    /// Whether either `clear` or `clear_gcd` is set.
    clears: Wire,
    load: Wire,
    start: Wire,
    coefficient: Wire,
    is_gcd: Wire,
    state: StateMachine,
    next_lead: Wire,
    dividend_lead: Factor<'a>,
    divisor_lead: Factor<'a>,
    dividend_terms: Wire,
    divisor_degree: Wire,
    trades: Wire,
    has_traded: Wire,
}

impl<'a> Registers<'a> {
    fn new(m: &mut Module, field: &'a Field, sizes: &'a Sizes) -> Self {
        let [reset, clear, load, start] =
            ["rst", "clear", "load", "start"].map(|name| m.input(name, 1));
        let coefficient = m.input("coefficient", field.m);
        let clear_gcd =
            if sizes.gcd_terms > 0 { m.input("clear_gcd", 1) } else { Wire::flag(false) };
        let clears = m.named("clears", &(&clear | &clear_gcd));
        let states = ["IDLE", "PREPARE", "PASS", "DRAIN"];
        let degree_bits = bits_for(sizes.max_terms());
        Self {
            is_gcd: m.stage("is_gcd", &clear_gcd, &clears),
            state: StateMachine::new(m, &states[..3 + usize::from(sizes.is_in_ram())]),
            next_lead: m.register("next_lead", field.m),
            dividend_lead: Factor::new(m, "dividend_lead", field, sizes),
            divisor_lead: Factor::new(m, "divisor_lead", field, sizes),
            dividend_terms: m.register("dividend_terms", degree_bits),
            divisor_degree: m.register("divisor_degree", degree_bits),
            trades: m.register("trades", 1),
            has_traded: m.register("has_traded", 1),
            field,
            sizes,
            reset,
            clear,
            clear_gcd,
            clears,
            load,
            start,
            coefficient,
        }
    }

    fn loader(&self, m: &mut Module, step: &Step) -> Loader {
        let Self { sizes, load, coefficient, is_gcd, dividend_terms, .. } = self;
        Loader::new(m, sizes, [load, coefficient, is_gcd, dividend_terms, &step.restarts])
    }

    /// Keeps count of both polynomials' terms, as the dividend is loaded and as each step ends.
    fn update_degrees(&self, m: &mut Module, step: &Step, loader: &Loader, drops_chunk: &Wire) {
        let Self { sizes, clears, coefficient, dividend_terms, divisor_degree, trades, .. } = self;
        let one_less = &step.one_less;
        m.note("After a step the dividend has one term less, or is the former divisor.");
        let (ends_step, zero) = (m.wire("ends_step", &step.ends_step), dividend_terms.like(0));
        let ends_trade = m.wire("ends_trade", &(&ends_step & trades));
        let first_degree = self.first_degree(m);
        m.update(
            dividend_terms,
            &[
                (clears, &zero),
                (&loader.takes, &dividend_terms.plus(1)),
                (&ends_step, &mux(trades, divisor_degree, one_less)),
                (drops_chunk, &(dividend_terms - dividend_terms.like(sizes.lanes))),
            ],
        );
        m.update(
            divisor_degree,
            &[(&self.clear, &first_degree), (&self.clear_gcd, &zero), (&ends_trade, one_less)],
        );
        let leads = [(clears, &coefficient.like(1)), (&ends_trade, &self.dividend_lead.value)];
        self.divisor_lead.update(m, &leads);
        m.update(
            &self.has_traded,
            &[(clears, &Wire::flag(false)), (&ends_trade, &Wire::flag(true))],
        );
    }

    /// Returns the constant that is the divisor's degree before the first trade.
    fn first_degree(&self, m: &mut Module) -> Wire {
        m.constant("FIRST_DEGREE", self.divisor_degree.width, self.sizes.first_terms)
    }

    /// Copies the locator's coefficients as they pass the lanes, and offers them with its degree.
    fn add_outputs(&self, m: &mut Module, step: &Step, lanes: &Lanes, max_errors: usize) {
        let Self { sizes, divisor_degree, .. } = self;
        let divisor_lead = &self.divisor_lead.value;
        m.note("Copies of the coefficients that are wanted in the end.");
        let copies =
            |m: &mut Module, name: &str, places: Range<usize>, writes: &Wire, port: &str| {
                let copy = |place: usize| {
                    let copy = m.register(&format!("{name}_{place}"), self.field.m);
                    let takes = writes & lanes.chunk.is(place / sizes.lanes);
                    let value = lanes.instances[place % sizes.lanes].output(port);
                    m.update(&copy, &[(&self.clear_gcd, &copy.like(0)), (&takes, &value)]);
                    copy
                };
                Vec::from_iter(places.map(copy))
            };
        let divisor = copies(m, "divisor", 0..max_errors, &lanes.writes_divisor, "term");
        let (degree, locator) = match sizes.method {
            Method::Euclid => {
                (divisor_degree.clone(), [vec![divisor_lead.clone()], divisor.clone()].concat())
            }
            Method::Gao => {
                let lowest = sizes.final_terms - max_errors - 1..sizes.final_terms;
                // W gains the degree that the divisor has lost.
                let bits = 0..bits_for(sizes.first_terms - sizes.final_terms);
                let degree = self.first_degree(m).bits(bits.clone()) - divisor_degree.bits(bits);
                let degree = m.wire("degree_of_w", &degree);
                (degree, copies(m, "dividend", lowest, &step.cancelling, "cancelled"))
            }
        };
        m.output("done", &(self.state.is("PREPARE") & &step.is_finished));
        m.output("degree", &degree.widened(degree.width.max(bits_for(sizes.n))));
        locator.iter().enumerate().for_each(|(i, value)| m.output(&format!("locator_{i}"), value));
        if sizes.gcd_terms > 0 {
            m.output("gcd_is_linear", &divisor_degree.is(1));
            m.output("gcd_is_constant", &(&self.has_traded & divisor_degree.is(0)));
            m.output("gcd_lead", divisor_lead);
            m.output("gcd_constant", &divisor[0]);
        }
    }
}

fn describe(m: &mut Module, sizes: &Sizes) {
    let order = match sizes.method {
        Method::Euclid => "the leading coefficient; the others follow",
        Method::Gao => "the highest coefficient; the last is the constant",
    };
    m.describe(&[
        ("clear", "begin anew; before the first load"),
        ("clear_gcd", "the same for a gcd, which starts as zero"),
        ("load", "shift a coefficient in"),
        ("start", "divide; after the last load"),
        ("coefficient", "of T(x), the highest first"),
        ("done", "pulses when the results are valid"),
        ("degree", "of the locator"),
        ("locator_0", order),
        ("gcd_constant", "if the gcd is linear"),
        ("next_lead", "of the dividend in the next step"),
        ("dividend_lead", "zero while loading, so that nothing is added"),
        ("trades", "the two change places in this step"),
        ("skips", "this step drops the remainder's leading zeros"),
    ]);
}

fn about(sizes: &Sizes) -> String {
    let goal = match sizes.method {
        Method::Euclid => "until the remainder is zero, which leaves the gcd in the divisor",
        Method::Gao => {
            "until deg P < (n + k)/2. The dividend holds the top terms of P, and the cofactor W below them"
        }
    };
    let gcds = if sizes.gcd_terms > 0 {
        " It also takes the gcd of the solver's determinants."
    } else {
        ""
    };
    format!(
        "Euclid's algorithm on x^{} - 1 and T(x), {goal}.{gcds}\n\
         A step cancels the dividend's leading term without an inverse, and drops it:\n\
         \x20   dividend = divisor_lead * dividend + dividend_lead * divisor\n\
         If the dividend has the lower degree, the two trade places as it does so. The other \
         coefficients pass the multipliers in chunks of {}, the highest first.",
        sizes.n, sizes.lanes
    )
}
