//! End-to-end tests: the `qrfec` command as users run it, and the tools that they use with it.
//! A missing tool fails a test. The modules named `verify_*` belong to `make verify`.

mod areas;
mod ber;
mod c;
mod captures;
mod check;
mod clients;
mod commands;
mod examples;
mod explained_traces;
mod faults;
mod formal;
mod formats;
mod installing;
mod interrupts;
mod links;
mod matrices;
mod outputs;
mod packages;
mod readme;
mod replays;
mod replays_vhdl;
mod rtl;
mod sigrok;
mod sim;
mod synth;
mod testbenches;
mod verdicts;
mod warnings;
mod waves;
mod word_files;
mod workspace;

use qrfec_testing::{Scratch, assert_mentions};

/// `peak` gives the kilobytes for a size of input. The resident pages of the program vary by about as
/// much as is allowed here, so there are three tries. Growth would show in each.
#[track_caller]
fn assert_same_memory(peak: impl Fn(u64) -> u64, sizes: [u64; 2], what: &str) {
    assert!((0..3).map(|_| sizes.map(&peak)).any(|[few, many]| many < few + 1024), "{what}");
}

/// Makes a folder with the package of these options, whose cores are called `core`.
fn package(options: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&format!("qrfec generate {options} --name core --out ."));
    scratch
}

/// Runs `qrfec sim`, which must find no mismatch in exactly this many words.
#[track_caller]
fn simulate(scratch: &Scratch, options: &str, words: u64) -> serde_json::Value {
    let report = scratch.json(&format!("qrfec sim {options}"));
    assert_eq!((&report["words"], &report["mismatches"]), (&words.into(), &0.into()), "{options}");
    // A user's design states no bound.
    if !options.contains("--rtl") {
        assert!(report["latency_max"].as_u64() <= report["latency_bound"].as_u64(), "{options}");
    }
    report
}
