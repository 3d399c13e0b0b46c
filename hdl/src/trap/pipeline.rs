//! A word on every clock: both halves of the extended word, each tested for all its flips.

use super::count::count_ones;
use super::window::Window;
use crate::circuit::{Module, concat};
use crate::engine::{Engine, Timing, count_width, remainder_of};
use qrfec_codec::bits::Patterns;
use qrfec_codec::plan::{Cyclic, Halves};

pub(super) fn engine(code: &Cyclic) -> Engine {
    let (k, r, halves) = (code.k, code.r, Halves::new(code));
    let about = format!(
        "Pipelined trapping. With an overall parity bit appended, either half of the word determines the \
         codeword. Either the errors in the message half number at most {}, or those in the parity half at most {}.",
        halves.message_errors, halves.parity_errors
    );
    let mut m = Module::new("trap_pipeline", &about);
    let (advance, word) = (m.input("advance", 1), m.input("word", code.n));

    m.note("The appended bit gives the number of errors the parity of t, so one bit of each half need not be weighed.");
    let remainder = m.stage("remainder", &remainder_of(code, &word), &advance);
    let appended = remainder.parity().inverted_if(code.t % 2 == 1);
    let extended = m.stage("extended_remainder", &concat([remainder, appended]), &advance);
    let in_parity = m.stage("in_parity", &extended, &advance);
    let in_message =
        m.stage("in_message", &extended.linear_map(k, |bit| halves.to_message[bit]), &advance);

    let (mut window_stages, mut tests) = (0, 0);
    let [message, parity] = [
        ("message_half", &halves.to_parity, halves.message_errors, &in_parity),
        ("parity_half", &halves.to_message, halves.parity_errors, &in_message),
    ]
    .map(|(kind, columns, errors, remainder)| {
        let flips: Vec<u64> = Patterns::new(k, errors).map(|flip| flip as u64).collect();
        let (window, stages) =
            Window { kind, columns, width: k, weighed: r, flips: &flips, t: code.t }.build();
        (window_stages, tests) = (stages, tests + flips.len());
        m.place(kind, window, &[("advance", &advance), ("remainder", remainder)])
    });

    m.note("If both halves trap the word, they agree.");
    let [message_error, parity_error] =
        [("in_message_half", &message, &parity, k), ("in_parity_half", &parity, &message, r)].map(
            |(name, own, other, bits)| {
                let seen_by_other =
                    other.output("outside").bits(0..bits).when(&other.output("trapped"));
                let seen_by_other = m.wire(&format!("{name}_from_other"), &seen_by_other);
                m.stage(name, &(own.output("flips").bits(0..bits) | seen_by_other), &advance)
            },
        );
    let (counter, count_stages) = count_ones(code.n, count_width(code));
    let counter = m.place(
        "counter",
        counter,
        &[("advance", &advance), ("bits", &concat([parity_error, message_error.clone()]))],
    );
    let failed = m.delay(
        "failed",
        &!(message.output("trapped") | parity.output("trapped")),
        1 + count_stages,
        &advance,
    );
    let message_error = m.delay("message_error", &message_error, count_stages, &advance);
    m.output("failed", &failed);
    m.output("count", &counter.output("count"));
    m.output("message_error", &message_error);
    Engine {
        module: Engine::finish(m),
        timing: Timing::Pipelined(3 + window_stages + 1 + count_stages),
        corrects_in_place: false,
        summary: format!("trapping in a pipeline of {tests} weight tests"),
    }
}
