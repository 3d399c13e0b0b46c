//! How rust-hdl's syntax tree names things. It has only strings, with `$` between their parts.

/// The name of every register ends in this, and no other name does.
pub(crate) const REGISTER_SUFFIX: &str = "_reg";

/// A wider number is printed in hex.
const MAX_DECIMAL_BITS: usize = 10;

/// Returns the name of a register's block, whose suffix tells it from an instance.
pub(crate) fn register_block(register: &str) -> String {
    format!("{register}$reg")
}

pub(crate) fn register_of_block(block: &str) -> Option<&str> {
    block.strip_suffix("$reg")
}

/// Returns the name of a register's pin: `clk`, its next value `d`, or its present value `q`.
pub(crate) fn register_pin(register: &str, pin: &str) -> String {
    format!("{register}$reg${pin}")
}

pub(crate) fn instance_port(instance: &str, port: &str) -> String {
    format!("{instance}${port}")
}

/// Spells a number. rust-hdl's literals have widths that are fixed at compile time, so numbers
/// stand in the tree as names, as its own loop indices and case labels do.
pub(crate) fn literal(width: usize, value: u128) -> String {
    match width {
        1 => format!("1'b{value}"),
        _ if width <= MAX_DECIMAL_BITS || value <= 1 => format!("{width}'d{value}"),
        _ => format!("{width}'h{value:0digits$x}", digits = width.div_ceil(4)),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Name<'a> {
    Literal {
        width: usize,
        value: u128,
    },
    /// A port, a wire or a constant.
    Local(&'a str),
    Register {
        name: &'a str,
        pin: &'a str,
    },
    Port {
        instance: &'a str,
        port: &'a str,
    },
}

impl<'a> Name<'a> {
    pub fn of(text: &'a str) -> Self {
        if let Some((width, based)) = text.split_once('\'') {
            let radix = if based.starts_with('h') { 16 } else { 10 };
            let parsed = width.parse().ok().zip(u128::from_str_radix(&based[1..], radix).ok());
            let (width, value) = parsed.expect("a literal of ours, or of rust-hdl's in hex");
            return Self::Literal { width, value };
        }
        match text.rsplit_once('$') {
            None => Self::Local(text),
            Some((block, pin)) => match register_of_block(block) {
                Some(name) => Self::Register { name, pin },
                None => Self::Port { instance: block, port: pin },
            },
        }
    }
}
