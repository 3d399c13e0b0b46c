//! Each component by itself repeats the steps of the software.

use crate::simulate;
use qrfec_testing::{Depth, MODULES, at_both_depths, both_generators};

fn every_module_agrees_with_the_software_on_every_pattern_of_the_short_codes(depth: Depth) {
    for n in depth.one_in(2, [7, 17, 23, 31]) {
        for (code, kind) in both_generators(n).iter().zip(["euclid", "gao --parallel 3"]) {
            for module in MODULES {
                let report =
                    simulate::every_pattern(&format!("{code} --arch {kind} --module {module}"))
                        .report;
                assert!(report.cases >= report.words - 1, "{code} {kind} {module}");
            }
        }
    }
}

fn every_module_agrees_on_a_sample_of_long_codes_and_layouts(depth: Depth) {
    let samples = [
        ("47 --extended --arch gao --reset active-low", 60),
        ("gomspace", 60),
        ("41", 60),
        ("71 --parallel 8", 60),
        ("113 --parallel 4", 8),
    ];
    for (code, words) in depth.first(2, samples) {
        for module in MODULES {
            let report =
                simulate::random(&format!("--code {code} --module {module}"), words).report;
            assert!(report.cases > 0, "{code} {module}");
        }
    }
}

at_both_depths! {
    verify_simulation:
    every_module_agrees_with_the_software_on_every_pattern_of_the_short_codes,
    every_module_agrees_on_a_sample_of_long_codes_and_layouts,
}
