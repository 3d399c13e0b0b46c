//! Gaussian elimination on columns that pass by in a circle, the least reliable first.
//!
//! No sorting is needed: each round looks for the columns of one magnitude. One that has a one in a
//! free row becomes that row's pivot. The search then pauses for exactly one round, in which the row
//! is cleared from all other columns. There are as many pivots as rows, so every word takes as long.

use super::entry::{FIELDS, PositionEntry};
use qrfec_circuit::{Module, Wire, all, any, bits_for, concat};

/// The cycles from `entry` to `updated`.
pub const STAGES: usize = 2;
/// The most LUTs in a row in each stage of the logic that chooses a row.
const DEPTH: usize = 2;

/// Builds the eliminator, and returns it with the cycles from its first entry to `done`.
///
/// After `clear`, each `entry` must come round every n cycles, as `updated` has left it. `is_valid`
/// is set from the first on, and its `position` counts down to 0. Once it is `done`, `weights`
/// has the magnitude of each row's pivot.
pub fn eliminator(n: usize, rows: usize, magnitude_bits: usize) -> (Module, usize) {
    let about = "Gaussian elimination, the least reliable columns first. They pass by in a circle, and each round looks \
                 for those of one magnitude. A column with a one in a free row becomes its pivot; the search then \
                 pauses for one round, in which that row is cleared from all others.";
    let mut m = Module::new("eliminator", about);
    let [clear, is_valid] = ["clear", "is_valid"].map(|name| m.input(name, 1));
    let position = m.input("position", bits_for(n - 1));
    let word = m.input("entry", PositionEntry::width(rows, magnitude_bits));
    let (entry, always, never) =
        (PositionEntry::of(&word, rows), Wire::flag(true), Wire::flag(false));
    let [locked, updated] =
        [("locked", rows), ("updated", word.width)].map(|(name, bits)| m.register(name, bits));
    let (is_clearing, level) =
        (m.register("is_clearing", 1), m.register("level", magnitude_bits + 1));
    let flags = concat([is_valid.clone(), is_valid & position.is(0)]);
    let flags = m.delay("scan_valid_last", &flags, STAGES, &always);
    let [is_updated_valid, is_updated_last] = [0, 1].map(|bit| flags.bit(bit));

    let choice = m.pipelined_at(DEPTH, &always, |m| {
        let PositionEntry { column, magnitude, .. } = PositionEntry::of(&updated, rows);
        m.note("The lowest free row in which this column has a one.");
        let free = m.wire("free", &(&column & !&locked)).split();
        let groups =
            m.wire("in_group", &concat(free.chunks(4).map(|four| any(four.to_vec())))).split();
        let before = m.wire(
            "before_group",
            &concat((0..=groups.len()).map(|group| any(groups[..group].to_vec()))),
        );
        let is_lowest = |row: usize| {
            let lower = free[row / 4 * 4..row]
                .iter()
                .cloned()
                .chain((row >= 4).then(|| before.bit(row / 4)));
            &free[row] & all(lower.map(|one| !one))
        };
        let lowest = m.wire("lowest", &concat((0..rows).map(is_lowest)));
        let is_independent =
            m.wire("is_independent", &(before.bit(groups.len()) & is_updated_valid));
        vec![lowest, column, magnitude, is_independent, is_updated_last]
    });
    let [row, column, magnitude, is_independent, ends_round] = &choice.outputs[..] else {
        unreachable!("it has five outputs")
    };

    m.note("The search. While it goes on, the pivot's registers follow it.");
    let is_searching = !&is_clearing;
    let pivot_row = m.stage("pivot_row", row, &is_searching);
    let pivot_rest = m.stage("pivot_rest", &(column & !row), &is_searching);
    let pivot_magnitude = m.stage("pivot_magnitude", magnitude, &is_searching);
    let cleared = m.counter("cleared", n - 1, &is_searching, &always);
    let is_pivot =
        m.wire("is_pivot", &(is_independent & level.equals(&magnitude.widened(level.width))));
    let is_back = m.is(&cleared, "LAST_COLUMN", n - 1);
    m.update(&is_clearing, &[(&clear, &never), (&is_searching, &is_pivot), (&is_back, &never)]);
    let is_past = level.bit(magnitude_bits);
    m.update(
        &level,
        &[(&clear, &level.like(0)), (&(&is_searching & ends_round & !&is_past), &level.plus(1))],
    );
    m.update(&locked, &[(&clear, &locked.like(0)), (&is_clearing, &(&locked | &pivot_row))]);
    m.note("A row's weight follows the pivots until the row is locked.");
    let weight =
        |row: usize| m.stage(&format!("weight_{row}"), &pivot_magnitude, &!locked.bit(row));
    let weights = concat((0..rows).map(weight));

    m.note("Each column with a one in the pivot's row gets the rest of the pivot's column.");
    let to_choice = STAGES + choice.stages;
    let is_pivot_column = &is_clearing & m.is(&cleared, "PIVOT_COLUMN", n - 1 - to_choice);
    let is_pivot_column = m.wire("is_pivot_column", &is_pivot_column);
    let pivot = m.stage("pivot", &position, &is_pivot_column);
    m.output("pivot", &pivot);
    let has_one = m.stage("has_one", &(&is_clearing & (&entry.column & pivot_row).any()), &always);
    let marked = m.stage(
        "marked",
        &PositionEntry { is_pivot: &entry.is_pivot | is_pivot_column, ..entry }.packed(),
        &always,
    );
    let marked = PositionEntry::of(&marked, rows);
    let added = m.wire("added", &pivot_rest.when(&has_one));
    m.update_always(&updated, &PositionEntry { column: &marked.column ^ added, ..marked }.packed());
    m.output("updated", &updated);
    m.output("weights", &weights);
    m.output("done", &(is_past & is_searching));
    m.describe(&[
        ("clear", "begin anew"),
        ("position", "of the entry; 0 ends a round"),
        ("pivot", "the position of the newest, for traces"),
        ("entry", FIELDS),
        ("locked", "the rows that have a pivot"),
        ("level", "the magnitude that this round looks for"),
        ("weights", "the magnitude of each row's pivot, row 0 lowest"),
    ]);
    (m.finish(), to_choice + ((1 << magnitude_bits) + rows) * n)
}
