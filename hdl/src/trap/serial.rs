//! The smallest core: one window in each cycle, on the word register of [`super::in_place`]. Each
//! pass divides the word anew.

use super::in_place::{InPlace, Motion};
use super::weight_tests::{Test, weight_tests};
use crate::engine::{Handshake, IterativeEngine};
use crate::recovery::Countdown;
use qrfec_circuit::{Module, Pipelined, Wire, any, mux};
use qrfec_codec::plan::{Cyclic, Schedule};

/// The most LUTs in a row in each stage of the weight tests.
const TEST_DEPTH: usize = 3;

const STATES: &[&str] = &[
    "IDLE", "DIVIDE", "LAG", "SEARCH", "MULTIPLY", "ENCODE", "CORRECT", "ALIGN", "RESTORE", "DONE",
];
const STATES_OF_ONE_PASS: &[&str] =
    &["IDLE", "DIVIDE", "LAG", "SEARCH", "ENCODE", "CORRECT", "ALIGN", "DONE"];

pub(super) fn engine(code: &Cyclic, schedule: &Schedule) -> IterativeEngine {
    let (n, k, r) = (code.n, code.k, code.r);
    let multiplier = (schedule.passes > 1).then_some(schedule.multiplier);
    let mut m = Module::new("trap_serial", &about(schedule));
    let core =
        InPlace::new(&mut m, code, if schedule.passes > 1 { STATES } else { STATES_OF_ONE_PASS });
    let InPlace { control, remainder, timer, searching, .. } = &core;
    let (state, idle, always) = (&control.state, &control.idle, Wire::flag(true));

    // The flip of shift-search stands for one error.
    let t = code.t - usize::from(schedule.free);
    let columns: Vec<u64> = (0..k).map(|bit| code.parity(1 << bit)).collect();
    let flips = [0].into_iter().chain(schedule.anchors.iter().map(|bit| 1 << bit));
    let tests: Vec<Test> = flips.map(|flips| Test::new(flips, &columns, t)).collect();
    let Pipelined { outputs: hits, stages: test_stages } =
        m.pipelined_at(TEST_DEPTH, &always, |m| weight_tests(m, "", remainder, &tests).hits);
    let hits: Vec<Wire> = hits.iter().map(|hit| searching & hit).collect();
    let hit = m.wire("hit", &any(hits.clone()));
    let lag = test_stages + 1;
    let flips =
        if schedule.free { Flips::new(&mut m, control, timer, n, lag) } else { Flips::none() };

    let shifted = core.shifted(&mut m, &flips.in_remainder);
    let begins_pass = state.is_any(&["IDLE", "MULTIPLY"][..1 + usize::from(schedule.passes > 1)]);
    m.update_always(remainder, &mux(&(begins_pass | &hit), &remainder.like(0), &shifted));
    let anchors = schedule.anchors.iter().map(|bit| r + bit).zip(&hits[1..]);
    let toggles = Vec::from_iter(anchors.chain([(r, &flips.in_word)]));
    let Motion { is_wrong, offset, wraps, pass } =
        core.move_word(&mut m, multiplier, &["LAG", "DONE"], &toggles);
    let restart = state.is("DIVIDE") | if schedule.free { hit.clone() } else { searching.clone() };
    m.update(
        timer,
        &[
            (&restart, &timer.like(1)),
            (&flips.ends_round, &timer.like(0)),
            (&always, &timer.plus(1)),
        ],
    );

    let (encoded, corrected) = (m.is(timer, "MESSAGE_BITS", k), m.is(timer, "WORD_BITS", n));
    let counts =
        any(hits[1..].to_vec()) | is_wrong | (state.is("ENCODE") & &encoded & &flips.is_flipped);
    let count = m.counter("count", code.t, idle, &counts);
    core.output(&mut m, &hit, &count);
    let has_lagged = m.is(timer, "TEST_LATENCY", lag);
    let (ends_search, is_aligned) = (&wraps & &flips.may_end, &corrected & &wraps);
    let [after_search, after_align] = multiplier.map_or(["DONE"; 2], |_| ["MULTIPLY", "RESTORE"]);
    let mut transitions = vec![
        ("DIVIDE", &wraps, "LAG"),
        ("LAG", &has_lagged, "SEARCH"),
        ("SEARCH", &hit, "ENCODE"),
        ("SEARCH", &ends_search, after_search),
        ("ENCODE", &encoded, "CORRECT"),
        ("CORRECT", &is_aligned, after_align),
        ("CORRECT", &corrected, "ALIGN"),
        ("ALIGN", &wraps, after_align),
    ];
    let order = multiplier.map_or(0, |a| code.powers(a).len());
    let ends = multiplier.map(|_| {
        [("LAST_PASS", schedule.passes), ("LAST_POWER", order)]
            .map(|(name, end)| m.is(&pass, name, end - 1))
    });
    if let Some([is_last_pass, is_restored]) = &ends {
        let after_last_pass = if schedule.passes == order { "DONE" } else { "RESTORE" };
        transitions.extend([
            ("MULTIPLY", is_last_pass, after_last_pass),
            ("MULTIPLY", &always, "DIVIDE"),
            ("RESTORE", is_restored, "DONE"),
        ]);
    }
    control.transitions(&mut m, &transitions);

    let turn = Some((&offset, n - 1));
    let of_a_pass =
        [("DIVIDE", turn), ("LAG", Some((timer, lag))), ("SEARCH", turn), ("MULTIPLY", None)];
    let after_a_hit = [
        ("ENCODE", Some((timer, k))),
        ("CORRECT", Some((timer, n))),
        ("ALIGN", turn),
        ("RESTORE", multiplier.map(|_| (&pass, order - 1))),
    ];
    // With shift-search, no single counter says when a search ends.
    let countdown = (!schedule.free).then(|| {
        Countdown::new(
            state,
            &of_a_pass,
            multiplier.map(|_| (&pass, schedule.passes - 1)),
            &after_a_hit,
        )
    });
    // A hit in the last pass is the worst case. SEARCH and ALIGN together take a whole search.
    let search = if schedule.free { n + n * (n + 1) } else { n };
    IterativeEngine {
        module: IterativeEngine::finish(m),
        countdown: countdown.map(Box::new),
        latency: schedule.passes * (n + lag + search) + n + order + 1,
        mean_latencies: Vec::new(),
        is_steady: false,
        corrects_in_place: true,
        summary: "bit-serial trapping".into(),
    }
}

fn about(schedule: &Schedule) -> String {
    let passes = match schedule.passes {
        1 => "One turn through the rotations traps every correctable error.".into(),
        passes => format!(
            "After each turn through the rotations, of at most {passes}, the positions are multiplied by {}.",
            schedule.multiplier
        ),
    };
    format!(
        "Bit-serial trapping. It divides the word by g, and tests the remainder of each rotation for low weight. \
         {passes} After a hit the parity bits are re-encoded in place, and the word is permuted on until it is \
         back where it started."
    )
}

/// Shift-search, for schedules that allow a free error in the window. After one plain round of n
/// rotations, each round of n + 1 flips a bit as it passes the LFSR's input, and flips it back
/// when it comes round again.
struct Flips {
    in_remainder: Wire,
    in_word: Wire,
    is_flipped: Wire,
    ends_round: Wire,
    /// The search ends when this is set and the rotation wraps.
    may_end: Wire,
}

impl Flips {
    fn none() -> Self {
        let never = || Wire::flag(false);
        Self {
            in_remainder: never(),
            in_word: never(),
            is_flipped: never(),
            ends_round: never(),
            may_end: Wire::flag(true),
        }
    }

    fn new(m: &mut Module, control: &Handshake, timer: &Wire, n: usize, lag: usize) -> Self {
        m.note("Shift-search: after a plain round, each round flips one bit and flips it back.");
        let (state, always) = (&control.state, Wire::flag(true));
        let (dividing, running) = (state.is("DIVIDE"), state.is_any(&["LAG", "SEARCH"]));
        let is_round_over = m.is(timer, "WORD_BITS", n);
        let ends_round = m.wire("ends_round", &(&running & is_round_over));
        let is_flipping = m.register("is_flipping", 1);
        m.update(&is_flipping, &[(&dividing, &Wire::flag(false)), (&ends_round, &always)]);
        let in_remainder = m.wire("flip", &((running & timer.is(0)) | (&ends_round & is_flipping)));
        let delayed = m.delay("flip", &in_remainder, lag, &always);
        let in_word = m.wire("flip_word", &(state.is("SEARCH") & delayed));
        let is_flipped = m.register("is_flipped", 1);
        m.update(&is_flipped, &[(&dividing, &Wire::flag(false)), (&in_word, &!&is_flipped)]);
        Self { may_end: &in_word & &is_flipped, in_remainder, in_word, is_flipped, ends_round }
    }
}
