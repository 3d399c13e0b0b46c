//! The decoder that corrects no error. Under `--max-errors 0`, every architecture comes down to
//! this test of the remainder.

use crate::engine::{Answer, Decoding, shared_remainder_of};
use qrfec_circuit::{Module, Wire};
use qrfec_codec::plan::Cyclic;

pub(crate) fn decoding(code: &Cyclic) -> Decoding<'_> {
    let describe = |m: &mut Module, word: &Wire, parity_bit: Option<&Wire>| {
        let mut checks = shared_remainder_of(m, code, word).split();
        checks.extend(parity_bit.map(|bit| m.wire("is_odd", &(word.parity() ^ bit))));
        Answer {
            message: m.wire("as_received", &word.bits(code.r..code.n)),
            corrects_in_place: true,
            count: Wire::flag(false),
            failed: m.any_in_steps("has_errors", vec![checks]),
            is_extended: parity_bit.is_some(),
        }
    };
    let summary = "a test of the remainder, which corrects nothing".into();
    Decoding::Logic { summary, describe: Box::new(describe) }
}
