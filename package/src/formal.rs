//! What the templates of a package's proofs need.

use crate::timing::is_algebraic;
use minijinja::{Value, context};
use qrfec_codec::{Emit, Word};
use qrfec_cosim::{ReferenceModel, Side};
use qrfec_hdl::recovery::{Counter, Recovery, StateBound};
use qrfec_hdl::{Architecture, Core};
use std::collections::BTreeMap;

/// The prover unrolls both cores for their whole latency, which takes too long above this.
const MAX_ROUND_TRIP_CYCLES: u64 = 64;

/// The prover finds a fact for each cycle of a wait, which takes too long above this.
const MAX_PROVED_WAIT: u64 = 64;
/// A simulation of the gates takes too long for a longer wait.
const MAX_SIMULATED_WAIT: u64 = 200_000;

/// Returns what is claimed of one top.
pub(crate) fn claims(core: &Core, side: Side) -> Value {
    let is_narrow = ReferenceModel::of_core(core, side).is_narrow();
    let recovery = &core.recoveries()[usize::from(side == Side::Decoder)];
    let kind = match recovery {
        _ if is_narrow => "narrow",
        Recovery::Pipeline(0) => "instant",
        Recovery::Pipeline(_) => "pipeline",
        _ => "iterative",
    };
    let bounds = match recovery {
        Recovery::Pipeline(_) => context! {},
        Recovery::Watchdog(bits) => context! { watchdog => *bits },
        Recovery::Countdown(countdown) => {
            let counters = countdown.states.iter().flat_map(|state| &state.counters);
            let counters =
                BTreeMap::from_iter(counters.map(|counter| (&counter.name, counter.bits)));
            context! {
                state_bits => countdown.state_bits,
                states => Value::from_iter(countdown.states.iter().map(state)),
                counters => Value::from_iter(counters.into_iter().map(|(name, bits)| context! { name => name.clone(), bits })),
            }
        }
    };
    context! {
        kind,
        side => side.to_string(),
        latency => side.latency(core),
        recovery_cycles => recovery.cycles(),
        progress => matches!(kind, "narrow" | "iterative").then(|| progress(core, side)),
        answer => answer_to_encode(core).filter(|_| side == Side::Decoder),
        // The prover can count only as many packets as a short code's core holds.
        counts_packets => core.code().plain_length() == 7 && core.shape().latency.is_none() && core.bit_true_model().is_none(),
        ..bounds
    }
}

/// Returns the bound on the wait for a result, and the ways in which it can be checked.
fn progress(core: &Core, side: Side) -> Value {
    let model = ReferenceModel::of_core(core, side);
    let [input, output] = model.streams();
    let words = output.transfer_bits.div_ceil(output.word_bits);
    let transfers = (words * input.word_bits).div_ceil(input.transfer_bits);
    let cycles = model.max_wait(side.latency(core), side.cycles_per_word(core));
    // How long these decoders take depends on what their memories hold.
    let is_programmed = side == Side::Decoder && is_algebraic(core);
    let needs_memories =
        is_programmed || side == Side::Decoder && core.architecture() == Architecture::Osd;
    // They answer a codeword far sooner than other words, and without their program.
    let clean_latency =
        core.mean_latencies().first().filter(|_| is_programmed && !input.is_narrow());
    let trial_cycles = clean_latency.map_or(cycles, |&clean| clean + (cycles - core.latency()));
    let trial = context! {
        cycles => trial_cycles,
        frames => 3 * (trial_cycles + transfers as u64),
        word => clean_latency.map(|_| format!("{}'h{:x}", input.word_bits, core.code().encode(1))),
        needs_memories => needs_memories && clean_latency.is_none(),
    };
    context! {
        cycles, transfers, needs_memories,
        is_provable => cycles <= MAX_PROVED_WAIT,
        trial => (trial_cycles <= MAX_SIMULATED_WAIT).then_some(trial),
    }
}

/// Returns the wire from an iterative engine, if the decoder encodes that again on its way to the output.
fn answer_to_encode(core: &Core) -> Option<Value> {
    let shape = core.shape();
    let is_encoded = shape.emit != Emit::Message && shape.message_width.is_none();
    let port = core.engine_message_port().filter(|_| is_encoded)?;
    Some(context! { name => format!("engine_{port}"), top => core.code().cyclic().k - 1 })
}

fn state(StateBound { name, value, cycles, counters }: &StateBound) -> Value {
    let term = |Counter { name, bits, goal, period }: &Counter| {
        let factor = if *period > 1 { format!("{period} * ") } else { String::new() };
        format!(" + {factor}{{{bits}'d{goal} - \\core.engine.{name} }}")
    };
    context! { name => *name, value => *value, bound => format!("{cycles}{}", String::from_iter(counters.iter().map(term))) }
}

/// Returns the steps of the proof that the decoder undoes the encoder, if the cores are small enough for it.
pub(crate) fn round_trip(core: &Core) -> Option<Value> {
    let (code, is_pipeline) = (core.code(), core.cycles_per_word() == 1);
    let longest = match core.architecture() {
        Architecture::Trap if is_pipeline => 23,
        Architecture::Table | Architecture::Coset if is_pipeline => 17,
        Architecture::Trap | Architecture::Table | Architecture::Ltd => 7,
        _ => 0,
    };
    let cycles = core.encoder_latency() + core.latency();
    let has_whole_words = core.shape().channel_width.or(core.shape().message_width).is_none();
    let step = |bit: usize| {
        let change: Word = match core.shape().emit {
            Emit::Message => 1 << bit,
            Emit::Codeword => code.encode(1 << bit) ^ code.mask(),
            Emit::Error => 0,
        };
        format!("{}:{change}", 1u64 << bit)
    };
    (code.plain_length() <= longest && cycles <= MAX_ROUND_TRIP_CYCLES && has_whole_words).then(|| {
        context! {
            cycles,
            steps => Vec::from_iter((0..code.k()).map(step)).join(" "),
            of_zero => if core.shape().emit == Emit::Codeword { code.mask().to_string() } else { "0".into() },
            keeps_top_bits => core.shape().emit == Emit::Message && !code.has_layout(),
        }
    })
}
