//! The `euclid` and `gao` cores at every length: rare patterns, and cycles.

use crate::simulate;
use qrfec_codec::plan::Attempt;
use qrfec_codec::{Code, Decoder, Word};
use qrfec_cosim::{ReferenceModel, Stimulus, Sweep};
use qrfec_hdl::Core;
use qrfec_testing::{Depth, at_both_depths, core};

const KINDS: [&str; 2] = ["euclid", "gao"];
/// Up to so many errors no code needs shift-search, with which a word can take a minute to simulate.
const MAX_SOLVED_ERRORS: usize = 7;

/// Returns the stored rare patterns of a length: those that need no shift-search, and those that do.
fn rare_patterns(n: usize) -> (Vec<Word>, Vec<Word>) {
    let stored = include_str!("../../../codec/tests/data/rare_patterns.txt").lines();
    let of_length =
        stored.filter_map(|line| line.strip_prefix(&format!("{n} "))?.split(' ').next());
    let patterns = of_length.map(|hex| Word::from_str_radix(hex, 16).unwrap());
    let has_shift_search = Code::new(n).unwrap().t() > MAX_SOLVED_ERRORS;
    patterns.partition(|pattern| {
        !has_shift_search || pattern.count_ones() as usize <= MAX_SOLVED_ERRORS
    })
}

fn the_cores_decode_the_rare_patterns(depth: Depth) {
    for n in depth.first(4, Code::lengths().filter(|&n| n >= 31)) {
        let (solved, _) = rare_patterns(n);
        assert!(!solved.is_empty(), "{n}");
        for kind in KINDS {
            simulate::listed(&format!("--code {n} --arch {kind}"), &solved);
        }
    }
}

/// Shift-search takes a time in proportion to its attempts, and a rare word needs fifty times as many
/// as most. So that part of the stated mean is scaled to the attempts that these very words need.
fn stated_mean_of_sample(core: &Core, weight: usize, words: u64) -> u64 {
    let (code, means) = (core.code(), core.mean_latencies());
    let attempts = Attempt::all(code.cyclic());
    let solved = attempts.iter().filter(|attempt| attempt.flips == 0).count();
    if weight <= solved {
        return means[weight];
    }
    let (model, decoder) = (ReferenceModel::decoder(code), Decoder::fastest(code));
    let sample = Stimulus::sweep(Sweep::Random { words, weight: Some(weight) })
        .preview(words, &model)
        .unwrap();
    let place = |&word: &Word| {
        let error = word ^ code.encode(decoder.decode(word).message);
        attempts.iter().position(|attempt| attempt.suits(error)).unwrap() as f64
    };
    let places = [
        sample.inputs.iter().map(place).sum::<f64>() / words as f64,
        Attempt::mean_place(code.cyclic(), weight),
    ];
    let [sampled, usual] = places.map(|place| place - (solved - 1) as f64);
    means[solved] + ((means[weight] - means[solved]) as f64 * sampled / usual) as u64
}

/// Returns the measured mean, which must be near the stated one.
fn assert_stated_mean(options: &str, weight: usize, words: u64, tolerance: f64) -> u64 {
    let measured = simulate::of_weight(options, weight, words).mean_cycles();
    let stated = stated_mean_of_sample(&core(options), weight, words);
    let is_near = measured.abs_diff(stated) as f64 <= tolerance * stated as f64 + 10.0;
    assert!(is_near, "{options}, {weight} errors: {measured} cycles, but {stated} are stated");
    measured
}

fn a_word_with_t_errors_takes_few_cycles(depth: Depth) {
    for (options, max_cycles) in depth.first(
        3,
        [
            ("--code 41 --arch euclid", 1300),
            ("--code 41 --arch gao", 1050),
            ("--code 47 --arch euclid", 3000),
            ("--code 71 --arch euclid", 3500),
            ("--code 79 --arch euclid", 20_000),
        ],
    ) {
        let measured = assert_stated_mean(options, core(options).code().t(), 256, 0.03);
        assert!(measured <= max_cycles, "{options}: {measured}");
    }
}

fn the_stated_means_are_those_of_the_simulation(depth: Depth) {
    let cores = [
        "7 --arch euclid",
        "17 --arch gao",
        "31 --arch euclid --parallel 3",
        "47 --arch gao --parallel 4",
        "73 --arch euclid",
        "113 --arch gao",
    ];
    for options in depth.first(3, cores).map(|core| format!("--code {core}")) {
        for weight in 0..=core(&options).code().t() {
            assert_stated_mean(&options, weight, 256, 0.05);
        }
    }
    if depth == Depth::Full {
        // Here the remainders of the determinants lose many degrees at once.
        assert_stated_mean("--code 97 --arch euclid", 7, 256, 0.005);
        assert_stated_mean("--code 89 --arch gao", 8, 512, 0.05);
    }
}

fn more_lanes_take_fewer_cycles(depth: Depth) {
    for (n, kind) in depth.first(2, [23, 47, 79, 103]).flat_map(|n| KINDS.map(|kind| (n, kind))) {
        let cores = ["1", "2", "8"]
            .map(|degree| core(&format!("--code {n} --arch {kind} --parallel {degree}")));
        assert!(
            cores.is_sorted_by(|slower, faster| slower.latency() > faster.latency()),
            "{n} {kind}"
        );
    }
    let wide = [
        "47 --arch euclid --parallel 2",
        "47 --arch gao --parallel full",
        "73 --arch gao --parallel 5",
        "73 --arch euclid --parallel 12",
        "73 --arch euclid --parallel full",
    ];
    for core in depth.first(1, wide) {
        simulate::random(&format!("--code {core}"), 500);
    }
}

#[test]
fn a_fixed_latency_holds_where_there_are_gcds() {
    let outcome = simulate::random("--code 47 --arch gao --fixed-latency", 200);
    assert_eq!(outcome.shortest_latency(), outcome.stated_latency);
}

/// Of the words with 8 and 9 errors, these come first in shift-search.
fn shift_search_flips_one_bit_and_two(depth: Depth) {
    let cases = [
        ("89 --arch gao", 0xff),
        ("127 --arch euclid", 0x1ff),
        ("103 --arch euclid", 0xff),
        ("127 --arch gao", 0xff),
    ];
    for (code, word) in depth.first(1, cases) {
        simulate::listed(&format!("--code {code}"), &[word]);
    }
}

/// Runs 256 words of each weight up to t + 1, and returns the mean cycles of those with t errors.
fn sample_every_weight(n: usize, kind: &str) -> u64 {
    let (options, t) = (format!("--code {n} --arch {kind}"), Code::new(n).unwrap().t());
    let means =
        Vec::from_iter((0..=t).map(|weight| assert_stated_mean(&options, weight, 256, 0.05)));
    println!("{options}: {means:?} cycles");
    simulate::of_weight(&options, t + 1, 256);
    // In the large field of length 103, no wrong hypothesis is known to pass the early test.
    let (_, searched) = rare_patterns(n);
    assert_eq!(searched.is_empty(), t <= MAX_SOLVED_ERRORS || n == 103, "{n}");
    if !searched.is_empty() {
        simulate::listed(&options, &searched);
    }
    means[t]
}

at_both_depths! {
    verify_simulation:
    the_cores_decode_the_rare_patterns,
    a_word_with_t_errors_takes_few_cycles,
    the_stated_means_are_those_of_the_simulation,
    more_lanes_take_fewer_cycles,
    shift_search_flips_one_bit_and_two,
}

mod verify_algebraic {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_euclid_cores_of_length_71_to_113_pass_a_sample_of_every_weight() {
        for n in [71, 73, 79, 89, 97, 113] {
            sample_every_weight(n, "euclid");
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_gao_cores_of_length_71_to_113_pass_a_sample_of_every_weight() {
        for n in [71, 73, 79, 89, 97, 113] {
            sample_every_weight(n, "gao");
        }
    }
}

mod verify_algebraic_103 {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_euclid_core_passes_a_sample_of_every_weight_in_two_million_cycles_a_word() {
        assert!(sample_every_weight(103, "euclid") < 2_000_000);
    }

    #[test]
    #[ignore = "long"]
    fn the_gao_core_passes_a_sample_of_every_weight() {
        sample_every_weight(103, "gao");
    }
}

mod verify_algebraic_127 {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_euclid_core_passes_a_sample_of_every_weight() {
        sample_every_weight(127, "euclid");
    }

    #[test]
    #[ignore = "long"]
    fn the_gao_core_passes_a_sample_of_every_weight() {
        sample_every_weight(127, "gao");
    }
}
