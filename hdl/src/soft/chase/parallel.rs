//! The fast Chase engine: it tries a test word on every clock, while the next word arrives.

use super::test_positions::{TestPositions, summary};
use crate::soft::engine::{Comparator, Feed, Results, SoftEngine, finish, keep_best};
use crate::soft::overlap::Overlap;
use crate::soft::weigher::Weigher;
use crate::stream::{PipelineSpec, Timing, codeword};
use crate::trap;
use qrfec_circuit::{Module, StageCount, Wire, bits_for, concat, mux};
use qrfec_codec::{Emit, QuantizedDecoder};

/// The stages of the hard decoder. With this many, the Golay code's 16 test words still fit into
/// the time in which one word arrives.
const HARD_STAGES: usize = 4;

pub(super) fn engine(model: &QuantizedDecoder, emit: Emit) -> SoftEngine {
    let (code, summary) = (model.code(), format!("{}, one on every clock", summary(model)));
    let (n, tries, always) = (code.n(), 1 << model.order(), Wire::flag(true));
    // These are the cycles from a step to its candidate's differences, which are the last to need
    // the word.
    let to_differences = 2 + HARD_STAGES;
    let weigher = Weigher {
        positions: n,
        magnitude_bits: model.bits() - 1,
        tag_bits: Some(emit.width(code)),
        counts: true,
    };
    let (weigher, weigher_stages) = weigher.module();
    let to_cost = to_differences + weigher_stages;
    // A word's ending is kept from its last try until its result moves on.
    let period = (tries + to_differences).max(to_cost + 3);
    let about =
        format!("{summary}. Each is decoded, encoded again, and weighed against the values.");
    let mut m = Module::new("chase", &about);
    let feed = Feed::new(&mut m, model);
    let control = Overlap::new(&mut m, &feed, n, tries, period);
    let Overlap { takes, launches, step, .. } = &control;

    m.note("The word that arrives, and the copy that is worked on.");
    let [(arrived, signs), (_, magnitudes)] =
        [("signs", &feed.sign), ("magnitudes", &feed.magnitude)].map(|(name, value)| {
            let arriving = m.register(&format!("arriving_{name}"), n * value.width);
            m.update(&arriving, &[(takes, &arriving.shifted_in(value))]);
            (arriving.clone(), m.stage(name, &arriving, launches))
        });
    let ending = m.stage("held_ending", &control.ending, launches);
    let ending = m.stage("tried_ending", &ending, &control.is_last_try);
    let tested = TestPositions::new(&mut m, model, &feed, takes);
    let hold = |(place, position)| m.stage(&format!("weakest_{place}"), position, launches);
    let weakest: Vec<Wire> = tested.weakest.iter().enumerate().map(hold).collect();
    let (balancing, counted) = weakest.split_at(tested.balancing);

    m.note("The test words follow a Gray code: each flips the position that the step's lowest zero selects.");
    let one_hot = |position: &Wire| concat((0..n).map(|bit| position.is(bit)));
    let mut flips = Wire::constant(n, 0);
    if let Some((highest, lower)) = counted.split_last() {
        let next =
            lower.iter().enumerate().rev().fold(highest.clone(), |later, (bit, position)| {
                mux(&step.bit(bit), &later, position)
            });
        let (next, flipped) = (m.wire("next_flipped", &next), m.register("flipped", bits_for(n)));
        let none = m.constant("NO_POSITION", flipped.width, (1 << flipped.width) - 1);
        m.update_always(&flipped, &mux(launches, &none, &next.widened(flipped.width)));
        flips = m.wire("flip", &one_hot(&flipped));
    }
    if let [position] = balancing {
        m.note("The weakest bit keeps the parity of their weight.");
        let balances = m.stage("balances", &(!launches | &tested.is_unbalanced), &always);
        let balance = concat((0..n).map(|bit| &balances & position.is(bit)));
        flips = flips ^ m.wire("balance", &balance);
    }
    let test = m.register("test_word", n);
    m.update_always(&test, &mux(launches, &arrived, &(&test ^ flips)));

    m.note("Its candidate. Whatever the hard decoder gives is the message of a codeword.");
    let stages = StageCount::Exactly(HARD_STAGES);
    let spec = PipelineSpec { stages, emit: Emit::Message, may_be_cut: false, can_stall: false };
    let (hard, _) = spec.module(code, trap::logic(code.cyclic())).expect("trapping has no ROM");
    let decoded = m.place("hard", hard, &[("word", &test)]).output("data");
    let encoded = codeword(&mut m, code, &decoded);
    let encoded = m.wire("encoded", &encoded);
    let differences = m.stage("differences", &(&encoded ^ signs), &always);
    let data = match emit {
        Emit::Message => m.stage("message", &decoded, &always),
        Emit::Codeword => m.stage("codeword", &encoded, &always),
        Emit::Error => differences.clone(),
    };
    let weigher = m.place(
        "weigher",
        weigher,
        &[("pattern", &differences), ("magnitudes", &magnitudes), ("tag", &data)],
    );
    let cost = m.wire("cost", &weigher.output("cost"));
    let line = m.register("tried", to_cost + 1);
    m.update_always(&line, &line.shifted_in(&control.is_trying).when(&!&feed.reset));
    let [valid, precedes] = [("has_cost", to_cost - 1), ("had_cost", to_cost)]
        .map(|(name, bit)| m.wire(name, &line.bit(bit)));
    let kept = [("candidate", "cost_tag"), ("changed", "count")]
        .map(|(name, port)| m.stage(name, &weigher.output(port), &always));
    let [data, count, best_cost] =
        keep_best(&mut m, Comparator::CarryChain, [&valid, &!&precedes], &cost, kept.each_ref());
    let results =
        Results { data, count, ended: ending, cost: feed.needs_cost.then_some(best_cost) };
    control.deliver(&mut m, &feed, &(precedes & !valid), results);
    m.describe(&[("tried", "bit i: a test word was made i + 1 cycles ago")]);
    SoftEngine {
        module: finish(m),
        timing: Timing {
            latency: Overlap::LATENCY + tries + to_cost + period.saturating_sub(n),
            cycles_per_word: n.max(period),
            is_steady: period <= n,
        },
        summary,
        cycles_for: None,
    }
}
