//! The plain ports of a top: exact widths, and no back-pressure from the sink.

use super::side::Side;
use crate::{Port, Role};

/// Returns the ports in the order of their declaration. Only a decoder has `count_bits`.
pub(super) fn ports(
    [input, output]: [Side; 2],
    count_bits: Option<usize>,
    has_registers: bool,
    can_be_busy: bool,
) -> Vec<Port> {
    let [taken, given] = [input, output].map(|side| format!("the {}", side.noun));
    let rows = [
        (true, Role::InData, input.word_bits, &taken[..]),
        (has_registers, Role::InValid, 1, "take in_data in this cycle"),
        (can_be_busy, Role::InReady, 1, "in_data is taken only while this is high"),
        (true, Role::OutData, output.word_bits, &given),
        (
            count_bits.is_some(),
            Role::OutCount,
            count_bits.unwrap_or(0),
            "the errors that were corrected",
        ),
        (count_bits.is_some(), Role::OutUncorrectable, 1, "no codeword is near enough"),
        (has_registers, Role::OutValid, 1, "high for one cycle for each result"),
    ];
    let port = |(_, role, width, about): (bool, Role, usize, &str)| {
        Port::new(role, role.name(), width, about)
    };
    rows.into_iter().filter(|(is_present, ..)| *is_present).map(port).collect()
}
