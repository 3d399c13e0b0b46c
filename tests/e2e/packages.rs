//! Each package under linters and simulators. A package is generated once for all the checks on it.

use crate::{package, simulate};
use qrfec_codec::Code;
use qrfec_testing::{
    Depth, EVERY_KIND, MODULES, SHAPES, Scratch, assert_mentions, at_both_depths, both_generators,
    kasami_lengths,
};

/// This path holds neither Rust nor qrfec, which a package must not need.
const MAKE: &str = "PATH=/usr/bin:/bin make -s";

/// This script prints every path below the folder, and the hash of every file.
const SNAPSHOT: &str = "find . -type f -exec sha256sum {} + | sort; find . | sort";

/// A package in both languages.
struct Packages {
    options: String,
    verilog: Scratch,
    vhdl: Scratch,
}

impl Packages {
    fn of(options: &str) -> Self {
        Self {
            options: options.into(),
            verilog: package(options),
            vhdl: package(&format!("{options} --lang vhdl")),
        }
    }

    fn assert_pass_verilators_lint(&self) {
        self.verilog.run(&format!(
            "{MAKE} lint; if grep -ri lint_off rtl tb; then false; fi
            verilator --lint-only -Wall --timing -F *.f tb/*.v"
        ));
    }

    fn assert_pass_under_icarus(&self) {
        let printed = self.verilog.run(&format!("{MAKE} sim 2>&1"));
        assert!(
            printed.contains("PASS") && !printed.contains("warning"),
            "{}: {printed}",
            self.options
        );
    }

    /// `make lint` analyses with warnings as errors, and synthesizes. What it prints is a warning too,
    /// but for GHDL's notes on the memories that it finds.
    fn assert_pass_under_ghdl(&self, standards: &[&str], targets: &str) {
        for standard in standards {
            let printed = self.vhdl.run(&format!("{MAKE} STD={standard} {targets} 2>&1"));
            let has_passed = printed.contains("PASS") == targets.contains("sim");
            assert!(has_passed && !printed.contains("warning"), "{}: {printed}", self.options);
        }
        let libraries = self.vhdl.run(
            "if grep '.\\{101\\}' rtl/* | grep -v 'qrfec generate'; then false; fi; grep -hi '^use ieee' rtl/* | sort -u",
        );
        assert_eq!(
            libraries, "use ieee.numeric_std.all;\nuse ieee.std_logic_1164.all;\n",
            "{}",
            self.options
        );
    }

    fn assert_pass_lint_and_testbench(&self, standards: &[&str]) {
        self.assert_pass_verilators_lint();
        self.assert_pass_under_icarus();
        self.assert_pass_under_ghdl(standards, "lint sim");
    }

    /// Yosys must find no latch, loop or undriven wire. Only at latency 0 may it find a path from an
    /// input to an output with no register.
    fn assert_have_a_sound_structure(&self) {
        let is_instant = self.options.contains("--latency 0");
        let (paths, flip_flops) = if is_instant { ("any", "none") } else { ("none", "any") };
        let of_top = |top: &str, checks: &str| {
            format!("design -load read; hierarchy -top core_{top}; proc; flatten; {checks}")
        };
        let of_core = format!(
            "memory -nomap; opt_clean -purge; select -assert-{paths} i:* %coe* o:* %i; select -assert-{flip_flops} t:*dff*"
        );
        let checks = [
            of_top("example", "check -assert; select -assert-none t:*latch*"),
            of_top("encoder", &of_core),
            of_top("decoder", &of_core),
        ];
        self.verilog.run(&format!(
            "yosys -q -p 'design -save read; {}' rtl/*.v example/*.v",
            checks.join("; ")
        ));
    }

    /// Our simulator must take the Verilog as it would take anyone's.
    fn assert_pass_as_a_users_design(&self) {
        simulate(
            &self.verilog,
            &format!("{} --rtl rtl/*.v --top core_decoder --random 3000", self.options),
            3000,
        );
    }
}

fn standards(depth: Depth) -> &'static [&'static str] {
    depth.pick(&["93"], &["93", "08"])
}

fn every_kind_of_core_passes_every_check(depth: Depth) {
    let codes = [
        "7 --extended --shorten 3 --reset active-low",
        "7",
        "17",
        "dmr-qr16",
        "dmr-qr16 --interface plain",
        "gomspace",
    ];
    for code in depth.first(1, codes) {
        for kind in depth.first(6, EVERY_KIND) {
            let packages = Packages::of(&format!("--code {code} {kind}"));
            packages.assert_pass_lint_and_testbench(standards(depth));
            if depth == Depth::Full {
                packages.assert_have_a_sound_structure();
                packages.assert_pass_as_a_users_design();
            }
        }
    }
}

fn every_shape_passes_lint_and_testbench_and_has_a_sound_structure(depth: Depth) {
    // The quick ones are a pipeline with no register, one with narrow ports, and three soft cores.
    let quick = [
        "--code 7 --interface plain --latency 0 --emit codeword",
        "--code 7 --extended --channel-width 8 --message-width 1",
        "--code 7 --soft-bits 4",
        "--code 17 --soft-bits 3 --order 1 --interface plain",
        "--code 71 --shorten 30 --soft-bits 2 --candidates 30 --min-confidence 20 --parallel 2",
    ];
    let others = [
        "--code 41 --arch kasami --interface plain",
        "--code 41 --arch kasami --parallel 2 --interface plain",
        "--code 7 --soft-bits 4 --interface plain",
        "--code 17 --soft-bits 3 --parallel 1 --interface plain --reset active-low",
        "--code 31 --soft-bits 3 --order 1 --interface plain",
        "--matrix 0fc9,937d,2cd0,9858,c270,fbf4,084f --mask 5aa5 --arch trap",
        "--matrix 0fc9,937d,2cd0,9858,c270,fbf4,084f",
        "--code ale-b --shorten 2",
        "--code dcs --mask 7",
        "--code golay24 --max-errors 1",
        "--code 7 --shorten 3",
    ];
    for options in quick.into_iter().chain(depth.first(0, SHAPES.into_iter().chain(others))) {
        let packages = Packages::of(options);
        packages.assert_pass_lint_and_testbench(depth.pick(&["08"], &["93", "08"]));
        packages.assert_have_a_sound_structure();
    }
}

fn the_cores_of_the_long_codes_pass_lint_and_testbench(depth: Depth) {
    let cores = [
        "41 --shorten 20 --max-errors 1 --arch kasami",
        "41 --shorten 18 --arch kasami",
        "31 --shorten 14 --soft-bits 2 --order 1",
        "47 --arch kasami",
        "48 --arch kasami --parallel 2",
        "73 --shorten 5 --arch kasami --parallel 2",
        "71 --extended",
        "127",
        "41 --arch euclid",
        "47 --arch gao",
    ];
    for core in depth.first(1, cores) {
        Packages::of(&format!("--code {core}")).assert_pass_lint_and_testbench(standards(depth));
    }
}

fn every_module_passes_lint_and_testbench(depth: Depth) {
    for code in depth.first(1, ["7 --reset active-low", "23 --arch gao --parallel 3", "41", "47"]) {
        for module in depth.one_in(4, MODULES) {
            Packages::of(&format!("--code {code} --module {module}"))
                .assert_pass_lint_and_testbench(standards(depth));
        }
    }
}

fn our_own_text_passes_as_a_users_design_in_every_shape(depth: Depth) {
    let cores = [
        "7 --soft-bits 3",
        "gomspace --latency 0 --emit error --reset active-low",
        "golay24 --channel-width 1 --message-width 8",
        "golay24 --interface plain",
        "golay24 --soft-bits 4",
        "31 --soft-bits 4",
        "47 --arch euclid",
        "41 --arch ltd",
    ];
    for core in depth.first(2, cores) {
        Packages::of(&format!("--code {core}")).assert_pass_as_a_users_design();
    }
}

#[test]
fn a_name_that_vhdl_reserves_works() {
    let script = "qrfec generate --code 7 --name Entity --lang vhdl --out .; make -s lint sim";
    assert_mentions(&Scratch::new().run(script), &["PASS"]);
}

#[test]
fn make_clean_removes_all_that_the_package_made_and_nothing_else() {
    for (lang, targets) in [
        ("verilog", "waves formal-handshake"),
        ("vhdl", "waves lint formal-handshake"),
        ("c", "test"),
    ] {
        let scratch = package(&format!("--code 7 --lang {lang}"));
        scratch.run("mkdir work; echo mine | tee work/notes.txt work/work-obj93.cf mine.vcd");
        let before = scratch.run(SNAPSHOT);
        assert_ne!(scratch.run(&format!("make {targets} >&2; {SNAPSHOT}")), before, "{lang}");
        assert_eq!(scratch.run(&format!("make -s clean; {SNAPSHOT}")), before, "{lang}");
    }
}

#[test]
fn a_write_that_fails_midway_leaves_the_folder_as_it_was() {
    let scratch = Scratch::new();
    scratch.run("qrfec generate --code 7 --out old");
    let before = scratch.run(SNAPSHOT);
    for folder in ["old", "new/folder"] {
        let script = format!(
            "trap '' XFSZ; ulimit -f 20; qrfec generate --code 23 --arch table --out {folder}"
        );
        assert_mentions(&scratch.fail(2, &script), &["cannot write"]);
        assert_eq!(scratch.run(SNAPSHOT), before);
    }
}

#[test]
fn the_command_in_each_header_can_be_pasted_and_the_version_is_there() {
    for lang in ["verilog", "vhdl"] {
        Scratch::new().run(&format!(
            "qrfec generate --matrix 70,4c,2a,69 --mask 55 --max-errors 0 --interface plain --reset active-low --name core --lang {lang} --out first
            for file in first/{{rtl,tb,example,formal}}/*.v*; do
                $(grep -o 'qrfec generate.*' $file) > log; diff -r first core; rm -r core; grep -q \"$(qrfec --version)\" $file
            done"
        ));
    }
}

#[test]
fn yosys_finds_vivados_attributes_on_every_port_of_the_tops() {
    let scratch = Scratch::new();
    scratch.run("qrfec generate --code 7 --out .; yosys -q -p 'read_verilog rtl/*.v; proc; write_json all.json'");
    let design: serde_json::Value = serde_json::from_str(&scratch.read("all.json")).unwrap();
    for top in ["qr7_encoder", "qr7_decoder"].map(|top| &design["modules"][top]) {
        let attribute =
            |port: &str, name| top["netnames"][port]["attributes"][name].as_str().unwrap();
        for port in top["ports"].as_object().unwrap().keys() {
            let expected = match port.rsplit_once('_') {
                Some((bus, signal)) => {
                    format!("interface:axis:1.0 {bus} {}", signal.to_uppercase())
                }
                None if port == "clk" => "signal:clock:1.0 clk CLK".into(),
                None => "signal:reset:1.0 rst RST".into(),
            };
            assert_eq!(attribute(port, "X_INTERFACE_INFO"), format!("xilinx.com:{expected}"));
        }
        assert_eq!(attribute("rst", "X_INTERFACE_PARAMETER"), "POLARITY ACTIVE_HIGH");
        assert_mentions(attribute("clk", "X_INTERFACE_PARAMETER"), &["s_axis:m_axis", "RESET rst"]);
    }
}

at_both_depths! {
    verify_packages:
    every_kind_of_core_passes_every_check,
    every_shape_passes_lint_and_testbench_and_has_a_sound_structure,
    the_cores_of_the_long_codes_pass_lint_and_testbench,
    every_module_passes_lint_and_testbench,
    our_own_text_passes_as_a_users_design_in_every_shape,
}

mod verify_long_packages {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_large_cores_pass_the_lint() {
        let kinds = ["golay24", "31"]
            .into_iter()
            .flat_map(|code| EVERY_KIND.map(|kind| format!("--code {code} {kind}")));
        let others = [
            "41 --arch ltd",
            "41 --extended",
            "47 --extended",
            "73 --parallel 2",
            "127 --extended",
        ]
        .map(|code| format!("--code {code}"));
        let traps = Code::lengths().map(|n| format!("--code {n} --extended --arch trap"));
        for options in kinds.chain(others).chain(traps) {
            let packages = Packages::of(&options);
            packages.assert_pass_verilators_lint();
            packages.assert_pass_under_ghdl(&["93", "08"], "lint");
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_largest_rom_passes_its_testbench() {
        let packages = Packages::of("--code 41 --arch table");
        packages.assert_pass_under_icarus();
        packages.assert_pass_under_ghdl(&["93", "08"], "sim");
    }

    #[test]
    #[ignore = "long"]
    fn every_kasami_core_passes_lint_and_testbench() {
        for [first, other] in kasami_lengths().map(both_generators) {
            for (code, degree) in [(&first, "1"), (&other, "1"), (&first, "2"), (&other, "full")] {
                Packages::of(&format!("{code} --arch kasami --parallel {degree}"))
                    .assert_pass_lint_and_testbench(&["93"]);
            }
        }
    }
}

fn assert_algebraic_cores_pass(architecture: &str, lengths: impl IntoIterator<Item = usize>) {
    for n in lengths {
        Packages::of(&format!("--code {n} --arch {architecture}"))
            .assert_pass_lint_and_testbench(&["93"]);
    }
}

mod verify_algebraic_packages {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn every_euclid_core_passes_lint_and_testbench() {
        assert_algebraic_cores_pass("euclid", Code::lengths().filter(|n| ![103, 127].contains(n)));
    }

    #[test]
    #[ignore = "long"]
    fn every_gao_core_passes_lint_and_testbench() {
        assert_algebraic_cores_pass("gao", Code::lengths().filter(|n| ![103, 127].contains(n)));
    }
}

mod verify_algebraic_packages_103 {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_euclid_core_passes_lint_and_testbench() {
        assert_algebraic_cores_pass("euclid", [103]);
    }

    #[test]
    #[ignore = "long"]
    fn the_gao_core_passes_lint_and_testbench() {
        assert_algebraic_cores_pass("gao", [103]);
    }
}

mod verify_algebraic_packages_127 {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_euclid_core_passes_lint_and_testbench() {
        assert_algebraic_cores_pass("euclid", [127]);
    }

    #[test]
    #[ignore = "long"]
    fn the_gao_core_passes_lint_and_testbench() {
        assert_algebraic_cores_pass("gao", [127]);
    }
}

mod verify_soft_packages {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_long_soft_cores_pass_lint_and_testbench() {
        for n in [48, 80, 104, 128] {
            Packages::of(&format!("--code {n} --soft-bits 4"))
                .assert_pass_lint_and_testbench(&["08"]);
        }
    }
}
