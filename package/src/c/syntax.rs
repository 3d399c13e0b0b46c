//! The few pieces of C that the templates cannot hold.

use qrfec_codec::bits::hex;
use qrfec_codec::{Code, Word};

/// C99 promises no integer wider than this. A wider word is a structure of 32-bit parts.
pub(super) const MAX_BITS: usize = 64;
const COLUMNS: usize = 100;

/// Returns the narrowest integer type of at least this many bits.
pub(super) fn unsigned(bits: usize) -> String {
    format!("uint{}_t", bits.next_power_of_two().max(8))
}

/// Returns a number, or for a wide word the initializer of its parts, the lowest first.
pub(super) fn literal(value: Word, bits: usize) -> String {
    if bits <= MAX_BITS {
        return format!("0x{}u", hex(value, bits));
    }
    let parts = [0, 32, 64, 96].map(|low| literal(((value >> low) as u32).into(), 32));
    format!("{{{{{}}}}}", parts.join(", "))
}

/// Returns the [`elements`] of a table that has the type of a code's words, and values of so many bits.
pub(super) fn word_table(code: &Code, values: &[Word], bits: usize) -> String {
    elements(values, if code.n() > MAX_BITS { code.n() } else { bits }, 4)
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
