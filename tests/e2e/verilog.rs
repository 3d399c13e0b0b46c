//! The emitted text, as linters and simulators see it.

use crate::support::{Verilated, core};
use crate::{EVERY_KIND, Scratch, assert_mentions, tamper};
use std::collections::HashSet;

fn lint(options: &str) {
    let scratch = Scratch::new();
    scratch.run(&format!(
        "qrfec generate {options} --out .; make lint; if grep -ri lint_off rtl tb; then false; fi
        verilator --lint-only -Wall --timing -F *.f tb/*.v"
    ));
}

#[test]
fn every_kind_of_core_passes_verilators_lint() {
    for code in ["7", "7 --extended --shorten 3", "dmr-qr16", "golay24", "31"] {
        EVERY_KIND.iter().for_each(|kind| lint(&format!("--code {code} {kind}")));
    }
}

#[test]
fn the_long_cores_pass_verilators_lint() {
    for core in [
        "41 --arch euclid",
        "41 --arch ltd",
        "47 --arch gao",
        "71 --arch euclid",
        "47 --extended",
        "73 --parallel 2",
    ] {
        lint(&format!("--code {core}"));
    }
    qrfec_codec::Code::lengths().for_each(|n| lint(&format!("--code {n} --extended --arch trap")));
}

#[test]
fn yosys_finds_no_latch_loop_or_undriven_wire() {
    for kind in EVERY_KIND {
        let checks = "hierarchy -top qr16_example; proc; flatten; check -assert; select -assert-none t:*latch*; select -assert-any t:*dff*";
        Scratch::new().run(&format!("qrfec generate --code dmr-qr16 {kind} --out .; yosys -q -p '{checks}' rtl/*.v example/*.v"));
    }
}

#[test]
fn each_distinct_module_is_there_once_and_starts_with_the_name() {
    let files = core("41 euclid full").named("link").unwrap().verilog();
    let mut bodies = HashSet::new();
    for (file, text) in &files {
        let name = file.strip_suffix(".v").unwrap();
        assert!(
            name.starts_with("link_")
                && text.matches("endmodule").count() == 1
                && !text.contains('$'),
            "{file}"
        );
        assert!(
            bodies.insert(text.split_once(&format!("module {name} ")).unwrap().1.replace(name, "")),
            "{file}"
        );
        assert!(text.lines().all(|line| line.len() <= 100), "{file}");
    }
    assert_eq!(
        files.iter().map(|file| file.1.matches("    link_gf_multiplier ").count()).sum::<usize>(),
        83
    );
}

#[test]
fn the_shipped_testbench_passes_every_kind_of_core() {
    let others =
        ["--code 7 --shorten 3", "--code 41 --arch gao", "--code 71 --extended"].map(String::from);
    for options in EVERY_KIND.map(|kind| format!("--code dmr-qr16 {kind}")).iter().chain(&others) {
        // The path holds neither Rust nor qrfec.
        assert_mentions(
            &Scratch::new().run(&format!(
                "qrfec generate {options} --out core; PATH=/usr/bin:/bin make -C core sim"
            )),
            &["PASS"],
        );
    }
}

#[test]
fn the_shipped_testbench_fails_a_broken_core() {
    for (kind, file, from, to, complaint) in [
        (
            "trap",
            "trap_serial",
            "state <= RESET;",
            "if (state !== DIVIDE) state <= RESET;",
            "FAIL",
        ),
        ("trap", "trap_serial", "if (taken) state <= IDLE", "state <= IDLE", "vanished"),
        ("trap", "trap_serial", "if (taken) state <= IDLE", "if (1'b0) state <= IDLE", "FAIL"),
        ("trap", "trap_serial", "if (wraps) state <= LAG", "if (1'b0) state <= LAG", "late"),
        ("trap", "decoder", "!engine_failed", "1'b1", "expected"),
        ("trap --parallel full", "decoder", "if (rst) occupied", "if (1'b0) occupied", "unknown"),
        ("trap --parallel full", "encoder", "skid_last <= last", "skid_last <= 1'b0", "tlast"),
    ] {
        let scratch = Scratch::new();
        scratch.run(&format!("qrfec generate --code 17 --arch {kind} --out ."));
        tamper(&scratch, &format!("rtl/qr17_{file}.v"), from, to);
        assert_mentions(&scratch.fail(2, "make sim"), &["FAIL", complaint]);
    }
}

#[test]
fn the_benchmarks_golay_baseline_is_a_true_decoder() {
    let script = "qrfec generate --code golay24 --out .; cp $ROOT/benches/bench/golay_baseline.v rtl/qr24_decoder.v; make sim";
    assert_mentions(&Scratch::new().run(script), &["PASS: 514 words"]);
}

#[test]
fn the_full_cores_take_a_word_on_every_clock_under_verilator_and_survive_stalls() {
    for core in ["golay24 trap full", "41 trap full", "47+ trap full"].map(core) {
        let verilated = Verilated::build(&core, "-O0");
        assert_eq!(verilated.stream(5000, 0).0, 5000 + core.latency());
        assert!(verilated.stream(5000, 40).0 > 8000);
    }
}
