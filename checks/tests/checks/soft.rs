//! The soft cores give the answers of their bit-true models.

use crate::simulate;
use qrfec_analysis::ber::{Goal, Link, Progress};
use qrfec_analysis::pace::mean_cycles;
use qrfec_codec::Code;
use qrfec_cosim::channel::NoisyWords;
use qrfec_hdl::Core;
use qrfec_testing::{Depth, StreamedWord, at_both_depths, core, stream};

fn every_preset_agrees_with_its_bit_true_model_at_both_ends_of_parallel(depth: Depth) {
    for (preset, bits) in depth.one_in(4, Code::presets().zip((2..=8).cycle())) {
        for parallel in ["1", "full"] {
            simulate::random(
                &format!("--code {preset} --soft-bits {bits} --parallel {parallel}"),
                1000,
            );
        }
    }
}

fn every_length_agrees_with_its_bit_true_model_plain_and_as_a_variant(depth: Depth) {
    for n in depth.first(7, Code::lengths()) {
        simulate::random(&format!("--code {n} --soft-bits 3 --order 2"), 256);
        let variant = format!("--extended --shorten {} --mask 35 --parallel {}", n % 3, 1 + n % 5);
        simulate::noisy(&format!("--code {n} {variant} --soft-bits 4"), 1.0, depth.pick(256, 2000));
    }
}

fn every_list_and_confidence_agrees_with_the_bit_true_model(depth: Depth) {
    let cores = [
        "8 --soft-bits 4 --min-confidence 1",
        "golay24 --soft-bits 4 --min-confidence 3 --candidates 8",
        "17 --soft-bits 5 --min-confidence 0.5 --parallel 1",
        "32 --soft-bits 4 --min-confidence 2.5 --fixed-latency",
        "71 --shorten 24 --soft-bits 5 --min-confidence 12 --candidates 40",
        "7 --shorten 1 --soft-bits 8 --min-confidence 0",
        "8 --soft-bits 2 --min-confidence 64",
        "41 --soft-bits 8 --candidates 3000 --emit error",
        "48 --soft-bits 2 --order 3 --candidates 500 --min-confidence 4",
        "72 --soft-bits 3 --candidates 1",
        "74 --soft-bits 6 --candidates 2 --parallel 1",
        "79 --soft-bits 7 --candidates 3 --emit codeword",
        "127 --shorten 63 --soft-bits 4",
        "128 --soft-bits 8 --candidates 300 --min-confidence 6",
        "128 --soft-bits 4 --order 0 --parallel 2",
    ];
    for core in depth.first(5, cores) {
        simulate::random(&format!("--code {core}"), depth.pick(256, 2000));
        simulate::noisy(&format!("--code {core}"), 1.5, depth.pick(256, 2000));
    }
}

fn every_width_order_and_shortening_agrees_with_the_bit_true_model(depth: Depth) {
    for (code, orders) in [("8", 0), ("golay24", 6), ("17", 6), ("31", 4)] {
        for (bits, order) in depth.one_in(6, (2..=8).zip((0..=orders).cycle())) {
            for parallel in ["1", "full"] {
                simulate::random(
                    &format!(
                        "--code {code} --soft-bits {bits} --order {order} --parallel {parallel}"
                    ),
                    200,
                );
            }
        }
    }
    for code in [
        "7 --shorten 1",
        "7 --shorten 2",
        "7 --shorten 3",
        "8 --shorten 1",
        "8 --shorten 3",
        "17 --shorten 8",
        "31 --shorten 15",
    ] {
        simulate::random(&format!("--code {code} --soft-bits 4"), 2000);
    }
}

fn noisy_words_give_the_error_rate_of_the_software(depth: Depth) {
    let (options, words) = ("--code golay24 --soft-bits 4", depth.pick(100_000, 1_000_000));
    let report = simulate::noisy(options, 3.0, words).report;
    let [wrong, unavoidable] =
        [report.word_errors, report.unavoidable_errors].map(|count| count as f64);
    assert!(wrong > unavoidable && wrong < 1.1 * unavoidable, "{report:?}");

    let model = core(options).bit_true_model().unwrap().clone();
    let link = Link::quantized(model.clean_magnitude(), model);
    let software =
        link.measure(3.0, Goal::of_errors(depth.pick(1500, 10_000)), &Progress::default());
    let ratio = software.word_error_rate().estimate * words as f64 / wrong;
    assert!((ratio - 1.0).abs() < depth.pick(0.12, 0.05), "{ratio}");
    simulate::noisy("--code 48 --soft-bits 4", 2.5, depth.pick(512, 4000));
}

/// Sends words through the hardware with no stalls, and holds each result to the bit-true model.
fn streamed(core: &Core, words: &[Vec<i8>], in_a_lane: usize) -> Vec<StreamedWord> {
    let streamed = stream(core, words, in_a_lane);
    for (word, values) in streamed.iter().zip(words) {
        let expected = core.bit_true_model().unwrap().decode(values).unwrap();
        let status = expected.errors.map_or(1, |count| 2 * count);
        assert_eq!(
            (word.data, word.status),
            (expected.message.into(), status),
            "{core:?}: {values:?}"
        );
    }
    streamed
}

fn noisy_words(core: &Core, ebn0_db: Option<f64>, count: usize) -> Vec<Vec<i8>> {
    NoisyWords::new(core.bit_true_model().unwrap(), ebn0_db, 7)
        .take(count)
        .map(|word| word.1)
        .collect()
}

/// Returns the most cycles between words, and from a word's last value to its result.
fn pace(options: &str) -> [u64; 2] {
    let core = core(options);
    let words = streamed(&core, &noisy_words(&core, Some(2.0), 12), 12);
    let most = |of: fn(&StreamedWord) -> u64| words.iter().map(of).max().unwrap();
    [most(|word| word.cycles), most(|word| word.latency)]
}

fn the_hardest_words_end_within_the_worst_case_and_come_near_it(depth: Depth) {
    for code in
        depth.first(2, ["32", "72 --candidates 200", "48", "80", "104", "128", "48 --order 3"])
    {
        let core = core(&format!("--code {code} --soft-bits 4"));
        let (n, k) = (core.code().n(), core.code().k());
        let mut words = noisy_words(&core, None, 16);
        for value in [0, 1, 7, -8] {
            words.push(vec![value; n]);
            words.push(
                (0..n).map(|at| if at * at % 7 < 3 { value } else { value.abs().min(7) }).collect(),
            );
        }
        // Here every position of the message is weaker than every other.
        let weak_message = |word: &Vec<i8>| {
            Vec::from_iter(
                (0..n).map(|at| if at < k { word[at].signum() } else { word[at].signum() * 2 }),
            )
        };
        words.extend(Vec::from_iter(words[..16].iter().map(weak_message)));
        let words = streamed(&core, &words, 1);
        assert!(words.iter().all(|word| word.cycles <= core.cycles_per_word() && word.latency <= core.latency()));
        assert!(
            words.iter().any(|word| word.latency > core.latency() * 9 / 10),
            "{code}: {words:?}"
        );
    }
}

fn the_mean_cycles_of_the_data_sheet_are_those_of_the_hardware(depth: Depth) {
    let cores = [
        ("32 --soft-bits 4", Some(3.0)),
        ("48 --soft-bits 4", Some(4.0)),
        ("48 --soft-bits 4", None),
        ("48 --soft-bits 6 --order 2 --parallel 1", Some(2.0)),
        ("80 --soft-bits 4", Some(2.0)),
        ("104 --soft-bits 4", Some(3.0)),
        ("128 --soft-bits 4", Some(4.0)),
    ];
    for (options, ebn0_db) in depth.first(1, cores) {
        let core = core(&format!("--code {options}"));
        let words = streamed(&core, &noisy_words(&core, ebn0_db, depth.pick(1024, 8192)), 16);
        let simulated =
            words.iter().map(|word| word.cycles).sum::<u64>() as f64 / words.len() as f64;
        let stated = mean_cycles(&core, ebn0_db).unwrap();
        assert!((stated / simulated - 1.0).abs() < 0.1, "{options}: {stated} for {simulated}");
    }
}

#[test]
fn the_fast_cores_take_a_value_on_every_clock_and_all_keep_their_stated_pace() {
    for (code, n) in
        [("7", 7), ("8", 8), ("17", 17), ("dmr-qr16", 16), ("golay23", 23), ("golay24", 24)]
    {
        assert_eq!(pace(&format!("--code {code} --soft-bits 4"))[0], n, "{code}");
    }
    for options in [
        "--code dmr-golay20 --soft-bits 4",
        "--code golay24 --soft-bits 4 --order 6",
        "--code 17 --soft-bits 4 --parallel 1 --fixed-latency",
        "--code 31 --soft-bits 4 --fixed-latency",
        "--code 31 --soft-bits 2 --parallel 1 --order 1 --fixed-latency",
    ] {
        assert_eq!(
            pace(options),
            [core(options).cycles_per_word(), core(options).latency()],
            "{options}"
        );
    }
}

at_both_depths! {
    verify_soft:
    every_preset_agrees_with_its_bit_true_model_at_both_ends_of_parallel,
    every_length_agrees_with_its_bit_true_model_plain_and_as_a_variant,
    every_width_order_and_shortening_agrees_with_the_bit_true_model,
    every_list_and_confidence_agrees_with_the_bit_true_model,
    noisy_words_give_the_error_rate_of_the_software,
    the_hardest_words_end_within_the_worst_case_and_come_near_it,
    the_mean_cycles_of_the_data_sheet_are_those_of_the_hardware,
}
