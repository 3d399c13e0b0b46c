//! The decoder for the long codes: a table picks the covering polynomial that traps the errors.

use super::syntax::{elements, literal, unsigned, word_table};
use minijinja::{Value, context};
use qrfec_codec::bits::{from_positions, positions};
use qrfec_codec::plan::{Cover, Wiring};
use qrfec_codec::{Code, Message, Word};

pub(super) fn summary(code: &Code) -> String {
    let cover = Cover::stored(code.cyclic());
    let (polynomials, tests) = (cover.polynomials.len(), cover.passes * code.plain_length());
    format!("trapping with {polynomials} covering polynomials, in up to {tests} tests")
}

pub(super) fn values(code: &Code) -> Value {
    let (plain, wiring) = (code.cyclic(), Wiring::of(code));
    let sources = &wiring.sources;
    let (cover, r) = (Cover::stored(plain), plain.r);
    let table =
        |values: &mut dyn Iterator<Item = Word>, bits| elements(&Vec::from_iter(values), bits, 4);
    let remainder = |word: Word| Word::from(plain.remainder(word));
    let position_of = |bit: usize| sources.iter().position(|&source| source == Some(bit));
    let bit_at = Vec::from_iter(sources.iter().map(|source| source.map_or(0, |bit| 1 << bit)));
    let overall_parity = from_positions(wiring.overall_parity_bit());
    let powers = plain.powers(cover.multiplier);
    let stride = |pass: usize| powers[(powers.len() - pass) % powers.len()] as Word;
    let terms = |&polynomial: &Message| {
        positions(polynomial.into()).fold(0, |terms, bit| terms << 8 | (r + bit) as Word)
    };
    let remainders = (0..code.n()).map(|bit| position_of(bit).map_or(0, |i| remainder(1 << i)));
    let multiplied = (0..r).map(|bit| remainder(plain.permute(1 << bit, cover.multiplier, 0)));
    context! {
        bits_type => unsigned(code.n().max(32)),
        remainder_type => unsigned((r + 1).max(32)),
        length => plain.n,
        parity_bits => r,
        passes => cover.passes,
        multiplier => cover.multiplier,
        polynomial => literal(plain.generator.into(), r + 1),
        remainders => word_table(code, &Vec::from_iter(remainders), r),
        bit_at => elements(&bit_at, code.n(), 4),
        overall_parity => (overall_parity != 0).then(|| literal(overall_parity, code.n())),
        multiplied => word_table(code, &Vec::from_iter(multiplied), r),
        strides => table(&mut (0..cover.passes).map(stride), 8),
        addresses => cover.polynomials.len(),
        cover_terms => table(&mut cover.polynomials.iter().map(terms), 16),
        cover_remainders => table(&mut cover.polynomials.iter().map(|&terms| plain.parity(terms).into()), r),
        address_bits => cover.address_bits,
    }
}
