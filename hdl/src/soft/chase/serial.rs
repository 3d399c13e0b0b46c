//! The small Chase engine: it tries one test word at a time, and does everything but the hard
//! decoding bit by bit.
//!
//! The word lies in a ring, as the test word that is next. Each turn of it weighs one candidate, and
//! on the way takes that test word's flips out and puts the next one's in.

use super::test_positions::{TestPositions, summary};
use crate::Role;
use crate::soft::engine::{
    Comparator, Feed, Results, SoftEngine, add_outputs, count_width, finish, keep_best,
};
use crate::stream::{self, DecoderTop, Timing, codeword};
use crate::{Error, Parallel, Shape, trap};
use qrfec_circuit::{Module, StateMachine, Wire, bits_for, concat, mux, select};
use qrfec_codec::{Emit, QuantizedDecoder};

pub(super) fn engine(
    model: &QuantizedDecoder,
    parallel: Parallel,
    shape: &Shape,
) -> Result<SoftEngine, Error> {
    let (code, order) = (model.code(), model.order());
    let (n, tries, always) = (code.n(), 1 << order, Wire::flag(true));
    let plain = Shape { has_fixed_latency: shape.has_fixed_latency, ..Shape::default() };
    let DecoderTop { top: mut hard, summary: how } =
        stream::decoder(code, trap::decoding(code.cyclic(), parallel), &plain)?;
    hard.module.kind = "hard_decoder".into();
    let summary = format!("{}, each by {how}", summary(model));
    let about = format!(
        "{summary}. The word lies in a ring. Each turn of it weighs a candidate, and makes the next test word."
    );
    let mut m = Module::new("chase_serial", &about);
    let feed = Feed::new(&mut m, model);
    let state =
        StateMachine::new(&mut m, &["LOAD", "TURN", "JUDGE", "KEEP", "OFFER", "DECODE", "DONE"]);
    let [loading, turning, judging, keeping] =
        [("loading", "LOAD"), ("turning", "TURN"), ("judging", "JUDGE"), ("keeping", "KEEP")]
            .map(|(name, label)| m.wire(name, &state.is(label)));
    let takes = m.wire("takes", &(&loading & &feed.valid));
    let tested = TestPositions::new(&mut m, model, &feed, &takes);
    let ended = m.stage("ended", &feed.ending, &loading);

    m.note("The position that leaves the ring, and which test word the turn makes.");
    let passing = m.register("passing", feed.position.width);
    let top = m.constant("TOP", passing.width, n - 1);
    m.update_always(&passing, &mux(&turning, &(&passing - passing.like(1)), &top));
    let step = m.counter("step", tries, &loading, &keeping);
    let gray = (0..order).map(|bit| step.bit(bit) ^ step.bit(bit + 1));
    let next_flips: Vec<Wire> =
        (0..tested.balancing).map(|_| &tested.is_unbalanced ^ step.bit(0)).chain(gray).collect();
    let (mut was_flipped, mut is_flipped) = (!&always, !&always);
    if !next_flips.is_empty() {
        let next_flips = m.wire("next_flips", &concat(next_flips));
        let flips = m.register("flips", next_flips.width);
        m.update(&flips, &[(&loading, &flips.like(0)), (&judging, &next_flips)]);
        let is_weak = m.wire(
            "is_weak",
            &concat(tested.weakest.iter().map(|position| position.equals(&passing))),
        );
        [was_flipped, is_flipped] = [flips, next_flips].map(|flags| (flags & &is_weak).any());
    }
    let (test, magnitudes) =
        (m.register("test_word", n), m.register("magnitudes", n * feed.magnitude.width));
    let sign = m.wire("sign", &(test.bit(n - 1) ^ was_flipped));
    let magnitude = m.wire("passing_magnitude", &magnitudes.elements(feed.magnitude.width)[0]);
    let moves = m.wire("moves", &(&takes | &turning));
    for (name, ring, new, circulating) in [
        ("bit", &test, &feed.sign, &sign ^ is_flipped),
        ("magnitude", &magnitudes, &feed.magnitude, magnitude.clone()),
    ] {
        let entering = m.wire(&format!("entering_{name}"), &mux(&loading, new, &circulating));
        m.update(ring, &[(&moves, &ring.shifted_in(&entering))]);
    }

    m.note("The candidate. Whatever the hard decoder gives is the message of a codeword.");
    let inputs = [
        ("rst", &feed.reset),
        (Role::InData.axis_name(), &test.widened(n.next_multiple_of(8))),
        (Role::InValid.axis_name(), &state.is("OFFER")),
        (Role::InLast.axis_name(), &!&always),
        (Role::OutReady.axis_name(), &keeping),
    ];
    let Timing { latency: hard_latency, is_steady, .. } = hard.timing;
    let hard = m.place("hard", hard.module, &inputs);
    let message = m.wire("message", &hard.output(Role::OutData.axis_name()).bits(0..code.k()));
    let encoded = codeword(&mut m, code, &message);
    let encoded = m.wire("encoded", &encoded);
    let bit = m.wire(
        "encoded_bit",
        &select(&passing, (0..n).map(|bit| (passing.like(bit), encoded.bit(bit))).collect()),
    );
    let differs = m.wire("differs", &(bit ^ sign));
    let cost = m.register("cost", bits_for(n * ((1 << magnitude.width) - 1)));
    m.update(
        &cost,
        &[(&!&turning, &cost.like(0)), (&differs, &(&cost + magnitude.widened(cost.width)))],
    );
    let changed = m.register("changed", count_width(code));
    m.update(
        &changed,
        &[
            (&keeping, &changed.like(0)),
            (&(&turning & &differs & magnitude.any()), &changed.plus(1)),
        ],
    );
    let differences = m.register("differences", n);
    m.update(&differences, &[(&turning, &differences.shifted_in(&differs))]);
    let candidate = match shape.emit {
        Emit::Message => message,
        Emit::Codeword => encoded,
        Emit::Error => differences,
    };
    // The first turn has no candidate yet, so the second turn replaces whatever it leaves as the
    // best.
    let [data, count, best_cost] = keep_best(
        &mut m,
        Comparator::Gates,
        [&judging, &step.is(1)],
        &cost,
        [&candidate, &changed],
    );
    let results = Results { data, count, ended, cost: feed.needs_cost.then_some(best_cost) };

    let transitions = [
        ("LOAD", &(&feed.valid & &feed.is_final), "TURN"),
        ("TURN", &passing.is(0), "JUDGE"),
        ("JUDGE", &always, "KEEP"),
        ("KEEP", &step.bit(order), "DONE"),
        ("KEEP", &always, "OFFER"),
        ("OFFER", &hard.output(Role::InReady.axis_name()), "DECODE"),
        ("DECODE", &hard.output(Role::OutValid.axis_name()), "TURN"),
        ("DONE", &feed.taken, "LOAD"),
    ];
    state.transitions(&mut m, &feed.reset, &transitions);
    let idle = &loading & hard.output(Role::InReady.axis_name());
    add_outputs(&mut m, [loading, state.is("DONE"), idle], results);
    m.describe(&[
        ("flips", "which of the weakest bits are flipped in the ring"),
        ("step", "the test word that this turn makes"),
    ]);
    let latency = n + 3 + tries * (hard_latency + n + 3);
    let timing = Timing { latency, cycles_per_word: latency + n, is_steady };
    Ok(SoftEngine { module: finish(m), timing, summary, cycles_for: None })
}
