//! Our traces, against those of the emitted Verilog under Icarus and Verilator.

use qrfec_testing::{Depth, Samples, Scratch, Verilated, at_both_depths, core};
use vcd::VarType;

/// Generates a core and traces it. Then writes a testbench that starts the emitted text from the
/// same random power-up state, and gives it the same inputs.
fn prepare(depth: Depth, options: &str) -> (Scratch, Samples) {
    let (scratch, words) = (Scratch::new(), depth.pick(3, 12));
    scratch.run(&format!("qrfec generate {options} --name core --out .; qrfec sim {options} --name core --random {words} --vcd ours.vcd"));
    let ours = Samples::read(&scratch.path("ours.vcd"));
    let at =
        |path: &str, cycle: usize| ours.digits(&format!("core_decoder.{path}"))[cycle].to_string();
    let inputs = ["rst", "s_axis_tdata", "s_axis_tvalid", "s_axis_tlast", "m_axis_tready"];
    let cycles = ours.values("core_decoder.rst").len();
    let mut text =
        String::from("`timescale 1ns / 1ps\nmodule replay;\nreg clk = 0;\ninteger cycle;\n");
    let mut drive = String::new();
    for input in inputs {
        let top = ours.variables[&format!("core_decoder.{input}")].size - 1;
        text += &format!("reg [{top}:0] {input}, all_{input} [0:{}];\n", cycles - 1);
        scratch.write(
            &format!("{input}.bin"),
            (0..cycles).map(|cycle| at(input, cycle) + "\n").collect::<String>(),
        );
        drive += &format!("{input} = all_{input}[cycle]; ");
    }
    text += &format!(
        "core_decoder dut (.clk(clk){});\ninitial begin\n",
        inputs.map(|input| format!(", .{input}({input})")).concat()
    );
    text.extend(inputs.map(|input| format!("$readmemb(\"{input}.bin\", all_{input});\n")));
    text += "$dumpfile(\"theirs.vcd\"); $dumpvars;\n";
    // The data of a memory is a register too.
    let is_read = |path: &str| {
        let enable =
            path.strip_suffix(".data").map(|memory| format!("core_decoder.{memory}.enable"));
        enable.is_some_and(|enable| ours.variables.contains_key(&enable))
    };
    let (has_banks, mut held) = (scratch.run("cat rtl/*.v").contains("bank_reg"), String::new());
    for (path, var) in ours.below("core_decoder") {
        let value = || format!("{}'b{}", var.size, at(path, 0));
        if let Some(memory) = path.strip_suffix(".data").filter(|_| has_banks && is_read(path)) {
            // A ROM in banks has several registers, so its output is held until its first read.
            held += &format!(
                "initial begin force dut.{path} = {};\n\
                 @(posedge clk) while (dut.{memory}.enable !== 1) @(posedge clk);\n\
                 #1 release dut.{path}; end\n",
                value()
            );
        } else if var.var_type == VarType::Reg || is_read(path) {
            text += &format!("dut.{}_reg = {};\n", path.trim_end_matches("_reg"), value());
        }
    }
    // Every word of a RAM starts as its output does.
    let stores =
        ours.below("core_decoder").filter_map(|(path, _)| path.strip_suffix(".write_address"));
    for ram in stores.filter(|store| is_read(&format!("{store}.data"))) {
        let [address, data] = ["write_address", "data"]
            .map(|port| ours.variables[&format!("core_decoder.{ram}.{port}")].size);
        let word = at(&format!("{ram}.data"), 0);
        text += &format!(
            "for (cycle = 0; cycle < {}; cycle = cycle + 1) dut.{ram}.mem[cycle] = {data}'b{word};\n",
            1 << address
        );
    }
    text += &format!(
        "for (cycle = 0; cycle < {cycles}; cycle = cycle + 1) begin #1 {drive}#4 clk = 0; #5 clk = 1; end\n#1 $finish;\nend\n{held}endmodule\n"
    );
    scratch.write("replay.v", text);
    (scratch, ours)
}

const ICARUS: (&str, &str) =
    ("iverilog -s replay -o replay replay.v rtl/*.v; vvp -n replay", "replay.dut");

const VERILATOR: (&str, &str) = (
    "verilator --binary --trace -Wno-lint -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' --top-module replay replay.v rtl/*.v; obj_dir/Vreplay",
    "TOP.replay.dut",
);

/// Returns the first signal of the design, at any depth, that differs in any cycle.
fn first_difference(scratch: &Scratch, ours: &Samples, (run, top): (&str, &str)) -> Option<String> {
    scratch.run(run);
    let theirs = Samples::read(&scratch.path("theirs.vcd"));
    assert!(
        ours.below("core_decoder").count() > 30
            && ours.values("core_decoder.m_axis_tvalid").contains(&Some(1))
    );
    let differs = |path: &&str| {
        ours.digits(&format!("core_decoder.{path}")) != theirs.digits(&format!("{top}.{path}"))
    };
    ours.below("core_decoder").map(|(path, _)| path).find(differs).map(String::from)
}

/// The first ones are small, and have each architecture.
const CORES: [&str; 17] = [
    "--code 17 --arch gao --parallel 2",
    "--code 17 --arch euclid",
    "--code 17 --arch table",
    "--code 17 --arch ltd --parallel full",
    "--code 17 --arch coset --channel-width 8 --message-width 8 --emit error",
    "--code 31 --arch trap --parallel 4",
    "--code 41 --arch kasami",
    "--code 7 --soft-bits 3",
    "--code 17 --soft-bits 3 --order 1",
    "--code 31 --shorten 12 --soft-bits 2 --order 1",
    "--code golay24",
    "--code 17 --arch euclid --parallel full",
    "--code 47 --arch gao --parallel 2",
    "--code 73 --arch trap",
    "--code 127 --arch kasami",
    "--code 73 --arch kasami --parallel 2",
    "--code 17 --soft-bits 4 --parallel 1",
];

/// A build of C++ is slow, so Verilator gets only these, and Icarus gets them too.
const VERILATED_CORES: [&str; 7] = [
    "--code golay24 --soft-bits 4",
    "--code 47 --extended --soft-bits 4",
    "--code 41 --arch euclid",
    "--code 31 --extended --arch gao --parallel 3",
    "--code dmr-golay20 --arch table --parallel full",
    "--code 23 --arch ltd",
    "--code 47 --extended --shorten 3 --arch trap",
];

fn icarus_agrees_on_every_signal_in_every_cycle(depth: Depth) {
    for options in depth.first(10, CORES.into_iter().chain(VERILATED_CORES)) {
        let (scratch, ours) = prepare(depth, options);
        assert_eq!(first_difference(&scratch, &ours, ICARUS), None, "{options}");
    }
}

fn verilator_agrees_on_every_signal_in_every_cycle(depth: Depth) {
    for options in depth.pick(&["--code 7 --arch table"][..], &VERILATED_CORES) {
        let (scratch, ours) = prepare(depth, options);
        assert_eq!(first_difference(&scratch, &ours, VERILATOR), None, "{options}");
    }
}

fn one_broken_gate_in_the_text_shows(depth: Depth) {
    let (scratch, ours) = prepare(depth, "--code 17 --arch euclid");
    scratch.tamper("rtl/core_gf_multiplier.v", "term_0 ^", "term_0 |");
    for simulator in depth.first(1, [ICARUS, VERILATOR]) {
        assert!(first_difference(&scratch, &ours, simulator).is_some());
    }
}

mod verify_clients {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_full_cores_take_a_word_on_every_clock_under_verilator_and_survive_stalls() {
        for core in ["--code golay24", "--code 41", "--code 47 --extended"].map(core) {
            let verilated = Verilated::build(&core, "-O0");
            let t = core.code().t();
            assert_eq!(verilated.stream(5000, t..=t, 0).0, 5000 + core.latency());
            assert!(verilated.stream(5000, t..=t, 40).0 > 8000);
        }
    }
}

at_both_depths! {
    verify_tools:
    icarus_agrees_on_every_signal_in_every_cycle,
    verilator_agrees_on_every_signal_in_every_cycle,
    one_broken_gate_in_the_text_shows,
}
