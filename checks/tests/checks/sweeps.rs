//! The long runs in simulated hardware. The other files have their short counterparts.

use crate::simulate;
use qrfec_testing::{EVERY_KIND, both_generators, kasami_lengths};

/// Returns the options of every kind of core of these architectures.
fn cores(code: &str, architectures: &[&str]) -> Vec<String> {
    let is_wanted =
        |kind: &&str| architectures.iter().any(|name| kind.starts_with(&format!("--arch {name} ")));
    EVERY_KIND.into_iter().filter(is_wanted).map(|kind| format!("--code {code} {kind}")).collect()
}

mod verify_sweeps {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn every_core_corrects_every_pattern_of_41() {
        for options in cores("41", &["euclid", "gao", "table", "ltd", "trap"]) {
            simulate::every_pattern(&options);
        }
        for kind in ["euclid", "gao"] {
            simulate::every_pattern(&format!("--code 41 --arch {kind} --generator 17ce7d"));
        }
    }

    #[test]
    #[ignore = "long"]
    fn every_core_answers_every_syndrome_of_41() {
        for options in cores("41", &["euclid", "gao", "table", "ltd", "trap"]) {
            simulate::every_syndrome(&options);
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_cores_correct_every_pattern_of_47() {
        let algebraic =
            ["euclid", "gao", "gao --parallel 4"].map(|kind| format!("--code 47 --arch {kind}"));
        for options in cores("47", &["ltd", "trap"]).into_iter().chain(algebraic) {
            simulate::every_pattern(&options);
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_trapping_cores_correct_every_pattern_of_71_and_kasami_of_73() {
        let kasami =
            ["71", "71 --parallel 4", "73"].map(|code| format!("--code {code} --arch kasami"));
        for options in cores("71", &["trap"]).into_iter().chain(kasami) {
            simulate::every_pattern(&options);
        }
    }

    #[test]
    #[ignore = "long"]
    fn every_core_answers_all_inputs_of_the_golay_presets() {
        for code in ["dmr-golay20", "golay23", "golay24"] {
            for kind in EVERY_KIND {
                simulate::all_inputs(&format!("--code {code} {kind}"));
            }
        }
    }

    #[test]
    #[ignore = "long"]
    fn a_fixed_latency_takes_as_long_on_all_inputs_of_golay24() {
        for kind in ["trap", "table", "ltd", "ltd --parallel full"] {
            let outcome =
                simulate::all_inputs(&format!("--code golay24 --arch {kind} --fixed-latency"));
            assert_eq!(outcome.shortest_latency(), outcome.stated_latency, "{kind}");
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_long_trap_cores_pass_a_sample() {
        for n in [73, 79, 89, 97, 103, 113, 127] {
            for degree in ["1", "2", "full"] {
                simulate::random(&format!("--code {n} --arch trap --parallel {degree}"), 20_000);
            }
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_kasami_cores_pass_a_sample_of_each_length() {
        for code in kasami_lengths().flat_map(both_generators) {
            for degree in ["1", "2", "5", "full"] {
                simulate::random(&format!("{code} --arch kasami --parallel {degree}"), 100_000);
            }
        }
    }
}

mod verify_soft_sweeps {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_soft_cores_pass_a_million_noisy_words() {
        for (code, ebn0_db) in [("48", 4.0), ("80", 3.5), ("104", 3.25), ("128", 3.25)] {
            simulate::noisy(&format!("--code {code} --soft-bits 4"), ebn0_db, 1_000_000);
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_soft_cores_pass_long_runs_of_very_noisy_words() {
        for (code, ebn0_db, words) in [
            ("48", 2.5, 100_000),
            ("golay24 --parallel 1", 3.0, 100_000),
            ("104", 2.0, 4000),
            ("128", 1.5, 4000),
        ] {
            simulate::noisy(&format!("--code {code} --soft-bits 4"), ebn0_db, words);
        }
    }
}
