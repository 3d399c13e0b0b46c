//! The package in the hands of other tools.

use qrfec_testing::{Depth, EVERY_KIND, Scratch, assert_mentions, at_both_depths};

fn cocotb_drives_encoder_into_decoder_with_random_pauses(depth: Depth) {
    for (core, sizes) in depth.first(
        1,
        [("golay24", "24 12 3"), ("41 --arch trap", "41 21 4"), ("17 --arch euclid", "17 9 2")],
    ) {
        let script = format!(
            "qrfec generate --code {core} --name link --out .; $ROOT/.venv/bin/python -B $ROOT/tests/clients/axi_link.py {sizes}"
        );
        assert_mentions(&Scratch::new().run(&script), &["PASS=1 FAIL=0"]);
    }
}

#[test]
fn fusesoc_runs_the_lint_and_sim_targets() {
    let scratch = Scratch::new();
    let fusesoc = |target: &str| {
        format!(
            "HOME=$PWD fusesoc --cores-root core run --clean --target {target} qrfec:fec:qr24 2>&1"
        )
    };
    scratch.run("qrfec generate --code golay24 --out core");
    scratch.run(&fusesoc("lint"));
    assert_mentions(&scratch.run(&fusesoc("sim")), &["PASS"]);
    scratch.tamper("core/rtl/qr24_pipeline.v", "assign data = ", "assign data = ~");
    assert_mentions(&scratch.fail(1, &fusesoc("sim")), &["FAIL"]);
}

#[test]
fn slang_and_icarus_build_cores_of_different_names_in_one_design() {
    let scratch = Scratch::new();
    for (index, kind) in EVERY_KIND.iter().enumerate() {
        scratch.run(&format!(
            "qrfec generate --code {} {kind} --name core{index} --out {index}",
            [17, 23][index % 2]
        ));
    }
    let sources = "*/rtl/*.v */example/*.v";
    let slang = format!("$ROOT/.venv/bin/python -B $ROOT/tests/clients/slang.py {sources}");
    let printed = scratch.run(&format!("iverilog -g2001 -Wall -o all {sources}; {slang}"));
    assert_eq!(printed.lines().last().unwrap().matches("_example").count(), EVERY_KIND.len());
    scratch.tamper("0/rtl/core0_decoder.v", "wire correctable =", "wire misspelled =");
    assert_mentions(&scratch.fail(1, &slang), &["correctable"]);
}

fn the_synthesized_netlist_passes_the_shipped_testbench(depth: Depth) {
    for kind in depth.first(1, ["trap", "trap --parallel full", "ltd", "gao"]) {
        let synthesize = |top: &str| {
            format!(
                "yosys -q -p 'synth -flatten -top qr7_{top}; write_verilog -noattr {top}.v' rtl/*.v"
            )
        };
        let script = format!(
            "qrfec generate --code 7 --extended --name qr7 --arch {kind} --out .; {}; {}; iverilog -o gates tb/*.v encoder.v decoder.v; vvp -N gates",
            synthesize("encoder"),
            synthesize("decoder")
        );
        assert_mentions(&Scratch::new().run(&script), &["PASS"]);
    }
}

#[test]
fn the_soft_example_carries_messages_through_noise() {
    let scratch = Scratch::new();
    scratch.write(
        "link.v",
        "module link; reg clk = 0, rst = 1; always #5 clk = !clk; initial #12 rst = 0;
        reg [15:0] sent = 0, due = 0; reg [4:0] count = 0; wire [15:0] out; wire [7:0] user; wire ready, used, valid, last;
        qr24_example example(clk, rst, sent, 1'b1, ready, 1'b0, count < 4 ? -8'sd5 : 8'sd1, used, out, user, valid, 1'b1, last);
        always @(posedge clk) if (!rst) begin
            if (ready) sent <= sent + 1;
            if (used) count <= count == 23 ? 0 : count + 1;
            if (valid && (out !== due || user !== 8)) $fatal;
            if (valid) due <= due + 1;
            if (due == 50) begin $display(\"PASS\"); $finish; end
        end endmodule",
    );
    let script = "qrfec generate --code golay24 --soft-bits 4 --out .; iverilog -s link -o link link.v example/*.v rtl/*.v; vvp -N link";
    assert_mentions(&scratch.run(script), &["PASS"]);
}

mod verify_tools {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_ice40_netlist_passes_the_shipped_testbench() {
        let script = "qrfec generate --code 41 --arch trap --out .; qrfec synth --code 41 --arch trap --target ice40 --seeds 0 --keep ice40
        cells=$(dirname $(command -v yosys))/../share/yosys/ice40/cells_sim.v
        iverilog -g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS -s qr41_tb -o gates tb/*.v rtl/qr41_encoder.v ice40/netlist.v $cells; vvp -N gates";
        assert_mentions(&Scratch::new().run(script), &["PASS"]);
    }

    #[test]
    #[ignore = "long"]
    fn verilator_runs_the_testbench_with_no_warning() {
        let script = "qrfec generate --code 7 --out core
        verilator --binary -Wall -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' -F core/qr7.f core/tb/*.v --top-module qr7_tb > log; echo verilated; obj_dir/Vqr7_tb";
        assert_mentions(&Scratch::new().run(script), &["verilated\nPASS"]);
    }

    #[test]
    #[ignore = "long"]
    fn fusesoc_runs_a_module_and_vhdl() {
        for (options, targets) in
            [("--module chien", "lint sim"), ("--lang vhdl --reset active-low", "sim")]
        {
            let script = format!(
            "qrfec generate --code 17 {options} --out core
            for target in {targets}; do HOME=$PWD fusesoc --cores-root core run --target $target qrfec:fec:qr17 2>&1; done"
);
            assert_mentions(&Scratch::new().run(&script), &["PASS"]);
        }
    }
}

at_both_depths! {
    verify_clients:
    cocotb_drives_encoder_into_decoder_with_random_pauses,
    the_synthesized_netlist_passes_the_shipped_testbench,
}
