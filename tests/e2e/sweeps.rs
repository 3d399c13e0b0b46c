//! The long runs in simulated hardware.

use crate::{EVERY_KIND, patterns, simulate, simulate_every_syndrome};

fn sweep(options: &str, words: u64) {
    let report = simulate(options, words);
    let seconds = report["seconds"].as_f64().unwrap();
    println!(
        "{options}: {words} words, {} to {} cycles, {seconds:.0} s",
        report["latency_min"], report["latency_max"]
    );
}

fn every_pattern(code: &str, kinds: &[&str]) {
    kinds
        .iter()
        .for_each(|kind| sweep(&format!("--code {code} {kind} --exhaustive"), patterns(code)));
}

#[test]
#[ignore = "long"]
fn hardware_corrects_every_pattern_of_41() {
    every_pattern("41", &EVERY_KIND[..4]);
    every_pattern("41", &EVERY_KIND[5..]);
    every_pattern("41", &["--arch euclid --generator 17ce7d", "--arch gao --generator 17ce7d"]);
}

#[test]
#[ignore = "long"]
fn hardware_answers_every_syndrome_of_41() {
    for kind in EVERY_KIND.iter().filter(|kind| !kind.contains("coset")) {
        simulate_every_syndrome(&format!("--code 41 {kind}"), 20);
    }
}

#[test]
#[ignore = "long"]
fn hardware_corrects_every_pattern_of_47() {
    every_pattern("47", &EVERY_KIND[7..]);
    every_pattern("47", &["--arch euclid", "--arch gao", "--arch gao --parallel 4"]);
}

#[test]
#[ignore = "long"]
fn hardware_corrects_every_pattern_of_71() {
    every_pattern("71", &EVERY_KIND[9..]);
}

#[test]
#[ignore = "long"]
fn hardware_answers_all_inputs_of_the_golay_presets() {
    for (code, n) in [("dmr-golay20", 20), ("golay23", 23), ("golay24", 24)] {
        EVERY_KIND
            .iter()
            .for_each(|kind| sweep(&format!("--code {code} {kind} --all-words"), 1 << n));
    }
}

#[test]
#[ignore = "long"]
fn hardware_with_a_fixed_latency_takes_as_long_on_all_inputs_of_golay24() {
    for kind in ["trap", "table", "ltd", "ltd --parallel full"] {
        sweep(&format!("--code golay24 --arch {kind} --fixed-latency --all-words"), 1 << 24);
    }
}

#[test]
#[ignore = "long"]
fn hardware_passes_a_sample_of_each_other_core() {
    for n in [73, 79, 89, 97, 103, 113, 127] {
        for degree in ["1", "2", "full"] {
            sweep(&format!("--code {n} --arch trap --parallel {degree} --random 20000"), 20_000);
        }
    }
}
