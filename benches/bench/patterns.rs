//! Renews the error patterns that fault simulation chooses for the testbenches.

use crate::report::table;
use qrfec_codec::Word;
use qrfec_codec::bits::{hex, random_pattern};
use qrfec_hdl::Core;
use qrfec_package::{TestWord, chosen};
use qrfec_testing::{ROOT, core, fault_coverage};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::collections::HashMap;

/// Each core stands with the number of random patterns to choose from.
const CORES: [(&str, usize); 9] = [
    ("--code 7", 1 << 10),
    ("--code 7 --extended", 1 << 10),
    ("--code 23", 1 << 13),
    ("--code 23 --extended", 1 << 13),
    ("--code 41", 1 << 16),
    ("--code 41 --extended", 1 << 16),
    ("--code 47", 1 << 16),
    ("--code 47 --extended", 1 << 16),
    ("--code 41 --arch euclid", 1 << 8),
];

pub fn store() {
    let mut text = String::from(
        "# What `make bench ONLY=patterns` writes: for each length and architecture, error patterns in hex.\n\
         # Each is the first of its list to detect some stuck-at fault of that core.",
    );
    table("Patterns for the testbenches", "core | patterns | faults | detected");
    for (options, candidates) in CORES {
        let core = core(options);
        let (patterns, faults, survivors) = choose(&core, candidates);
        println!("| {options} | {} | {faults} | {} |", patterns.len(), faults - survivors);
        let n = core.code().n();
        let line = |patterns: &[Word]| {
            Vec::from_iter(patterns.iter().map(|&pattern| hex(pattern, n))).join(" ")
        };
        text += &chosen::heading(core.code(), core.architecture());
        text += &Vec::from_iter(patterns.chunks(100 / (n.div_ceil(4) + 1)).map(line)).join("\n");
    }
    std::fs::write(format!("{ROOT}/package/src/chosen.txt"), text + "\n").unwrap();
}

/// Returns the candidates that detect a new fault. Those that come late are the most special, so a second run
/// takes them first, and drops many of the early ones. It also counts the faults, and the survivors.
fn choose(core: &Core, candidates: usize) -> (Vec<Word>, usize, usize) {
    let (code, mut random) = (core.code(), SplitMix64::seed_from_u64(0));
    // Most of a decoder serves the heaviest errors.
    let weights = (0..code.t() + 2).chain([code.t(); 4]).cycle().take(candidates);
    let patterns = weights.map(|weight| random_pattern(code.n(), weight, || random.next_u64()));
    let words = Vec::from_iter(
        patterns.map(|error| (TestWord::with_error(code, error).received(code), error)),
    );
    let mut detecting = fault_coverage(core, words.iter().map(|word| word.0)).detecting_words;
    detecting.reverse();
    let (coverage, errors) =
        (fault_coverage(core, detecting), HashMap::<Word, Word>::from_iter(words));
    (
        coverage.detecting_words.iter().map(|word| errors[word]).collect(),
        coverage.faults,
        coverage.survivors.len(),
    )
}
