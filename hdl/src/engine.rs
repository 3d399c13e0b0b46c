//! What every hard decoder of a plain code offers, and the parts that they share.

use crate::recovery::Countdown;
use qrfec_circuit::{Module, StateMachine, Wire, bits_for};
use qrfec_codec::plan::Cyclic;

/// A decoder for a plain cyclic code.
pub(crate) enum Decoding<'a> {
    /// Logic with no register, which the retimer cuts into a pipeline.
    Logic {
        /// A one-line summary of how the decoder works, for the data sheet.
        summary: String,
        describe: Describe<'a>,
    },
    /// A state machine that takes one word at a time.
    Iterative(IterativeEngine),
}

/// Builds a decoder's logic on a word, and on its overall parity bit if it has one.
pub(crate) type Describe<'a> = Box<dyn FnOnce(&mut Module, &Wire, Option<&Wire>) -> Answer + 'a>;

/// What a decoder finds.
pub(crate) struct Answer {
    /// The error in the message. If the decoder `corrects_in_place`, this is the corrected message
    /// instead, which is unchanged on failure.
    pub message: Wire,
    pub corrects_in_place: bool,
    /// The number of errors in the whole word.
    pub count: Wire,
    pub failed: Wire,
    /// Whether the count and the failure take the overall parity bit into account already.
    pub is_extended: bool,
}

/// A decoder that takes one word at a time, with a [`Handshake`].
///
/// Its input is `word`. Its outputs are those of an [`Answer`]: `failed`, `count`, and its
/// [message port](Self::message_port).
pub(crate) struct IterativeEngine {
    pub module: Module,
    /// The proof that its counters alone bring it back to `IDLE` from any state, or `None` if it
    /// needs a watchdog.
    pub countdown: Option<Box<Countdown>>,
    /// The most cycles that a word takes.
    pub latency: usize,
    /// The mean latency for 0 to t errors. This is empty if the means are not known.
    pub mean_latencies: Vec<usize>,
    /// Whether every word takes the whole latency.
    pub is_steady: bool,
    pub corrects_in_place: bool,
    /// A one-line summary of how the engine works, for the data sheet.
    pub summary: String,
}

/// The control of an iterative engine. While `IDLE` it takes `word` on `start`. Its results hold
/// while `DONE`, until they are `taken`. A reset holds it in `RESET`, where it takes nothing.
pub(crate) struct Handshake {
    pub reset: Wire,
    pub word: Wire,
    pub state: StateMachine,
    pub idle: Wire,
    start: Wire,
    taken: Wire,
    first_step: &'static str,
}

impl Handshake {
    /// Declares the ports and the state machine. The `states` begin with `IDLE` and the state that
    /// follows it, and include `DONE`.
    pub fn new(m: &mut Module, code: &Cyclic, states: &'static [&'static str]) -> Self {
        let [reset, start, taken] = ["rst", "start", "taken"].map(|name| m.input(name, 1));
        let (word, state) =
            (m.input("word", code.n), StateMachine::new(m, &[&["RESET"], states].concat()));
        let idle = m.wire("is_idle", &state.is("IDLE"));
        m.output("idle", &idle);
        m.output("done", &state.is("DONE"));
        Self { reset, word, idle, state, start, taken, first_step: states[1] }
    }

    /// Drives the state machine. The `inner` transitions lead from the first step to `DONE`.
    pub fn transitions(&self, m: &mut Module, inner: &[(&str, &Wire, &str)]) {
        let outer = [
            ("RESET", &Wire::flag(true), "IDLE"),
            ("IDLE", &self.start, self.first_step),
            ("DONE", &self.taken, "IDLE"),
        ];
        self.state.transitions(m, &self.reset, &[&outer, inner].concat());
    }
}

impl IterativeEngine {
    /// Returns the name of the output that has the `message` of its [`Answer`].
    pub fn message_port(&self) -> &'static str {
        if self.corrects_in_place { "message" } else { "message_error" }
    }

    /// Finishes an engine's module, with a comment on each of the ports that engines have.
    pub fn finish(mut module: Module) -> Module {
        module.describe(&[
            ("start", "take the word, if idle"),
            ("taken", "release the results, if done"),
            ("word", "bit i is the coefficient of x^i"),
            ("done", "the results are valid, and hold"),
            ("message", "corrected, or as received on failure"),
            ("message_error", "the message bits that are wrong"),
            ("count", "the errors in the whole word"),
            ("failed", "no codeword is near enough"),
        ]);
        module.finish()
    }
}

/// Returns whether `latency` cycles have passed since the engine was last idle.
pub(crate) fn deadline(m: &mut Module, idle: &Wire, latency: usize) -> Wire {
    m.note("Every result waits until the slowest word's would be there.");
    let elapsed = m.counter("elapsed", latency - 2, idle, &Wire::flag(true));
    let (is_due, is_nearly_due) =
        (m.register("is_due", 1), m.is(&elapsed, "NEARLY_DUE", latency - 2));
    m.update(&is_due, &[(idle, &Wire::flag(false)), (&is_nearly_due, &Wire::flag(true))]);
    is_due
}

/// Returns the width of an engine's `count`.
pub(crate) fn count_width(code: &Cyclic) -> usize {
    bits_for(code.t)
}

/// Returns the remainder mod g of a whole word, as a network of XORs.
pub(crate) fn remainder_of(code: &Cyclic, word: &Wire) -> Wire {
    word.linear_map(code.r, |bit| code.remainder(1 << bit))
}

/// Returns the remainder mod g of a whole word for a pipeline. The sums that its bits share are
/// built once.
pub(crate) fn shared_remainder_of(m: &mut Module, code: &Cyclic, word: &Wire) -> Wire {
    m.note("The remainder of the word mod g. Its bits share these sums.");
    let remainder = m.shared_map("remainder_sums", word, code.r, |bit| code.remainder(1 << bit));
    m.wire("remainder", &remainder)
}

/// Returns what a word's remainder becomes when each position i of the word moves to a·i + b.
pub(crate) fn permuted_remainder(code: &Cyclic, remainder: &Wire, a: usize, b: usize) -> Wire {
    remainder.linear_map(code.r, |bit| code.remainder(code.permute(1 << bit, a, b)))
}
