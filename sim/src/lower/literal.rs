//! Verilog numbers. rust-hdl gives a literal's value only as its text.

use crate::gates::{Bits, Net};

pub(super) fn bits(value: u64, width: usize) -> Bits {
    (0..width).map(|bit| Net::ZERO.inverted_if(bit < 64 && value >> bit & 1 == 1)).collect()
}

/// Returns the value of constant bits, if it fits.
pub(super) fn value(bits: &[Net]) -> Option<u64> {
    bits.iter()
        .rev()
        .try_fold(0u64, |value, net| Some(value.checked_mul(2)? | u64::from(net.constant()?)))
}

/// Reads `12`, `true`, `5'd12`, `4'b1100` or `200'hc`.
pub(super) fn parse(text: &str) -> Option<Bits> {
    if let Ok(truth) = text.parse::<bool>() {
        return Some(bits(truth.into(), 1));
    }
    let Some((width, number)) = text.split_once('\'') else {
        return unsized_number(text)
            .map(|value| bits(value, if value >> 32 == 0 { 32 } else { 64 }));
    };
    let width = width.parse().ok()?;
    let digit_bits = match number.get(..1)? {
        "d" => return Some(bits(number[1..].parse().ok()?, width)),
        "b" => 1,
        "h" => 4,
        _ => return None,
    };
    let mut all = Bits::new();
    for digit in number[1..].chars().rev() {
        all.extend(bits(digit.to_digit(1 << digit_bits)?.into(), digit_bits));
    }
    all.resize(width, Net::ZERO);
    Some(all)
}

/// Reads a Rust integer, as a `match` arm writes it.
fn unsized_number(text: &str) -> Option<u64> {
    let text = text.replace('_', "");
    match text.split_at_checked(2) {
        Some(("0x", digits)) => u64::from_str_radix(digits, 16).ok(),
        Some(("0b", digits)) => u64::from_str_radix(digits, 2).ok(),
        _ => text.parse().ok(),
    }
}
