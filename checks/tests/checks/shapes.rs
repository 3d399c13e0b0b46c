//! Latency, what a decoder emits, and narrow ports.

use crate::simulate;
use qrfec_sim::{Isa, Netlist, Simulator};
use qrfec_testing::{Depth, EVERY_KIND, SHAPES, at_both_depths, core};
use rust_hdl_core::block::Block;

fn every_shape_passes_the_co_simulation(depth: Depth) {
    for options in SHAPES {
        simulate::random(options, depth.pick(200, 2000));
    }
}

/// Words of 1, 4, 7, 8, 9, 12, 16, 17, 23 and 24 bits meet a byte in different ways.
fn all_widths_combine_on_pipelines_and_on_machines(depth: Depth) {
    let widths =
        |option: &str| ["".into(), format!("--{option}-width 1"), format!("--{option}-width 8")];
    for core in depth.first(
        2,
        [
            "8",
            "17 --shorten 8 --arch trap",
            "17 --arch table",
            "dmr-qr16 --emit error",
            "gomspace",
            "23 --emit codeword --parallel 4",
        ],
    ) {
        for channel in widths("channel") {
            for message in widths("message") {
                simulate::random(&format!("--code {core} {channel} {message}"), 2000);
            }
        }
    }
}

fn every_kind_of_core_emits_the_codeword_and_the_error_of_all_inputs(depth: Depth) {
    for (kind, emit) in
        depth.one_in(4, EVERY_KIND).flat_map(|kind| ["codeword", "error"].map(|emit| (kind, emit)))
    {
        simulate::all_inputs(&format!(
            "--code 7 --extended --shorten 1 --mask 2b {kind} --emit {emit}"
        ));
        simulate::random(&format!("--code gomspace {kind} --emit {emit}"), 1000);
    }
}

fn a_pipeline_has_exactly_the_latency_that_is_asked_for(depth: Depth) {
    for (core, shortest) in
        [("golay24", 0), ("17 --shorten 2", 0), ("17 --arch coset", 1), ("7 --arch table", 2)]
    {
        for latency in depth.one_in(5, (shortest..=9).chain([30])) {
            let outcome = simulate::random(&format!("--code {core} --latency {latency}"), 3000);
            assert_eq!(outcome.report.latency, Some((latency, latency)), "{core}");
        }
    }
}

fn with_a_fixed_latency_all_inputs_take_as_long(depth: Depth) {
    for n in depth.first(1, [7, 17]) {
        for kind in EVERY_KIND {
            let outcome = simulate::all_inputs(&format!("--code {n} {kind} --fixed-latency"));
            assert_eq!(outcome.shortest_latency(), outcome.stated_latency, "{n} {kind}");
        }
    }
}

/// Says whether a signal stays high once it has risen, between a source and a sink that never stall.
fn never_rests(block: &dyn Block, signal: &str) -> bool {
    let mut sim = Simulator::new(&Netlist::from_block("top", block).unwrap(), Isa::best()).unwrap();
    let [reset, valid, ready, watched] =
        ["rst", "s_axis_tvalid", "m_axis_tready", signal].map(|name| sim.port(name).unwrap());
    [reset, valid, ready].into_iter().for_each(|port| sim.set(port, 0, 1));
    sim.step();
    sim.set(reset, 0, 0);
    let levels = (0..3000).map(|_| {
        sim.step();
        sim.get(watched, 0)
    });
    let levels: Vec<u128> = levels.skip_while(|&level| level == 0).collect();
    levels.len() > 2900 && !levels.contains(&0)
}

fn the_channel_side_moves_on_every_clock_where_the_core_is_fast_enough(depth: Depth) {
    for code in depth.first(2, ["dmr-qr16", "17", "golay23", "golay24", "41"]) {
        for widths in [
            "--channel-width 1",
            "--channel-width 8",
            "--channel-width 1 --message-width 1",
            "--channel-width 8 --message-width 8",
            "--channel-width 1 --message-width 8",
        ] {
            let core = core(&format!("--code {code} {widths}"));
            assert!(never_rests(core.encoder(), "m_axis_tvalid"), "{core:?}");
            assert!(never_rests(core.decoder(), "s_axis_tready"), "{core:?}");
        }
    }
    assert!(never_rests(
        core("--code golay24 --arch trap --parallel 8 --channel-width 1 --message-width 1")
            .decoder(),
        "s_axis_tready"
    ));
    assert!(!never_rests(
        core("--code golay24 --arch trap --channel-width 1").decoder(),
        "s_axis_tready"
    ));
}

at_both_depths! {
    verify_simulation:
    every_shape_passes_the_co_simulation,
    all_widths_combine_on_pipelines_and_on_machines,
    every_kind_of_core_emits_the_codeword_and_the_error_of_all_inputs,
    a_pipeline_has_exactly_the_latency_that_is_asked_for,
    with_a_fixed_latency_all_inputs_take_as_long,
    the_channel_side_moves_on_every_clock_where_the_core_is_fast_enough,
}
