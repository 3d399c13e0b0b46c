//! One ROM, with an entry for every remainder.

use crate::circuit::{Module, Wire};
use crate::engine::{Answer, Decoding, count_width, shared_remainder_of};
use qrfec_codec::bits::Patterns;
use qrfec_codec::plan::Cyclic;

pub(crate) fn decoding(code: &Cyclic) -> Decoding<'_> {
    let summary = format!("a ROM of {} entries that the remainder addresses", 1 << code.r);
    Decoding::Logic { summary, describe: Box::new(|m, word, _| answer(m, code, word)) }
}

fn answer(m: &mut Module, code: &Cyclic, word: &Wire) -> Answer {
    let (k, flag) = (code.k, code.k + count_width(code));
    let mut entries = vec![1 << flag; 1 << code.r];
    for error in Patterns::new(code.n, code.t) {
        entries[code.remainder(error) as usize] =
            u64::from(error.count_ones()) << k | code.message_part(error);
    }
    let can_fail = !code.is_perfect();
    let about = format!(
        "The error of each remainder. From the top: {}its count ({} bits), its part in the message ({k}).",
        if can_fail { "a flag if there is none, " } else { "" },
        flag - k
    );
    let rom = Module::rom("coset_rom", &about, flag + usize::from(can_fail), entries);
    let remainder = shared_remainder_of(m, code, word);
    let entry = m
        .place("cosets", rom, &[("enable", &Wire::flag(true)), ("address", &remainder)])
        .output("data");
    Answer {
        message: m.wire("message_error", &entry.bits(0..k)),
        corrects_in_place: false,
        count: m.wire("count", &entry.bits(k..flag)),
        failed: if can_fail { m.wire("failed", &entry.bit(flag)) } else { Wire::flag(false) },
        is_extended: false,
    }
}
