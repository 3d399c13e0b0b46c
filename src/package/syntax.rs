//! The few pieces of Verilog and VHDL that the templates cannot hold.

use crate::hardware::Language::{self, Verilog, Vhdl};
use crate::words::hex;
use qrfec_hdl::Port;

/// A number for a signal of this width. A testbench in VHDL defines `low`.
pub(super) fn literal(language: Language, width: usize, value: u128) -> String {
    match (language, width) {
        (Verilog, 1) => format!("1'b{value}"),
        (Verilog, _) => format!("{width}'h{}", hex(value, width)),
        (Vhdl, 1) => format!("'{value}'"),
        (Vhdl, _) if width.is_multiple_of(4) => format!("x\"{}\"", hex(value, width)),
        (Vhdl, ..8) => format!("\"{value:0width$b}\""),
        (Vhdl, _) => format!("low({width}, x\"{}\")", hex(value, width)),
    }
}

/// A testbench's signal for a port. Inputs start at zero.
pub(super) fn signal(language: Language, Port { name, width, is_input, .. }: &Port) -> String {
    let top = width - 1;
    let (range, kind, zero) = match width {
        1 => (String::new(), "std_logic".into(), "'0'"),
        _ => {
            (format!("[{top}:0] "), format!("std_logic_vector({top} downto 0)"), "(others => '0')")
        }
    };
    match (language, is_input) {
        (Verilog, true) => format!("reg {range}{name} = 0;"),
        (Verilog, false) => format!("wire {range}{name};"),
        (Vhdl, true) => format!("signal {name} : {kind} := {zero};"),
        (Vhdl, false) => format!("signal {name} : {kind};"),
    }
}

/// An instance of `top`, with the signal that `actual` names on each port.
pub(super) fn instance(
    language: Language,
    top: &str,
    label: &str,
    ports: &[Port],
    actual: impl Fn(&str) -> String,
) -> String {
    let connect = |(index, Port { name, width, .. }): (usize, &Port)| {
        let (actual, comma) = (actual(name), if index + 1 < ports.len() { "," } else { "" });
        let (connection, comment) = match language {
            Verilog => (format!(".{name}({actual}){comma}"), "//"),
            Vhdl => (format!("{name} => {actual}{comma}"), "--"),
        };
        match width {
            1 => format!("    {connection}\n"),
            _ => format!("    {connection:36} {comment} {width} bits\n"),
        }
    };
    let connections: String = ports.iter().enumerate().map(connect).collect();
    match language {
        Verilog => format!("{top} {label} (\n{connections});"),
        Vhdl => format!("{label} : entity work.{top} port map (\n{connections});"),
    }
}

/// Each line that is not empty, with `prefix` before it.
pub(super) fn indented(prefix: &str, text: &str) -> String {
    let line = |line: &str| if line.is_empty() { String::new() } else { format!("{prefix}{line}") };
    text.lines().map(line).collect::<Vec<_>>().join("\n")
}
