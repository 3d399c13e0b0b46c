//! The polynomials in two RAMs, for one coefficient in each cycle.
//!
//! A step takes a cycle more than there are slots. In its cycle i, the register `below` holds the
//! dividend's slot i, and `aligned` the divisor's slot i − 1. Reads run two cycles ahead of them.

use super::step::{Shape, Step};
use crate::algebraic::method::Method;
use crate::circuit::{Module, Wire, bits_for, mux};
use std::sync::Arc;

/// Returns the dividend's leading coefficient between steps, and the results.
pub(super) fn build(m: &mut Module, step: &Step, shape: &Shape) -> (Wire, Vec<Wire>) {
    let (&Shape { n, guard, slots, .. }, Step { clear, load, coefficient, cancelling, chunk, .. }) =
        (shape, step);
    let (bits, zero, one) = (coefficient.width, coefficient.like(0), coefficient.like(1));
    let about = format!(
        "The {slots} coefficients of a polynomial, the highest first, and spare words up to the last address."
    );
    let ram =
        Arc::new(Module::ram("polynomial_ram", &about, bits, (slots + 1).next_power_of_two()));
    let [dividend, divisor] =
        ["dividend", "divisor"].map(|name| m.instance(name, Arc::clone(&ram)));

    m.note("The slots that are read. The dividend's is one further down, which drops its cancelled term.");
    let runs = m.wire("runs", &step.runs);
    let ahead = m.register("dividend_slot", bits_for(slots));
    let is_past_end = m.is(&ahead, "SLOTS", slots);
    m.update(&ahead, &[(&(clear | &is_past_end), &ahead.like(0)), (&runs, &ahead.plus(1))]);
    let next = m.stage("divisor_slot", &ahead, &Wire::flag(true));
    let ends = m.stage("is_past_end", &is_past_end, &Wire::flag(true));

    m.note(&format!("The first step reads constants for what was not loaded: x^{n} - 1, without its leading term, is the divisor."));
    let is_first = m.register("is_first_step", 1);
    m.update(
        &is_first,
        &[(clear, &Wire::flag(true)), (&(cancelling & &step.is_last_chunk), &Wire::flag(false))],
    );
    let [below, aligned] = ["below", "aligned"].map(|name| m.register(name, bits));
    let mut constants = vec![(ends, zero.clone())];
    if guard > 0 {
        constants.push((&is_first & m.is(&next, "LAST_CHUNK", slots - 1), one.clone()));
        constants.push((&is_first & !next.is_below(n), zero.clone()));
    }
    constants.push((Wire::flag(true), dividend.output("data")));
    m.update(
        &below,
        &Vec::from_iter(constants.iter().map(|(condition, value)| (condition, value))),
    );
    let is_constant_term = &is_first & m.is(&next, "CONSTANT_TERM", n);
    m.update(
        &aligned,
        &[
            (&is_constant_term, &one),
            (&is_first, &zero),
            (&Wire::flag(true), &divisor.output("data")),
        ],
    );

    m.note("The multipliers, whose results go back into the RAMs.");
    let [cancelled, kept] = step.cancel(m, 0, &below, &aligned);
    let loaded = mux(load, coefficient, &cancelled);
    for (ram, writes, data, address) in
        [(&dividend, &(load | cancelling), &loaded, &ahead), (&divisor, cancelling, &kept, &next)]
    {
        let ports = [
            ("write_enable", writes),
            ("write_address", chunk),
            ("write_data", data),
            ("enable", &runs),
            ("address", address),
        ];
        m.connect(ram, &ports);
    }

    m.note("Each step leaves a copy of the slots that hold the locator in the end.");
    let results = m.register("results", shape.results.len() * bits);
    let passing = if matches!(shape.method, Method::Euclid) { &kept } else { &cancelled };
    m.update(
        &results,
        &[(&(cancelling & chunk.is_below(shape.results.end)), &results.shifted_in(passing))],
    );
    m.describe(&[
        ("below", "from the dividend; between steps, its leading term"),
        ("aligned", "from the divisor"),
    ]);
    (below, results.elements(bits))
}
