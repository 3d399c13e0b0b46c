//! Binary search as a pipeline. Each level of the search tree has its own ROM, so the same bits
//! serve a new remainder in every cycle.

use super::table::Table;
use crate::engine::{Answer, Decoding, Handshake, IterativeEngine, shared_remainder_of};
use qrfec_circuit::{Module, Wire, bits_for, concat, mux};

/// The most LUTs in a row in each stage. At this depth a ROM's data gets one stage, and the
/// comparison that gives the next address another.
const DEPTH: usize = 4;

/// Returns whether the table has this key, and the value of its entry.
fn search(m: &mut Module, table: &Table, key: &Wire) -> [Wire; 2] {
    let levels = table.levels();
    // The path holds the turns taken so far, the latest in bit 0. At the root there are none.
    let mut path: Option<Wire> = None;
    let (mut is_found, mut value) = (Wire::flag(false), Wire::constant(table.value_width(), 0));
    for level in 0..levels {
        let half = 1 << (levels - 1 - level);
        let entries: Vec<u64> =
            table.entries.iter().copied().skip(half - 1).step_by(2 * half).collect();
        let (size, name) = (entries.len(), |name: &str| format!("{name}_{level}"));
        m.note(&format!("Level {level} of the search."));
        let is_inside = path.as_ref().map_or(Wire::flag(true), |path| path.is_below(size));
        let is_inside = m.wire(&name("is_inside"), &is_inside);
        let entry = match &path {
            Some(path) if size > 1 => {
                let about = format!("Level {level} of the search tree");
                let rom = table.rom(&format!("level_{level}_rom"), &about, entries);
                let inputs =
                    [("enable", &is_inside), ("address", &path.bits(0..bits_for(size - 1)))];
                m.place(&name("level"), rom, &inputs).output("data")
            }
            _ => Wire::constant(table.code.r + table.value_width(), entries[0].into()),
        };
        let [entry_value, entry_key] = table.split(m, &name("entry"), &entry);
        let turn = m.wire(&name("turn"), &(&is_inside & entry_key.less_than(key)));
        path = Some(m.wire(&name("path"), &concat([turn].into_iter().chain(path))));
        value = m.wire(&name("value"), &mux(&is_found, &value, &entry_value));
        is_found = m.wire(&name("is_found"), &(is_found | (is_inside & entry_key.equals(key))));
    }
    [is_found, value]
}

pub(super) fn table_logic(table: Table) -> Decoding {
    let summary = summary(&table);
    let describe = move |m: &mut Module, word: &Wire, _: Option<&Wire>| {
        let remainder = shared_remainder_of(m, table.code, word);
        let [is_found, value] = search(m, &table, &remainder);
        let [message, count] = table.found(m, &value);
        Answer { message, corrects_in_place: false, count, failed: !is_found, is_extended: false }
    };
    Decoding::Logic { summary, describe: Box::new(describe) }
}

/// Builds a pipeline from `key` to `is_found` and the entry's `value`, and returns it with its
/// number of stages.
fn search_tree(table: &Table) -> (Module, usize) {
    let about =
        format!("Pipelined binary search: {} levels, each a ROM and a comparison.", table.levels());
    let mut m = Module::new("search_tree", &about);
    let key = m.input("key", table.code.r);
    let pipeline = m.pipelined_at(DEPTH, &Wire::flag(true), |m| search(m, table, &key).into());
    m.output("is_found", &pipeline.outputs[0]);
    m.output("value", &pipeline.outputs[1]);
    (m.finish(), pipeline.stages)
}

pub(super) fn ltd_engine(table: &Table) -> IterativeEngine {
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
    m.connect(&tree, &[("key", &candidate)]);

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
    IterativeEngine {
        module: IterativeEngine::finish(m),
        countdown: None,
        latency: stages + table.flips + 2,
        mean_latencies: Vec::new(),
        is_steady: false,
        corrects_in_place: false,
        summary: summary(table),
    }
}

fn summary(table: &Table) -> String {
    format!("pipelined binary search in ROMs of {} entries", table.entries.len())
}
