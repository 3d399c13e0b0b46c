//! Corrects a word bit by bit, while the next one is loaded.

use super::homes::{PLACE_FIELDS, homes, place_fields};
use super::pick::{PICK_CYCLES, picked, split_index};
use super::sizes::{Flip, Sizes};
use crate::soft::engine::count_width;
use crate::stream::message_of;
use qrfec_circuit::{Module, Wire, bits_for, concat, mux};
use qrfec_codec::Emit;

/// The cycle after a position's own in which the RAMs have read it.
const READ_CYCLE: usize = 2;
/// The cycle in which it is known whether that position is wrong.
const WRONG_CYCLE: usize = READ_CYCLE + PICK_CYCLES + 1;

/// Returns the cycles from `starts` to `done`.
pub(super) fn cycles(n: usize) -> usize {
    n + WRONG_CYCLE
}

/// Builds the emitter. It reads each position before the next word can overwrite it, if that word's
/// first value is taken after `starts`. It needs `errors` and `best_flips` for n + 2 cycles.
pub(super) fn emitter(sizes: &Sizes, flips: usize, emit: Emit) -> Module {
    let about = "Goes through the word once more. A position is wrong if it has ended in a row that is, or in a slot that \
                 was flipped.";
    let mut m = Module::new("emitter", about);
    let (code, always, never) = (sizes.model.code(), Wire::flag(true), Wire::flag(false));
    let [reset, starts, taken] = ["rst", "starts", "taken"].map(|name| m.input(name, 1));

    let (position, is_scanning) =
        (m.register("position", bits_for(code.n() - 1)), m.register("is_scanning", 1));
    let (scans, is_bottom) =
        (m.wire("scans", &(&starts | &is_scanning)), m.wire("is_bottom", &position.is(0)));
    let top = m.constant("TOP", position.width, code.n() - 1);
    let goes_on = m.wire("goes_on", &(&scans & !is_bottom & !&reset));
    m.update_always(&is_scanning, &goes_on);
    m.update_always(&position, &mux(&goes_on, &(&position - position.like(1)), &top));
    let line = m.register("scanned", WRONG_CYCLE);
    m.update_always(&line, &line.shifted_in(&scans).when(&!&reset));
    let [emits_next, emits] = [("emits_next", 2), ("emits", 1)]
        .map(|(name, early)| m.wire(name, &line.bit(WRONG_CYCLE - early)));

    let home = m.place("homes", homes(sizes), &[("position", &position)]).output("place");
    let home = m.stage("read_home", &home, &always);
    let (place, value) = read_word(&mut m, &home);
    let is_wrong = is_wrong(&mut m, sizes, flips, &place);
    let value = m.delay("value", &value, WRONG_CYCLE - READ_CYCLE, &always);
    let [sign, is_decided] = m.fields("value", &value, [("sign", 1), ("is_decided", 1)]);

    let count = m.register("count", count_width(code));
    m.update(
        &count,
        &[(&starts, &count.like(0)), (&(&emits & &is_wrong & is_decided), &count.plus(1))],
    );
    let (name, bit) = match emit {
        Emit::Error => ("error", is_wrong),
        Emit::Message | Emit::Codeword => ("corrected", is_wrong ^ sign),
    };
    let result = m.register(name, code.n());
    m.update(&result, &[(&emits, &result.shifted_in(&bit))]);
    let data = if emit == Emit::Message { message_of(&mut m, code, &result) } else { result };

    let done = m.register("done", 1);
    let changes = [(&(&reset | (&done & taken)), &never), (&(emits & !emits_next), &always)];
    m.update(&done, &changes);
    let is_idle = m.wire("has_no_word", &!(is_scanning | line.any() | &done));
    let is_free = m.stage("is_free", &(&is_idle & !starts), &always);
    for (name, value) in [
        ("is_idle", is_idle),
        ("is_free", is_free),
        ("done", done),
        ("data", data),
        ("count", count),
    ] {
        m.output(name, &value);
    }
    m.describe(&[
        ("starts", "correct the word; only while it is free"),
        ("is_free", "it was idle a cycle ago, and did not start"),
        ("errors", "the rows that are wrong"),
        ("best_flips", "the slots that are wrong, each as {is valid, slot}"),
        ("moves", "the position of this home is in this place now"),
        ("is_loaded", "and it has this value"),
        ("home", PLACE_FIELDS),
        ("value", "{is no erasure, sign}"),
        ("scanned", "bit i: a position was begun i + 1 cycles ago"),
    ]);
    m.finish()
}

/// Keeps the place and the value of each position under its home, and returns those of `read_home`.
fn read_word(m: &mut Module, read_home: &Wire) -> (Wire, Wire) {
    let (home, always) = (m.input("home", read_home.width), Wire::flag(true));
    let rams = [
        ("moves", "place", home.width, "Where the position of each home is now."),
        ("is_loaded", "value", 2, "For the position of each home {is no erasure, sign}."),
    ];
    let [place, value] = rams.map(|(enable, name, width, about)| {
        let inputs = [
            ("write_enable", &m.input(enable, 1)),
            ("write_address", &home),
            ("write_data", &m.input(name, width)),
            ("enable", &always),
            ("address", read_home),
        ];
        let ram = Module::ram(&format!("{name}_ram"), about, width, 1 << home.width);
        m.place(&format!("{name}s"), ram, &inputs).output("data")
    });
    (place, value)
}

fn is_wrong(m: &mut Module, sizes: &Sizes, flips: usize, place: &Wire) -> Wire {
    let always = Wire::flag(true);
    let (errors, best_flips) =
        (m.input("errors", sizes.rows), m.input("best_flips", flips * place.width));
    let [index, is_row] = place_fields(m, "place", place);
    let [low, high] = split_index(&index);
    let high = m.stage("row_group", &high, &always);
    let in_wrong_row = picked(m, "in_wrong_row", &errors, [low, high]);
    let is_flip = |(number, flip)| {
        let Flip { slot, is_valid } = Flip::of(m, &format!("flip_{number}"), flip);
        is_valid & slot.equals(&index)
    };
    let is_flip = concat(best_flips.elements(place.width).iter().rev().enumerate().map(is_flip));
    let is_flip = m.stage("is_flip", &is_flip, &always);
    let in_wrong_slot = m.stage("in_wrong_slot", &is_flip.any(), &always);
    let is_row = m.delay("is_row", &is_row, PICK_CYCLES, &always);
    m.stage("is_wrong", &mux(&is_row, &in_wrong_row, &in_wrong_slot), &always)
}
