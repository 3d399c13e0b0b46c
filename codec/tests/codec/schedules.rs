//! The proofs that the trap schedules are complete, and tests of the checker that makes them.

use crate::seeded;
use proptest::prelude::*;
use qrfec_codec::bits::Patterns;
use qrfec_codec::plan::{Halves, Schedule};
use qrfec_codec::search::{Window, find_missed_pattern, search_schedule};
use qrfec_codec::{Code, Word};

/// Returns the definition, written another way than the checker has it.
fn traps(window: &Window, error: Word) -> bool {
    let on_anchors = (error & window.anchors).count_ones();
    ((error & window.others).count_ones() + on_anchors.saturating_sub(1)) as usize <= window.free
}

fn assert_names_a_missed_pattern(n: usize, t: usize, windows: &[Window]) {
    let missed = find_missed_pattern(n, t, windows).expect("a pattern is missed");
    assert_eq!(missed.count_ones() as usize, t);
    assert!(missed >> n == 0 && !windows.iter().any(|window| traps(window, missed)));
}

fn prove_sweeps(lengths: &[usize]) {
    for &n in lengths {
        let code = Code::new(n).unwrap();
        let (plain, schedule) = (code.cyclic(), Schedule::stored(n));
        assert!(plain.residues().contains(&schedule.multiplier));
        let windows = schedule.windows(plain);
        assert_eq!(find_missed_pattern(n, code.t(), &windows), None, "length {n}");
        println!("length {n}: {} windows trap every pattern of {} errors", windows.len(), code.t());
    }
}

#[test]
fn the_quick_sweeps_are_complete() {
    prove_sweeps(&[7, 17, 23, 31, 41, 47, 71, 73, 79, 89, 97, 113]);
}

#[test]
fn the_two_halves_are_complete_and_each_is_needed() {
    for code in Code::lengths().filter(|&n| n <= 71).map(|n| Code::new(n).unwrap()) {
        let windows = Halves::new(code.cyclic()).windows();
        assert_eq!(find_missed_pattern(code.n() + 1, code.t(), &windows), None);
        windows
            .chunks(1)
            .for_each(|half| assert_names_a_missed_pattern(code.n() + 1, code.t(), half));
    }
}

#[test]
fn removing_a_needed_window_shows_a_missed_pattern() {
    let mut windows = Schedule::stored(23).windows(Code::new(23).unwrap().cyclic());
    let is_trapped_once =
        |&error: &Word| windows.iter().filter(|window| traps(window, error)).count() == 1;
    let rare = Patterns::of_weight(23, 3).find(is_trapped_once).unwrap();
    windows.retain(|window| !traps(window, rare));
    assert_names_a_missed_pattern(23, 3, &windows);
}

#[test]
fn the_last_pass_of_each_short_sweep_is_needed() {
    for n in [17, 23, 31, 41, 47, 71, 73] {
        let code = Code::new(n).unwrap();
        let windows = Schedule::stored(n).windows(code.cyclic());
        assert_names_a_missed_pattern(n, code.t(), &windows[..windows.len() - n]);
    }
}

#[test]
fn length_89_misses_patterns_without_its_anchor() {
    let plausible = Schedule { anchors: Vec::new(), ..Schedule::stored(89) };
    assert_names_a_missed_pattern(89, 8, &plausible.windows(Code::new(89).unwrap().cyclic()));
}

#[test]
fn the_search_finds_the_stored_schedules_up_to_length_71() {
    for n in Code::lengths().filter(|&n| n <= 71) {
        let stored = Schedule::stored(n);
        assert_eq!(
            search_schedule(
                Code::new(n).unwrap().cyclic(),
                stored.anchors.len(),
                stored.free,
                false
            ),
            Some(stored)
        );
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    /// The lists of windows come with and without symmetries for the checker to find.
    #[test]
    fn the_checker_agrees_with_trying_every_pattern(
        multiplier in prop::sample::select(vec![2, 4, 9, 13, 16]),
        passes in 1..=8usize,
        anchors in prop::collection::btree_set(0..9usize, 0..3),
        free: bool,
        t in 1..=7usize,
        dropped in 0..3usize,
    ) {
        let code = Code::new(17).unwrap();
        let passes = passes.min(code.cyclic().powers(multiplier).len());
        let windows = Schedule { multiplier, passes, anchors: anchors.into_iter().collect(), free }.windows(code.cyclic());
        let windows = &windows[dropped / 2..];
        if Patterns::of_weight(17, t).all(|error| windows.iter().any(|window| traps(window, error))) {
            prop_assert_eq!(find_missed_pattern(17, t, windows), None);
        } else {
            assert_names_a_missed_pattern(17, t, windows);
        }
    }
}

mod verify_proofs {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_sweeps_of_nine_errors_are_complete() {
        prove_sweeps(&[103, 127]);
    }
}
