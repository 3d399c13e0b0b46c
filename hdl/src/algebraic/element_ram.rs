//! The RAMs of the solver and the datapath.

use qrfec_circuit::Module;
use qrfec_codec::plan::Field;

/// Builds a RAM of field elements. Every address of this many bits has a word, so that an address
/// that is of no use does no harm.
pub(super) fn element_ram(field: &Field, address_bits: usize) -> Module {
    let words = 1 << address_bits;
    let about = format!("{words} elements of GF(2^{}).", field.m);
    Module::ram(&format!("element_ram_{words}"), &about, field.m, words)
}
