//! The top modules: AXI4-Stream ports, layout, extension and shortening, around any [`Engine`].

mod decoder;
mod encoder;
mod layout;
mod ports;

pub(crate) use decoder::decoder;
pub(crate) use encoder::encoder;

use crate::circuit::{Machine, Module, Wire, bits_for};
use qrfec_codec::plan::Cyclic;

/// A decoder for a plain cyclic code.
///
/// Its input is `word`. Its outputs are `failed`, `count` (the errors in the whole word), and
/// `message_error`; unless it corrects in place, when it has `message`, unchanged on failure.
pub(crate) struct Engine {
    pub module: Module,
    pub timing: Timing,
    pub corrects_in_place: bool,
    /// How it works, in a phrase.
    pub summary: String,
}

#[derive(Clone, Copy)]
pub(crate) enum Timing {
    /// This many stages, which all move when the input `advance` is set.
    Pipelined(usize),
    /// One word at a time, with a [`Handshake`], in at most this many cycles.
    Iterative(usize),
}

impl Timing {
    pub fn latency(self) -> usize {
        let (Self::Pipelined(cycles) | Self::Iterative(cycles)) = self;
        cycles
    }
}

/// The control of an iterative engine. While `IDLE` it takes `word` on `start`. Its results hold
/// while `DONE`, until they are `taken`.
pub(crate) struct Handshake {
    pub reset: Wire,
    pub word: Wire,
    pub state: Machine,
    pub idle: Wire,
    start: Wire,
    taken: Wire,
    first_step: &'static str,
}

impl Handshake {
    /// `states` begin with `IDLE` and the state that follows it, and include `DONE`.
    pub fn new(m: &mut Module, code: &Cyclic, states: &'static [&'static str]) -> Self {
        let [reset, start, taken] = ["rst", "start", "taken"].map(|name| m.input(name, 1));
        let (word, state) = (m.input("word", code.n), Machine::new(m, states));
        m.output("idle", &state.is("IDLE"));
        m.output("done", &state.is("DONE"));
        Self { reset, word, idle: state.is("IDLE"), state, start, taken, first_step: states[1] }
    }

    /// The transitions between the first step and `DONE`.
    pub fn transitions(&self, m: &mut Module, inner: &[(&str, &Wire, &str)]) {
        let outer = [("IDLE", &self.start, self.first_step), ("DONE", &self.taken, "IDLE")];
        self.state.transitions(m, &self.reset, &[&outer, inner].concat());
    }
}

/// The width of an engine's `count`.
pub(crate) fn count_width(code: &Cyclic) -> usize {
    bits_for(code.t)
}

/// The remainder mod g of a whole word, as a network of XORs.
pub(crate) fn remainder_of(code: &Cyclic, word: &Wire) -> Wire {
    word.linear_map(code.r, |bit| code.remainder(1 << bit))
}

/// The remainder after position i of its word has moved to a·i + b.
pub(crate) fn permuted_remainder(code: &Cyclic, remainder: &Wire, a: usize, b: usize) -> Wire {
    remainder.linear_map(code.r, |bit| code.remainder(code.permute(1 << bit, a, b)))
}
