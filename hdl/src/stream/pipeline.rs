//! The stream stage that puts a handshake around a pipeline.

use super::stage::{Hardware, Stage, StageInputs, StageOutputs, Stream, Timing};
use crate::recovery::Recovery;
use crate::{Error, Shape};
use qrfec_circuit::{Module, Wire, mux};

/// Returns what the shape's latency leaves for the pipeline once narrow ports have taken
/// `port_latency` cycles, or `None` if the shape asks for no latency.
pub(super) fn requested_latency(
    shape: &Shape,
    port_latency: usize,
) -> Result<Option<usize>, Error> {
    let Some(latency) = shape.latency else { return Ok(None) };
    if latency > Shape::MOST_LATENCY {
        return Err(Error::Unsupported(format!(
            "a latency of {latency} is too long; use at most {}",
            Shape::MOST_LATENCY
        )));
    }
    // Without a register in the pipeline, the output's tready would reach the input's through logic.
    if port_latency > 0 && latency <= port_latency {
        return Err(Error::Unsupported(format!(
            "each narrow port takes a cycle, and the pipeline at least one; use --latency {} or more",
            port_latency + 1
        )));
    }
    Ok(Some(latency - port_latency))
}

/// Returns a stage that takes a word on every clock, and answers `latency` cycles later.
///
/// `datapath` gets the input stream and the signal on which its registers must move. It returns the
/// output's data and status, each behind `latency` registers.
pub(super) fn stage<'a>(
    latency: usize,
    can_stall: bool,
    datapath: impl FnOnce(&mut Module, &Stream, &Wire) -> (Wire, Option<Wire>) + 'a,
) -> Stage<'a> {
    let build = move |m: &mut Module, inputs: &StageInputs| {
        let StageInputs { reset, stream: input, sink_ready } = inputs;
        let mut advance = Wire::flag(true);
        if can_stall && latency > 0 {
            advance = m.register("advance", 1);
            m.describe(&[("advance", "all stages move")]);
        }
        let (data, user) = datapath(m, input, &advance);
        if latency == 0 {
            let stream =
                Stream { data, user, last: input.last.clone(), valid: !reset & &input.valid };
            return StageOutputs { ready: !reset & sink_ready, stream, is_idle: Wire::flag(true) };
        }
        m.note(if can_stall {
            "Which stages hold a word, and which of those end a packet."
        } else {
            "Which stages hold a word."
        });
        let occupied = m.register("occupied", latency);
        m.describe(&[("occupied", "bit i: stage i + 1 holds a word")]);
        m.update(
            &occupied,
            &[(reset, &occupied.like(0)), (&advance, &occupied.shifted_in(&input.valid))],
        );
        let last = m.delay("last", &input.last, latency, &advance);
        let mut stream = Stream { data, user, last, valid: occupied.bit(latency - 1) };
        if can_stall {
            stream = skid_buffer(m, inputs, &advance, stream);
        }
        StageOutputs { is_idle: &advance & !occupied.any(), ready: advance, stream }
    };
    Stage {
        hardware: Some(Hardware::Inline(Box::new(build))),
        timing: Timing { latency, cycles_per_word: 1, is_steady: true },
        max_words: latency,
        recovery: Some(Recovery::Pipeline(latency)),
    }
}

/// Drives the register `advance`, and catches the pipeline's `output` when the sink stalls. So no
/// path leads from an input of the top to an output.
fn skid_buffer(m: &mut Module, inputs: &StageInputs, advance: &Wire, output: Stream) -> Stream {
    let (StageInputs { reset, sink_ready, .. }, never) = (inputs, Wire::flag(false));
    m.note("When the sink stalls, the word on offer moves to the skid registers and the pipeline stops. A reset stops it too, so that it takes no word.");
    let skid_valid = m.register("skid_valid", 1);
    let valid = m.wire("offering", &mux(advance, &output.valid, &skid_valid));
    m.update_always(advance, &mux(reset, &never, &(sink_ready | !&valid)));
    m.update_always(&skid_valid, &mux(reset, &never, &valid));
    let mut live_or_caught = |name: &str, live: Wire| {
        let caught = m.stage(&format!("skid_{name}"), &live, advance);
        mux(advance, &live, &caught)
    };
    let data = live_or_caught("data", output.data);
    let user = output.user.map(|user| live_or_caught("user", user));
    let last = live_or_caught("last", output.last);
    Stream {
        data: m.wire("offered_data", &data),
        user: user.map(|user| m.wire("offered_user", &user)),
        last: m.wire("offered_last", &last),
        valid,
    }
}
