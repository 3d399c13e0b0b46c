//! Simulated error rates, against what theory says.

use crate::code;
use qrfec_analysis::ber::{Goal, Link, Point, Progress, normal_approximation, threshold};
use qrfec_codec::SoftOptions;
use qrfec_codec::bits::binomial;
use qrfec_testing::{Depth, at_both_depths, core};

fn measure(link: &Link, ebn0_db: f64, word_errors: u64, max_words: u64) -> Point {
    link.measure(ebn0_db, Goal { max_words, ..Goal::of_errors(word_errors) }, &Progress::default())
}

fn soft(name: &str, order: Option<usize>) -> Link {
    let mut options = SoftOptions::default();
    options.order = order;
    Link::soft(&code(name), options).unwrap()
}

fn core_link(options: &str) -> Link {
    let model = core(&format!("--soft-bits 4 --code {options}")).bit_true_model().unwrap().clone();
    Link::quantized(model.clean_magnitude(), model)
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
    for link in [Link::hard(&code("golay24")), soft("golay24", None)] {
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
        let link = soft(name, None);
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
    let errors = |order| measure(&soft("47", Some(order)), 3.0, 5000, 5000).word_errors;
    assert!(errors(0) > 3 * errors(2));
}

#[test]
fn each_word_error_is_either_flagged_or_undetected() {
    // A perfect code flags nothing. The extended one flags every even number of errors above t.
    let [perfect, extended] =
        ["23", "24"].map(|name| measure(&Link::hard(&code(name)), 2.0, 2000, 100_000));
    assert_eq!((perfect.flagged, perfect.undetected), (0, perfect.word_errors));
    assert!(extended.flagged > extended.undetected && extended.has_flag_counts(), "{extended:?}");
}

/// Each core stands with an Eb/N0, and the word error rate that it must keep to there.
const LONG_CORES: [(&str, f64, f64); 4] =
    [("48", 4.0, 4.6e-4), ("80", 3.5, 3e-4), ("104", 3.25, 2.2e-4), ("128", 3.25, 1.5e-4)];

fn the_long_soft_cores_keep_their_error_rates_and_flag_nearly_every_wrong_word(depth: Depth) {
    for (name, db, most) in depth.first(1, LONG_CORES) {
        let words = depth.pick(400_000, 4_000_000);
        let plain = measure(&core_link(name), db, u64::MAX, words);
        assert!(
            plain.flagged == 0 && plain.word_error_rate().estimate <= most,
            "{name}: {plain:?}"
        );
        let flagging =
            measure(&core_link(&format!("{name} --min-confidence 6")), db, u64::MAX, words);
        let [flagged, undetected] =
            [flagging.flagged, flagging.undetected].map(|count| count as f64 / words as f64);
        assert!((1e-3..0.06).contains(&flagged) && undetected <= 2e-5, "{name}: {flagging:?}");
    }
}

fn the_default_search_of_real_values_errs_no_more_than_order_3(depth: Depth) {
    for (name, db) in
        depth.first(1, [("128", 2.0), ("72", 2.5), ("104", 2.5), ("114", 2.5), ("128", 3.0)])
    {
        let words = depth.pick(2000, 300_000);
        let [default, third] = [None, Some(3)]
            .map(|order| measure(&soft(name, order), db, u64::MAX, words).word_errors);
        assert!(
            default > 0 && default as f64 <= 1.01 * third as f64,
            "{name}: {default} for {third}"
        );
    }
}

/// The Shannon limit of rate 1/2 on this channel is 0.187 dB. Long codes come as near to it as one likes.
#[test]
fn the_normal_approximation_tends_to_the_shannon_limit_and_lies_below_our_codes() {
    let long = |db| normal_approximation(2_000_000_000, 1_000_000_000, db);
    assert!(long(0.185) > 0.99 && long(0.189) < 0.01);
    let ours = measure(&soft("128", None), 2.0, 100, 100_000).word_error_rate().estimate;
    assert!((1.0..3.0).contains(&(ours / normal_approximation(128, 64, 2.0))), "{ours}");
    assert!(
        [-100.0, 100.0].iter().all(|&db| (0.0..=1.0).contains(&normal_approximation(7, 4, db)))
    );
}

at_both_depths! {
    verify_software:
    soft_decoding_is_within_a_fifth_of_a_decibel_of_the_maximum_likelihood_bound,
    the_long_soft_cores_keep_their_error_rates_and_flag_nearly_every_wrong_word,
    the_default_search_of_real_values_errs_no_more_than_order_3,
}
