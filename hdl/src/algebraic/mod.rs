//! The `euclid` and `gao` cores: try each number of errors in turn, as the papers do.

pub(crate) mod chien;
mod conjugator;
pub(crate) mod datapath;
mod method;
mod microcode;
pub(crate) mod multiplier;
mod program;
mod recheck;
pub(crate) mod solver;
pub(crate) mod syndromes;
#[cfg(test)]
mod tests;

pub(crate) use method::Method;

use crate::Parallel;
use crate::circuit::{Module, Wire, bits_for, concat};
use crate::engine::{Engine, Handshake, count_width};
use datapath::Datapath;
use qrfec_codec::plan::{Cyclic, Spectrum};
use solver::Solver;

/// Up to this many errors, the unknown syndromes of every length follow from linear equations.
/// Shift-search adds one more.
pub(crate) const MOST_SOLVED: usize = 4;

const STATES: &[&str] =
    &["IDLE", "EVALUATE", "BEGIN", "SOLVE", "DIVIDE", "SEARCH", "REJECT", "DONE"];

pub(crate) fn engine(code: &Cyclic, method: Method, parallel: Parallel) -> Engine {
    let (n, solved) = (code.n, code.t.min(MOST_SOLVED));
    let spectrum = Spectrum::new(code);
    let (kind, name) = match method {
        Method::Euclid => ("euclid", "the Euclidean algorithm"),
        Method::Gao => ("gao", "Gao's algorithm"),
    };
    let about = format!(
        "Decoding by {name}. For each hypothesis v on the number of errors: solve the unknown syndromes, \
         divide to find a locator, and accept it if it has degree v and v roots."
    );
    let mut m = Module::new(kind, &about);
    let control = Handshake::new(&mut m, code, STATES);
    let (state, idle, reset) = (&control.state, &control.idle, &control.reset);
    let (always, never) = (Wire::flag(true), Wire::flag(false));
    let hypothesis = m.register("hypothesis", bits_for(solved));
    let rejected = m.wire("rejected", &state.is("REJECT"));
    let is_last = m.is(&hypothesis, "LAST_HYPOTHESIS", solved);
    let at_limit = m.wire("at_limit", &is_last);

    // With t errors, one of them lies in the top n − t + 1 bits.
    let flips = if code.t > solved { n - solved } else { 0 };
    let (flip, is_flipped, exhausted) = if flips == 0 {
        (Wire::constant(n, 0), never.clone(), at_limit.clone())
    } else {
        m.note("Shift-search: flip each bit in turn, and repeat the last hypothesis.");
        let (flip, is_flipped) = (m.register("flip", flips), m.register("is_flipped", 1));
        let moves = &rejected & &at_limit;
        m.update(
            &flip,
            &[(idle, &flip.like(0)), (&moves, &concat([flip.bits(1..flips), !&is_flipped]))],
        );
        m.update(&is_flipped, &[(idle, &never), (&moves, &always)]);
        (
            m.wire("flipped_bit", &concat([Wire::constant(solved, 0), flip.clone()])),
            is_flipped,
            flip.bit(0),
        )
    };
    m.note("EVALUATE: the known syndromes. If they are all zero, the word is a codeword.");
    // Only shift-search needs the word again.
    let (takes, word) = match flips {
        0 => (idle, control.word.clone()),
        _ => (&always, m.stage("received", &control.word, idle) ^ &flip),
    };
    let (evaluator, evaluator_stages) = syndromes::evaluator(code, &spectrum, method);
    let known = m.place("syndromes", evaluator, &[("enable", takes), ("word", &word)]);
    let evaluating = state.is("EVALUATE");
    let waited = m.counter("waited", evaluator_stages, &!&evaluating, &always);
    let has_waited = m.is(&waited, "EVALUATOR_LATENCY", evaluator_stages);
    let evaluated = m.wire("evaluated", &(evaluating & has_waited));
    let is_codeword = m.wire("is_codeword", &(&evaluated & known.output("all_zero")));

    let Solver { module, cycles: solver_cycles } = Solver::new(code, &spectrum, solved);
    m.note("BEGIN and SOLVE: the unknown syndromes under this hypothesis, which give T(x).");
    let begins = m.wire("begins", &state.is("BEGIN"));
    let solver_inputs = [
        ("rst", reset),
        ("start", &begins),
        ("hypothesis", &hypothesis),
        ("known", &known.output("known")),
    ];
    let solver = m.place("solver", module, &solver_inputs);

    let Datapath { module, cycles: division_cycles, multipliers } =
        Datapath::new(code, &spectrum.field, method, parallel, solved);
    let [load, coefficient, loaded] =
        ["emits", "coefficient", "done"].map(|port| solver.output(port));
    let datapath_inputs = [
        ("rst", reset),
        ("clear", &begins),
        ("load", &load),
        ("coefficient", &coefficient),
        ("start", &loaded),
    ];
    m.note("DIVIDE: the locator. Its degree must be the number of errors.");
    let datapath = m.place("datapath", module, &datapath_inputs);
    let (divided, degree) = (datapath.output("done"), datapath.output("degree"));
    let has_degree = m.wire(
        "has_degree",
        &(state.is("DIVIDE") & &divided & degree.equals(&hypothesis.widened(degree.width))),
    );

    let locator: Vec<(String, Wire)> = (0..=solved)
        .map(|i| format!("locator_{i}"))
        .map(|port| (port.clone(), datapath.output(&port)))
        .collect();
    // The start enables all of the search's registers, which is too far to go in the same cycle.
    let searches = m.stage("searches", &(!reset & &has_degree), &always);
    let mut chien_inputs = vec![("rst", reset), ("clear", idle), ("start", &searches)];
    chien_inputs.extend(locator.iter().map(|(port, wire)| (&port[..], wire)));
    m.note("SEARCH: its roots. There must be as many.");
    let chien = m.place("chien", chien::search(code, &spectrum, solved), &chien_inputs);
    let searched = chien.output("done");
    let mut has_roots = &searched & chien.output("roots").equals(&hypothesis);
    let checked =
        [&searches, &known.output("known"), &chien.output("message_error").bit(code.k - 1)];
    if let Some(agrees) = recheck::agreement(&mut m, (code, &spectrum, method), checked) {
        has_roots = has_roots & agrees;
    }
    let has_roots = m.wire("has_roots", &has_roots);

    m.note("REJECT: on to the next hypothesis, if there is one.");
    m.update(
        &hypothesis,
        &[(idle, &hypothesis.like(1)), (&(&rejected & !&at_limit), &hypothesis.plus(1))],
    );
    let failed = m.stage("failed", &rejected, &!state.is("DONE"));
    control.transitions(
        &mut m,
        &[
            ("EVALUATE", &is_codeword, "DONE"),
            ("EVALUATE", &evaluated, "BEGIN"),
            ("BEGIN", &always, "SOLVE"),
            ("SOLVE", &loaded, "DIVIDE"),
            ("DIVIDE", &has_degree, "SEARCH"),
            ("DIVIDE", &divided, "REJECT"),
            ("SEARCH", &has_roots, "DONE"),
            ("SEARCH", &searched, "REJECT"),
            ("REJECT", &exhausted, "DONE"),
            ("REJECT", &always, "EVALUATE"),
        ],
    );
    m.describe(&[
        ("hypothesis", "v, the number of errors that is supposed"),
        ("waited", "cycles in EVALUATE"),
        ("flip", "one-hot, from the top down"),
    ]);
    let width = count_width(code);
    m.output("message_error", &(chien.output("message_error") ^ flip.bits(code.r..n)));
    m.output("count", &(chien.output("roots").widened(width) + is_flipped.widened(width)));
    m.output("failed", &failed);

    let attempt = |solving: &usize| {
        (evaluator_stages + 1) + 1 + solving + division_cycles + 1 + chien::cycles(code) + 1
    };
    let attempts =
        solver_cycles.iter().chain(std::iter::repeat_n(&solver_cycles[solved - 1], flips));
    Engine {
        module: Engine::finish(m),
        latency: attempts.map(attempt).sum::<usize>() + 1,
        is_steady: false,
        corrects_in_place: false,
        summary: format!("{name} with {multipliers} multipliers in the datapath"),
    }
}
