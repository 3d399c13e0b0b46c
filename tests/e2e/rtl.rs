//! `sim --rtl`: other people's Verilog, and our own text, in our simulator.

use crate::simulate;
use qrfec_codec::Code;
use qrfec_codec::bits::Patterns;
use qrfec_testing::{Depth, EXAMPLE_PORTS, Samples, Scratch, assert_mentions, at_both_depths};

/// These faults of `faulty.v` show in a trace too. Each stands with what a report on it says.
pub const FAULTS: [(u8, &[&str]); 8] = [
    (1, &["hardware   122", "reference  123"]),
    (2, &["reference  123", "lost"]),
    (3, &["hardware   123", "extra"]),
    (4, &["hardware   123 uncorrectable", "reference  123"]),
    (5, &["hardware   123", "reference  123"]),
    (6, &["changed while the sink stalled"]),
    (7, &["changed while the sink stalled"]),
    (9, &["hardware   12x", "undefined"]),
];

pub fn with_designs() -> Scratch {
    let scratch = Scratch::new();
    scratch.run(
        "cp -r $ROOT/tests/designs/* $ROOT/examples/own-design/*.v $ROOT/examples/golay24/rtl .",
    );
    scratch
}

pub fn replay(report: &str) -> &str {
    report.lines().find_map(|line| line.strip_prefix("  replay ")).unwrap()
}

fn a_latency_stands_in_for_a_valid_and_unneeded_ports_are_tied_or_ignored(depth: Depth) {
    let scratch = with_designs();
    let options = "--code golay24 --rtl golay.v --top golay --random 2000 --port clk=clock --port in_data=rx \
        --port out_data=message --tie rx_valid=\"1'b1\" --ignore '{done,errors,failed}'";
    assert_mentions(
        &scratch.fail(2, &format!("qrfec sim {options} --tie reset_n=1")),
        &["--latency"],
    );
    assert_mentions(
        &scratch.fail(2, &format!("qrfec sim {options} --latency 2")),
        &["reset_n has no role", "--tie"],
    );
    simulate(&scratch, &format!("{options} --tie reset_n=0x1 --latency 2 --shard 2/2"), 1000);
    // After a run with so many wrong words, the search for another layout takes seconds.
    if depth == Depth::Full {
        scratch.fail(1, &format!("qrfec sim {options} --tie reset_n=1 --latency 3"));
    }
    let late = format!(
        "qrfec sim --code golay24 --rtl golay.v --top golay {EXAMPLE_PORTS} --random 9 --latency 1"
    );
    assert_mentions(&scratch.fail(1, &late), &["took 2 cycles"]);
}

#[test]
fn a_decoder_with_no_clock_runs_and_another_layout_is_named_as_the_likely_cause() {
    let (scratch, design) =
        (with_designs(), "--rtl hamming.v --include include --top hamming --all-words");
    simulate(&scratch, &format!("--code 7 {design}"), 128);
    simulate(&scratch, &format!("--code 7 --generator d {design} --parameter GENERATOR=13"), 128);
    let report = scratch.fail(1, &format!("qrfec sim --code 7 --generator d {design}"));
    assert_mentions(&report, &["layout", "qrfec identify"]);
}

#[test]
fn one_undefined_bit_on_one_input_is_no_pass() {
    let command = "qrfec sim --code 7 --rtl hamming.v --include include --top hamming --all-words --define UNDEFINED";
    assert_mentions(
        &with_designs().fail(1, command),
        &["word       58", "undefined", "mismatches   1\n"],
    );
}

/// The RAM is too large to become gates.
#[test]
fn a_large_ram_runs_and_an_undefined_bit_stays_undefined_in_it() {
    let scratch = with_designs();
    scratch.write(
        "top.v",
        "module top #(parameter BACK = 1) (input clk, input [6:0] in_data, output [3:0] out_data, output [1:0] out_count);
            wire [69:0] result; reg [69:0] ram [0:4095], read; reg [11:0] place = 0;
            hamming decoder (.in_data(in_data), .out_data(result[3:0]), .out_count(result[69:68]));
            wire [11:0] earlier = place - BACK;
            always @(posedge clk) begin place <= place + 1; ram[place] <= result; read <= ram[earlier]; end
            assign {out_count, out_data} = {read[69:68], read[3:0]};
        endmodule",
    );
    let options =
        "--code 7 --rtl top.v hamming.v --include include --top top --all-words --latency 2";
    simulate(&scratch, options, 128);
    let report = scratch.fail(1, &format!("qrfec sim {options} --define UNDEFINED"));
    assert_mentions(&report, &["word       58", "undefined", "mismatches   1\n"]);
    let report = scratch.fail(1, &format!("qrfec sim {options} --parameter \"BACK=12'bx\""));
    assert_mentions(&report, &["hardware   x"]);
    scratch.tamper("top.v", "read <= ram[earlier]; end", "end always @* read = ram[earlier];");
    assert_mentions(
        &scratch.fail(2, &format!("qrfec sim {options}")),
        &["top.v:2", "ram is too large"],
    );
}

fn system_verilog_runs_with_its_rom_its_ram_and_its_initial_values(depth: Depth) {
    let (scratch, code) = (with_designs(), Code::new(23).unwrap());
    let mut rows = Vec::from_iter(Patterns::new(23, 3).map(|error| {
        let syndrome = error ^ code.encode((error >> 11) as u64);
        format!("@{syndrome:03x} {:x}\n", u128::from(error.count_ones()) << 12 | error >> 11)
    }));
    rows.sort();
    for registered in depth.first(1, [1, 0]) {
        let options = format!(
            "--code 23 --rtl table.sv --top table_decoder --exhaustive --parameter REGISTERED={registered}"
        );
        scratch.write("errors.hex", rows.concat());
        simulate(&scratch, &options, 2048);
        // The entry of no error is all zeros, so only its being undefined can show that it is missing.
        scratch.write("errors.hex", rows[1..].concat());
        assert_mentions(
            &scratch.fail(1, &format!("qrfec sim {options}")),
            &["hardware   xxx", "mismatches   1\n"],
        );
    }
}

fn a_planted_fault_of_each_kind_is_reported_and_replayed(depth: Depth) {
    let scratch = with_designs();
    let options = |fault| {
        format!(
            "--code golay24 --rtl faulty.v rtl/*.v --top faulty --random 100000 --timeout 500 --parameter FAULT={fault}"
        )
    };
    simulate(&scratch, &options(0), 100_000);
    let more: [(u8, &[&str]); 3] = [
        (8, &["no answer", "500 cycles", "raise --timeout"]),
        (10, &["valid must not wait for ready"]),
        (11, &["extra"]),
    ];
    for (fault, phrases) in depth.one_in(7, FAULTS.into_iter().chain(more)) {
        let report = scratch.fail(1, &format!("qrfec sim {}", options(fault)));
        assert_mentions(&report, phrases);
        assert_mentions(&scratch.fail(1, replay(&report)), &["mismatch in the decoder"]);
    }
}

#[test]
fn what_cannot_be_simulated_is_refused_with_its_name_and_line() {
    let scratch = Scratch::new();
    let command = "qrfec sim --code 7 --rtl 'my design.v' --top top --latency 1 --all-words";
    for (third_line, phrases) in [
        ("always @* if (clk) held = in_data;", &["design.v:3", "is a latch"][..]),
        ("always @* held = in_data ^ (held & {7{clk}});", &["design.v:3", "held", "loop"]),
        ("always @(negedge clk) held <= in_data;", &["design.v:3", "held", "falling edge"]),
        ("always @(posedge in_data[0]) held <= in_data;", &["design.v:3", "held", "second clock"]),
        ("absent one (.a(in_data), .y(held));", &["design.v:3", "absent is missing"]),
        (
            "always @(posedge clk) held <= in_data; always @(posedge clk) held <= ~in_data;",
            &["design.v:3", "driver"],
        ),
        (
            "always @(posedge clk) held <= ;",
            &["design.v:3", "syntax error", "a newer Yosys", "Verilator"],
        ),
    ] {
        let text = "module top (input clk, input [6:0] in_data, output reg [3:0] out_data);\nreg [6:0] held;\n";
        scratch.write(
            "my design.v",
            format!(
                "{text}{third_line}\nalways @(posedge clk) out_data <= held[6:3];\nendmodule\n"
            ),
        );
        assert_mentions(&scratch.fail(2, command), phrases);
    }
    scratch.write(
        "my design.v",
        "module top (input [6:0] in_data, output [3:0] out_data, input [1:0] mode); endmodule",
    );
    for (more, phrase) in [
        ("--tie mode=4", "too few"),
        ("--tie mode=0 --tie other=0", "no port 'other'"),
        ("--port in_valid=mode", "one bit"),
        ("--port out_count=mode", "is an input"),
        ("--port speed=mode", "no role"),
        ("--port in_data=word", "there are in_data, mode, out_data"),
        ("--tie mode=0 --encoder", "has 4 bits"),
        ("--tie mode=0 --define 'A; shell'", "cannot be passed to Yosys"),
        ("--rtl absent.v", "cannot read absent.v"),
    ] {
        assert_mentions(&scratch.fail(2, &format!("{command} {more}")), &[phrase]);
    }
    assert_mentions(&scratch.fail(1, &format!("{command} --tie mode=0")), &["hardware   x"]);
    assert_mentions(
        &scratch.fail(2, &command.replace("--top top", "--top other")),
        &["no module other"],
    );
    assert_mentions(
        &scratch.fail(2, &format!("PATH=$(dirname $(which qrfec)); {command}")),
        &["needs Yosys", "apt-get"],
    );
}

/// Icarus works out each expression for each input, and the design compares its own values with those.
fn every_operator_gives_what_icarus_gives(depth: Depth) {
    let scratch = Scratch::new();
    let binary = "+ - * & | ^ ~^ && || == != < <= > >= << >> >>>".split(' ');
    let operands = [
        "x[5:2] @ x[1:0]",
        "$signed(x[5:3]) @ $signed(x[2:0])",
        "$signed(x[1:0]) @ $signed(x[5:2])",
    ];
    let mut expressions = Vec::from_iter(depth.one_in(
        17,
        binary.flat_map(|operator| operands.map(|pattern| pattern.replace('@', operator))),
    ));
    expressions
        .extend("~ - ! & | ^ ~^".split(' ').map(|operator| format!("{operator} $signed(x[4:0])")));
    let others = ["x[x[1:0] +: 2]", "x / (x[1:0] + 1)", "x % (x[1:0] + 1)"];
    expressions.extend(depth.first(1, others).map(String::from));
    let assignments = expressions
        .iter()
        .zip(0..)
        .map(|(expression, at)| format!("assign y[{} +: 6] = {expression};\n", 6 * at));
    let (body, top) = (String::from_iter(assignments), 6 * expressions.len() - 1);
    scratch.write(
        "operators.v",
        format!("module operators (input [5:0] x, output [{top}:0] y);\n{body}endmodule\n"),
    );
    scratch.write(
        "list.v",
        format!(
            "module list; reg [6:0] x; wire [{top}:0] y; operators all (x[5:0], y);
        initial for (x = 0; x < 64; x = x + 1) #1 $display(\"%h\", y); endmodule"
        ),
    );
    scratch.write(
        "top.v",
        format!(
            "module top (input [6:0] in_data, output [3:0] out_data);
            reg [{top}:0] due [0:63]; initial $readmemh(\"due.hex\", due);
            wire [{top}:0] found; operators all (in_data[5:0], found);
            wire [3:0] message; hamming decoder (.in_data(in_data), .out_data(message));
            assign out_data = message ^ (found != due[in_data[5:0]]);
        endmodule"
        ),
    );
    scratch.run("cp $ROOT/tests/designs/{hamming.v,include/*} .; iverilog -o list list.v operators.v; vvp list > due.hex");
    let options = "--code 7 --rtl top.v operators.v hamming.v --top top --all-words";
    simulate(&scratch, options, 128);
    scratch.tamper("operators.v", "$signed(x[5:3]) < $signed(x[2:0])", "x[5:3] < x[2:0]");
    scratch.fail(1, &format!("qrfec sim {options}"));
}

#[test]
fn our_encoder_passes_and_a_broken_decoder_fails() {
    let scratch = with_designs();
    simulate(
        &scratch,
        "--code golay24 --rtl rtl/*.v --top qr24_encoder --encoder --all-words",
        4096,
    );
    scratch.tamper("rtl/qr24_pipeline.v", "assign data = ", "assign data = ~");
    scratch.fail(1, "qrfec sim --code golay24 --rtl rtl/*.v --top qr24_decoder --exhaustive");
}

fn a_netlist_from_synthesis_passes(depth: Depth) {
    for (options, synthesis, style) in depth.first(
        1,
        [
            ("--code 17 --arch trap", "synth", "-noexpr"),
            ("--code 17 --arch euclid", "synth -flatten", ""),
            ("--code 17 --arch gao", "synth_ice40", ""),
            ("--code 17 --arch table", "synth_ice40", ""),
            ("--code 17", "synth_ecp5", ""),
            ("--code 17 --arch trap", "synth_xilinx -flatten", ""),
        ],
    ) {
        let scratch = Scratch::new();
        scratch.run(&format!(
            "qrfec generate {options} --out .
            yosys -q -p 'read_verilog rtl/*.v; {synthesis} -top qr17_decoder; write_verilog {style} netlist.v'"
        ));
        simulate(&scratch, "--code 17 --rtl netlist.v --top qr17_decoder --random 2000", 2000);
    }
}

mod verify_clients {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn a_new_yosys_from_pypi_reads_the_designs_too() {
        let scratch = with_designs();
        let sim = "PATH=$ROOT/.venv/bin:$(dirname $(command -v qrfec)) qrfec sim --random 2000";
        scratch.run("qrfec generate --code 17 --arch gao --out gao");
        scratch.run(&format!("{sim} --code 17 --rtl gao/rtl/*.v --top qr17_decoder"));
        let example = format!("{sim} --code golay24 --rtl golay.v --top golay {EXAMPLE_PORTS}");
        scratch.run(&example);
        let undefined = format!(
            "{sim} --code 7 --rtl hamming.v --include include --top hamming --define UNDEFINED"
        );
        assert_mentions(&scratch.fail(1, &undefined), &["word       58", "undefined"]);
    }

    #[test]
    #[ignore = "long"]
    fn a_golay_decoder_that_is_wrong_on_one_input_fails_on_just_that_one() {
        let (scratch, options) =
            (with_designs(), format!("--code golay24 --rtl golay.v --top golay {EXAMPLE_PORTS}"));
        simulate(&scratch, &format!("{options} --all-words"), 1 << 24);
        let report = scratch.fail(1, &format!("qrfec sim {options} --all-words --define BUG"));
        let due = scratch.run("echo 5a5a5b | qrfec decode --code golay24");
        let lines = [
            "word       5a5a5b",
            "hardware   000 3",
            &format!("reference  {due}"),
            "mismatches   1\n",
        ];
        assert_mentions(&report, &lines);
        assert!(!report.contains("layout"));
        assert_mentions(&scratch.fail(1, &format!("{} --vcd mine.vcd", replay(&report))), &lines);
        let trace = Samples::read(&scratch.path("mine.vcd"));
        assert!(trace.values("golay.word").contains(&Some(0x5a5a5b)));
        assert_eq!(trace.values("reference.mismatch").last(), Some(&Some(1)));
        assert_mentions(&scratch.read("mine.gtkw"), &["golay.rx[23:0]", "golay.failed"]);
    }
}

at_both_depths! {
    verify_tools:
    a_latency_stands_in_for_a_valid_and_unneeded_ports_are_tied_or_ignored,
    every_operator_gives_what_icarus_gives,
    a_planted_fault_of_each_kind_is_reported_and_replayed,
    a_netlist_from_synthesis_passes,
    system_verilog_runs_with_its_rom_its_ram_and_its_initial_values,
}
