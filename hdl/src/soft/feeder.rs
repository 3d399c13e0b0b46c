//! Numbers the values of each word, and holds one for the engine.

use super::confidence::Budget;
use super::engine::finish;
use qrfec_circuit::{Module, Wire, any, bits_for, concat, mux};

/// The feeder's outputs, which drive the engine's inputs of the same names.
pub(super) const OUTPUTS: [&str; 7] =
    ["valid", "value", "magnitude", "position", "is_first", "is_final", "ending"];

/// Builds the feeder. With a `budget`, a word's ending also has what its doubt leaves of that.
pub(super) fn feeder(n: usize, bits: usize, budget: Option<Budget>) -> Module {
    let about = format!(
        "Holds one soft value at a time, with its place in a word of {n}. If in_last comes inside a word, erasures fill it."
    );
    let mut m = Module::new("feeder", &about);
    let (reset, incoming) = (m.input("rst", 1), m.input("in_value", bits));
    let [in_valid, in_last, ready] = ["in_valid", "in_last", "ready"].map(|name| m.input(name, 1));
    let [valid, is_final, is_last, is_awake] =
        ["valid", "is_final", "is_last", "is_awake"].map(|name| m.register(name, 1));
    let (position, always) = (m.register("position", bits_for(n - 1)), Wire::flag(true));

    let (moves, fills) =
        (m.wire("moves", &(!&valid | ready)), m.wire("fills", &(&is_last & !&is_final)));
    let arrives = m.wire("arrives", &(&fills | (&is_awake & in_valid)));
    let loads = m.wire("loads", &(&moves & &arrives));
    m.update_always(&is_awake, &!&reset);
    m.update(&valid, &[(&reset, &!&always), (&moves, &arrives)]);
    m.update(&is_final, &[(&reset, &always), (&loads, &(!&is_final & position.is(1)))]);
    let top = m.constant("TOP", position.width, n - 1);
    m.update(&position, &[(&loads, &mux(&is_final, &top, &(&position - position.like(1))))]);
    m.update(&is_last, &[(&loads, &(&fills | in_last))]);
    let (is_first, is_filled) =
        (m.stage("is_first", &is_final, &loads), m.stage("is_filled", &fills, &loads));

    m.note("A negative value's bits are inverted above its lowest one. The most negative has none, and gets all ones.");
    let (low, sign) = (incoming.bits(0..bits - 1), incoming.bit(bits - 1));
    let bit = |i: usize| {
        (low.bit(i) ^ (&sign & any((0..i).map(|below| low.bit(below))))) | (&sign & low.is(0))
    };
    let absolute = m.wire("absolute", &concat((0..bits - 1).map(bit)));
    let [value, magnitude] = [("value", incoming), ("magnitude", absolute)]
        .map(|(name, arriving)| m.stage(name, &arriving.when(&!&fills), &loads));

    let left = budget.map(|budget| {
        m.note("The answer must not cost more than the doubt of all values leaves of the budget.");
        let (start, before) = (budget.start(&mut m), m.register("budget", budget.width));
        let doubt = budget.doubt(&mut m, &magnitude);
        let left = m.wire("budget_left", &(&before - doubt));
        m.update(&before, &[(&loads, &mux(&is_final, &start, &left))]);
        budget.whole(&left)
    });

    m.output("in_ready", &(is_awake & moves & !fills));
    let ending = concat([is_last, is_filled].into_iter().chain(left));
    let outputs = [valid, value, magnitude, position, is_first, is_final, ending];
    OUTPUTS.iter().zip(&outputs).for_each(|(name, output)| m.output(name, output));
    finish(m)
}
