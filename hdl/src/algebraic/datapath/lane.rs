//! A lane of the datapath: one coefficient of each chunk of both polynomials, and two multipliers.

use super::sizes::Sizes;
use crate::algebraic::element_ram::element_ram;
use crate::algebraic::multiplier::{multiplier, prepared_multiplier, tap_sum_bits};
use qrfec_circuit::{Module, Wire, bits_for, mux, select};
use qrfec_codec::plan::Field;
use std::sync::Arc;

/// Builds a lane. From `read_chunk` to the coefficient that is `cancelled`, it takes two cycles
/// with RAMs, and one with registers.
pub(super) fn lane(field: &Field, sizes: &Sizes) -> Module {
    let about = "Holds one coefficient of each chunk of the dividend and of the divisor, which count from below \
                 their leading terms, and cancels the one with the other.";
    let mut m = Module::new(&sizes.kind("lane"), about);
    let [reads, has_dividend, has_divisor, is_one, writes_dividend, writes_divisor] =
        ["reads", "has_dividend", "has_divisor", "is_one", "writes_dividend", "writes_divisor"]
            .map(|name| m.input(name, 1));
    let [read_chunk, dividend_chunk, divisor_chunk] =
        ["read_chunk", "dividend_chunk", "divisor_chunk"]
            .map(|name| m.input(name, bits_for(sizes.chunks - 1)));
    let next_dividend = m.input("next_dividend", field.m);
    let store = Arc::new(store(field, sizes));
    let [dividend, divisor] =
        ["dividend", "divisor"].map(|name| m.instance(name, Arc::clone(&store)));

    m.note("Past its end, a polynomial reads as zero.");
    let term = dividend.output("data").when(&has_dividend);
    let term = mux(&m.input("takes_value", 1), &m.input("value", field.m), &term);
    let from_dividend = m.stage("from_dividend", &term, &Wire::flag(true));
    let term = mux(&has_divisor, &divisor.output("data"), &is_one.widened(field.m));
    let from_divisor = m.stage("from_divisor", &term, &Wire::flag(true));

    let multiplier = if sizes.holds_tap_sums() { prepared_multiplier } else { multiplier };
    let multiplier = Arc::new(multiplier(field));
    let mut product = |name: &str, factor: &str, term: &Wire| {
        let a = m.input(factor, field.m);
        let sums =
            sizes.holds_tap_sums().then(|| m.input(&format!("{factor}_sums"), tap_sum_bits(field)));
        let inputs =
            [("a", &a), ("b", term)].into_iter().chain(sums.iter().map(|sums| ("a_sums", sums)));
        m.place(name, Arc::clone(&multiplier), &Vec::from_iter(inputs)).output("product")
    };
    let scaled = product("scaler", "scale", &from_dividend);
    let subtracted = product("canceller", "dividend_lead", &from_divisor);
    for (store, writes, chunk, data) in [
        (&dividend, &writes_dividend, &dividend_chunk, &next_dividend),
        (&divisor, &writes_divisor, &divisor_chunk, &from_dividend),
    ] {
        let writing = [("write_enable", writes), ("write_address", chunk), ("write_data", data)];
        m.connect(store, &[&writing[..], &[("enable", &reads), ("address", &read_chunk)]].concat());
    }
    m.output("cancelled", &(scaled ^ subtracted));
    m.output("term", &from_dividend);
    let is_zero = Wire::flag(sizes.drops_zeros()) & !dividend.output("data").any();
    let is_zero = m.stage("read_zero", &is_zero, &Wire::flag(true));
    m.output("is_zero", &is_zero);
    m.describe(&[
        ("has_dividend", "the dividend reaches this far"),
        ("has_divisor", "the same, and the divisor has been written"),
        ("takes_value", "scale the value, in place of the dividend's term"),
        ("scale", "the divisor's leading coefficient, or the factor of the tail"),
        ("is_one", "what the divisor reads as otherwise"),
        ("term", "of the dividend, before it is cancelled"),
        ("is_zero", "that term, where chunks of zeros are dropped"),
        ("writes_divisor", "the dividend's coefficient becomes the divisor's"),
    ]);
    m.finish()
}

/// Builds the store for a lane's share of one polynomial: a RAM, or registers with the same ports.
fn store(field: &Field, sizes: &Sizes) -> Module {
    let chunk_bits = bits_for(sizes.chunks - 1);
    if sizes.is_in_ram() {
        return element_ram(field, chunk_bits);
    }
    let about = "One coefficient of each chunk of a polynomial, the highest first.";
    let mut m = Module::new(&sizes.kind("registers"), about);
    let writes = m.input("write_enable", 1);
    let (written, data) = (m.input("write_address", chunk_bits), m.input("write_data", field.m));
    let address = m.input("address", chunk_bits);
    let mut word = |chunk: usize| {
        let word = m.stage(&format!("chunk_{chunk}"), &data, &(&writes & written.is(chunk)));
        (address.like(chunk), word)
    };
    let data = select(&address, (0..sizes.chunks).map(&mut word).collect());
    m.output("data", &data);
    m.finish()
}
