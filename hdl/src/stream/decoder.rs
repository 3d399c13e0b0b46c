//! The top of a decoder for hard decisions, around a pipeline or an iterative engine.

use super::layout::{self, Layout};
use super::pipeline;
use super::ports::{PortSpec, Ports};
use super::side::Side;
use super::stage::{Hardware, Stage, StageInputs, StageOutputs, Stream, Timing};
use super::top::Top;
use super::verdict::Received;
use crate::engine::{Answer, Decoding, Describe, IterativeEngine, count_width, deadline};
use crate::recovery::Recovery;
use crate::wording::counted;
use crate::{Error, Protocol, Shape};
use qrfec_circuit::{Module, StageCount, TooFewStages, Wire};
use qrfec_codec::{Code, Emit};

/// A decoder, with a one-line summary of how it works for the data sheet.
pub(crate) struct DecoderTop {
    pub top: Top,
    pub summary: String,
}

/// Builds the top of a decoder for any variant of a code, from a decoding of the plain code.
pub(crate) fn decoder(code: &Code, decoding: Decoding, shape: &Shape) -> Result<DecoderTop, Error> {
    let spec = PortSpec {
        kind: "decoder",
        input: received_side(code, shape),
        output: Side::result(code, shape),
        count_bits: Some(count_width(code.cyclic())),
        is_pipeline: matches!(decoding, Decoding::Logic { .. }),
    };
    let ports = Ports::new(spec, shape)?;
    let (gather, scatter) = (ports.input_stage(), ports.output_stage());
    let port_latency = gather.timing.latency + scatter.timing.latency;
    let (summary, decode) = decoding_stage(code, decoding, shape, port_latency)?;
    let top = Top::new(&ports, vec![gather, decode, scatter]);

    let title = format!("Decoder for {}: {summary}", layout::title(code));
    let limit = code.max_errors().map_or(String::new(), |_| {
        format!(
            "\nIt corrects up to {}, and detects up to {}.",
            counted(code.t(), "error"),
            code.detected_errors()
        )
    });
    Ok(DecoderTop { top: top.introduced(&title, &limit), summary })
}

/// Returns the stage that takes a word in each transfer, with a summary of how it works. Narrow ports
/// take `port_latency` cycles of the shape's latency.
pub(crate) fn decoding_stage<'a>(
    code: &'a Code,
    decoding: Decoding,
    shape: &Shape,
    port_latency: usize,
) -> Result<(String, Stage<'a>), Error> {
    Ok(match decoding {
        Decoding::Logic { summary, describe } => {
            let latency = pipeline::requested_latency(shape, port_latency)?;
            let can_stall = shape.interface == Protocol::Axis && latency != Some(0);
            let spec = PipelineSpec {
                stages: latency.map_or(StageCount::Best { can_stall }, StageCount::Exactly),
                emit: shape.emit,
                may_be_cut: received_side(code, shape).is_narrow(),
                can_stall,
            };
            (summary, pipeline_stage(code, describe, &spec, port_latency)?)
        }
        Decoding::Iterative(engine) => {
            (engine.summary.clone(), iterative_stage(code, engine, shape)?)
        }
    })
}

fn received_side(code: &Code, shape: &Shape) -> Side {
    Side { noun: "word", word_bits: code.n(), width: shape.channel_width }
}

/// How a decoder's logic is to become a pipeline.
pub(crate) struct PipelineSpec {
    pub stages: StageCount,
    pub emit: Emit,
    /// Whether the module gets the input `is_cut`, which makes a word uncorrectable.
    pub may_be_cut: bool,
    /// Whether the module gets the input `advance`, without which its registers hold.
    pub can_stall: bool,
}

impl PipelineSpec {
    /// Builds a module that leads from `word` to `data` and `user`, and returns it with its latency.
    pub fn module(&self, code: &Code, describe: Describe) -> Result<(Module, usize), TooFewStages> {
        let &Self { stages, emit, may_be_cut, can_stall } = self;
        let about = "Decodes a word on every clock. A name with _sN is a copy of a signal as it leaves stage N.";
        let mut m = Module::new("pipeline", about);
        let moves = if can_stall { m.input("advance", 1) } else { Wire::flag(true) };
        let word = m.input("word", code.n());
        let is_cut = may_be_cut.then(|| m.input("is_cut", 1));
        let decoded = m.pipelined(stages, &moves, |m| {
            let layout = Layout::new(m, code, &word);
            let plain = m.named("plain_word", &layout.plain_word());
            let received = Received::new(&layout, &word, is_cut, |name, value| m.wire(name, value));
            let answer = describe(m, &plain, layout.parity_bit().as_ref());
            received.verdict(m, code, &layout, answer, emit).into()
        })?;
        m.output("data", &decoded.outputs[0]);
        m.output("user", &decoded.outputs[1]);
        m.describe(&[
            ("advance", "all stages move"),
            ("is_cut", "tlast came inside the word"),
            ("user", "bit 0: uncorrectable; above it: the errors"),
        ]);
        Ok((m.finish(), decoded.stages))
    }
}

/// Returns the stage of a decoder that takes a word on every clock.
fn pipeline_stage(
    code: &Code,
    describe: Describe,
    spec: &PipelineSpec,
    port_latency: usize,
) -> Result<Stage<'static>, Error> {
    let (module, latency) = spec.module(code, describe).map_err(|TooFewStages { needed }| {
        Error::Unsupported(format!(
            "each ROM that a word passes takes a cycle; use --latency {} or more, or --arch trap",
            needed + port_latency
        ))
    })?;
    Ok(pipeline::stage(latency, spec.can_stall, |m, input, advance| {
        let mut inputs = vec![("advance", advance), ("word", &input.data)];
        inputs.extend(input.user.iter().map(|is_cut| ("is_cut", is_cut)));
        let engine = m.place("engine", module, &inputs);
        (engine.output("data"), Some(engine.output("user")))
    }))
}

/// Returns the stage of a decoder that takes one word at a time.
fn iterative_stage<'a>(
    code: &'a Code,
    mut engine: IterativeEngine,
    shape: &Shape,
) -> Result<Stage<'a>, Error> {
    if shape.latency.is_some() {
        return Err(Error::Unsupported(
            "--latency is for a decoder that takes a word on every clock, and this one takes one at \
             a time; use --fixed-latency, or up to length 71 --arch trap --parallel full"
                .into(),
        ));
    }
    let (has_deadline, emit) = (shape.has_fixed_latency && !engine.is_steady, shape.emit);
    let timing = Timing {
        latency: engine.latency,
        cycles_per_word: engine.latency + 1,
        is_steady: engine.is_steady || has_deadline,
    };
    // The engine's countdown does not cover the counter of the deadline.
    let countdown = engine.countdown.take().filter(|_| !has_deadline);
    let build = move |m: &mut Module, inputs: &StageInputs| {
        around_engine(m, inputs, code, engine, emit, has_deadline)
    };
    Ok(Stage {
        hardware: Some(Hardware::Inline(Box::new(build))),
        timing,
        max_words: Stage::MAX_WORDS_IN_AN_ENGINE,
        recovery: countdown.map(|countdown| Recovery::Countdown(*countdown)),
    })
}

/// Places an engine, and holds what the verdict needs of the word while the engine works.
fn around_engine(
    m: &mut Module,
    inputs: &StageInputs,
    code: &Code,
    engine: IterativeEngine,
    emit: Emit,
    has_deadline: bool,
) -> StageOutputs {
    let message_port = engine.message_port();
    let Stream { data: word, user: is_cut, last, valid } = &inputs.stream;
    let layout = Layout::new(m, code, word);
    let plain = m.wire("plain_word", &layout.plain_word());
    let instance = m.instance("engine", engine.module);
    let idle = instance.output("idle");
    let is_due = match has_deadline {
        true => deadline(m, &idle, engine.latency),
        false => Wire::flag(true),
    };
    let taken = &inputs.sink_ready & &is_due;
    m.connect(
        &instance,
        &[("rst", &inputs.reset), ("start", valid), ("taken", &taken), ("word", &plain)],
    );

    m.note("What waits beside the engine.");
    let received =
        Received::new(&layout, word, is_cut.clone(), |name, value| m.stage(name, value, &idle));
    let last = m.stage("last", last, &idle);
    let answer = Answer {
        message: instance.output(message_port),
        corrects_in_place: engine.corrects_in_place,
        count: instance.output("count"),
        failed: instance.output("failed"),
        is_extended: false,
    };
    let [data, user] = received.verdict(m, code, &layout, answer, emit);
    let stream = Stream { data, user: Some(user), last, valid: instance.output("done") & is_due };
    StageOutputs { ready: idle.clone(), stream, is_idle: idle }
}
