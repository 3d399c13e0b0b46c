//! The faster core, which tests several windows in each cycle, up to the end of the first pass that
//! traps the word.
//!
//! An error register rotates along with the remainder, and collects what is trapped (COLLECT). It is
//! then taken back through the earlier passes, one in each cycle (RESTORE). What is left is one fixed
//! rotation, which the wiring of the output undoes.

use super::latency;
use super::rom::{CoverRom, address_of, outside_bits};
use super::weight_test::weight_test;
use crate::engine::{Handshake, IterativeEngine};
use crate::trap::windows::{Findings, Pace, sweep};
use crate::wording::counted;
use qrfec_circuit::{Module, Wire, any, bits_for, concat};
use qrfec_codec::plan::{Cover, Cyclic};

/// The most LUTs in a row in each stage of a window.
const DEPTH: usize = 3;

pub(super) fn engine(code: &Cyclic, cover: &Cover, windows: usize) -> IterativeEngine {
    let (n, r) = (code.n, code.r);
    let multiplier = (cover.passes > 1).then_some(cover.multiplier);
    let pace @ Pace { windows, steps } = Pace::new(code, windows);
    let mut about = format!(
        "Trapping with covering polynomials, {windows} windows in each cycle. A pass rotates through all \
         windows in {}.",
        counted(steps, "step")
    );
    if let Some(a) = multiplier {
        about += &format!(
            " Its last step multiplies the positions by {a} instead. The first pass that traps the word is \
             the last, of at most {}.",
            cover.passes
        );
    }
    let mut m = Module::new("kasami_sweep", &about);
    let states: &[&str] = match multiplier {
        Some(_) => &["IDLE", "FILL", "COLLECT", "RESTORE", "DONE"],
        None => &["IDLE", "FILL", "COLLECT", "DONE"],
    };
    let control = Handshake::new(&mut m, code, states);
    let (idle, always) = (&control.idle, Wire::flag(true));
    let Findings { busy, ends_pass, found, is_found, lag, windows: instances } =
        sweep(&mut m, code, &control, pace, multiplier, window(code, cover));
    let weight =
        m.stage("weight", &any(instances.iter().map(|window| window.output("weight"))), &always);

    m.note("Every window that traps the word finds the same error.");
    let collecting = m.wire("collecting", &control.state.is("COLLECT"));
    let is_collected = m.delay("ends_pass", &ends_pass, lag, &always);
    let hit = m.wire("hit", &(&collecting & &is_found));
    let (error, failed) = (m.register("error", n), m.register("failed", 1));
    let count = m.stage("count", &weight, &hit);
    m.update(&failed, &[(idle, &always), (&hit, &Wire::flag(false))]);
    let merged = m.wire("merged", &(&error | found));
    let rotated = merged.permuted(|i| (i + windows) % n);
    let filling = m.counter("filling", lag - 1, idle, &busy);
    let is_filled = m.has_counted_to(&filling, "END_OF_FILL", lag - 1);

    // The error register ends each pass this far round from where the pass began.
    let turn = windows * steps;
    if let Some(a) = multiplier {
        let restoring = m.wire("restoring", &control.state.is("RESTORE"));
        let after_pass = |i: usize| (i + turn - windows) * a % n;
        let restored = |i: usize| error.bit((after_pass((i + n - turn % n) % n) + turn) % n);
        let restored = m.wire("restored", &concat((0..n).map(restored)));
        m.update(
            &error,
            &[(idle, &error.like(0)), (&collecting, &rotated), (&restoring, &restored)],
        );
        let is_trapped = m.wire("is_trapped", &(&is_collected & (!&failed | &is_found)));
        let pass = m.register("pass", bits_for(cover.passes - 1));
        let goes_on = &collecting & &is_collected & !&is_trapped;
        m.update(
            &pass,
            &[
                (idle, &pass.like(0)),
                (&goes_on, &pass.plus(1)),
                (&restoring, &(&pass - pass.like(1))),
            ],
        );
        let is_last_pass = m.has_counted_to(&pass, "LAST_PASS", cover.passes - 1);
        control.transitions(
            &mut m,
            &[
                ("FILL", &is_filled, "COLLECT"),
                ("COLLECT", &(&is_trapped & pass.is(0)), "DONE"),
                ("COLLECT", &is_trapped, "RESTORE"),
                ("COLLECT", &(&is_collected & is_last_pass), "DONE"),
                ("RESTORE", &pass.is(1), "DONE"),
            ],
        );
    } else {
        m.update(&error, &[(idle, &error.like(0)), (&collecting, &rotated)]);
        control.transitions(
            &mut m,
            &[("FILL", &is_filled, "COLLECT"), ("COLLECT", &is_collected, "DONE")],
        );
    }
    m.output("message_error", &concat((r..n).map(|i| error.bit((i + turn) % n))));
    m.output("count", &count);
    m.output("failed", &failed);

    let cycles = |pass: usize| lag + (pass + 1) * steps + pass + 1;
    IterativeEngine {
        module: IterativeEngine::finish(m),
        countdown: None,
        latency: cycles(cover.passes - 1),
        mean_latencies: multiplier.map_or(Vec::new(), |_| latency::means(code, cover, cycles)),
        is_steady: multiplier.is_none(),
        corrects_in_place: false,
        summary: format!("trapping with covering polynomials, {windows} windows a cycle"),
    }
}

/// Builds one window with its ROM, and returns it with its number of stages.
fn window(code: &Cyclic, cover: &Cover) -> (Module, usize) {
    let about = format!(
        "Tests a window with the covering polynomial that the remainder picks. If the whole error then has a \
         `weight` of at most {}, the word is `trapped`: its errors are `flips` in the message, and `outside` \
         in the other bits. Otherwise all are zero.",
        code.t
    );
    let mut m = Module::new("window", &about);
    let (remainder, always) = (m.input("remainder", code.r), Wire::flag(true));
    let pipeline = m.pipelined_at(DEPTH, &always, |m| {
        let address = m.wire("address", &address_of(code, cover, &remainder, 0));
        let rom = CoverRom::new(m, code, cover, true);
        rom.connect(m, &always, &address);
        let entry = rom.entry(m);
        let implied = weight_test(m, code, cover, &remainder, &entry);
        let mut errors =
            Vec::from_iter(outside_bits(code, cover).into_iter().zip(implied.outside.split()));
        errors.extend(
            cover
                .address_bits
                .iter()
                .copied()
                .zip(entry.address_errors.iter().flat_map(Wire::split)),
        );
        errors.sort_by_key(|&(bit, _)| bit);
        let errors = m.wire("parity_errors", &concat(errors.into_iter().map(|(_, error)| error)));
        let terms = entry.terms.iter().enumerate();
        let terms = terms
            .map(|(index, term)| m.wire(&format!("term_{index}"), &term.when(&implied.is_light)));
        let mut outputs = Vec::from_iter(terms);
        outputs.extend([implied.is_light, implied.weight, errors]);
        outputs
    });
    let [terms @ .., is_trapped, weight, errors] = &pipeline.outputs[..] else { unreachable!() };
    let is_flipped = |bit: usize| any(terms.iter().map(|term| term.is(code.k - bit)));
    m.output("trapped", is_trapped);
    m.output("weight", &weight.when(is_trapped));
    m.output("flips", &concat((0..code.k).map(is_flipped)));
    m.output("outside", &errors.when(is_trapped));
    (m.finish(), pipeline.stages)
}
