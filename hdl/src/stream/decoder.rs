//! The decoder's top: an engine for the plain code, inside the layout, and the verdict for the
//! variant.

use super::layout::{self, Layout};
use super::ports::{Beat, Ports, status};
use crate::circuit::{Instance, Module, Wire, all, mux};
use crate::engine::{Engine, Timing};
use qrfec_codec::Code;
use qrfec_codec::bits::Patterns;

/// Stages behind a pipelined engine: the verdict, then the correction.
const EXTRA_STAGES: usize = 2;

pub(crate) fn decoder(code: &Code, engine: Engine) -> (Module, Timing) {
    let (timing, pace) = match engine.timing {
        Timing::Pipelined(stages) => (
            Timing::Pipelined(stages + EXTRA_STAGES),
            "It takes a word on every clock; the latency is",
        ),
        Timing::Iterative(_) => {
            (engine.timing, "It takes one word at a time; the latency is at most")
        }
    };
    let about = format!(
        "Decoder for {}: {}.\n\
         {pace} {} cycles.\n\
         m_axis_tuser[0] flags an uncorrectable word, and m_axis_tuser[7:1] counts the errors.",
        layout::title(code),
        engine.summary,
        timing.latency()
    );
    let mut m = Module::new("decoder", &about);
    let ports = Ports::new(&mut m, code.n());
    let layout = Layout::new(&mut m, code, &ports.data);
    let word = m.wire("plain_word", &layout.plain_word());
    let (received, is_odd) = (layout.received_message(), layout.word.parity());
    let instance = m.instance("engine", engine.module);

    match engine.timing {
        Timing::Pipelined(stages) => {
            let advance = m.register("advance", 1);
            m.connect(&instance, &[("advance", &advance), ("word", &word)]);
            m.note("What travels beside the engine.");
            let received = m.delay("received", &received, stages + 1, &advance);
            let is_odd = m.delay("is_odd", &is_odd, stages, &advance);
            let disagreement =
                layout.disagreement().map(|bits| m.delay("disagreement", &bits, stages, &advance));
            let last = m.delay("last", &ports.last, stages + EXTRA_STAGES, &advance);

            let error = instance.output("message_error");
            let (correctable, errors) =
                verdict(&mut m, code, &instance, &layout.unsent(&error), &is_odd);
            m.note("The verdict, and then the correction.");
            let correctable = m.stage("correctable", &correctable, &advance);
            let errors = m.stage("errors", &errors, &advance);
            let error =
                m.stage("message_error", &layout.message_error(&error, disagreement), &advance);
            let data =
                m.stage("message", &mux(&correctable, &(&received ^ error), &received), &advance);
            let user = Some(m.stage("status", &status(&correctable, &errors), &advance));
            ports.drive_pipeline(&mut m, &advance, timing.latency(), &Beat { data, user, last });
        }
        Timing::Iterative(_) => {
            let control = [
                ("rst", &ports.reset),
                ("start", &ports.valid),
                ("taken", &ports.sink_ready),
                ("word", &word),
            ];
            m.connect(&instance, &control);
            let idle = instance.output("idle");
            m.note("What waits beside the engine.");
            let received = m.stage("received", &received, &idle);
            let is_odd = m.stage("is_odd", &is_odd, &idle);
            let disagreement =
                layout.disagreement().map(|bits| m.stage("disagreement", &bits, &idle));
            let last = m.stage("last", &ports.last, &idle);

            // Unsent bits go in as zeros, so there the corrected message is also the error.
            let answer =
                instance.output(if engine.corrects_in_place { "message" } else { "message_error" });
            let (correctable, errors) =
                verdict(&mut m, code, &instance, &layout.unsent(&answer), &is_odd);
            let correctable = m.wire("correctable", &correctable);
            let is_plain = !code.is_extended() && code.shortening() == 0;
            let message = match engine.corrects_in_place {
                false => mux(
                    &correctable,
                    &(&received ^ layout.message_error(&answer, disagreement)),
                    &received,
                ),
                true if is_plain && layout.is_aligned() => layout.message(&answer),
                true => mux(&correctable, &layout.message(&answer), &received),
            };
            let beat = Beat {
                data: m.wire("message", &message),
                user: Some(status(&correctable, &errors)),
                last,
            };
            Ports::drive(&mut m, &idle, &instance.output("done"), &beat);
        }
    }
    let [message, word] = [("message", code.k()), ("word", code.n())]
        .map(|(what, bits)| format!("the {what}, in bits {} to 0", bits - 1));
    m.describe(&[("s_axis_tdata", &word), ("m_axis_tdata", &message)]);
    (m.finish(), timing)
}

/// Whether the word is correctable in this variant of the code, and if so its number of errors.
fn verdict(
    m: &mut Module,
    code: &Code,
    engine: &Instance,
    unsent_errors: &Option<Wire>,
    is_odd: &Wire,
) -> (Wire, Wire) {
    let mut count = engine.output("count");
    // In the Hamming and Golay codes, every word is within t bits of a codeword.
    let is_perfect = Patterns::total(code.plain_length(), code.t()) == 1 << code.cyclic().r;
    let mut conditions = if is_perfect { Vec::new() } else { vec![!engine.output("failed")] };
    if code.is_extended() {
        m.note("Codewords are even. If the count's parity is not the word's, the overall parity bit is wrong too.");
        let parity_bit_wrong = m.wire("parity_bit_wrong", &(is_odd ^ count.bit(0)));
        conditions.push(!(&parity_bit_wrong & m.is(&count, "MOST_ERRORS", code.t())));
        count = m.wire("total", &(&count + parity_bit_wrong.widened(count.width)));
    }
    if let Some(unsent_errors) = unsent_errors {
        m.note("A bit that was never sent cannot be wrong.");
        conditions.push(!m.wire("touches_unsent", &unsent_errors.any()));
    }
    (all(conditions), count)
}
