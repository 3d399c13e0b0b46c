//! Multiplication in GF(2^m).

use qrfec_circuit::{Module, Wire, parity};
use qrfec_codec::plan::{Element, Field};

/// Builds a multiplier with the inputs `a` and `b` and the output `product`.
pub(crate) fn multiplier(field: &Field) -> Module {
    let about = format!(
        "Multiplies in GF(2^{}) modulo {:#x}, by shift and add, with no clock.",
        field.m,
        1 << field.m | field.tail
    );
    let mut m = Module::new("gf_multiplier", &about);
    let (a, b) = (m.input("a", field.m), m.input("b", field.m));
    m.note(
        "a times each power of alpha: a shift, with the top bit fed back into the modulus's taps.",
    );
    let mut multiples = vec![a];
    for power in 1..field.m {
        let next = times_constant(field, &multiples[power - 1], Field::ALPHA);
        multiples.push(m.wire(&format!("a_alpha_{power}"), &next));
    }
    m.note("The sum of those that b selects.");
    let term = |(power, multiple): (usize, &Wire)| {
        m.wire(&format!("term_{power}"), &multiple.when(&b.bit(power)))
    };
    let terms: Vec<Wire> = multiples.iter().enumerate().map(term).collect();
    m.note("Two terms fill a LUT, and so do four sums.");
    let mut sums = terms;
    for (name, size) in [("pair", 2), ("eight", 4)] {
        let sum = |(index, some): (usize, &[Wire])| match some.len() == size {
            true => vec![m.wire(&format!("{name}_{index}"), &parity(some.to_vec()))],
            false => some.to_vec(),
        };
        sums = sums.chunks(size).enumerate().flat_map(sum).collect();
    }
    m.describe(&[("a", "bit i is the coefficient of alpha^i")]);
    m.output("product", &parity(sums));
    m.finish()
}

/// Returns the product with a constant, which takes only XORs.
fn times_constant(field: &Field, value: &Wire, constant: Element) -> Wire {
    value.linear_map(field.m, |bit| field.mul(1 << bit, constant))
}
