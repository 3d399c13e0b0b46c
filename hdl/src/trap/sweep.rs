//! The core of middle size, which tests several windows in each cycle and takes a fixed number of
//! cycles for each word.
//!
//! The remainder steps through the schedule. An error register takes the same steps some stages
//! later, and collects whatever is trapped. The steps add up to one fixed permutation, which the
//! wiring of the output undoes.

use super::window::window;
use super::windows::{Findings, Pace, sweep};
use crate::count::count_ones;
use crate::engine::{Handshake, IterativeEngine, count_width};
use crate::recovery::Countdown;
use crate::wording::counted;
use qrfec_circuit::{Module, Wire, concat, mux};
use qrfec_codec::plan::{Cyclic, Schedule};

pub(super) fn engine(code: &Cyclic, schedule: &Schedule, windows: usize) -> IterativeEngine {
    let (n, r, a) = (code.n, code.r, schedule.multiplier);
    let pace @ Pace { windows, steps: steps_per_pass } = Pace::new(code, windows);
    let steps = schedule.passes * steps_per_pass;
    let about = format!(
        "Trapping, {windows} windows in each cycle. A pass rotates through all windows in {}, and \
         the last multiplies the positions by {a} instead. The number of passes is {}.",
        counted(steps_per_pass, "step"),
        schedule.passes
    );
    let mut m = Module::new("trap_sweep", &about);
    let control = Handshake::new(&mut m, code, &["IDLE", "FILL", "COLLECT", "COUNT", "DONE"]);
    let (idle, always) = (&control.idle, Wire::flag(true));
    let window = window(code, &schedule.flips(code));
    let Findings { busy, ends_pass, found, is_found, lag, .. } =
        sweep(&mut m, code, &control, pace, Some(a), window);

    m.note("Every window that traps the word finds the same error.");
    let collecting = m.wire("collecting", &control.state.is("COLLECT"));
    let multiplies = m.delay("ends_pass", &ends_pass, lag, &always);
    let (error, failed) = (m.register("error", n), m.register("failed", 1));
    let merged = m.wire("merged", &(&error | found));
    let multiplied = m.wire("multiplied", &merged.permuted(|i| i * a % n));
    let moved = mux(&multiplies, &multiplied, &merged.permuted(|i| (i + windows) % n));
    m.update(&error, &[(idle, &error.like(0)), (&collecting, &moved)]);
    m.update(&failed, &[(idle, &always), (&(collecting & is_found), &Wire::flag(false))]);
    let (counter, count_stages) = count_ones(n, count_width(code));
    let counter = m.place("counter", counter, &[("advance", &busy), ("bits", &error)]);

    let cycles = lag + steps + count_stages;
    let cycle = m.counter("cycle", cycles - 1, idle, &busy);
    let ends = [("FILL", lag - 1), ("COLLECT", lag + steps - 1), ("COUNT", cycles - 1)];
    let [filled, collected, counted] =
        ends.map(|(state, end)| m.is(&cycle, &format!("END_OF_{state}"), end));
    let stays = ends.map(|(state, end)| (state, Some((&cycle, end))));
    control.transitions(
        &mut m,
        &[
            ("FILL", &filled, "COLLECT"),
            ("COLLECT", &collected, "COUNT"),
            ("COUNT", &counted, "DONE"),
        ],
    );

    let end_of = |start: usize| {
        (0..schedule.passes).fold(start, |i, _| (i + windows * (steps_per_pass - 1)) * a % n)
    };
    m.output("message_error", &concat((r..n).map(|i| error.bit(end_of(i)))));
    m.output("count", &counter.output("count"));
    m.output("failed", &failed);
    IterativeEngine {
        module: IterativeEngine::finish(m),
        countdown: Some(Box::new(Countdown::new(&control.state, &[], None, &stays))),
        latency: cycles + 1,
        mean_latencies: Vec::new(),
        is_steady: true,
        corrects_in_place: false,
        summary: format!("trapping, {windows} windows a cycle"),
    }
}
