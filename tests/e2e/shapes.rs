//! Latency, what a decoder emits, and narrow ports.

use crate::support::core;
use crate::{EVERY_KIND, SHAPES, Scratch, assert_mentions, simulate};
use qrfec_sim::{Isa, Netlist, Simulator};
use rust_hdl_core::block::Block;

#[test]
fn every_shape_passes_the_co_simulation() {
    SHAPES.iter().for_each(|choice| {
        _ = simulate(&format!("{} --random 2000", core(choice).options()), 2000)
    });
}

/// Words of 1, 4, 7, 8, 9, 12, 16, 17, 23 and 24 bits meet a byte in different ways.
#[test]
fn all_widths_combine_on_pipelines_and_on_machines() {
    let widths =
        |option: &str| ["".into(), format!("--{option}-width 1"), format!("--{option}-width 8")];
    for core in [
        "7",
        "7 --shorten 3 --arch trap",
        "17 --arch table",
        "dmr-qr16 --emit error",
        "gomspace",
        "23 --emit codeword --parallel 4",
    ] {
        for channel in widths("channel") {
            for message in widths("message") {
                simulate(&format!("--code {core} {channel} {message} --random 2000"), 2000);
            }
        }
    }
}

#[test]
fn every_kind_of_core_emits_the_codeword_and_the_error_of_all_inputs() {
    for (kind, emit) in
        EVERY_KIND.iter().flat_map(|kind| ["codeword", "error"].map(|emit| (kind, emit)))
    {
        simulate(
            &format!("--code 7 --extended --shorten 1 --mask 2b {kind} --emit {emit} --all-words"),
            128,
        );
        simulate(&format!("--code gomspace {kind} --emit {emit} --random 1000"), 1000);
    }
}

#[test]
fn decode_emits_the_codeword_and_the_error() {
    let decode = |options: &str| {
        Scratch::new().run(&format!(
            "printf 'd7880f\\n57880c\\nd78800\\n' | qrfec decode --code golay24 {options}"
        ))
    };
    assert_eq!(decode("--emit codeword"), "d7880f 0\nd7880f 3\nd78800 uncorrectable\n");
    assert_eq!(decode("--emit error"), "000000 0\n800003 3\n000000 uncorrectable\n");
    assert_eq!(decode("--emit codeword --output-format raw | xxd -p"), "d7880fd7880fd78800\n");
    let soft = "echo '-0.4 3 2.5 -0.2 4 3.5 2' | qrfec decode --code 7 --soft --emit error --output-format bits";
    assert_eq!(Scratch::new().run(soft), "1001000 2\n");
}

#[test]
fn a_pipeline_has_exactly_the_latency_that_is_asked_for() {
    for (core, least) in
        [("golay24", 0), ("17 --shorten 2", 0), ("17 --arch coset", 1), ("7 --arch table", 2)]
    {
        for latency in (least..=9).chain([30]) {
            let report =
                simulate(&format!("--code {core} --latency {latency} --random 3000"), 3000);
            assert_eq!([&report["latency_min"], &report["latency_max"]], [latency; 2], "{core}");
        }
    }
}

#[test]
fn with_a_fixed_latency_all_inputs_take_as_long() {
    for (kind, n) in EVERY_KIND.iter().flat_map(|kind| [(kind, 7), (kind, 17)]) {
        let report = simulate(&format!("--code {n} {kind} --fixed-latency --all-words"), 1 << n);
        assert_eq!(
            [&report["latency_min"], &report["latency_max"]],
            [&report["latency_bound"]; 2],
            "{kind}"
        );
    }
    let hasty = "qrfec sim --code 17 --arch trap --fixed-latency --random 99 --stuck is_due=1";
    assert_mentions(&Scratch::new().fail(1, hasty), &["stated latency"]);
}

/// With a source and a sink that never stall: whether a port's signal stays high once it has risen.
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

#[test]
fn the_channel_side_moves_on_every_clock_where_the_core_is_fast_enough() {
    for code in ["dmr-qr16", "17", "golay23", "golay24", "41"] {
        for widths in [
            "channel=1",
            "channel=8",
            "channel=1 message=1",
            "channel=8 message=8",
            "channel=1 message=8",
        ] {
            let core = core(&format!("{code} trap full {widths}"));
            assert!(never_rests(core.encoder(), "m_axis_tvalid"), "{core:?}");
            assert!(never_rests(core.decoder(), "s_axis_tready"), "{core:?}");
        }
    }
    assert!(never_rests(core("golay24 trap 8 channel=1 message=1").decoder(), "s_axis_tready"));
    assert!(!never_rests(core("golay24 trap 1 channel=1").decoder(), "s_axis_tready"));
}

#[test]
fn no_path_leads_from_an_input_to_an_output_without_a_register_but_at_latency_0() {
    for options in SHAPES
        .map(|choice| core(choice).options())
        .into_iter()
        .chain(EVERY_KIND.map(|kind| format!("--code 7 {kind}")))
    {
        let scratch = Scratch::new();
        scratch.run(&format!("qrfec generate {options} --name core --out ."));
        let claim = if options.contains("--latency 0") { "any" } else { "none" };
        for top in ["core_encoder", "core_decoder"] {
            scratch.run(&format!(
                "yosys -q -p 'hierarchy -top {top}; proc; flatten; memory -nomap; opt_clean -purge; select -assert-{claim} i:* %coe* o:* %i' rtl/*.v"
            ));
        }
    }
}

#[test]
fn the_data_sheet_describes_the_shape_and_repeats_the_command() {
    let script = "qrfec generate --code golay24 --emit error --latency 5 --channel-width 1 --message-width 8 --out first > log
        $(grep -o 'qrfec generate.*--out' first/README.md) second > log; diff -r first second
        if grep -r '{{ \\|{%' first; then false; fi; cat first/README.md";
    assert_mentions(
        &Scratch::new().run(script),
        &[
            "every 24 cycles, at a latency of 5 cycles",
            "in bit 0, each word's bits",
            "the errors' bits with no gaps",
            "## Narrow ports",
        ],
    );
    let sheet =
        Scratch::new().run("qrfec generate --code 7 --latency 0 --out . > log; cat README.md");
    assert!(
        sheet.contains("hold no register")
            && !sheet.contains("no path")
            && !sheet.contains("Narrow")
    );
}

#[test]
fn a_shape_that_makes_no_sense_is_refused_with_the_reason() {
    for (options, reason) in [
        ("--arch euclid --latency 5", "one at a time"),
        ("--parallel 2 --latency 5", "--fixed-latency"),
        ("--arch coset --latency 0", "each ROM"),
        ("--latency 1 --channel-width 1", "use --latency 2 or more"),
        ("--latency 201", "at most 200"),
        ("--channel-width 4", "use 1 or 8"),
        ("--emit syndrome", "codeword"),
        ("--module chien --emit error", "no streams"),
    ] {
        let scratch = Scratch::new();
        assert_mentions(
            &scratch.fail(2, &format!("qrfec generate --code 23 {options} --out core")),
            &[reason],
        );
        assert!(!scratch.path("core").exists());
    }
}
