//! The few pieces of Verilog and VHDL that the templates cannot hold.

use qrfec_codec::bits::hex;
use qrfec_hdl::Language::{self, Verilog, Vhdl};

/// Writes a number for a signal of this width. A testbench in VHDL defines `low`.
pub(crate) fn literal(language: Language, width: usize, value: u128) -> String {
    match (language, width) {
        (Verilog, 1) => format!("1'b{value}"),
        (Verilog, _) => format!("{width}'h{}", hex(value, width)),
        (Vhdl, 1) => format!("'{value}'"),
        (Vhdl, _) if width.is_multiple_of(4) => format!("x\"{}\"", hex(value, width)),
        (Vhdl, ..8) => format!("\"{value:0width$b}\""),
        (Vhdl, _) => format!("low({width}, x\"{}\")", hex(value, width)),
    }
}
