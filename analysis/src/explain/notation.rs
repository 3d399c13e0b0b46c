//! How an explanation writes its values. The text signals of a trace are written the same way.

use qrfec_codec::plan::{Element, Logarithms};

/// Writes a set, as in `{1,7}`.
pub fn set(members: impl IntoIterator<Item = usize>) -> String {
    format!(
        "{{{}}}",
        Vec::from_iter(members.into_iter().map(|member| member.to_string())).join(",")
    )
}

/// Writes an element of the field as `0`, `1`, or a power of α, which is spelled as `alpha`.
pub fn power_of_alpha(logarithms: &Logarithms, value: Element, alpha: &str) -> String {
    match logarithms.of(value) {
        Some(log) if value > 1 => format!("{alpha}^{log}"),
        _ => value.to_string(),
    }
}

/// Writes the degree of a remainder, or `zero` if the remainder is the zero polynomial.
pub fn degree_or_zero(remainder: Option<usize>) -> String {
    remainder.map_or("zero".into(), |degree| degree.to_string())
}

/// Returns (n + k)/2, rounded up. Gao's algorithm ends when P has a lower degree than that.
pub fn gao_bound(n: usize) -> usize {
    (n + n.div_ceil(2)).div_ceil(2)
}
