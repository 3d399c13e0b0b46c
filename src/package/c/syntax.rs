//! The few pieces of C that the templates cannot hold.

use qrfec_codec::Word;
use qrfec_formats::words::hex;

const COLUMNS: usize = 100;

/// The narrowest type of at least this many bits.
pub(super) fn unsigned(bits: usize) -> String {
    format!("uint{}_t", bits.next_power_of_two().max(8))
}

pub(super) fn literal(value: Word, bits: usize) -> String {
    format!("0x{}u", hex(value, bits))
}

/// The lines of an initializer, each with as many values as a power of two that fits.
pub(super) fn elements(values: &[Word], bits: usize, indent: usize) -> String {
    let fitting = (COLUMNS - indent) / (literal(0, bits).len() + 2);
    let line = |values: &[Word]| {
        let literals: Vec<String> = values.iter().map(|&value| literal(value, bits)).collect();
        format!("{:indent$}{}", "", literals.join(", "))
    };
    values.chunks(1 << fitting.ilog2()).map(line).collect::<Vec<_>>().join(",\n")
}
