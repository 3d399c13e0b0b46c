//! The choice among the measured cores. `tests/e2e/areas.rs` holds the table to measurements.

use qrfec_analysis::ber::{Goal, Link, Progress};
use qrfec_synth::catalog::{self, Budget, MeasuredCore, with_data_bits};
use qrfec_testing::{Depth, assert_mentions, at_both_depths, core, select};

fn hard(mut cores: Vec<MeasuredCore>) -> Vec<MeasuredCore> {
    cores.retain(|core| core.soft_bits.is_none());
    cores
}

/// The word error rate of a core at its stated Eb/N0 must be near 1e-4.
#[track_caller]
fn assert_needs_its_stated_signal(core: &MeasuredCore) {
    let (code, options) = select(&core.options);
    let link = match options.bit_true_model(&code).unwrap() {
        Some(model) => Link::quantized(model.clean_magnitude(), model),
        None => Link::hard(&code),
    };
    let point =
        link.measure(core.ebn0_db, Goal { seed: 5, ..Goal::of_errors(100) }, &Progress::default());
    assert!((0.6e-4..1.6e-4).contains(&point.word_error_rate().estimate), "{core}: {point:?}");
}

#[test]
fn all_that_meet_the_budget_are_listed_and_first_the_one_that_needs_the_weakest_signal() {
    let budget = Budget { max_cells: Some(350), min_mbit: Some(20.0), ..Budget::default() };
    let found = budget.fitting(catalog::cores());
    let meets = |core: &&MeasuredCore| {
        core.logic_cells <= 350
            && core.fmax_mhz * core.k as f64 >= 20.0 * core.cycles_per_word as f64
    };
    assert_eq!(found.len(), catalog::cores().iter().filter(meets).count());
    assert!(found.is_sorted_by_key(|core| core.ebn0_db));
    assert_eq!((found[0].t(), found[found.len() - 1].t()), (5, 1));
    let place = |n: u64| found.iter().position(|core| core.n == n).unwrap();
    assert!(place(24) < place(20), "golay24 gains more than (20,8,8)");
}

#[test]
fn within_a_code_the_smallest_is_first_if_a_rate_is_asked_for_and_else_the_fastest_for_its_size() {
    for (min_mbit, first) in [(Some(0.001), "--arch trap"), (None, "--arch kasami")] {
        let budget = Budget { max_cells: Some(700), min_mbit, ..Budget::default() };
        assert_mentions(&budget.fitting(hard(catalog::cores()))[0].options, &["--code 103", first]);
    }
}

fn a_data_width_shortens_each_code_that_corrects_enough(depth: Depth) {
    let budget = Budget { min_errors: Some(6), ..Budget::default() };
    let found = budget.fitting(with_data_bits(&catalog::cores(), 32));
    assert!(found.iter().all(|core| core.k == 32 && core.t() >= 6));
    let best = &Budget { max_cells: Some(450), ..budget }.fitting(hard(found))[0];
    assert_eq!(best.options, "--code 79 --shorten 8 --arch kasami --parallel 1");
    assert_eq!(best.estimated_from.as_deref(), Some("--code 79 --arch kasami --parallel 1"));
    assert_eq!(best.estimated(), ["logic_cells", "brams", "fmax_mhz", "mbit_per_second"]);
    if depth == Depth::Full {
        assert_needs_its_stated_signal(best);
    }
}

#[test]
fn a_shortened_core_that_was_measured_is_not_estimated() {
    let mut found = with_data_bits(&catalog::cores(), 8);
    found.retain(|core| core.n == 20 && core.options.ends_with("trap --parallel 1"));
    assert!(
        found.len() == 1 && found[0].estimated_from.is_none() && found[0].estimated().is_empty()
    );
}

#[test]
fn every_soft_core_that_is_offered_for_the_narrowest_data_can_be_built() {
    let mut offered = with_data_bits(&catalog::cores(), 1);
    offered.retain(|core| core.soft_bits.is_some());
    assert!(offered.len() > 5);
    for offered in offered {
        assert_eq!(core(&offered.options).code().k(), 1);
    }
}

#[test]
fn every_length_from_31_up_and_every_data_width_has_a_soft_core() {
    let is_soft = |core: &MeasuredCore| core.soft_bits.is_some();
    for n in qrfec_codec::Code::lengths().filter(|&n| n >= 31) {
        let found =
            catalog::cores().into_iter().find(|core| is_soft(core) && core.n == n as u64 + 1);
        assert!(found.is_some_and(|core| core.mean_cycles.is_some()), "{n}");
    }
    assert!(
        [1, 53, 64].iter().all(|&bits| with_data_bits(&catalog::cores(), bits).iter().any(is_soft))
    );
}

#[test]
fn a_clock_sets_the_pace_and_rules_out_slower_cores() {
    let budget = Budget { megahertz: Some(160.0), max_brams: Some(0), ..Budget::default() };
    let found = budget.fitting(catalog::cores());
    assert!((10..catalog::cores().len()).contains(&found.len()));
    for core in found {
        let bits_a_second =
            budget.mbit_per_second(&core) * core.mean_cycles.unwrap_or(core.cycles_per_word) as f64;
        assert!(
            core.fmax_mhz >= 160.0
                && core.brams == 0
                && (bits_a_second - 160.0 * core.k as f64).abs() < 1e-6
        );
    }
}

#[test]
fn if_nothing_fits_the_nearest_core_misses_by_least() {
    let small = Budget { max_cells: Some(10), ..Budget::default() };
    assert!(small.fitting(catalog::cores()).is_empty());
    assert_eq!(small.nearest(catalog::cores())[0].n, 7);

    let strong = Budget { min_errors: Some(10), ..Budget::default() };
    let misses = strong.misses(&strong.nearest(catalog::cores())[0]);
    assert_eq!(misses, [catalog::Miss { limit: "errors", factor: 10.0 / 9.0 }]);
}

fn a_soft_core_needs_about_two_decibels_less_and_a_simulation_confirms_both(depth: Depth) {
    let golay = |cores: Vec<MeasuredCore>| {
        Budget::default().fitting(cores).into_iter().find(|core| core.n == 24).unwrap()
    };
    let (hard, soft) = (golay(hard(catalog::cores())), golay(catalog::cores()));
    assert_eq!(soft.soft_bits, Some(4));
    assert!((1.8..2.8).contains(&(hard.ebn0_db - soft.ebn0_db)), "{hard} and {soft}");
    depth.first(1, [&hard, &soft]).for_each(assert_needs_its_stated_signal);
}

/// If this fails, `make bench ONLY=catalog` renews the table.
fn each_row_has_the_code_and_the_cycles_of_todays_core(depth: Depth) {
    for row in depth.one_in(7, catalog::cores()) {
        let core = core(&row.options);
        let parameters =
            [core.code().n(), core.code().k(), core.code().d()].map(|value| value as u64);
        assert_eq!(
            (parameters, core.cycles_per_word()),
            ([row.n, row.k, row.d], row.cycles_per_word),
            "{row}"
        );
        assert_eq!(core.options(), row.options);
    }
}

at_both_depths! {
    verify_areas:
    a_data_width_shortens_each_code_that_corrects_enough,
    a_soft_core_needs_about_two_decibels_less_and_a_simulation_confirms_both,
    each_row_has_the_code_and_the_cycles_of_todays_core,
}
