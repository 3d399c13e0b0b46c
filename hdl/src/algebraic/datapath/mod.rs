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
use crate::circuit::{Machine, Module, Wire, bits_for, mux};
use loader::Loader;
use qrfec_codec::plan::Field;
use std::ops::Range;
use std::sync::Arc;
use term_counter::term_counter;

/// After `clear`, `load` shifts in T(x), highest `coefficient` first. From `start` it divides
/// until `done` pulses. The locator then has this `degree`, and `locator_0` up hold its
/// coefficients in falling order, if that degree is at most `most_errors`.
///
/// After `clear_gcd`, if it has that port, each polynomial that is loaded and started goes into a gcd.
pub(crate) fn datapath(field: &Field, sizes: &Sizes, most_errors: usize) -> Module {
    let mut m = Module::new(&sizes.kind("datapath"), &about(sizes));
    let (always, never) = (Wire::flag(true), Wire::flag(false));
    let [reset, clear, load, start] =
        ["rst", "clear", "load", "start"].map(|name| m.input(name, 1));
    let coefficient = m.input("coefficient", field.m);
    let clear_gcd = if sizes.gcd_terms > 0 { m.input("clear_gcd", 1) } else { never.clone() };
    let clears = m.named("clears", &(&clear | &clear_gcd));
    let is_gcd = m.stage("is_gcd", &clear_gcd, &clears);
    let states = ["IDLE", "PREPARE", "PASS", "DRAIN"];
    let state = Machine::new(&mut m, &states[..3 + usize::from(sizes.is_in_ram())]);
    let (preparing, passing) = (state.is("PREPARE"), state.is("PASS"));
    let [next_lead, dividend_lead, divisor_lead] =
        ["next_lead", "dividend_lead", "divisor_lead"].map(|name| m.register(name, field.m));
    let [dividend_terms, divisor_degree] = ["dividend_terms", "divisor_degree"]
        .map(|name| m.register(name, bits_for(sizes.most_terms())));
    let [trades, has_traded] = ["trades", "has_traded"].map(|name| m.register(name, 1));

    m.note("PREPARE: look at the leading terms. The first that is not zero makes a trade.");
    let has_final_terms = m.is(&dividend_terms, "FINAL_TERMS", sizes.final_terms);
    let is_finished = m.wire("is_finished", &mux(&is_gcd, &dividend_terms.is(0), &has_final_terms));
    let is_lower = !divisor_degree.less_than(&dividend_terms) | (&is_gcd & !&has_traded);
    m.update(&dividend_lead, &[(&preparing, &next_lead)]);
    m.update(&trades, &[(&preparing, &(next_lead.any() & is_lower))]);

    m.note("PASS: a chunk in each cycle, until no term is left of what takes part.");
    let one_less = m.wire("one_less", &(&dividend_terms - dividend_terms.like(1)));
    let counter = Arc::new(term_counter(sizes));
    let [dividend_reaches, divisor_reaches] =
        [("dividend_left", &one_less), ("divisor_left", &divisor_degree)].map(|(name, terms)| {
            let inputs = [("start", &preparing), ("terms", terms)];
            m.place(name, Arc::clone(&counter), &inputs).output("reaches").split()
        });
    let goes_on = &dividend_reaches[sizes.lanes] | (&trades & &divisor_reaches[sizes.lanes]);
    let is_last_chunk = m.wire("is_last_chunk", &!goes_on);
    let (cancelling, ends_step, after_pass) = match sizes.is_in_ram() {
        true => (m.stage("cancelling", &(!&reset & &passing), &always), state.is("DRAIN"), "DRAIN"),
        false => (m.wire("cancelling", &passing), &passing & &is_last_chunk, "PREPARE"),
    };
    let transitions = [
        ("IDLE", &start, "PREPARE"),
        ("PREPARE", &is_finished, "IDLE"),
        ("PREPARE", &always, "PASS"),
        ("PASS", &is_last_chunk, after_pass),
        ("DRAIN", &always, "PREPARE"),
    ];
    state.transitions(&mut m, &reset, &transitions);

    let restarts = m.wire("restarts", &(&clears | &preparing));
    let loader =
        Loader::new(&mut m, sizes, [&load, &coefficient, &is_gcd, &dividend_terms, &restarts]);
    m.note("After a step the dividend has one term less, or is the former divisor.");
    let (ends_step, zero) = (m.wire("ends_step", &ends_step), dividend_terms.like(0));
    let ends_trade = m.wire("ends_trade", &(&ends_step & &trades));
    let first_degree = m.constant("FIRST_DEGREE", zero.width, sizes.first_terms);
    m.update(
        &dividend_terms,
        &[
            (&clears, &zero),
            (&loader.takes, &dividend_terms.plus(1)),
            (&ends_step, &mux(&trades, &divisor_degree, &one_less)),
        ],
    );
    m.update(
        &divisor_degree,
        &[(&clear, &first_degree), (&clear_gcd, &zero), (&ends_trade, &one_less)],
    );
    m.update(&divisor_lead, &[(&clears, &coefficient.like(1)), (&ends_trade, &dividend_lead)]);
    m.update(&has_traded, &[(&clears, &never), (&ends_trade, &always)]);

    m.note("The chunk that is written, and the one that is read.");
    let last_chunk = sizes.chunks - 1;
    let chunk = m.counter("chunk", last_chunk, &restarts, &(&cancelling | loader.ends_chunk()));
    let chunk_before = m.wire("chunk_before", &(&chunk - chunk.like(1)));
    let reads = m.wire("reads", &(&preparing | &passing));
    let read_chunk = match sizes.is_in_ram() {
        true => m.counter("read_chunk", last_chunk, &!&reads, &always),
        false => chunk.clone(),
    };
    let writes_divisor = m.wire("writes_divisor", &(&cancelling & &trades));

    m.note("The lanes. Each result moves up one place, and the first becomes the leading term.");
    let module = Arc::new(lane::lane(field, sizes));
    let lanes = Vec::from_iter(
        (0..sizes.lanes).map(|j| m.instance(&format!("lane_{j}"), Arc::clone(&module))),
    );
    let mut result = |j: usize| {
        let value = mux(&cancelling, &lanes[j].output("cancelled"), &loader.coefficient);
        let is_valid = &cancelling | loader.takes_in(j);
        (m.wire(&format!("result_{j}"), &value), m.wire(&format!("has_result_{j}"), &is_valid))
    };
    let results = Vec::from_iter((0..sizes.lanes).map(&mut result));
    m.update(&next_lead, &[(&(&results[0].1 & chunk.is(0)), &results[0].0)]);
    for (j, lane) in lanes.iter().enumerate() {
        let (next_dividend, writes_dividend) = &results[(j + 1) % sizes.lanes];
        // Until the first trade the divisor is x^n − 1, of which Gao's division keeps no second term.
        let is_constant_term = &divisor_reaches[j] & !&divisor_reaches[j + 1];
        let is_one = Wire::flag(sizes.method == Method::Euclid) & !&has_traded & is_constant_term;
        let inputs = [
            ("reads", &reads),
            ("read_chunk", &read_chunk),
            ("has_dividend", &dividend_reaches[j]),
            ("has_divisor", &(&has_traded & &divisor_reaches[j])),
            ("is_one", &is_one),
            ("dividend_lead", &dividend_lead),
            ("divisor_lead", &divisor_lead),
            ("writes_dividend", writes_dividend),
            ("dividend_chunk", if j + 1 < sizes.lanes { &chunk } else { &chunk_before }),
            ("next_dividend", next_dividend),
            ("writes_divisor", &writes_divisor),
            ("divisor_chunk", &chunk),
        ];
        m.connect(lane, &inputs);
    }

    m.note("Copies of the coefficients that are wanted in the end.");
    let copies = |m: &mut Module, name: &str, places: Range<usize>, writes: &Wire, port: &str| {
        let copy = |place: usize| {
            let copy = m.register(&format!("{name}_{place}"), field.m);
            let takes = writes & chunk.is(place / sizes.lanes);
            let value = lanes[place % sizes.lanes].output(port);
            m.update(&copy, &[(&clear_gcd, &copy.like(0)), (&takes, &value)]);
            copy
        };
        Vec::from_iter(places.map(copy))
    };
    let divisor = copies(&mut m, "divisor", 0..most_errors, &writes_divisor, "next_divisor");
    let (degree, locator) = match sizes.method {
        Method::Euclid => {
            (divisor_degree.clone(), [vec![divisor_lead.clone()], divisor.clone()].concat())
        }
        Method::Gao => {
            let lowest = sizes.final_terms - most_errors - 1..sizes.final_terms;
            // W gains what the divisor has lost.
            let bits = 0..bits_for(sizes.first_terms - sizes.final_terms);
            let degree = first_degree.bits(bits.clone()) - divisor_degree.bits(bits);
            let degree = m.wire("degree_of_w", &degree);
            (degree, copies(&mut m, "dividend", lowest, &cancelling, "cancelled"))
        }
    };
    m.output("done", &(preparing & is_finished));
    m.output("degree", &degree.widened(degree.width.max(bits_for(sizes.n))));
    locator.iter().enumerate().for_each(|(i, value)| m.output(&format!("locator_{i}"), value));
    if sizes.gcd_terms > 0 {
        m.output("gcd_is_linear", &divisor_degree.is(1));
        m.output("gcd_is_constant", &(has_traded & divisor_degree.is(0)));
        m.output("gcd_lead", &divisor_lead);
        m.output("gcd_constant", &divisor[0]);
    }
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
    m.finish()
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
