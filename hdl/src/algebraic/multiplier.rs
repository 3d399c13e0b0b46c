//! Multiplication in GF(2^m).

use qrfec_circuit::{Module, Wire, concat, parity};
use qrfec_codec::bits::positions;
use qrfec_codec::plan::Field;

/// Builds a multiplier with the inputs `a` and `b` and the output `product`.
pub(crate) fn multiplier(field: &Field) -> Module {
    build(field, "gf_multiplier", None)
}

/// Builds a multiplier that also takes the [`tap_sums`] of `a`, as `a_sums`. It is faster by the XORs
/// that those take.
pub(super) fn prepared_multiplier(field: &Field) -> Module {
    build(field, "gf_prepared_multiplier", Some(tap_sum_bits(field)))
}

/// Returns the bits of a·α to a·α^(m−1) that are at the modulus's taps. All their other bits are
/// shifted copies of these, or of the bits of `a`.
pub(super) fn tap_sums(field: &Field, a: &Wire) -> Wire {
    let sum = |power: usize, tap: usize| {
        let adds = |bit: &usize| field.mul(1 << bit, 1 << power) >> tap & 1 == 1;
        parity((0..field.m).filter(adds).map(|bit| a.bit(bit)))
    };
    concat((1..field.m).flat_map(|power| taps(field).map(move |tap| sum(power, tap))))
}

pub(super) fn tap_sum_bits(field: &Field) -> usize {
    (field.m - 1) * taps(field).count()
}

/// Returns the places above 0 at which a product with α adds the bit that falls out at the top.
fn taps(field: &Field) -> impl Iterator<Item = usize> {
    positions(field.tail.into()).skip(1)
}

fn build(field: &Field, kind: &str, sum_bits: Option<usize>) -> Module {
    let about = format!(
        "Multiplies in GF(2^{}) modulo {:#x}, by shift and add, with no clock.",
        field.m,
        1 << field.m | field.tail
    );
    let mut m = Module::new(kind, &about);
    let (a, b) = (m.input("a", field.m), m.input("b", field.m));
    let mut given = sum_bits.map(|bits| m.input("a_sums", bits).split().into_iter());
    m.note(
        "a times each power of alpha: a shift, with the top bit fed back into the modulus's taps.",
    );
    let mut multiples = vec![a];
    for power in 1..field.m {
        let mut bits = multiples[power - 1].split();
        bits.rotate_right(1);
        for tap in taps(field) {
            let given = given.as_mut().and_then(Iterator::next);
            bits[tap] = given.unwrap_or_else(|| &bits[tap] ^ &bits[0]);
        }
        multiples.push(m.wire(&format!("a_alpha_{power}"), &concat(bits)));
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
    m.describe(&[
        ("a", "bit i is the coefficient of alpha^i"),
        ("a_sums", "what the taps come to, for each power"),
    ]);
    m.output("product", &parity(sums));
    m.finish()
}
