//! The soft cores give the answers of their bit-true models.

use crate::simulate;
use qrfec_analysis::ber::{Goal, Link, Progress};
use qrfec_codec::Code;
use qrfec_sim::{Isa, Netlist, Simulator};
use qrfec_testing::{Depth, at_both_depths, core};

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
    for n in depth.first(7, Code::lengths().filter(|&n| n <= 103)) {
        simulate::random(&format!("--code {n} --soft-bits 3 --order 2"), 256);
        let variant = format!("--extended --shorten {} --mask 35 --order 1 --parallel 7", n % 3);
        simulate::random(&format!("--code {n} {variant} --soft-bits 4"), 256);
    }
    if depth == Depth::Full {
        simulate::noisy("--code 104 --soft-bits 4", 2.0, 64);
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

/// Returns the most cycles between results, and from a word's last value to its result, between a source
/// and a sink that never stall.
fn pace(options: &str) -> [u64; 2] {
    let core = core(options);
    let mut sim =
        Simulator::new(&Netlist::from_block("top", core.decoder()).unwrap(), Isa::best()).unwrap();
    let [reset, valid, sink_ready, ready, done] =
        ["rst", "s_axis_tvalid", "m_axis_tready", "s_axis_tready", "m_axis_tvalid"]
            .map(|name| sim.port(name).unwrap());
    [reset, valid, sink_ready].into_iter().for_each(|port| sim.set(port, 0, 1));
    sim.step();
    sim.set(reset, 0, 0);
    let (mut taken, mut answered) = (Vec::new(), Vec::new());
    for cycle in 0..20 * core.cycles_per_word() {
        sim.step();
        taken.extend((sim.get(ready, 0) == 1).then_some(cycle));
        answered.extend((sim.get(done, 0) == 1).then_some(cycle));
    }
    let last_values = taken.chunks_exact(core.code().n()).map(|word| word[word.len() - 1]);
    let latency = answered.iter().zip(last_values).map(|(out, last)| out - last).max().unwrap();
    [answered.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap(), latency]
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
        "--code 31 --soft-bits 4",
        "--code 31 --soft-bits 2 --parallel 4",
    ] {
        assert_eq!(
            pace(options),
            [core(options).cycles_per_word(), core(options).latency()],
            "{options}"
        );
    }
}

at_both_depths! {
    verify_simulation:
    every_preset_agrees_with_its_bit_true_model_at_both_ends_of_parallel,
    every_length_agrees_with_its_bit_true_model_plain_and_as_a_variant,
    every_width_order_and_shortening_agrees_with_the_bit_true_model,
    noisy_words_give_the_error_rate_of_the_software,
}
