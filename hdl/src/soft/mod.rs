//! Decoders of soft values, each with exactly the answers of one method of [`QuantizedDecoder`]:
//!
//! ```text
//! ports → feeder → the method's engine → ports
//! ```
//!
//! A new method is a file with a [`BuildEngine`], and a row in the table of architectures.

pub(crate) mod chase;
mod confidence;
pub(crate) mod correlator;
mod engine;
mod feeder;
pub(crate) mod ordered;
mod overlap;
#[cfg(test)]
mod tests;
mod weakest;
mod weigher;

pub(crate) use engine::CyclesFor;

use crate::stream::{
    DecoderTop, Hardware, PortSpec, Ports, Side, Stage, StageInputs, StageOutputs, Stream, Timing,
    Top, title,
};
use crate::{Error, Parallel, Shape, Width};
use confidence::{Budget, covers};
use engine::{ENDING_FLAGS, SoftEngine, count_width};
use qrfec_circuit::{Module, Wire, concat, mux};
use qrfec_codec::QuantizedDecoder;

/// Builds the engine of one soft method.
pub(crate) type BuildEngine = fn(&QuantizedDecoder, Parallel, &Shape) -> Result<SoftEngine, Error>;

/// Builds the top of a decoder that gives the answers of `model`. Returns it with its pace, if that
/// depends on the word.
pub(crate) fn decoder(
    model: &QuantizedDecoder,
    build_engine: BuildEngine,
    parallel: Parallel,
    shape: &Shape,
) -> Result<(DecoderTop, Option<CyclesFor>), Error> {
    let (code, bits) = (model.code(), model.bits());
    let refusal = match shape {
        Shape { latency: Some(_), .. } => Some(
            "--latency is for a decoder that takes a word on every clock, and a soft one takes a value; use --fixed-latency",
        ),
        Shape { channel_width: Some(Width::Byte), .. } => Some(
            "a soft decoder takes one value in each transfer; use --channel-width 1 for an encoder that gives one bit",
        ),
        _ => None,
    };
    refusal.map_or(Ok(()), |reason| Err(Error::Unsupported(reason.into())))?;
    let engine = build_engine(model, parallel, shape)?;
    let (summary, cycles_for) = (engine.summary.clone(), engine.cycles_for.clone());

    let spec = PortSpec {
        kind: "decoder",
        input: Side { noun: "soft value", word_bits: bits, width: None },
        output: Side::result(code, shape),
        count_bits: Some(count_width(code)),
        is_pipeline: false,
    };
    let ports = Ports::new(spec, shape)?;
    let decode = decoding_stage(model, engine);
    let top = Top::new(&ports, vec![ports.input_stage(), decode, ports.output_stage()]);
    let flagged =
        model.options().min_confidence.map_or("only a word that tlast cuts short".into(), |bits| {
            format!(
                "a word that tlast cuts short, or that has less than {bits} bits of confidence,"
            )
        });
    let more = format!(
        "\nA word is {} values in two's complement, the highest bit first; positive means 0, and zero is an erasure.\n\
         The count is that of the hard decisions changed, and {flagged} is flagged.",
        code.n()
    );
    let title = format!("Soft decoder for {}: {summary}", title(code));
    Ok((DecoderTop { top: top.introduced(&title, &more), summary }, cycles_for))
}

/// Returns the stage that takes a soft value in each transfer, and gives a word in each.
pub(crate) fn decoding_stage(model: &QuantizedDecoder, engine: SoftEngine) -> Stage<'static> {
    let SoftEngine { module: engine, timing: engine_timing, .. } = engine;
    let feeder = feeder::feeder(model.code().n(), model.bits(), Budget::for_flag(model));
    let build = |m: &mut Module, inputs: &StageInputs| {
        let StageInputs { reset, stream: values, sink_ready } = inputs;
        let (feeder, engine) = (m.instance("feeder", feeder), m.instance("engine", engine));
        let feeder_inputs = [
            ("rst", reset),
            ("in_value", &values.data),
            ("in_valid", &values.valid),
            ("in_last", &values.last),
            ("ready", &engine.output("ready")),
        ];
        m.connect(&feeder, &feeder_inputs);
        let fed = feeder::OUTPUTS.map(|port| (port, feeder.output(port)));
        let mut engine_inputs = vec![("rst", reset), ("taken", sink_ready)];
        engine_inputs.extend(fed.iter().map(|(port, wire)| (*port, wire)));
        m.connect(&engine, &engine_inputs);

        m.note("A word that is flagged has the best guess as its data.");
        let ended = engine.output("ended");
        let [last, mut is_flagged] = m.fields("word", &ended, [("ends_packet", 1), ("was_cut", 1)]);
        if engine.port_width("answer_cost").is_some() {
            let budget = m.wire("word_budget", &ended.bits(ENDING_FLAGS..ended.width));
            let is_sure = covers(m, "cost", &budget, &engine.output("answer_cost"));
            is_flagged = is_flagged | !m.wire("is_sure", &is_sure);
        }
        let counted = concat([Wire::flag(false), engine.output("count")]);
        let user = Some(m.wire("status", &mux(&is_flagged, &counted.like(1), &counted)));
        StageOutputs {
            ready: feeder.output("in_ready"),
            stream: Stream {
                data: engine.output("data"),
                user,
                last,
                valid: engine.output("done"),
            },
            is_idle: feeder.output("in_ready") & !feeder.output("valid") & engine.output("idle"),
        }
    };
    Stage {
        hardware: Some(Hardware::Inline(Box::new(build))),
        // The feeder's register adds a cycle.
        timing: Timing { latency: engine_timing.latency + 1, ..engine_timing },
        max_words: Stage::MAX_WORDS_IN_AN_ENGINE,
        recovery: None,
    }
}
