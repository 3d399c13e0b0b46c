//! The decoder's top, around logic or around a machine.

use super::layout::{self, Layout};
use super::link::{Beat, Intake, Outlet, Side};
use super::pipeline;
use super::ports::{Frame, Top, top};
use super::verdict::Received;
use crate::circuit::{Module, Stages, Wire};
use crate::engine::{Answer, Decoding, Describe, Engine, count_width};
use crate::recovery::Recovery;
use crate::wording::counted;
use crate::{Error, Shape};
use qrfec_codec::{Code, Emit};

/// Also how it works, in a phrase.
pub(crate) fn decoder(
    code: &Code,
    decoding: Decoding,
    shape: &Shape,
) -> Result<(Top, String), Error> {
    let sides = [
        Side { noun: "word", word_bits: code.n(), width: shape.channel_width },
        Side::result(code, shape),
    ];
    let summary = match &decoding {
        Decoding::Logic { summary, .. } | Decoding::Machine(Engine { summary, .. }) => {
            summary.clone()
        }
    };
    let frame = Frame {
        sides,
        count_bits: Some(count_width(code.cyclic())),
        is_pipeline: matches!(decoding, Decoding::Logic { .. }),
        needs_watchdog: matches!(&decoding, Decoding::Machine(engine) if engine.countdown.is_none() || has_deadline(engine, shape)),
    };
    let top = top(&frame, shape, |m, intake| match decoding {
        Decoding::Logic { describe, .. } => around_logic(m, intake, code, shape, describe),
        Decoding::Machine(engine) => around_machine(m, intake, code, shape, engine),
    })?;
    let title = format!("Decoder for {}: {summary}", layout::title(code));
    let limit = code.max_errors().map_or(String::new(), |_| {
        format!(
            "\nIt corrects up to {}, and detects up to {}.",
            counted(code.t(), "error"),
            code.detected_errors()
        )
    });
    Ok((top.introduced(&title, &limit), summary))
}

/// A decoder's logic as a module, from `word` to `data` and `user`, whose stages move on `advance` if
/// it `can_stall`.
/// Also its stages; the error is the least number of them.
pub(crate) fn pipeline_module(
    code: &Code,
    describe: Describe,
    stages: Stages,
    emit: Emit,
    may_be_cut: bool,
    can_stall: bool,
) -> Result<(Module, usize), usize> {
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

fn around_logic(
    m: &mut Module,
    intake: &Intake,
    code: &Code,
    shape: &Shape,
    describe: Describe,
) -> Result<Outlet, Error> {
    let stages = pipeline::stages(shape, intake, Stages::Best { can_stall: intake.can_stall })?;
    let can_stall = intake.can_stall && shape.latency != Some(0);
    let engine =
        pipeline_module(code, describe, stages, shape.emit, intake.beat.user.is_some(), can_stall);
    let (engine, stages) = engine.map_err(|least| {
        Error::Unsupported(format!(
            "each ROM that a word passes takes a cycle; use --latency {} or more, or --arch trap",
            least + intake.outer_cycles
        ))
    })?;
    let advance = pipeline::advance(m, intake, shape);
    let mut inputs = vec![("advance", &advance), ("word", &intake.beat.data)];
    inputs.extend(intake.beat.user.iter().map(|is_cut| ("is_cut", is_cut)));
    let engine = m.place("engine", engine, &inputs);
    Ok(pipeline::outlet(
        m,
        intake,
        &advance,
        stages,
        engine.output("data"),
        Some(engine.output("user")),
    ))
}

fn around_machine(
    m: &mut Module,
    intake: &Intake,
    code: &Code,
    shape: &Shape,
    engine: Engine,
) -> Result<Outlet, Error> {
    if shape.latency.is_some() {
        return Err(Error::Unsupported(
            "--latency is for a decoder that takes a word on every clock, and this one takes one at \
             a time; use --fixed-latency, or up to length 71 --arch trap --parallel full"
                .into(),
        ));
    }
    let (has_deadline, message_port) = (has_deadline(&engine, shape), engine.message_port());
    let Beat { data: word, user: is_cut, last } = &intake.beat;
    let layout = Layout::new(m, code, word);
    let plain = m.wire("plain_word", &layout.plain_word());
    let instance = m.instance("engine", engine.module);
    let idle = instance.output("idle");
    let is_due = match has_deadline {
        true => deadline(m, &idle, engine.latency),
        false => Wire::flag(true),
    };
    let taken = &intake.sink_ready & &is_due;
    m.connect(
        &instance,
        &[("rst", &intake.reset), ("start", &intake.valid), ("taken", &taken), ("word", &plain)],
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
    let [data, user] = received.verdict(m, code, &layout, answer, shape.emit);
    let (beat, valid) = (Beat { data, user: Some(user), last }, instance.output("done") & is_due);
    let is_steady = engine.is_steady || shape.has_fixed_latency;
    Ok(Outlet {
        ready: idle.clone(),
        beat,
        valid,
        latency: engine.latency,
        is_steady,
        cycles_per_word: engine.latency + 1,
        is_idle: idle,
        recovery: engine.countdown.map(|countdown| Recovery::Countdown(*countdown)),
    })
}

fn has_deadline(engine: &Engine, shape: &Shape) -> bool {
    shape.has_fixed_latency && !engine.is_steady
}

/// Whether `latency` cycles have passed since the engine was last idle.
fn deadline(m: &mut Module, idle: &Wire, latency: usize) -> Wire {
    m.note("Every result waits until the slowest word's would be there.");
    let elapsed = m.counter("elapsed", latency - 2, idle, &Wire::flag(true));
    let (is_due, is_nearly_due) =
        (m.register("is_due", 1), m.is(&elapsed, "NEARLY_DUE", latency - 2));
    m.update(&is_due, &[(idle, &Wire::flag(false)), (&is_nearly_due, &Wire::flag(true))]);
    is_due
}
