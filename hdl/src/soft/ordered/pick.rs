//! Picks one bit of a value that has a bit for each row.

use qrfec_circuit::{Module, Wire, bits_for, concat, select};

/// The cycles from a value to its picked bit.
pub(super) const PICK_CYCLES: usize = 2;
/// The first cycle uses this many of the index's bits.
const LOW_BITS: usize = 3;

/// Returns the part of an index that the first cycle needs, and that which the second needs.
pub(super) fn split_index(index: &Wire) -> [Wire; PICK_CYCLES] {
    [index.bits(0..LOW_BITS), index.bits(LOW_BITS..index.width)]
}

/// Places a picker, and returns the bit of `value` that the [parts of an index](split_index) select.
pub(super) fn picked(
    m: &mut Module,
    name: &str,
    value: &Wire,
    [low, high]: [Wire; PICK_CYCLES],
) -> Wire {
    let inputs = [("value", value), ("in_group", &low), ("group", &high)];
    m.place(name, picker(value.width), &inputs).output("picked")
}

fn picker(width: usize) -> Module {
    let about = "Picks a bit in two cycles: one of each group of eight, and then one of those.";
    let mut m = Module::new("bit_picker", about);
    let (value, in_group) = (m.input("value", width), m.input("in_group", LOW_BITS));
    let group = m.input("group", bits_for(width - 1) - LOW_BITS);
    let one_of = |bits: &[Wire], by: &Wire| {
        select(by, bits.iter().enumerate().map(|(at, bit)| (by.like(at), bit.clone())).collect())
    };
    let of_group = |(number, bits)| m.wire(&format!("of_group_{number}"), &one_of(bits, &in_group));
    let groups = concat(value.split().chunks(1 << LOW_BITS).enumerate().map(of_group));
    let groups = m.stage("of_each_group", &groups, &Wire::flag(true));
    let picked = m.stage("picked", &one_of(&groups.split(), &group), &Wire::flag(true));
    m.output("picked", &picked);
    m.describe(&[("group", "it is needed in the second cycle")]);
    m.finish()
}
