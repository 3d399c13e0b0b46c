//! Renews the table of `qrfec choose`.

use crate::cores::SHOWN;
use crate::measured::Measured;
use qrfec_analysis::ber::{Link, threshold};
use qrfec_analysis::pace::mean_cycles;
use qrfec_hdl::Core;
use qrfec_synth::Target;
use qrfec_synth::catalog::{HEADER, MeasuredCore, WORD_ERROR_RATE};
use qrfec_testing::ROOT;
use rayon::prelude::*;
use std::collections::HashMap;

const TRAP_1: &str = "--arch trap";
const TRAP_2: &str = "--arch trap --parallel 2";
const TRAP_4: &str = "--arch trap --parallel 4";
const TRAP_8: &str = "--arch trap --parallel 8";
const TRAP_FULL: &str = "--arch trap --parallel full";
const KASAMI_1: &str = "--arch kasami";
const KASAMI_2: &str = "--arch kasami --parallel 2";
const SOFT: &str = "--soft-bits 4";

/// Beside the cores that are shown, the table has each of these codes in each of these kinds.
const CATALOGUED: [(&str, &[&str]); 10] = [
    ("7 8", &[TRAP_FULL]),
    (
        "17 18 dmr-qr16 23 24 dmr-golay20",
        &[TRAP_1, TRAP_2, TRAP_4, TRAP_FULL, "--arch coset --parallel full"],
    ),
    ("31 32 41 42", &[TRAP_1, TRAP_2, TRAP_4, TRAP_8, TRAP_FULL]),
    ("47 48 71 72", &[TRAP_1, TRAP_2, TRAP_4, TRAP_8]),
    ("73 74 79 80 89 90 97 98 103 104 113 114 127 128", &[TRAP_1]),
    ("41 42 47 48 71 72 73 74 79 80", &[KASAMI_1, KASAMI_2, "--arch kasami --parallel 4"]),
    ("89 90 97 98 103 104 113 114 127 128", &[KASAMI_1, KASAMI_2]),
    ("7 8", &[SOFT]),
    ("18 dmr-qr16 23 24 dmr-golay20", &["--soft-bits 4 --parallel 1", SOFT]),
    ("32 42 48 72 74 80 90 98 104 114 128", &[SOFT]),
];

pub fn store() {
    let each = |&(codes, kinds): &(&'static str, &'static [&str])| {
        codes
            .split(' ')
            .flat_map(move |code| kinds.iter().map(move |kind| format!("--code {code} {kind}")))
    };
    let all_options: Vec<String> =
        CATALOGUED.iter().flat_map(each).chain(SHOWN.map(String::from)).collect();
    let measured: Vec<Measured> = all_options
        .par_iter()
        .with_max_len(1)
        .map(|options| Measured::decoder(options, Target::Ice40))
        .collect();
    let mut simulated = HashMap::new();
    let mut entries: Vec<MeasuredCore> =
        measured.iter().map(|one| entry(one, needed_ebn0(&one.core, &mut simulated))).collect();
    entries.sort_by_key(|entry| (entry.n, entry.logic_cells, entry.options.clone()));
    entries.dedup();
    let rows: String = entries.iter().map(|entry| format!("{entry}\n")).collect();
    std::fs::write(format!("{ROOT}/synth/src/catalog/cores.csv"), format!("{HEADER}\n{rows}"))
        .unwrap();
    println!("\nsynth/src/catalog/cores.csv has {} cores", entries.len());
}

/// Soft cores with the same bit-true model share one simulation.
fn needed_ebn0(core: &Core, simulated: &mut HashMap<String, f64>) -> f64 {
    let Some(bit_true) = core.bit_true_model() else {
        return threshold::of_hard_decisions(core.code(), WORD_ERROR_RATE);
    };
    let link = Link::quantized(bit_true.clean_magnitude(), bit_true.clone());
    *simulated
        .entry(format!("{bit_true:?}"))
        .or_insert_with(|| threshold::simulated(&link, WORD_ERROR_RATE))
}

fn entry(measured: &Measured, ebn0_db: f64) -> MeasuredCore {
    let (core, code) = (&measured.core, measured.core.code());
    MeasuredCore {
        options: core.options(),
        n: code.n() as u64,
        k: code.k() as u64,
        d: code.d() as u64,
        logic_cells: measured.logic_cells(),
        brams: measured.brams(),
        cycles_per_word: core.cycles_per_word(),
        fmax_mhz: measured.megahertz(),
        soft_bits: core.bit_true_model().map(|bit_true| bit_true.bits() as u64),
        ebn0_db,
        mean_cycles: mean_cycles(core, Some(ebn0_db)).map(|cycles| cycles.round() as u64),
        estimated_from: None,
    }
}
