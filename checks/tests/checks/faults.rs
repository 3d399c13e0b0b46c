//! The stuck-at faults that co-simulation detects.

use qrfec_checks::faults::{self, Effort, Faults};
use qrfec_testing::{Depth, at_both_depths, core};

fn measure(options: &str, words: u64) -> Faults {
    faults::measure(&core(options), Effort { words, seed: 1, proves: false }, &|_| (), |_| ())
        .unwrap()
}

fn co_simulation_detects_98_percent_of_stuck_at_faults_in_each_architecture(depth: Depth) {
    let cores = [
        "--code golay24",
        "--code 17 --channel-width 8 --message-width 1",
        "--code 31 --arch table",
        "--code 31 --arch ltd",
        "--code 17 --arch euclid",
        "--code 17 --arch gao",
    ];
    for options in depth.first(1, cores) {
        let coverage = measure(options, 4096).coverage();
        assert!(coverage >= 0.98, "{options}: {coverage}");
    }
}

#[test]
fn the_faults_of_a_watchdog_are_counted_apart_and_no_others() {
    assert_eq!(measure("--code 17", 4096).of_watchdog, 0);
    let watched = measure("--code 17 --arch table", 4096);
    // The watchdog is a counter of five bits, and the few gates that clear it.
    assert!((2 * 5..70).contains(&watched.of_watchdog), "{watched:?}");
    assert!(!watched.survivors.concat().contains("watchdog"), "{watched:?}");
}

#[test]
fn fault_coverage_is_low_on_one_clean_word() {
    assert!(measure("--code 17 --arch euclid", 1).coverage() < 0.3);
}

at_both_depths! {
    verify_faults:
    co_simulation_detects_98_percent_of_stuck_at_faults_in_each_architecture,
}
