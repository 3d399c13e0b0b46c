//! What the tests that a package ships can catch.

use crate::package;
use qrfec_testing::{Depth, Scratch, assert_mentions, at_both_depths};

/// The faults lie in the pipeline's first stage, in the skid registers and in the ports.
fn the_verilog_testbench_catches_planted_faults(depth: Depth) {
    let wrong_on =
        |word: &str| format!(".word(s_axis_tdata == {word} ? s_axis_tdata ^ 24'h1 : s_axis_tdata)");
    let (zeros, ones) = (wrong_on("24'h0"), wrong_on("24'hffffff"));
    let faults = [
        (".word(s_axis_tdata)", &zeros[..], "expected"),
        (".word(s_axis_tdata)", &ones, "expected"),
        ("skid_data_reg <= engine_data", "skid_data_reg <= engine_data & 12'h7ff", "expected"),
        ("{4'd0, offered_data}", "{3'd0, 1'bx, offered_data}", "gave 00X"),
        ("{5'd0, offered_user}", "{5'd0, offered_user & 3'd6}", "expected"),
        ("skid_valid_reg <= 1'b0", "skid_valid_reg <= skid_valid_reg === 1'b1", "never went in"),
        (
            "if (rst) occupied_reg <= 4'd0",
            "if (rst) occupied_reg <= {occupied_reg[3] === 1'b1, 3'd0}",
            "never went in",
        ),
        ("m_axis_tvalid = offering", "m_axis_tvalid = offering && m_axis_tready", "FAIL"),
        ("m_axis_tlast = offered_last", "m_axis_tlast = 1'b0", "expected"),
    ];
    let scratch = package("--code golay24");
    let whole = scratch.read("rtl/core_decoder.v");
    for (from, to, complaint) in depth.one_in(3, faults) {
        scratch.tamper("rtl/core_decoder.v", from, to);
        assert_mentions(&scratch.fail(2, "make sim"), &["FAIL", complaint]);
        scratch.write("rtl/core_decoder.v", &whole);
    }
}

fn a_decoder_that_never_corrects_one_bit_or_is_wrong_on_all_ones_fails_in_every_language(
    depth: Depth,
) {
    for bit in depth.first(1, 0..12) {
        let scratch = package("--code golay24 --interface plain --latency 0");
        let faulty = format!("engine_data & ~(12'd1 << {bit}) | in_data[23:12] & (12'd1 << {bit})");
        scratch.tamper(
            "rtl/core_decoder.v",
            "out_data = engine_data",
            &format!("out_data = {faulty}"),
        );
        assert_mentions(&scratch.fail(2, "make sim"), &["FAIL"]);
    }
    let [vhdl, c] = ["vhdl --interface plain --latency 0", "c"]
        .map(|lang| format!("--code golay24 --lang {lang}"));
    let (output, stored) = ("out_data <= engine_data", "*message = message_of((received ^ error)");
    for (options, file, from, to) in depth.one_in(3, [
        (
            &vhdl,
            "rtl/core_decoder.vhd",
            output,
            "out_data <= engine_data(11 downto 1) & in_data(12)",
        ),
        (
            &vhdl,
            "rtl/core_decoder.vhd",
            output,
            "out_data <= x\"000\" when in_data = x\"ffffff\" else engine_data",
        ),
        (
            &vhdl,
            "rtl/core_decoder.vhd",
            output,
            "out_data <= \"X\" & engine_data(10 downto 0) when in_data = x\"000000\" else engine_data",
        ),
        (&c, "core.c", stored, "*message = message_of((received ^ (error & ~0x1000u))"),
        (
            &c,
            "core.c",
            stored,
            "*message = message_of((received ^ (received == 0xffffffu ? received : error))",
        ),
        (
            &c,
            "core.c",
            stored,
            "*message = message_of((received ^ (error == 0x104010u ? 0 : error))",
        ),
        (&c, "core.c", "received = (word & WORD_BITS)", "received = word"),
    ]) {
        let scratch = package(options);
        scratch.tamper(file, from, to);
        assert_mentions(&scratch.fail(2, "make sim"), &["FAIL"]);
    }
}

fn a_result_that_comes_early_fails(depth: Depth) {
    for lang in depth.first(1, ["verilog", "vhdl"]) {
        let options = format!("--code 17 --interface plain --lang {lang} --latency");
        let (scratch, quicker) =
            (package(&format!("{options} 3")), package(&format!("{options} 2")));
        let printed =
            scratch.fail(2, &format!("cp {}/* rtl; make sim", quicker.path("rtl").display()));
        assert_mentions(&printed, &["early"]);
    }
}

fn the_verilog_testbench_fails_a_broken_core(depth: Depth) {
    for (kind, file, from, to, complaint) in depth.one_in(
        4,
        [
            (
                "trap",
                "trap_serial",
                "state_reg <= RESET;",
                "if (state_reg !== DIVIDE) state_reg <= RESET;",
                "FAIL",
            ),
            ("trap", "trap_serial", "state_reg <= RESET;", "state_reg <= IDLE;", "in reset"),
            (
                "trap",
                "trap_serial",
                "if (taken) state_reg <= IDLE",
                "state_reg <= IDLE",
                "vanished",
            ),
            (
                "trap",
                "trap_serial",
                "if (taken) state_reg <= IDLE",
                "if (1'b0) state_reg <= IDLE",
                "FAIL",
            ),
            (
                "trap",
                "trap_serial",
                "if (wraps) state_reg <= LAG",
                "if (1'b0) state_reg <= LAG",
                "late",
            ),
            ("trap", "decoder", "!engine_failed", "1'b1", "expected"),
            (
                "trap --parallel full",
                "decoder",
                "if (rst) occupied",
                "if (1'b0) occupied",
                "unknown",
            ),
            (
                "trap --parallel full",
                "encoder",
                "skid_last_reg <= last_1_reg",
                "skid_last_reg <= 1'b0",
                "tlast",
            ),
            (
                "trap --channel-width 8",
                "decoder_gather",
                "is_filled_reg <= 1'b1",
                "is_filled_reg <= 1'b0",
                "expected",
            ),
            ("trap --message-width 8", "encoder_gather", "!fills ?", "1'b1 ?", "expected"),
            ("trap --latency 0", "decoder", "!rst && m_axis_tready", "m_axis_tready", "in reset"),
        ],
    ) {
        let scratch = Scratch::new();
        scratch.run(&format!("qrfec generate --code 17 --arch {kind} --out ."));
        scratch.tamper(&format!("rtl/qr17_{file}.v"), from, to);
        assert_mentions(&scratch.fail(2, "make sim"), &["FAIL", complaint]);
    }
}

fn the_vhdl_testbench_fails_broken_hardware(depth: Depth) {
    let (serial, full) = ("--arch trap", "--arch trap --parallel full");
    for (options, file, from, to, complaint) in depth.one_in(
        4,
        [
            (serial, "trap_serial", "state_reg <= ST_RESET;", "state_reg <= ST_IDLE;", "in reset"),
            (
                serial,
                "trap_serial",
                "if rst = '1' then",
                "if rst = '1' and state_reg /= ST_DIVIDE then",
                "FAIL",
            ),
            (serial, "trap_serial", "if taken = '1' then", "if true then", "vanished"),
            (
                serial,
                "trap_serial",
                "if wraps = '1' then\n                            state_reg",
                "if false then state_reg",
                "late",
            ),
            (serial, "decoder", "not engine_failed", "'1'", "expected"),
            (full, "decoder", "advance_reg <= '0';", "", "unknown"),
            (full, "encoder", "skid_last_reg <= last_1_reg", "skid_last_reg <= '0'", "tlast"),
            (
                "--module datapath",
                "gf_multiplier",
                "term_0 xor term_1",
                "(term_0 or term_1)",
                "FAIL",
            ),
            ("--module chien", "chien", "done_reg <= ends", "done_reg <= '0'", "late"),
        ],
    ) {
        let scratch = Scratch::new();
        scratch.run(&format!("qrfec generate --code 17 {options} --lang vhdl --out ."));
        scratch.tamper(&format!("rtl/qr17_{file}.vhd"), from, to);
        assert_mentions(&scratch.fail(2, "make sim"), &["FAIL", complaint]);
    }
}

fn the_testbench_fails_a_broken_module(depth: Depth) {
    for (module, file, from, to, complaint) in depth.one_in(
        3,
        [
            ("gf-multiplier", "gf_multiplier", "term_0 ^", "term_0 |", "expected"),
            ("syndromes", "syndromes", "all_zero = !", "all_zero = ", "expected"),
            ("solver", "gf_multiplier", "term_0 ^", "term_0 |", "expected"),
            ("datapath", "datapath", "locator_1 = ", "locator_1 = ~", "expected"),
            ("datapath", "datapath", "locator_1 = ", "locator_1 = 8'd0 & ", "no locator"),
            ("chien", "chien", "done_reg <= ends", "done_reg <= 1'b0", "late"),
        ],
    ) {
        let scratch = Scratch::new();
        scratch.run(&format!("qrfec generate --code 17 --module {module} --out ."));
        scratch.tamper(&format!("rtl/qr17_{file}.v"), from, to);
        assert_mentions(&scratch.fail(2, "make sim"), &["FAIL", complaint]);
    }
}

mod verify_mutants {
    use super::*;

    /// Yosys plants stuck-at faults in gates of its own, and Icarus runs the testbench as it is shipped. So
    /// this owes nothing to our simulator.
    #[test]
    #[ignore = "long"]
    fn the_testbench_itself_fails_on_95_percent_of_a_sample_of_faulty_netlists() {
        const SAMPLE: usize = 100;
        for options in ["--code 7", "--code golay24", "--code 41"] {
            let printed = package(options).run(&format!(
            r#"yosys -q -p 'read_verilog rtl/*.v; synth -flatten -top core_decoder; write_rtlil gates.il
                mutate -list {half} -mode const0 -seed 1 -o faults_0; mutate -list {half} -mode const1 -seed 2 -o faults_1'
            echo rtl/core_encoder.v faulty.v | tr ' ' '\n' > core.f
            (echo 'stat'; cat faults_?) | while read -r fault; do
                yosys -q -p "read_rtlil gates.il; ${{fault%% -src*}}; write_verilog -noattr faulty.v"
                timeout 600 make -s sim 2>&1 | grep -om1 'PASS\|FAIL' || true
            done"#,
            half = SAMPLE / 2
        ));
            let verdicts = Vec::from_iter(printed.lines());
            assert_eq!((verdicts[0], verdicts.len()), ("PASS", 1 + SAMPLE), "{options}");
            let detected = verdicts.iter().filter(|&&verdict| verdict == "FAIL").count();
            println!("{options}: the testbench fails on {detected} of {SAMPLE} faulty netlists");
            assert!(100 * detected >= 95 * SAMPLE, "{options}");
        }
    }
}

mod verify_tools {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn verilator_runs_the_words_that_are_too_slow_for_icarus() {
        let scratch = package("--code 79 --shorten 30 --arch trap --fixed-latency");
        let words = |verdict: &str| -> u64 {
            verdict.split_once("PASS: ").unwrap().1.split(' ').next().unwrap().parse().unwrap()
        };
        let [usual, all] =
            ["sim", "verilate"].map(|target| words(&scratch.run(&format!("make {target}"))));
        assert!(all > usual);
        assert_mentions(&scratch.read("README.md"), &[&format!("the other {} words", all - usual)]);
    }

    #[test]
    #[ignore = "long"]
    fn the_benchmarks_golay_baseline_is_a_true_decoder() {
        let script = "qrfec generate --code golay24 --latency 3 --out .; cp $ROOT/benches/bench/golay_baseline.v rtl/qr24_decoder.v; make sim
        qrfec generate --code golay24 --interface plain --latency 3 --out plain
        (echo '`define PLAIN'; cat $ROOT/benches/bench/golay_baseline.v) > plain/rtl/qr24_decoder.v; make -C plain sim";
        assert_eq!(Scratch::new().run(script).matches("PASS").count(), 2);
    }
}

at_both_depths! {
    verify_packages:
    the_verilog_testbench_catches_planted_faults,
    a_decoder_that_never_corrects_one_bit_or_is_wrong_on_all_ones_fails_in_every_language,
    a_result_that_comes_early_fails,
    the_verilog_testbench_fails_a_broken_core,
    the_vhdl_testbench_fails_broken_hardware,
    the_testbench_fails_a_broken_module,
}
