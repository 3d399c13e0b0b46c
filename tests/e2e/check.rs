//! `check`: the traces of Icarus, Verilator, GHDL and our own simulator.

use crate::package;
use crate::rtl::{FAULTS, with_designs};
use qrfec_codec::Code;
use qrfec_testing::{
    Depth, EVERY_KIND, EXAMPLE_PORTS, SHAPES, Scratch, assert_mentions, at_both_depths,
};
use serde_json::Value;

#[track_caller]
fn assert_passes(scratch: &Scratch, options: &str, words: u64) -> Value {
    let report = scratch.json(&format!("qrfec check {options}"));
    assert_eq!((&report["words"], &report["mismatches"]), (&words.into(), &0.into()), "{options}");
    report
}

/// The words of `faulty_tb.v` have 0 to 4 errors in turn, and the unlucky one has none.
fn with_words() -> Scratch {
    let (scratch, code): (_, Code) = (with_designs(), "golay24".parse().unwrap());
    let word = |index: u64| {
        format!("{:x}\n", code.encode(0x100 + index) ^ ((1 << (index % 5)) - 1) << (index % 20))
    };
    scratch.write("words.hex", String::from_iter((0..100).map(word)));
    scratch
}

/// Leaves the trace in `dump`, whose name does not tell its format.
fn icarus(scratch: &Scratch, parameters: &str, format: &str) {
    scratch.run(&format!("iverilog {parameters} -s faulty_tb -o run faulty*.v rtl/*.v; vvp -n run {format}; mv dump.* dump || true"));
}

const FAULTY: &str = "--code golay24 dump --scope faulty_tb.dut";

fn a_planted_fault_of_each_kind_is_reported_with_its_time(depth: Depth) {
    let scratch = with_words();
    for format in ["", "-fst"] {
        icarus(&scratch, "", format);
        assert_eq!(assert_passes(&scratch, FAULTY, 100)["cut_off"], false);
        for (fault, phrases) in depth.one_in(4, FAULTS) {
            icarus(&scratch, &format!("-Pfaulty_tb.FAULT={fault}"), format);
            let report = scratch.fail(1, &format!("qrfec check {FAULTY}"));
            assert_mentions(
                &report,
                &[phrases, &["mismatch in faulty_tb.dut at ", "5000 ps\n"]].concat(),
            );
        }
    }
    // The unlucky word is the last, so no later result shows that it was lost.
    icarus(&scratch, "-Pfaulty_tb.FAULT=2 -Pfaulty_tb.WORDS=36", "");
    assert_mentions(
        &scratch.fail(1, &format!("qrfec check {FAULTY}")),
        &["lost", "mismatches   1\n"],
    );
    icarus(&scratch, "-Pfaulty_tb.FAULT=8", "");
    assert_mentions(
        &scratch.fail(2, &format!("qrfec check {FAULTY}")),
        &["no word was checked", "100 more"],
    );
    assert_mentions(
        &scratch.fail(1, &format!("qrfec check {FAULTY} --timeout 50")),
        &["stopped answering"],
    );
    icarus(&scratch, "-Pfaulty_tb.FAULT=11", "");
    assert_mentions(
        &scratch.fail(1, &format!("qrfec check {FAULTY}")),
        &["handshake is undefined"],
    );
}

/// The testbench sets word i at the edge of 15 + 10i ns, and the answer stands at the third edge after.
#[test]
fn the_example_fails_at_the_time_of_its_bug_with_a_valid_and_with_a_latency() {
    let scratch = with_designs();
    scratch.run("iverilog -DBUG -o run golay*.v; vvp -n run");
    for ports in
        [EXAMPLE_PORTS.into(), EXAMPLE_PORTS.replace("--port out_valid=done", "--latency 2")]
    {
        let report = scratch.fail(1, &format!("qrfec check --code golay24 golay.vcd {ports}"));
        assert_mentions(
            &report,
            &["golay_tb.dut at 545000 ps", "word       5a5a5b", "mismatches   1\n"],
        );
    }
    let other = format!("qrfec check --code golay24 --generator ae3 golay.vcd {EXAMPLE_PORTS}");
    assert_mentions(&scratch.fail(1, &other), &["layout", "qrfec identify"]);
    assert_mentions(
        &scratch.fail(2, "qrfec check --code golay24 golay.vcd"),
        &["--port in_data=", "golay_tb.dut"],
    );
}

#[test]
fn the_instance_is_found_or_the_candidates_are_listed() {
    let scratch = with_words();
    icarus(&scratch, "", "");
    let listed = scratch.fail(2, "qrfec check --code golay24 dump");
    assert_mentions(&listed, &["--scope", "faulty_tb.dut\n", "faulty_tb.dut.decoder\n"]);
    assert_eq!(
        assert_passes(&scratch, "--code golay24 dump --scope decoder", 100)["scope"],
        "faulty_tb.dut.decoder"
    );
    assert_mentions(
        &scratch.fail(2, "qrfec check --code golay24 dump --scope dot"),
        &["no scope dot", "faulty_tb.dut"],
    );
    assert_mentions(&scratch.fail(2, "qrfec check --code 41 dump"), &["has 24 bits"]);
}

fn the_traces_of_our_testbench_pass_from_icarus_verilator_and_ghdl(depth: Depth) {
    let verilator = |option| {
        format!(
            "verilator --binary {option} -Wno-fatal -Wno-lint -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' \
            --top-module core_tb -f core.f tb/core_tb.v; obj_dir/Vcore_tb +vcd"
        )
    };
    let ghdl = "make sim; ghdl --elab-run --std=93 --workdir=qrfec.work core_tb --ieee-asserts=disable --fst=core_tb.vcd";
    let cases = [
        ("--code 7", "verilog", "make waves"),
        ("--code 17", "vhdl", ghdl),
        ("--code 17", "vhdl", "make waves"),
        ("--code 17", "verilog", &verilator("--trace")),
        (
            "--code golay24 --channel-width 8 --message-width 1 --emit codeword",
            "verilog",
            "make waves",
        ),
        ("--code golay24 --soft-bits 4", "verilog", "make waves"),
    ];
    for (options, lang, run) in depth.first(2, cases) {
        let scratch = Scratch::new();
        let printed = scratch.run(&format!(
            "qrfec generate {options} --lang {lang} --reset active-low --name core --out .; {run}"
        ));
        let verdict = printed.split_once("PASS: ").unwrap().1.lines().next().unwrap();
        let counts = Vec::from_iter(verdict.split(' ').filter_map(|word| word.parse::<u64>().ok()));
        for (side, sent) in [("decoder", counts[0]), ("encoder", counts[1])] {
            let flag = if side == "encoder" { "--encoder" } else { "" };
            let report = scratch.json(&format!("qrfec check {options} {flag} core_tb.vcd"));
            // It resets each core three times, and each time sends the first words again.
            let words = report["words"].as_u64().unwrap();
            assert!(
                report["scope"].as_str().unwrap().ends_with(side) && words.abs_diff(sent) < 3 * 8,
                "{run}: {report}"
            );
        }
    }
}

/// Both sides pass in the trace of `make waves`, given only the options that describe their ports.
fn assert_waves_pass(options: &str, lang: &str) {
    let scratch = package(&format!("{options} --lang {lang}"));
    scratch.run("make waves");
    let of_the_engine = ["arch", "parallel", "latency", "fixed-latency", "interface", "reset"];
    let is_of_the_ports =
        |option: &&str| !of_the_engine.contains(&option.split(' ').next().unwrap());
    let ports = Vec::from_iter(options.split("--").filter(is_of_the_ports)).join("--");
    for (flag, side) in [("", "decoder"), ("--encoder", "encoder")] {
        let report = scratch.json(&format!("qrfec check {ports} {flag} core_tb.vcd"));
        assert!(
            report["scope"].as_str().unwrap().ends_with(side)
                && report["compared"].as_u64() > Some(0),
            "{options}: {report}"
        );
    }
}

fn the_waves_of_every_kind_and_shape_of_package_pass(depth: Depth) {
    let plain_and_narrow = [
        "--code 8 --interface plain",
        "--code 7 --channel-width 1 --message-width 1",
        "--code 7 --soft-bits 4 --interface plain",
    ];
    let kinds = EVERY_KIND.map(|kind| format!("--code dmr-qr16 {kind}"));
    let all = plain_and_narrow.into_iter().chain(SHAPES).chain(kinds.iter().map(String::as_str));
    for options in depth.first(1, all) {
        depth.first(1, ["vhdl", "verilog"]).for_each(|lang| assert_waves_pass(options, lang));
    }
}

fn our_own_traces_pass_in_each_format_and_a_stuck_bit_shows(depth: Depth) {
    let scratch = Scratch::new();
    for (code, core, file) in depth.first(
        2,
        [
            ("17", "--arch euclid", "a.vcd.gz"),
            ("golay24", "--latency 0", "b.fst"),
            ("127", "", "c.vcd"),
        ],
    ) {
        scratch
            .run(&format!("qrfec sim --code {code} {core} --random 5 --vcd {file} --vcd-words 5"));
        assert_passes(&scratch, &format!("--code {code} {file}"), 5);
    }
    assert_passes(&scratch, "--code 17 - < a.vcd.gz", 5);
    scratch.run("qrfec sim --code 7 --rtl $ROOT/tests/designs/hamming.v --include $ROOT/tests/designs/include --top hamming --all-words --vcd d.vcd");
    let report = scratch.json("qrfec check --code 7 d.vcd");
    assert!(report["words"].as_u64() >= Some(64), "{report}");
    scratch
        .fail(1, "qrfec sim --code golay24 --random 100 --stuck 'm_axis_tdata[3]=1' --vcd e.vcd");
    scratch.fail(1, "qrfec check --code golay24 e.vcd");
}

fn a_trace_that_is_cut_off_anywhere_is_checked_as_far_as_it_goes(depth: Depth) {
    let scratch = with_words();
    icarus(&scratch, "", "");
    let (whole, mut words) = (scratch.read("dump"), 0);
    let (start, end) = (whole.find("#300000\n").unwrap(), whole.find("#1000000\n").unwrap());
    for length in (start..end).step_by((end - start) / depth.pick(5, 40)) {
        scratch.write("dump", &whole[..length]);
        let report = scratch.json(&format!("qrfec check {FAULTY}"));
        assert!(report["cut_off"] == true && report["words"].as_u64() >= Some(words), "{report}");
        words = report["words"].as_u64().unwrap();
    }
    assert!(words > 40);
    scratch.write("whole", &whole);
    assert_mentions(
        &scratch.run(&format!("gzip whole; head -c -5000 whole.gz > dump; qrfec check {FAULTY}")),
        &["cut off"],
    );
    icarus(&scratch, "", "-fst");
    assert_mentions(
        &scratch.fail(2, &format!("truncate -s -100 dump; qrfec check {FAULTY}")),
        &["cut off"],
    );
}

#[test]
fn dumpoff_leaves_a_gap_that_the_report_names_in_both_formats() {
    let scratch = with_words();
    scratch.tamper(
        "faulty_tb.v",
        "endmodule",
        "initial begin #402 $dumpoff; #300 $dumpon; end endmodule",
    );
    for format in ["", "-fst"] {
        icarus(&scratch, "", format);
        let report = scratch.run(&format!("qrfec check {FAULTY}"));
        assert_mentions(&report, &["mismatches   0", "nothing from 402000 ps to 702000 ps"]);
    }
}

#[test]
fn the_outputs_mean_nothing_until_a_defined_reset() {
    let scratch = with_words();
    scratch.tamper("faulty_tb.v", "rst = 1,", "rst,");
    scratch.tamper("faulty_tb.v", "rst <= cycle < 3;", "rst <= cycle == 4;");
    scratch.tamper("faulty_tb.v", "if (!rst &&", "if (cycle > 5 &&");
    icarus(&scratch, "", "");
    assert_passes(&scratch, FAULTY, 100);
}

/// This trace has a vector bit by bit, as ModelSim writes it. The codeword of the message 1 is 0b0001011.
const BIT_BY_BIT: &str = "$timescale\n 10 us\n$end $scope module top $end
    $var wire 1 a in_data [3] $end $var wire 1 b in_data [2] $end $var wire 1 c in_data [1] $end
    $var wire 1 $ in_data [0] $end $var reg 7 # out_data[6:0] $end $var real 64 r volts $end
    $upscope $end $enddefinitions $end
    #0 $dumpvars xa xb xc x$ bx # r0.5 r $end #2 0a 0b Lc H$ #3 b1011 # $comment #1 $end
    #4 0$ b0 # #5 1c b10110\n# #7\n";

#[test]
fn a_design_with_no_clock_is_sampled_before_its_input_changes() {
    let (scratch, options) = (Scratch::new(), "--code 7 --encoder top.vcd");
    scratch.write("top.vcd", BIT_BY_BIT);
    assert_eq!(assert_passes(&scratch, options, 3)["skipped"], 1);
    scratch.tamper("top.vcd", "b10110", "b1z110");
    assert_mentions(
        &scratch.fail(1, &format!("qrfec check {options}")),
        &["at 70 us", "hardware   1x"],
    );
}

fn a_damaged_trace_is_refused_or_checked_and_never_makes_a_panic(depth: Depth) {
    let scratch = with_words();
    for (text, phrase) in [
        ("", "is empty"),
        ("d7880e\n", "no VCD or FST"),
        ("$scope module a $end $var wire", "cut off"),
        (&BIT_BY_BIT.replace("#4", "#1"), "line 8: the time goes back"),
        (&BIT_BY_BIT.replace("b1011", "b1021"), "line 7"),
    ] {
        scratch.write("bad", text);
        assert_mentions(&scratch.fail(2, "qrfec check --code 7 --encoder bad"), &["bad", phrase]);
    }
    for format in ["", "-fst"] {
        icarus(&scratch, "", format);
        let whole = std::fs::read(scratch.path("dump")).unwrap();
        for place in (0..whole.len()).step_by(whole.len() / depth.pick(10, 60)) {
            let mut damaged = whole.clone();
            damaged[place] ^= 0x55;
            scratch.write("dump", damaged);
            let output = scratch.feed(&format!("timeout 60 qrfec check {FAULTY}"), b"");
            let printed = String::from_utf8_lossy(&output.stderr);
            assert!(
                matches!(output.status.code(), Some(0..=2)) && !printed.contains("panicked"),
                "{place}: {printed}"
            );
        }
    }
}

/// Returns a script that prints a VCD of so many cycles, in which a word of zeros passes in each.
fn endless_trace(cycles: u64) -> String {
    format!(
        "{{ echo '$scope module top $end $var wire 1 c clk $end $var wire 24 i in_data $end $var wire 12 o out_data $end
        $upscope $end $enddefinitions $end'; seq {cycles} | sed 's/.*/#&0 0c b{0:024} i b{0:012} o #&5 1c/'; }}",
        0
    )
}

fn memory_stays_flat_on_a_long_trace_and_a_terminal_shows_progress(depth: Depth) {
    let scratch = Scratch::new();
    let command = "qrfec check --code golay24 --latency 1";
    let [short, long] = depth.pick([10_000, 100_000], [100_000, 3_000_000]).map(|cycles| {
        scratch.peak_memory(&format!("{} |", endless_trace(cycles)), &format!("{command} -"))
    });
    assert!(long < short + short / 4 && long < 50_000, "{short} KB, then {long} KB");
    let script = format!(
        "{} > long.vcd; TERM=xterm script -qec 'stty cols 80; {command} long.vcd' typescript",
        endless_trace(100_000)
    );
    assert_mentions(&scratch.run(&script), &["checking [", "99,999"]);
}

at_both_depths! {
    verify_tools:
    a_planted_fault_of_each_kind_is_reported_with_its_time,
    the_traces_of_our_testbench_pass_from_icarus_verilator_and_ghdl,
    the_waves_of_every_kind_and_shape_of_package_pass,
    our_own_traces_pass_in_each_format_and_a_stuck_bit_shows,
    a_trace_that_is_cut_off_anywhere_is_checked_as_far_as_it_goes,
    a_damaged_trace_is_refused_or_checked_and_never_makes_a_panic,
    memory_stays_flat_on_a_long_trace_and_a_terminal_shows_progress,
}
