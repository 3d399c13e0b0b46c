//! The test of a window against the entry that its address picks.

use super::rom::{CoverEntry, outside_bits};
use crate::count::sum_of_columns;
use crate::engine::count_width;
use qrfec_circuit::{Module, Wire, concat};
use qrfec_codec::plan::{Cover, Cyclic};

/// The error that an entry implies.
pub(super) struct Implied {
    /// Whether the error has at most t bits, and so is the right one.
    pub is_light: Wire,
    /// The number of its bits, if it is light.
    pub weight: Wire,
    /// The part of the error that lies outside the window.
    pub outside: Wire,
}

pub(super) fn weight_test(
    m: &mut Module,
    code: &Cyclic,
    cover: &Cover,
    remainder: &Wire,
    entry: &CoverEntry,
) -> Implied {
    m.note("If the entry is right, the rest of the error is what it leaves of the remainder.");
    let outside = concat(outside_bits(code, cover).into_iter().map(|bit| remainder.bit(bit)));
    let outside = m.wire("remainder_outside", &outside);
    let outside = m.wire("errors_outside", &(outside ^ &entry.outside));
    let mut columns = vec![Vec::new(); count_width(code) + 1];
    columns[0] = outside.split();
    columns.iter_mut().zip(entry.weight.split()).for_each(|(column, bit)| column.push(bit));
    let sum = sum_of_columns(m, columns);
    let sum = m.named("sum", &sum);
    let is_light = m.wire("is_light", &!sum.reaches(code.t + 1));
    Implied { is_light, weight: sum.bits(0..count_width(code)), outside }
}
