//! Binary search as a pipeline. Each level of the search tree has its own ROM, so the same bits
//! serve a new remainder in every cycle.

use super::table::Table;
use crate::circuit::{Module, Wire, bits_for, concat, mux};
use crate::engine::{Engine, Handshake, Timing, remainder_of};

/// From `key` to `is_found` and the entry's `value`. Also its stages.
fn search_tree(table: &Table) -> (Module, usize) {
    let levels = table.levels();
    let mut m = Module::new(
        "search_tree",
        &format!("Pipelined binary search: {levels} levels, each a ROM and a comparison."),
    );
    let (advance, mut key) = (m.input("advance", 1), m.input("key", table.code.r));
    // The turns taken so far, the latest in bit 0. At the root there are none.
    let mut path: Option<Wire> = None;
    let (mut is_found, mut value) = (Wire::flag(false), Wire::constant(table.value_width(), 0));
    for level in 0..levels {
        let half = 1 << (levels - 1 - level);
        let entries: Vec<u64> =
            table.entries.iter().copied().skip(half - 1).step_by(2 * half).collect();
        let size = entries.len();
        m.note(&format!("Level {level}."));
        let is_inside = path.as_ref().map_or(Wire::flag(true), |path| path.is_below(size));
        let entry = match &path {
            Some(path) if size > 1 => {
                let rom = table.rom(
                    &format!("level_{level}_rom"),
                    &format!("Level {level} of the search tree"),
                    entries,
                );
                let inputs = [
                    ("enable", &(&advance & &is_inside)),
                    ("address", &path.bits(0..bits_for(size - 1))),
                ];
                m.place(&format!("level_{level}"), rom, &inputs).output("data")
            }
            _ => Wire::constant(table.code.r + table.value_width(), entries[0].into()),
        };
        let mut stage =
            |name: &str, wire: &Wire| m.stage(&format!("{name}_{level}"), wire, &advance);
        let (is_inside, sought) = (stage("is_inside", &is_inside), stage("sought", &key));
        let (was_found, old_value) = (stage("was_found", &is_found), stage("old_value", &value));
        let old_path = path.map(|path| stage("old_path", &path));

        let (entry_key, entry_value) = table.split(&entry);
        let turn = &is_inside & entry_key.less_than(&sought);
        path = Some(stage("path", &concat([turn].into_iter().chain(old_path))));
        is_found = stage("is_found", &(&was_found | (is_inside & entry_key.equals(&sought))));
        value = stage("value", &mux(&was_found, &old_value, &entry_value));
        key = stage("key", &sought);
    }
    m.output("is_found", &is_found);
    m.output("value", &value);
    (m.finish(), 2 * levels)
}

pub(super) fn table_engine(table: &Table) -> Engine {
    let mut m = Module::new("table_pipeline", "Looks up the remainder of a word on every clock.");
    let (advance, word) = (m.input("advance", 1), m.input("word", table.code.n));
    let remainder = m.stage("remainder", &remainder_of(table.code, &word), &advance);
    let (tree, stages) = search_tree(table);
    let tree = m.place("tree", tree, &[("advance", &advance), ("key", &remainder)]);
    table.results(&mut m, &tree.output("value"), &Wire::flag(false), &Wire::flag(false));
    m.output("failed", &!tree.output("is_found"));
    Engine {
        module: Engine::finish(m),
        timing: Timing::Pipelined(1 + stages),
        corrects_in_place: false,
        summary: summary(table),
    }
}

pub(super) fn ltd_engine(table: &Table) -> Engine {
    let mut m = Module::new(
        "shift_search",
        "Looks up one candidate of shift-search on every clock, until one is found.",
    );
    let control = Handshake::new(&mut m, table.code, &["IDLE", "FILL", "WATCH", "DONE"]);
    let (state, idle) = (&control.state, &control.idle);
    let (tree, stages) = search_tree(table);
    let tree = m.instance("tree", tree);
    let is_found = tree.output("is_found");
    let candidate = table.candidates(&mut m, &control.word, idle, &Wire::flag(true));
    m.connect(&tree, &[("advance", &Wire::flag(true)), ("key", &candidate)]);

    let watching = state.is("WATCH");
    let (value, failed) = (
        m.stage("value", &tree.output("value"), &watching),
        m.stage("failed", &!&is_found, &watching),
    );
    let is_last = table.results(&mut m, &value, idle, &(watching & !&is_found));
    m.output("failed", &failed);
    let filled = m.counter("filled", stages - 1, idle, &state.is("FILL"));
    let filled = m.is(&filled, "LAST_STAGE", stages - 1);
    control.transitions(
        &mut m,
        &[("FILL", &filled, "WATCH"), ("WATCH", &(is_found | is_last), "DONE")],
    );
    Engine {
        module: Engine::finish(m),
        timing: Timing::Iterative(stages + table.flips + 2),
        corrects_in_place: false,
        summary: summary(table),
    }
}

fn summary(table: &Table) -> String {
    format!("pipelined binary search in ROMs of {} entries", table.entries.len())
}
