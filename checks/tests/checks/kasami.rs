//! The `kasami` cores at every length: their hardest patterns, and their cycles.

use crate::simulate;
use qrfec_codec::plan::Cover;
use qrfec_codec::{Algorithm, Code, Word};
use qrfec_testing::{Depth, at_both_depths, both_generators, core, kasami_lengths};

/// Returns each rotation of each pattern that only the last pass traps, on a codeword of its own.
fn hardest_words(code: &Code) -> Vec<Word> {
    let plain = code.cyclic();
    let rotations = |error| (0..plain.n).map(move |places| plain.permute(error, 1, places));
    let errors = Cover::stored(plain).hardest.into_iter().flat_map(rotations);
    errors
        .zip(1u64..)
        .map(|(e, i)| code.encode(i.wrapping_mul(0x9e37_79b9_7f4a_7c15)) ^ e)
        .collect()
}

fn the_hardest_patterns_are_corrected_in_exactly_the_stated_worst_case(depth: Depth) {
    for plain in depth.one_in(4, kasami_lengths()).map(|n| Code::new(n).unwrap()) {
        let [first, other] = plain.generators();
        for (generator, degree) in
            depth.first(2, [(other, "1"), (first, "2"), (first, "1"), (other, "full")])
        {
            let code = plain.clone().with_generator(generator).unwrap();
            let options = format!("{} --arch kasami --parallel {degree}", code.options());
            let words = hardest_words(&code);
            // `trap` is the reference, as it shares nothing of the cover with the core.
            let outcome = simulate::against(
                Some(Algorithm::Trap),
                &options,
                simulate::list(&words),
                words.len() as u64,
            );
            assert_eq!(outcome.shortest_latency(), outcome.stated_latency, "{options}");
        }
    }
}

fn every_syndrome_of_length_41_and_every_pattern_of_47_get_the_contracts_answer(depth: Depth) {
    for degree in depth.first(1, ["1", "3"]) {
        simulate::every_syndrome(&format!("--code 41 --arch kasami --parallel {degree}"));
        for code in depth.first(0, both_generators(47)) {
            simulate::every_pattern(&format!("{code} --arch kasami --parallel {degree}"));
        }
    }
}

fn the_stated_means_are_those_of_the_simulation(depth: Depth) {
    for options in depth
        .first(1, ["47", "79", "89 --parallel 3", "127"])
        .map(|code| format!("--code {code} --arch kasami"))
    {
        let core = core(&options);
        assert_eq!(core.mean_latencies().len(), core.code().t() + 1);
        for (weight, &stated) in core.mean_latencies().iter().enumerate() {
            let measured = simulate::of_weight(&options, weight, 4096).mean_cycles();
            assert!(
                measured.abs_diff(stated) <= stated / 30 + 10,
                "{options}, {weight}: {measured}"
            );
        }
    }
}

fn more_windows_take_fewer_cycles(depth: Depth) {
    for n in depth.first(2, kasami_lengths()) {
        let cores = ["1", "2", "4", "full"]
            .map(|degree| core(&format!("--code {n} --arch kasami --parallel {degree}")));
        assert!(cores.is_sorted_by(|slower, faster| slower.latency() > faster.latency()), "{n}");
    }
    let hint = core("--code 47 --arch kasami --parallel 40").hint().unwrap();
    assert!(hint.contains("no more than --parallel 16"), "{hint}");
}

fn it_is_the_default_above_length_47_with_the_ports_of_trap(depth: Depth) {
    let defaults = [
        ("48", "trap"),
        ("71", "kasami"),
        ("128 --channel-width 8", "kasami"),
        ("79 --parallel 2", "trap"),
        ("71 --latency 12", "trap"),
    ];
    for (options, architecture) in depth.first(4, defaults) {
        assert_eq!(
            core(&format!("--code {options}")).architecture().to_string(),
            architecture,
            "{options}"
        );
    }
    for n in depth.first(2, kasami_lengths()) {
        let [kasami, trap] =
            ["kasami", "trap"].map(|kind| core(&format!("--code {n} --arch {kind}")));
        assert_eq!(kasami.decoder_ports(), trap.decoder_ports());
    }
}

at_both_depths! {
    verify_simulation:
    the_hardest_patterns_are_corrected_in_exactly_the_stated_worst_case,
    every_syndrome_of_length_41_and_every_pattern_of_47_get_the_contracts_answer,
    the_stated_means_are_those_of_the_simulation,
    more_windows_take_fewer_cycles,
    it_is_the_default_above_length_47_with_the_ports_of_trap,
}
