//! `sim --rtl` and `check`, on the example of a user's own design.

use crate::report::table;
use qrfec_testing::{EXAMPLE_PORTS, Scratch};
use std::time::Instant;

/// Verilator runs so many words of the example's testbench into a trace of more than 1 GB.
const TRACED_WORDS: u64 = 5_000_000;

pub fn time_and_memory() {
    let scratch = Scratch::new();
    scratch.run(&format!(
        "cp -r $ROOT/examples/own-design/*.v $ROOT/examples/golay24/rtl .
        sed -i 's/i < 100/i < {TRACED_WORDS}/' golay_tb.v
        verilator --binary --trace -Wno-fatal -Wno-lint -Wno-style --top-module golay_tb golay_tb.v golay.v
        obj_dir/Vgolay_tb"
    ));
    let bytes = scratch.path("golay.vcd").metadata().unwrap().len();
    table("Other designs", "command | seconds | peak MB");
    for (label, arguments) in [
        (
            "`sim --rtl` on the example, all 2^24 inputs".into(),
            format!("sim --rtl golay.v --top golay {EXAMPLE_PORTS} --all-words"),
        ),
        (
            "the same on our own text".into(),
            "sim --rtl rtl/*.v --top qr24_decoder --all-words".into(),
        ),
        (
            format!("`check` on a VCD of {:.1} GB", bytes as f64 / 1e9),
            format!("check golay.vcd {EXAMPLE_PORTS}"),
        ),
    ] {
        let started = Instant::now();
        let peak = scratch.peak_memory("", &format!("qrfec {arguments} --code golay24"));
        println!("| {label} | {:.1} | {} |", started.elapsed().as_secs_f64(), peak / 1024);
    }
}
