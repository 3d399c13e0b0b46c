//! What the bit-serial cores of `trap` and `kasami` share: the word is corrected where it sits.
//!
//! It sits in one register with two wirings, rotate and multiply. It is shifted through an LFSR for
//! its remainder (DIVIDE). The LFSR then runs on, which gives the remainder of each rotation in turn
//! (SEARCH). The word rotates a few cycles behind (LAG), so that it stands at the right window when
//! a test hits. Then its parity bits are re-encoded (ENCODE, CORRECT), and both permutations run on
//! until they are back at the identity (ALIGN, RESTORE).

use crate::engine::Handshake;
use qrfec_circuit::{Module, Wire, bits_for, concat, mux};
use qrfec_codec::plan::Cyclic;

pub(crate) struct InPlace<'a> {
    code: &'a Cyclic,
    pub control: Handshake,
    word: Wire,
    pub remainder: Wire,
    pub timer: Wire,
    pub searching: Wire,
}

/// How the word moves.
pub(crate) struct Motion {
    /// Whether a parity bit is being corrected.
    pub is_wrong: Wire,
    /// The number of places by which the word is rotated.
    pub offset: Wire,
    /// Whether one more rotation completes a turn.
    pub wraps: Wire,
    /// The number of times that the positions were multiplied.
    pub pass: Wire,
}

impl<'a> InPlace<'a> {
    pub fn new(m: &mut Module, code: &'a Cyclic, states: &'static [&'static str]) -> Self {
        let control = Handshake::new(m, code, states);
        let (word, remainder) = (m.register("permuted", code.n), m.register("remainder", code.r));
        let timer = m.register("timer", bits_for(code.n));
        let searching = m.wire("searching", &control.state.is("SEARCH"));
        Self { code, control, word, remainder, timer, searching }
    }

    /// Returns the LFSR's next value. `flip` inverts the bit that it takes in.
    pub fn shifted(&self, m: &mut Module, flip: &Wire) -> Wire {
        let Self { code, control: Handshake { state, .. }, word, remainder, .. } = self;
        let (n, r) = (code.n, code.r);
        m.note("The LFSR divides by g, and in CORRECT shifts out the parity bits.");
        let fed = (state.is("DIVIDE") & word.bit(r - 1)) | (state.is("ENCODE") & word.bit(n - 1));
        let feedback = !state.is("CORRECT") & (remainder.bit(r - 1) ^ (fed ^ flip));
        let feedback = m.wire("feedback", &feedback);
        let low_terms = m.constant("GENERATOR", r, (code.generator ^ 1 << r) as usize);
        m.describe(&[("GENERATOR", "g(x), without its highest term")]);
        let reduction = m.wire("reduction", &low_terms.when(&feedback));
        m.wire("times_x", &remainder.shifted_in(&Wire::flag(false))) ^ reduction
    }

    /// Moves the word, unless the state is one of `waiting`. Each of `toggles` is a position, and a
    /// flag that inverts the bit which rotates into it. A core of one pass has no multiplier.
    pub fn move_word(
        &self,
        m: &mut Module,
        multiplier: Option<usize>,
        waiting: &[&str],
        toggles: &[(usize, &Wire)],
    ) -> Motion {
        let Self { code, control: Handshake { state, idle, .. }, word, remainder, .. } = self;
        let (n, r) = (code.n, code.r);
        m.note("The word. Bits are corrected as they rotate past.");
        let is_wrong =
            m.wire("is_wrong", &(state.is("CORRECT") & (word.bit(n - 1) ^ remainder.bit(r - 1))));
        let mut rotated: Vec<Wire> = (0..n).map(|i| word.bit((i + n - 1) % n)).collect();
        for &(position, toggle) in [(0, &is_wrong)].iter().chain(toggles) {
            rotated[position] = &rotated[position] ^ toggle;
        }
        let rotates =
            m.wire("rotates", &state.is_any(&["DIVIDE", "SEARCH", "ENCODE", "CORRECT", "ALIGN"]));
        let multiplies =
            multiplier.map(|a| (a, m.wire("multiplies", &state.is_any(&["MULTIPLY", "RESTORE"]))));
        let moved = match &multiplies {
            Some((a, multiplies)) => mux(
                multiplies,
                &m.wire("multiplied", &word.permuted(|i| i * a % n)),
                &concat(rotated),
            ),
            None => concat(rotated),
        };
        m.update(word, &[(&!state.is_any(waiting), &mux(idle, &self.control.word, &moved))]);

        m.note("How far the word is from the identity, and how far each state has come.");
        let offset = m.register("offset", bits_for(n - 1));
        let is_last_offset = m.is(&offset, "LAST_OFFSET", n - 1);
        let wraps = m.wire("wraps", &is_last_offset);
        m.update(
            &offset,
            &[(&(idle | (&rotates & &wraps)), &offset.like(0)), (&rotates, &offset.plus(1))],
        );
        let pass = match multiplies {
            Some((a, multiplies)) => m.counter("pass", code.powers(a).len() - 1, idle, &multiplies),
            None => Wire::flag(false),
        };
        Motion { is_wrong, offset, wraps, pass }
    }

    /// Gives the module its outputs. The word has failed unless there was a `hit`.
    pub fn output(&self, m: &mut Module, hit: &Wire, count: &Wire) {
        let failed = m.register("failed", 1);
        m.update(&failed, &[(&self.control.idle, &Wire::flag(true)), (hit, &Wire::flag(false))]);
        m.output("message", &self.word.bits(self.code.r..self.code.n));
        m.output("count", count);
        m.output("failed", &failed);
    }
}
