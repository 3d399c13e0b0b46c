//! The package in the hands of other tools.

use crate::{EVERY_KIND, Scratch, assert_mentions, tamper};

#[test]
fn cocotb_drives_encoder_into_decoder_with_random_pauses() {
    for (core, sizes) in
        [("golay24", "24 12 3"), ("41 --arch trap", "41 21 4"), ("17 --arch euclid", "17 9 2")]
    {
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
    tamper(&scratch, "core/rtl/qr24_pipeline.v", "assign data = ", "assign data = ~");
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
    tamper(&scratch, "0/rtl/core0_decoder.v", "wire correctable =", "wire misspelled =");
    assert_mentions(&scratch.fail(1, &slang), &["correctable"]);
}

#[test]
fn the_synthesized_netlist_passes_the_shipped_testbench() {
    for kind in ["trap", "trap --parallel full", "ltd", "gao"] {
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
fn the_ice40_netlist_passes_the_shipped_testbench() {
    let script = "qrfec generate --code 41 --arch trap --out .; qrfec synth --code 41 --arch trap --target ice40 --seeds 0 --keep ice40
        cells=$(dirname $(command -v yosys))/../share/yosys/ice40/cells_sim.v
        iverilog -g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS -s qr41_tb -o gates tb/*.v rtl/qr41_encoder.v ice40/netlist.v $cells; vvp -N gates";
    assert_mentions(&Scratch::new().run(script), &["PASS"]);
}
