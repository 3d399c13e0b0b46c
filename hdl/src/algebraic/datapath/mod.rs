//! The Euclidean division datapath, free of inverses.
//!
//! Each polynomial is its leading coefficient, and the others in falling order. A step cancels the
//! dividend's leading term, `dividend ← divisor_lead·dividend + dividend_lead·divisor`, and drops
//! it. If the dividend has the lower degree, the two trade places as it does so. The coefficients
//! pass the [lanes](lane) in chunks, and only as many as are left.
//!
//! Gao's steps depend on the top terms of T alone, and the cofactor W obeys the same steps as the
//! remainder P. So W takes the place of the lower terms: the dividend is x^g·(top of P) + W.

mod lane;
mod loader;
mod sizes;
mod term_counter;

pub(crate) use sizes::{Sizes, gao_terms};

use super::method::Method;
use loader::Loader;
use qrfec_circuit::{Instance, Module, StateMachine, Wire, bits_for, mux};
use qrfec_codec::plan::Field;
use std::ops::Range;
use std::sync::Arc;
use term_counter::term_counter;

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
    let loader = registers.update_degrees(&mut m, &step);
    let lanes = registers.place_lanes(&mut m, &step, &loader);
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
    dividend_lead: Wire,
    divisor_lead: Wire,
    dividend_terms: Wire,
    divisor_degree: Wire,
    trades: Wire,
    has_traded: Wire,
}

/// The control signals of one step of the division.
struct Step {
    /// Whether the division is over, which counts in the state `PREPARE`.
    is_finished: Wire,
    /// The number of the dividend's terms after this step.
    one_less: Wire,
    /// For each lane and for the next chunk, whether the polynomial has a term there.
    dividend_reaches: Vec<Wire>,
    divisor_reaches: Vec<Wire>,
    /// Whether the lanes' results are written in this cycle.
    cancelling: Wire,
    ends_step: Wire,
    /// Whether the next cycle begins again at the first chunk.
    restarts: Wire,
}

struct Lanes {
    instances: Vec<Instance>,
    /// The number of the chunk that is written.
    chunk: Wire,
    writes_divisor: Wire,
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
            dividend_lead: m.register("dividend_lead", field.m),
            divisor_lead: m.register("divisor_lead", field.m),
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

    /// Adds the state machine, which prepares each step and then passes its chunks through the lanes.
    fn control(&self, m: &mut Module) -> Step {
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
        m.update(&self.dividend_lead, &[(&preparing, next_lead)]);
        m.update(trades, &[(&preparing, &(next_lead.any() & is_lower))]);

        m.note("PASS: a chunk in each cycle, until no term is left of what takes part.");
        let one_less = m.wire("one_less", &(dividend_terms - dividend_terms.like(1)));
        let counter = Arc::new(term_counter(sizes));
        let [dividend_reaches, divisor_reaches] =
            [("dividend_left", &one_less), ("divisor_left", divisor_degree)].map(
                |(name, terms)| {
                    let inputs = [("start", &preparing), ("terms", terms)];
                    m.place(name, Arc::clone(&counter), &inputs).output("reaches").split()
                },
            );
        let goes_on = &dividend_reaches[sizes.lanes] | (trades & &divisor_reaches[sizes.lanes]);
        let is_last_chunk = m.wire("is_last_chunk", &!goes_on);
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
        }
    }

    /// Keeps count of both polynomials' terms, as the dividend is loaded and as each step ends.
    fn update_degrees(&self, m: &mut Module, step: &Step) -> Loader {
        let Self { sizes, clears, coefficient, dividend_terms, divisor_degree, trades, .. } = self;
        let Step { one_less, restarts, .. } = step;
        let loader = Loader::new(
            m,
            sizes,
            [&self.load, coefficient, &self.is_gcd, dividend_terms, restarts],
        );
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
            ],
        );
        m.update(
            divisor_degree,
            &[(&self.clear, &first_degree), (&self.clear_gcd, &zero), (&ends_trade, one_less)],
        );
        m.update(
            &self.divisor_lead,
            &[(clears, &coefficient.like(1)), (&ends_trade, &self.dividend_lead)],
        );
        m.update(
            &self.has_traded,
            &[(clears, &Wire::flag(false)), (&ends_trade, &Wire::flag(true))],
        );
        loader
    }

    /// Returns the constant that is the divisor's degree before the first trade.
    fn first_degree(&self, m: &mut Module) -> Wire {
        m.constant("FIRST_DEGREE", self.divisor_degree.width, self.sizes.first_terms)
    }

    /// Adds the lanes, which hold the coefficients and do the arithmetic.
    fn place_lanes(&self, m: &mut Module, step: &Step, loader: &Loader) -> Lanes {
        let Self { sizes, state, has_traded, .. } = self;
        let Step { cancelling, dividend_reaches, divisor_reaches, .. } = step;
        m.note("The chunk that is written, and the one that is read.");
        let last_chunk = sizes.chunks - 1;
        let chunk =
            m.counter("chunk", last_chunk, &step.restarts, &(cancelling | loader.ends_chunk()));
        let chunk_before = m.wire("chunk_before", &(&chunk - chunk.like(1)));
        let reads = m.wire("reads", &state.is_any(&["PREPARE", "PASS"]));
        let read_chunk = match sizes.is_in_ram() {
            true => m.counter("read_chunk", last_chunk, &!&reads, &Wire::flag(true)),
            false => chunk.clone(),
        };
        let writes_divisor = m.wire("writes_divisor", &(cancelling & &self.trades));

        m.note(
            "The lanes. Each result moves up one place, and the first becomes the leading term.",
        );
        let module = Arc::new(lane::lane(self.field, sizes));
        let instances = Vec::from_iter(
            (0..sizes.lanes).map(|j| m.instance(&format!("lane_{j}"), Arc::clone(&module))),
        );
        let mut result = |j: usize| {
            let value = mux(cancelling, &instances[j].output("cancelled"), &loader.coefficient);
            let is_valid = cancelling | loader.takes_in(j);
            (m.wire(&format!("result_{j}"), &value), m.wire(&format!("has_result_{j}"), &is_valid))
        };
        let results = Vec::from_iter((0..sizes.lanes).map(&mut result));
        let (first_result, has_first_result) = &results[0];
        m.update(&self.next_lead, &[(&(has_first_result & chunk.is(0)), first_result)]);
        for (j, lane) in instances.iter().enumerate() {
            let (next_dividend, writes_dividend) = &results[(j + 1) % sizes.lanes];
            // Until the first trade the divisor is x^n − 1, of which Gao's division keeps no second term.
            let is_constant_term = &divisor_reaches[j] & !&divisor_reaches[j + 1];
            let is_one =
                Wire::flag(sizes.method == Method::Euclid) & !has_traded & is_constant_term;
            let inputs = [
                ("reads", &reads),
                ("read_chunk", &read_chunk),
                ("has_dividend", &dividend_reaches[j]),
                ("has_divisor", &(has_traded & &divisor_reaches[j])),
                ("is_one", &is_one),
                ("dividend_lead", &self.dividend_lead),
                ("divisor_lead", &self.divisor_lead),
                ("writes_dividend", writes_dividend),
                ("dividend_chunk", if j + 1 < sizes.lanes { &chunk } else { &chunk_before }),
                ("next_dividend", next_dividend),
                ("writes_divisor", &writes_divisor),
                ("divisor_chunk", &chunk),
            ];
            m.connect(lane, &inputs);
        }
        Lanes { instances, chunk, writes_divisor }
    }

    /// Copies the locator's coefficients as they pass the lanes, and offers them with its degree.
    fn add_outputs(&self, m: &mut Module, step: &Step, lanes: &Lanes, max_errors: usize) {
        let Self { sizes, divisor_lead, divisor_degree, .. } = self;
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
        let divisor = copies(m, "divisor", 0..max_errors, &lanes.writes_divisor, "next_divisor");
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
        ("trades", "the two change places in this step"),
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
