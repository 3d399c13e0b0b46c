//! Finds the flip that a candidate gets for free: the weakest slot whose column clears its key.
//!
//! Cycles count from the one in which the search asks the tableau for a column.

use super::pick::{PICK_CYCLES, picked, split_index};
use super::sizes::{Flip, Sizes};
use super::tableau::READ_CYCLES;
use qrfec_circuit::{Module, Wire, bits_for, concat, mux};

/// The cycle in which the `matched` flip and its magnitude are known.
pub(super) const MATCH_CYCLE: usize = 3;
/// The cycle in which a listed slot has its key. The pattern comes one cycle after the column.
pub(super) const KEY_CYCLE: usize = READ_CYCLES + 1 + PICK_CYCLES + 1;

pub(super) fn matcher(sizes: &Sizes) -> Module {
    let about = "Finds the weakest slot whose column clears a candidate's key, which is its bits in the strongest rows.";
    let mut m = Module::new("matcher", about);
    let (key_bits, always) = (sizes.plan.key_bits, Wire::flag(true));
    let [clear, searching] = ["clear", "searching"].map(|name| m.input(name, 1));
    let [column, pattern] = ["column", "pattern"].map(|name| m.input(name, sizes.rows));
    let key_rows = m.input("key_rows", key_bits * bits_for(sizes.rows - 1));
    let [copied, listed] = ["copied", "listed"].map(|name| {
        let packed = Flip::input(&mut m, name, sizes);
        Flip::of(&mut m, name, &packed)
    });
    let [lists, listed_magnitude] = [("lists", 1), ("listed_magnitude", sizes.magnitude_bits)]
        .map(|(name, bits)| m.input(name, bits));

    m.note("While the slots are listed, the pattern is the syndrome plus a column, or between those the syndrome alone.");
    let rows = key_rows.elements(key_rows.width / key_bits).into_iter().rev().enumerate();
    let bits =
        Vec::from_iter(rows.map(|(bit, row)| {
            picked(&mut m, &format!("key_bit_{bit}"), &pattern, split_index(&row))
        }));
    let of_pattern = m.wire("pattern_key", &concat(bits));
    let stacked = m.register("stacked_key", key_bits);

    m.note("In the search the key follows the stack, and each step adds that of its flip.");
    let (flip_key, commits) = (m.input("flip_key", key_bits), m.input("commits", 1));
    let added = m.wire("added_key", &mux(&searching, &flip_key, &of_pattern));
    let next_key = m.wire("next_key", &(&stacked ^ added));
    m.update(
        &stacked,
        &[(&(!&searching & !lists), &of_pattern), (&(&searching & commits), &next_key)],
    );
    let key = m.stage("key", &next_key, &always);
    m.output("key", &key);

    m.note("The table is wiped for each word. The weakest slot is listed last, and a key of zero needs no match.");
    let wiped = m.register("wiped", key_bits + 1);
    let [wiped_key, is_wiped] = m.fields("wiped", &wiped, [("key", key_bits), ("all", 1)]);
    m.update(&wiped, &[(&clear, &wiped.like(0)), (&!&is_wiped, &wiped.plus(1))]);
    m.output("is_wiped", &is_wiped);
    let fields = [("slot", sizes.index_bits), ("is_valid", 1), ("magnitude", sizes.magnitude_bits)];
    let entry = concat([listed.slot, &is_wiped & key.any(), listed_magnitude]);
    let about = "For each key {magnitude, whether a slot has it, the weakest such}.";
    let table = Module::ram("match_ram", about, entry.width, 1 << key_bits);
    let inputs = [
        ("write_enable", &(!&is_wiped | listed.is_valid)),
        ("write_address", &mux(&is_wiped, &key, &wiped_key)),
        ("write_data", &entry),
        ("enable", &searching),
        ("address", &key),
    ];
    let entry = m.place("slots_by_key", table, &inputs).output("data");
    let [slot, is_valid, magnitude] = m.fields("entry", &entry, fields);
    let is_found = m.wire("is_found", &(&searching & is_valid));
    let matched = m.stage("matched", &Flip { slot, is_valid: is_found.clone() }.packed(), &always);
    let magnitude = m.stage("matched_magnitude", &magnitude.when(&is_found), &always);
    m.output("matched", &matched);
    m.output("matched_magnitude", &magnitude);

    m.note("The tableau is busy with the listed flips, so the matches have a copy of the columns.");
    let Flip { slot, is_valid } = Flip::of(&mut m, "matched", &matched);
    let copy =
        Module::ram("copy_ram", "The column of each slot.", sizes.rows, 1 << sizes.index_bits);
    let inputs = [
        ("write_enable", &copied.is_valid),
        ("write_address", &copied.slot),
        ("write_data", &column),
        ("enable", &is_valid),
        ("address", &slot),
    ];
    let copy = m.place("copy", copy, &inputs).output("data");
    let has_column = m.stage("has_column", &is_valid, &always);
    let column = m.stage("matched_column", &copy.when(&has_column), &always);
    m.output("matched_column", &column);
    m.describe(&[
        ("clear", "a word begins"),
        ("copied", "the slot whose column this is, while they are listed"),
        ("lists", "a listed slot has its key in the next cycle"),
        ("listed", "the slot whose key this is"),
        ("commits", "the step's flip goes onto the stack, or comes off it"),
        ("matched", Flip::FIELDS),
    ]);
    m.finish()
}
