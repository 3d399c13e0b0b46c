//! The few pieces of C that the templates cannot hold.

use qrfec_codec::Word;
use qrfec_codec::bits::hex;

/// C99 promises no integer wider than this.
pub(super) const MAX_BITS: usize = 64;
const COLUMNS: usize = 100;

/// Returns the narrowest type of at least this many bits.
pub(super) fn unsigned(bits: usize) -> String {
    format!("uint{}_t", bits.next_power_of_two().max(8))
}

pub(super) fn literal(value: Word, bits: usize) -> String {
    format!("0x{}u", hex(value, bits))
}

/// Returns the lines of an initializer. Each has as many values as the largest power of two that fits.
pub(super) fn elements(values: &[Word], bits: usize, indent: usize) -> String {
    let fitting = (COLUMNS - indent) / (literal(0, bits).len() + 2);
    let line = |values: &[Word]| {
        let literals: Vec<String> = values.iter().map(|&value| literal(value, bits)).collect();
        format!("{:indent$}{}", "", literals.join(", "))
    };
    values.chunks(1 << fitting.ilog2()).map(line).collect::<Vec<_>>().join(",\n")
}
