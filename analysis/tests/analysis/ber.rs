//! Simulated error rates, against what theory says.

use crate::code;
use qrfec_analysis::ber::{Goal, Link, Point, Progress, threshold};
use qrfec_codec::bits::binomial;
use qrfec_testing::{Depth, at_both_depths};

fn measure(link: &Link, ebn0_db: f64, word_errors: u64, max_words: u64) -> Point {
    link.measure(ebn0_db, Goal { max_words, ..Goal::of_errors(word_errors) }, &Progress::default())
}

#[test]
fn the_hard_word_error_rate_is_the_chance_of_more_errors_than_are_corrected() {
    let limited = code("golay24").with_max_errors(1).unwrap();
    for code in ["7", "golay24", "dmr-qr16", "47", "71"].map(code).into_iter().chain([limited]) {
        for ebn0_db in [-1.0, 1.5, 4.0] {
            let rate_of_code = code.k() as f64 / code.n() as f64;
            let p = libm::erfc((rate_of_code * 10f64.powf(ebn0_db / 10.0)).sqrt()) / 2.0;
            let exactly = |errors| {
                binomial(code.n(), errors) as f64
                    * p.powi(errors as i32)
                    * (1.0 - p).powi((code.n() - errors) as i32)
            };
            let rate = 1.0 - (0..=code.t()).map(exactly).sum::<f64>();

            let point = measure(&Link::hard(&code), ebn0_db, 4000, 1_000_000);
            let deviation = (rate * (1.0 - rate) / point.words as f64).sqrt();
            let (words, bits) = (point.word_error_rate(), point.bit_error_rate());
            assert!(
                (words.estimate - rate).abs() < 4.0 * deviation,
                "{code}: {point:?} against {rate}"
            );
            assert!(bits.low < bits.estimate && bits.estimate < bits.high);
        }
    }
}

/// The ends of Wilson's interval solve (p̂ − p)² = z²·p(1 − p)/n, which is how it is defined.
#[test]
fn the_interval_is_wilsons() {
    const Z: f64 = 1.959_963_984_540_054;
    let point = measure(&Link::hard(&code("7")), 0.0, u64::MAX, 263);
    let rate = point.word_error_rate();
    assert!(rate.low < rate.estimate && rate.estimate < rate.high);
    for end in [rate.low, rate.high] {
        assert!(((rate.estimate - end).powi(2) - Z * Z * end * (1.0 - end) / 263.0).abs() < 1e-15);
    }
}

#[test]
fn the_formula_and_the_simulation_agree_on_the_signal_that_hard_decisions_need() {
    for code in ["hamming7", "dmr-qr16", "47"].map(code) {
        let gap = threshold::of_hard_decisions(&code, 3e-3)
            - threshold::simulated(&Link::hard(&code), 3e-3);
        assert!(gap.abs() < 0.15, "{code}: {gap} dB");
    }
}

#[test]
fn results_depend_on_the_seed_and_not_on_the_threads() {
    for link in [Link::hard(&code("golay24")), Link::soft(&code("golay24"), None)] {
        let run = |threads, seed| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                link.measure(3.0, Goal { seed, ..Goal::of_errors(100) }, &Progress::default())
            })
        };
        assert_eq!(run(1, 1), run(5, 1));
        assert_ne!(run(1, 1), run(1, 2));
    }
}

#[test]
fn a_point_ends_at_its_errors_or_its_words() {
    let [noisy, clean] = [0.0, 20.0].map(|db| measure(&Link::hard(&code("23")), db, 500, 12345));
    assert!((500..756).contains(&noisy.word_errors));
    assert_eq!((clean.words, clean.word_errors), (12345, 0));
    assert!(clean.word_error_rate().high > 0.0);
}

/// Near a word error rate of 1e-3, our rate at some Eb/N0 is below the bound at 0.2 dB less.
fn soft_decoding_is_within_a_fifth_of_a_decibel_of_the_maximum_likelihood_bound(depth: Depth) {
    for (name, db) in depth.first(1, [("41", 3.8), ("47", 3.6), ("71", 3.3)]) {
        let link = Link::soft(&code(name), None);
        let [lower, point] =
            [db - 0.2, db].map(|db| measure(&link, db, depth.pick(60, 200), 1_000_000));
        let (bound, ours) =
            (lower.ml_errors as f64 / lower.words as f64, point.word_error_rate().estimate);
        assert!(
            (4e-4..2e-3).contains(&ours) && ours < bound,
            "length {name}: {ours} against {bound}"
        );
    }
}

#[test]
fn less_effort_makes_more_errors() {
    let errors =
        |order| measure(&Link::soft(&code("47"), Some(order)), 3.0, 5000, 5000).word_errors;
    assert!(errors(0) > 3 * errors(2));
}

at_both_depths! {
    verify_software:
    soft_decoding_is_within_a_fifth_of_a_decibel_of_the_maximum_likelihood_bound,
}
