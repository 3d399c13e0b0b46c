//! Multiplication in GF(2^m).

use crate::circuit::{Module, Wire, parity};
use qrfec_codec::plan::{Element, Field};

/// A multiplier with the inputs `a` and `b` and the output `product`.
pub(super) fn multiplier(field: &Field) -> Module {
    let about = format!(
        "Multiplies in GF(2^{}) modulo {:#x}, by shift and add, with no clock.",
        field.m,
        1 << field.m | field.tail
    );
    let mut m = Module::new("gf_multiplier", &about);
    let (mut multiple, b) = (m.input("a", field.m), m.input("b", field.m));
    let mut terms = Vec::new();
    for power in 0..field.m {
        terms.push(m.wire(&format!("term_{power}"), &multiple.when(&b.bit(power))));
        multiple = m.wire(
            &format!("a_alpha_{}", power + 1),
            &times_constant(field, &multiple, Field::ALPHA),
        );
    }
    m.output("product", &parity(terms));
    m.finish()
}

/// Multiplying by a constant takes only XORs.
pub(super) fn times_constant(field: &Field, value: &Wire, constant: Element) -> Wire {
    value.linear_map(field.m, |bit| field.mul(1 << bit, constant))
}
