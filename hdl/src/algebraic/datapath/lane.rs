//! A lane of the datapath: one coefficient of each chunk of both polynomials, and two multipliers.

use super::sizes::Sizes;
use crate::algebraic::element_ram::element_ram;
use crate::algebraic::multiplier::multiplier;
use qrfec_circuit::{Module, Wire, bits_for, mux, select};
use qrfec_codec::plan::Field;
use std::sync::Arc;

/// Builds a lane. From `read_chunk` to the coefficient that is `cancelled`, it takes two cycles
/// with RAMs, and none with registers.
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
    let [dividend_lead, divisor_lead, next_dividend] =
        ["dividend_lead", "divisor_lead", "next_dividend"].map(|name| m.input(name, field.m));
    let store = Arc::new(store(field, sizes));
    let [dividend, divisor] =
        ["dividend", "divisor"].map(|name| m.instance(name, Arc::clone(&store)));

    m.note("Past its end, a polynomial reads as zero.");
    let mut operand = |name: &str, value: Wire| match sizes.is_in_ram() {
        true => m.stage(name, &value, &Wire::flag(true)),
        false => m.wire(name, &value),
    };
    let from_dividend = operand("from_dividend", dividend.output("data").when(&has_dividend));
    let from_divisor = operand(
        "from_divisor",
        mux(&has_divisor, &divisor.output("data"), &is_one.widened(field.m)),
    );

    let multiplier = Arc::new(multiplier(field));
    let [scaled, subtracted] =
        [("scale", &divisor_lead, &from_dividend), ("cancel", &dividend_lead, &from_divisor)].map(
            |(name, a, b)| {
                m.place(name, Arc::clone(&multiplier), &[("a", a), ("b", b)]).output("product")
            },
        );
    for (store, writes, chunk, data) in [
        (&dividend, &writes_dividend, &dividend_chunk, &next_dividend),
        (&divisor, &writes_divisor, &divisor_chunk, &from_dividend),
    ] {
        let writing = [("write_enable", writes), ("write_address", chunk), ("write_data", data)];
        m.connect(store, &[&writing[..], &[("enable", &reads), ("address", &read_chunk)]].concat());
    }
    m.output("cancelled", &(scaled ^ subtracted));
    m.output("next_divisor", &from_dividend);
    m.describe(&[
        ("has_dividend", "the dividend reaches this far"),
        ("has_divisor", "the same, and the divisor has been written"),
        ("is_one", "what the divisor reads as otherwise"),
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
