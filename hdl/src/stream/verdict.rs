//! Turns what a decoder finds for the plain code into the result for the code's variant.

use super::layout::{self, Layout};
use crate::engine::Answer;
use qrfec_circuit::{Module, Wire, all, concat, mux};
use qrfec_codec::{Code, Emit};

/// What the verdict may need to know of the received word. `Module::finish` drops what it does not.
pub(super) struct Received {
    word: Wire,
    message: Wire,
    is_odd: Wire,
    disagreement: Option<Wire>,
    is_cut: Option<Wire>,
}

impl Received {
    /// Works the values out. `keep` gives each its name, and a register if it must wait for the
    /// engine.
    pub fn new(
        layout: &Layout,
        word: &Wire,
        is_cut: Option<Wire>,
        mut keep: impl FnMut(&str, &Wire) -> Wire,
    ) -> Self {
        Self {
            word: keep("received_word", word),
            message: keep("received", &layout.received_message()),
            is_odd: keep("received_is_odd", &layout.word.parity()),
            disagreement: layout.disagreement().map(|bits| keep("disagreement", &bits)),
            is_cut: is_cut.map(|is_cut| keep("was_cut", &is_cut)),
        }
    }

    /// Returns the values of `m_axis_tdata` and `m_axis_tuser`.
    pub fn verdict(
        self,
        m: &mut Module,
        code: &Code,
        layout: &Layout,
        answer: Answer,
        emit: Emit,
    ) -> [Wire; 2] {
        let (mut count, mut objections) = (answer.count, Vec::new());
        if code.is_extended() && !answer.is_extended {
            m.note("Codewords are even. If the count's parity is not the word's, the overall parity bit is wrong too.");
            let is_wrong = &self.is_odd ^ count.bit(0);
            objections.push(is_wrong & m.is(&count, "MAX_ERRORS", code.t()));
            let carry = count.bit(0) & !&self.is_odd;
            let pairs = (count.width > 1).then(|| count.bits(1..count.width).plus_bit(&carry));
            count = m.wire("total", &concat([self.is_odd].into_iter().chain(pairs)));
        }
        // Unsent bits go in as zeros, so there the corrected message is also the error.
        if let Some(unsent_errors) = layout.unsent(&answer.message) {
            m.note("A bit that was never sent cannot be wrong.");
            objections.push(m.wire("touches_unsent", &unsent_errors.any()));
        }
        objections.extend(self.is_cut);

        m.note("The verdict, and the correction.");
        let is_final = answer.corrects_in_place && objections.is_empty() && layout.is_aligned();
        let can_fail = answer.is_extended || !code.cyclic().is_perfect();
        let failures = can_fail.then_some(answer.failed).into_iter().chain(objections);
        let correctable = m.named("correctable", &all(failures.map(|failure| !failure)));
        let corrected = match answer.corrects_in_place {
            true => layout.message(&answer.message),
            false => &self.message ^ layout.message_error(m, &answer.message, self.disagreement),
        };
        let data = match emit {
            Emit::Message if is_final => corrected,
            Emit::Message => mux(&correctable, &corrected, &self.message),
            Emit::Codeword | Emit::Error => {
                let message = m.named("corrected_message", &corrected);
                let codeword = layout::codeword(m, code, &message);
                let codeword = m.wire("encoded", &codeword);
                match emit {
                    Emit::Error => (codeword ^ self.word).when(&correctable),
                    _ => mux(&correctable, &codeword, &self.word),
                }
            }
        };
        let counted = count.split().into_iter().map(|bit| &correctable & bit);
        let status = concat([!&correctable].into_iter().chain(counted));
        [m.named(&emit.to_string(), &data), m.wire("status", &status)]
    }
}
