//! Binary search with one ROM, a probe in every second cycle.

use super::table::Table;
use crate::engine::{Handshake, IterativeEngine};
use qrfec_circuit::{Module, Wire, bits_for, concat};

pub(super) fn engine(table: &Table) -> IterativeEngine {
    let (size, levels) = (table.entries.len(), table.levels());
    let about = format!(
        "Binary search for the word's remainder among {size} entries, two cycles for each probe."
    );
    let mut m = Module::new("table_search", &about);
    let control = Handshake::new(&mut m, table.code, &["IDLE", "READ", "COMPARE", "MISS", "DONE"]);
    let (state, idle, always) = (&control.state, &control.idle, Wire::flag(true));
    let missed = m.wire("missed", &state.is("MISS"));
    let candidate = table.candidates(&mut m, &control.word, idle, &missed);

    m.note("The probe is the middle of what is left: the bits decided so far, a zero at `deciding`, then ones.");
    let (probe, deciding) = (m.register("probe", levels), m.register("deciding", levels));
    let is_inside = m.wire("is_inside", &probe.is_below(size));
    let rom = table.rom("pattern_rom", "The error patterns", table.entries.clone());
    let inputs = [
        ("enable", &(state.is("READ") & &is_inside)),
        ("address", &probe.bits(0..bits_for(size - 1))),
    ];
    let entry = m.place("patterns", rom, &inputs).output("data");
    let [value, key] = table.split(&mut m, "entry", &entry);
    let is_found = m.wire("is_found", &(&is_inside & key.equals(&candidate)));
    let lies_above = m.wire("lies_above", &(is_inside & key.less_than(&candidate)));
    let lower = m.wire(
        "next_deciding",
        &concat(deciding.split().into_iter().skip(1).chain([Wire::flag(false)])),
    );
    let decided = m.wire("decided", &deciding.when(&lies_above));
    let (restarts, compares, half) = (idle | &missed, state.is("COMPARE"), 1 << (levels - 1));
    m.update(
        &probe,
        &[(&restarts, &probe.like(half - 1)), (&compares, &((&probe | decided) & !&lower))],
    );
    m.update(&deciding, &[(&restarts, &deciding.like(half)), (&compares, &lower)]);

    let is_last = table.results(&mut m, &value, idle, &missed);
    let failed = m.stage("failed", &missed, &!state.is("DONE"));
    m.output("failed", &failed);
    control.transitions(
        &mut m,
        &[
            ("READ", &always, "COMPARE"),
            ("COMPARE", &is_found, "DONE"),
            ("COMPARE", &deciding.bit(0), "MISS"),
            ("COMPARE", &always, "READ"),
            ("MISS", &is_last, "DONE"),
            ("MISS", &always, "READ"),
        ],
    );
    IterativeEngine {
        module: IterativeEngine::finish(m),
        countdown: None,
        latency: (table.flips + 1) * (2 * levels + 1) + 1,
        mean_latencies: Vec::new(),
        is_steady: false,
        corrects_in_place: false,
        summary: format!("binary search in a ROM of {size} entries"),
    }
}
