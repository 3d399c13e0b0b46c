//! The place of each position in the first basis, and the column that it starts with.

use super::sizes::Sizes;
use qrfec_circuit::{Module, Wire, bits_for, select};

/// A place is a row or a slot.
pub(super) const PLACE_FIELDS: &str = "{is a row, its number}";

/// Returns a place's number and whether it is a row, as wires whose names start with `name`.
pub(super) fn place_fields(m: &mut Module, name: &str, place: &Wire) -> [Wire; 2] {
    m.fields(name, place, [("number", place.width - 1), ("is_row", 1)])
}

/// Builds the logic from a `position` to its `place`.
pub(super) fn homes(sizes: &Sizes) -> Module {
    let mut m =
        Module::new("homes", "The row or the slot in which each position of a word starts.");
    let position = m.input("position", bits_for(sizes.rows + sizes.slots - 1));
    let rows = sizes.plan.row_positions.iter().zip(1 << sizes.index_bits..);
    let mut places = Vec::from_iter(rows.chain(sizes.plan.slot_positions.iter().zip(0..)));
    places.sort_unstable();
    let arm = |(&at, place)| (position.like(at), Wire::constant(sizes.index_bits + 1, place));
    m.output("place", &select(&position, places.into_iter().map(arm).collect()));
    m.describe(&[("place", PLACE_FIELDS)]);
    m.finish()
}

/// Builds the logic from a `slot` to its first `column`. It is no ROM, so that it takes none of the
/// block RAMs that the columns themselves need.
pub(super) fn first_columns(sizes: &Sizes) -> Module {
    let mut m = Module::new("first_columns", "Each slot's column of the parity-check matrix.");
    let slot = m.input("slot", sizes.index_bits);
    let arm =
        |(at, &column): (usize, &u64)| (slot.like(at), Wire::constant(sizes.rows, column.into()));
    m.output("column", &select(&slot, sizes.plan.columns.iter().enumerate().map(arm).collect()));
    m.finish()
}
