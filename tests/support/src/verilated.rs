//! A decoder under Verilator.

use crate::Scratch;
use qrfec_codec::Code;
use qrfec_hdl::Core;
use std::ops::RangeInclusive;

/// A decoder under Verilator, with the driver `stream.cpp`.
pub struct Verilated {
    scratch: Scratch,
    code: Code,
}

impl Verilated {
    /// Compiles the decoder, with this option for the C++ compiler's optimization.
    pub fn build(core: &Core, optimization: &str) -> Self {
        let scratch = Scratch::new();
        core.verilog().iter().for_each(|(name, text)| scratch.write(name, text));
        scratch.run(&format!(
            "verilator --cc --exe --build -j 2 -O3 --x-assign fast --x-initial fast --noassert --prefix Vcore \
             -MAKEFLAGS 'OPT_FAST={optimization} OPT_GLOBAL={optimization}' -CFLAGS -march=native \
             --top-module {}_decoder *.v $ROOT/tests/support/stream.cpp",
            core.name()
        ));
        Self { scratch, code: core.code().clone() }
    }

    /// Streams words through it that have each of these numbers of errors in turn. Returns the cycles and the seconds.
    pub fn stream(
        &self,
        words: u64,
        weights: RangeInclusive<usize>,
        stall_percent: u32,
    ) -> (u64, f64) {
        let code = &self.code;
        let rows: String =
            (0..code.k()).map(|bit| format!(" {:x}", code.encode(1 << bit))).collect();
        let printed = self.scratch.run(&format!(
            "obj_dir/Vcore {} {} {} {} {words} {stall_percent}{rows}",
            code.n(),
            code.t(),
            weights.start(),
            weights.end()
        ));
        let (cycles, seconds) = printed.trim().split_once(' ').unwrap();
        (cycles.parse().unwrap(), seconds.parse().unwrap())
    }
}
