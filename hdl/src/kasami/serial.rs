//! The smallest core: one window in each cycle, on the word register of [`crate::trap::in_place`].
//!
//! The word is divided only once. While a pass searches, a second LFSR works out the remainder for
//! the next. After a hit the ROM is read again (FETCH), for the places of the polynomial's terms.

use super::latency;
use super::rom::{CoverRom, address_of};
use super::weight_test::weight_test;
use crate::engine::IterativeEngine;
use crate::recovery::Countdown;
use crate::trap::in_place::{InPlace, Motion};
use crate::wording::counted;
use qrfec_circuit::{Module, Pipelined, Wire, any, concat, mux};
use qrfec_codec::plan::{Cover, Cyclic};

/// The most LUTs in a row in each stage of the test.
const TEST_DEPTH: usize = 3;

const STATES: &[&str] = &[
    "IDLE", "DIVIDE", "LAG", "SEARCH", "FETCH", "ENCODE", "CORRECT", "ALIGN", "MULTIPLY",
    "RESTORE", "DONE",
];
const STATES_OF_ONE_PASS: &[&str] =
    &["IDLE", "DIVIDE", "LAG", "SEARCH", "FETCH", "ENCODE", "CORRECT", "ALIGN", "DONE"];

pub(super) fn engine(code: &Cyclic, cover: &Cover) -> IterativeEngine {
    let (n, k) = (code.n, code.k);
    let multiplier = (cover.passes > 1).then_some(cover.multiplier);
    let mut m = Module::new("kasami_serial", &about(cover));
    let core =
        InPlace::new(&mut m, code, if cover.passes > 1 { STATES } else { STATES_OF_ONE_PASS });
    let InPlace { control, remainder, timer, searching, .. } = &core;
    let (state, always) = (&control.state, Wire::flag(true));

    let rom = CoverRom::new(&mut m, code, cover, false);
    let entry = rom.entry(&mut m);
    let Pipelined { outputs, stages } = m.pipelined_at(TEST_DEPTH, &always, |m| {
        let implied = weight_test(m, code, cover, remainder, &entry);
        vec![implied.is_light, implied.weight]
    });
    let [is_light, weight] = &outputs[..] else { unreachable!("the test has two outputs") };
    let hit = m.wire("hit", &(searching & is_light));
    let count = m.register("count", weight.width);
    m.update(&count, &[(searching, weight)]);
    let rotated_by = |places: usize| address_of(code, cover, remainder, places);
    m.note("The ROM reads one rotation ahead. On a hit it goes back to the one that was tested, and holds.");
    let address = m.wire("address", &mux(&hit, &rotated_by(n - stages), &rotated_by(1)));
    let reads = m.wire("reads", &state.is_any(&["LAG", "SEARCH"]));
    rom.connect(&mut m, &reads, &address);

    m.note("Each term of the polynomial flips a bit of the message as that is re-encoded.");
    let is_at_term = any(entry.terms.iter().map(|term| term.equals(&timer.bits(0..term.width))));
    let flip = m.stage("flip", &(state.is_any(&["FETCH", "ENCODE"]) & is_at_term), &always);
    let shifted = core.shifted(&mut m, &flip);
    let lag = stages + 1;
    let next = match multiplier {
        Some(a) => {
            mux(&state.is("MULTIPLY"), &next_remainder(&mut m, code, &core, a, lag), &shifted)
        }
        None => shifted,
    };
    m.update_always(remainder, &mux(&state.is_any(&["IDLE", "FETCH"]), &remainder.like(0), &next));
    let Motion { offset, wraps, pass, .. } =
        core.move_word(&mut m, multiplier, &["LAG", "FETCH", "DONE"], &[(0, &flip)]);
    let counts = state.is_any(&["LAG", "FETCH", "ENCODE", "CORRECT"]);
    m.update_always(timer, &mux(&counts, &timer.plus(1), &timer.like(1)));
    core.output(&mut m, &hit, &count);

    let has_lagged = m.has_counted_to(timer, "TEST_LATENCY", lag);
    let encoded = m.has_counted_to(timer, "END_OF_ENCODE", k + 1);
    let end_of_correct = (n + 1) % (1 << timer.width);
    let corrected = m.is(timer, "END_OF_CORRECT", end_of_correct);
    let is_first_pass = m.wire("is_first_pass", &!pass.any());
    let (is_aligned, is_back) = (&corrected & &wraps, &wraps & &is_first_pass);
    let is_back_at_once = &corrected & &is_back;
    let mut transitions = vec![
        ("DIVIDE", &wraps, "LAG"),
        ("LAG", &has_lagged, "SEARCH"),
        ("SEARCH", &hit, "FETCH"),
        ("SEARCH", &wraps, if multiplier.is_some() { "MULTIPLY" } else { "DONE" }),
        ("FETCH", &always, "ENCODE"),
        ("ENCODE", &encoded, "CORRECT"),
        ("CORRECT", &is_back_at_once, "DONE"),
        ("ALIGN", &is_back, "DONE"),
    ];
    let order = code.powers(cover.multiplier).len();
    let ends = multiplier.map(|_| {
        [("LAST_PASS", cover.passes), ("LAST_POWER", order)]
            .map(|(name, end)| m.has_counted_to(&pass, name, end - 1))
    });
    if let Some([is_last_pass, is_restored]) = &ends {
        assert!(cover.passes < order, "RESTORE has a multiplication left to do");
        transitions.extend([
            ("CORRECT", &is_aligned, "RESTORE"),
            ("ALIGN", &wraps, "RESTORE"),
            ("MULTIPLY", is_last_pass, "RESTORE"),
            ("MULTIPLY", &always, "LAG"),
            ("RESTORE", is_restored, "DONE"),
        ]);
    }
    transitions.push(("CORRECT", &corrected, "ALIGN"));
    control.transitions(&mut m, &transitions);

    let turn = Some((&offset, n - 1));
    let of_a_pass =
        [("DIVIDE", turn), ("LAG", Some((timer, lag))), ("SEARCH", turn), ("MULTIPLY", None)];
    let after_a_hit = [
        ("FETCH", None),
        ("ENCODE", Some((timer, k + 1))),
        ("CORRECT", Some((timer, end_of_correct))),
        ("ALIGN", turn),
        ("RESTORE", multiplier.map(|_| (&pass, order - 1))),
    ];
    let countdown = Countdown::new(
        state,
        &of_a_pass,
        multiplier.map(|_| (&pass, cover.passes - 1)),
        &after_a_hit,
    );
    // SEARCH and ALIGN together are one turn, and so are DIVIDE, and ENCODE with CORRECT.
    let cycles =
        |pass: usize| 3 * n + lag + 2 + pass * (lag + n) + if pass > 0 { order } else { 0 };
    IterativeEngine {
        module: IterativeEngine::finish(m),
        countdown: Some(Box::new(countdown)),
        latency: cycles(cover.passes - 1),
        mean_latencies: latency::means(code, cover, cycles),
        is_steady: false,
        corrects_in_place: true,
        summary: "bit-serial trapping with covering polynomials".into(),
    }
}

fn about(cover: &Cover) -> String {
    let passes = match cover.passes {
        1 => "One turn through the rotations traps every correctable error.".into(),
        passes => format!(
            "After each turn through the rotations, of at most {passes}, the positions are multiplied by {}.",
            cover.multiplier
        ),
    };
    format!(
        "Bit-serial trapping with covering polynomials. For each rotation of the word, {} of its remainder \
         pick a polynomial from a ROM, and the error that this implies is tested for low weight. {passes} \
         After a hit the word is corrected in place, and is permuted on until it is back where it started.",
        counted(cover.address_bits.len(), "bit")
    )
}

/// Returns a register that, once SEARCH has ended, holds the remainder of the word with its positions
/// multiplied by a.
///
/// In a whole turn from the remainder s, the LFSR shifts out the quotient f = s·(x^n − 1)/g. Taking
/// the derivative of f·g shows that s = f·x·g′ (mod g). Horner's rule evaluates that at x^a. The turn
/// begins `lag` rotations late, so the factor x·g′ is rotated back by as many.
fn next_remainder(m: &mut Module, code: &Cyclic, core: &InPlace, a: usize, lag: usize) -> Wire {
    let (n, r) = (code.n, code.r);
    let odd_terms = code.generator & 0xaaaa_aaaa_aaaa_aaaa;
    let factor = code.remainder(code.permute(odd_terms.into(), a, a * (n - lag)));
    let column =
        |bit: usize| if bit == r { factor } else { code.remainder(code.permute(1 << bit, 1, a)) };
    m.note(
        "A second LFSR turns the bits that the first shifts out into the next pass's remainder.",
    );
    let next = m.register("next_remainder", r);
    let inputs =
        m.wire("next_remainder_inputs", &concat([next.clone(), core.remainder.bit(r - 1)]));
    let stepped = m.shared_map("next_remainder_sums", &inputs, r, column);
    m.update_always(&next, &mux(&core.searching, &stepped, &next.like(0)));
    next
}
