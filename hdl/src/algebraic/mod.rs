//! The `euclid` and `gao` cores: try each number of errors in turn, as the papers do.

pub(crate) mod chien;
pub(crate) mod datapath;
mod element_ram;
pub(crate) mod gcd_link;
mod latency;
mod method;
pub(crate) mod multiplier;
mod recheck;
mod shift_search;
mod solver;
pub(crate) mod syndromes;
#[cfg(test)]
mod tests;

pub(crate) use method::Method;

use crate::Parallel;
use crate::engine::{Decoding, Handshake, IterativeEngine, count_width};
use datapath::{Sizes, datapath};
use latency::Latency;
use qrfec_circuit::{Instance, Module, Wire, bits_for};
use qrfec_codec::plan::{Attempt, Cyclic, Spectrum};
use shift_search::ShiftSearch;
use solver::{IfWrong, Program, solver};

const STATES: &[&str] = &["IDLE", "EVALUATE", "SOLVE", "DIVIDE", "SEARCH", "REJECT", "DONE"];

pub(crate) fn decoding(code: &Cyclic, method: Method, parallel: Parallel) -> Decoding<'_> {
    Decoding::Iterative(engine(code, method, parallel))
}

fn engine(code: &Cyclic, method: Method, parallel: Parallel) -> IterativeEngine {
    let (spectrum, attempts) = (Spectrum::new(code), Attempt::all(code));
    let program = Program::new(code, &spectrum, IfWrong::Reject);
    let lanes = shift_search::lanes(&attempts, parallel);
    let sizes = Sizes::new(code, method, lanes, program.gcd_terms());
    let (kind, name) = match method {
        Method::Euclid => ("euclid", "the Euclidean algorithm"),
        Method::Gao => ("gao", "Gao's algorithm"),
    };
    let about = format!(
        "Decoding by {name}. For each hypothesis v on the number of errors: solve the unknown syndromes, \
         test them, divide to find a locator, and accept it if it has degree v and v roots."
    );
    let mut m = Module::new(kind, &about);
    let control = Handshake::new(&mut m, code, STATES);
    m.note("The components are held in reset between words, so that an upset in one does not outlast its word.");
    let reset = m.wire("resets_components", &(&control.reset | &control.idle));
    let max_hypothesis = program.paths.len();
    let hypothesis = m.register("hypothesis", bits_for(max_hypothesis));
    let rejected = m.wire("rejected", &control.state.is("REJECT"));
    let is_last_hypothesis = m.is(&hypothesis, "LAST_HYPOTHESIS", max_hypothesis);
    let at_limit = m.wire("at_limit", &is_last_hypothesis);
    let flips =
        ShiftSearch::new(&mut m, code, &attempts, [&control.idle, &(&rejected & &at_limit)]);
    let steps = Steps {
        code,
        spectrum: &spectrum,
        method,
        control,
        reset,
        hypothesis,
        max_hypothesis,
        rejected,
        at_limit,
        flips,
    };

    let evaluation = steps.evaluate(&mut m, &attempts);
    let division = steps.solve_and_divide(&mut m, &program, &sizes, &evaluation);
    let roots = steps.search(&mut m, &evaluation, &division);
    steps.judge(&mut m, &evaluation, &division, &roots);

    let latency = Latency {
        code,
        m: spectrum.field.m,
        attempts: &attempts,
        program: &program,
        datapath: &sizes,
        evaluation: evaluation.cycles,
    };
    IterativeEngine {
        module: IterativeEngine::finish(m),
        countdown: None,
        latency: latency.worst_case(),
        mean_latencies: latency.means(),
        is_steady: false,
        corrects_in_place: false,
        summary: format!("{name} with {} multipliers in the datapath", 2 * sizes.lanes),
    }
}

/// The signals that the steps of an attempt share.
struct Steps<'a> {
    code: &'a Cyclic,
    spectrum: &'a Spectrum,
    method: Method,
    control: Handshake,
    /// The reset of the components.
    reset: Wire,
    /// The number of errors that this attempt supposes.
    hypothesis: Wire,
    max_hypothesis: usize,
    rejected: Wire,
    /// Whether the hypothesis is the last.
    at_limit: Wire,
    flips: ShiftSearch,
}

struct Evaluation {
    evaluator: Instance,
    /// Whether the known syndromes are there in this cycle.
    evaluated: Wire,
    is_codeword: Wire,
    /// The cycles in `EVALUATE`.
    cycles: usize,
}

struct Division {
    solver: Instance,
    datapath: Instance,
    /// Whether the division ends in this cycle, with a locator whose degree is the hypothesis.
    has_degree: Wire,
}

struct Roots {
    chien: Instance,
    /// Whether the search ends in this cycle, with as many roots as the hypothesis says.
    has_roots: Wire,
}

impl Steps<'_> {
    /// EVALUATE works out the known syndromes of the word, with the flips of shift-search.
    fn evaluate(&self, m: &mut Module, attempts: &[Attempt]) -> Evaluation {
        let (Handshake { state, idle, word, .. }, always) = (&self.control, Wire::flag(true));
        m.note("EVALUATE: the known syndromes. If they are all zero, the word is a codeword.");
        // Only shift-search needs the word again.
        let (takes, word) = match self.flips.flipped.is_empty() {
            true => (idle, word.clone()),
            false => (&always, m.stage("received", word, idle) ^ &self.flips.flip),
        };
        let (evaluator, stages) = syndromes::evaluator(self.code, self.spectrum, self.method);
        let evaluator = m.place("syndromes", evaluator, &[("enable", takes), ("word", &word)]);
        let (evaluating, wait) = (state.is("EVALUATE"), shift_search::delay(attempts) + stages);
        let waited = m.counter("waited", wait, &!&evaluating, &always);
        let has_waited = m.is(&waited, "EVALUATOR_LATENCY", wait);
        let evaluated = m.wire("evaluated", &(evaluating & has_waited));
        let is_codeword = m.wire("is_codeword", &(&evaluated & evaluator.output("all_zero")));
        Evaluation { evaluator, evaluated, is_codeword, cycles: wait + 1 }
    }

    /// SOLVE finds the unknown syndromes, and DIVIDE the locator. The two share the datapath.
    fn solve_and_divide(
        &self,
        m: &mut Module,
        program: &Program,
        sizes: &Sizes,
        evaluation: &Evaluation,
    ) -> Division {
        let Self { spectrum, reset, hypothesis, .. } = self;
        let Evaluation { evaluator, evaluated, .. } = evaluation;
        m.note(
            "SOLVE: the unknown syndromes under this hypothesis, and the early test. If they \
             pass it, T(x) goes to the datapath.",
        );
        let begins = !reset & evaluated & !evaluator.output("all_zero");
        let begins = m.stage("begins", &begins, &Wire::flag(true));
        let solver = m.instance("solver", solver(self.code, spectrum, program));
        let datapath =
            m.instance("datapath", datapath(&spectrum.field, sizes, self.max_hypothesis));
        let solver_inputs = [
            ("rst", reset),
            ("start", &begins),
            ("hypothesis", hypothesis),
            ("known", &evaluator.output("known")),
        ];
        let [load, loaded] = ["emits", "done"].map(|port| solver.output(port));
        let datapath_inputs = [reset, &begins, &load, &loaded];
        gcd_link::connect(m, sizes, (&solver, &solver_inputs), (&datapath, datapath_inputs));

        m.note("DIVIDE: the locator. Its degree must be the number of errors.");
        let divided = self.control.state.is("DIVIDE") & datapath.output("done");
        let degree = datapath.output("degree");
        let has_degree =
            m.wire("has_degree", &(divided & degree.equals(&hypothesis.widened(degree.width))));
        Division { solver, datapath, has_degree }
    }

    /// SEARCH finds the locator's roots, which are the errors.
    fn search(&self, m: &mut Module, evaluation: &Evaluation, division: &Division) -> Roots {
        let &Self { code, spectrum, method, max_hypothesis, ref reset, .. } = self;
        let locator: Vec<(String, Wire)> = (0..=max_hypothesis)
            .map(|i| format!("locator_{i}"))
            .map(|port| (port.clone(), division.datapath.output(&port)))
            .collect();
        // The start enables all of the search's registers, which is too far to go in the same cycle.
        let searches = m.stage("searches", &(!reset & &division.has_degree), &Wire::flag(true));
        let mut inputs = vec![("rst", reset), ("clear", &self.control.idle), ("start", &searches)];
        inputs.extend(locator.iter().map(|(port, wire)| (&port[..], wire)));
        m.note("SEARCH: its roots. There must be as many.");
        let chien = m.place("chien", chien::search(code, spectrum, max_hypothesis), &inputs);
        let mut has_roots = chien.output("done") & chien.output("roots").equals(&self.hypothesis);
        let known = evaluation.evaluator.output("known");
        let checked = [&searches, &known, &chien.output("message_error").bit(code.k - 1)];
        if let Some(agrees) = recheck::agreement(m, (code, spectrum, method), checked) {
            has_roots = has_roots & agrees;
        }
        Roots { chien, has_roots: m.wire("has_roots", &has_roots) }
    }

    /// Leads from each step to the next, and from a rejected attempt to another. Drives the results.
    fn judge(&self, m: &mut Module, evaluation: &Evaluation, division: &Division, roots: &Roots) {
        let Self { code, control, hypothesis, rejected, at_limit, .. } = self;
        let (ShiftSearch { flip, flipped, is_last }, always) = (&self.flips, Wire::flag(true));
        m.note("REJECT: on to the next hypothesis, if there is one.");
        let moves_on = if flipped.is_empty() { rejected.clone() } else { rejected & !at_limit };
        m.update(
            hypothesis,
            &[(&control.idle, &hypothesis.like(1)), (&moves_on, &hypothesis.plus(1))],
        );
        let failed = m.stage("failed", rejected, &!control.state.is("DONE"));
        control.transitions(
            m,
            &[
                ("EVALUATE", &evaluation.is_codeword, "DONE"),
                ("EVALUATE", &evaluation.evaluated, "SOLVE"),
                ("EVALUATE", &always, "EVALUATE"),
                ("SOLVE", &division.solver.output("done"), "DIVIDE"),
                ("SOLVE", &division.solver.output("rejects"), "REJECT"),
                ("SOLVE", &always, "SOLVE"),
                ("DIVIDE", &division.has_degree, "SEARCH"),
                ("DIVIDE", &division.datapath.output("done"), "REJECT"),
                ("DIVIDE", &always, "DIVIDE"),
                ("SEARCH", &roots.has_roots, "DONE"),
                ("SEARCH", &roots.chien.output("done"), "REJECT"),
                ("SEARCH", &always, "SEARCH"),
                ("REJECT", &(at_limit & is_last), "DONE"),
                ("REJECT", &always, "EVALUATE"),
            ],
        );
        m.describe(&[
            ("hypothesis", "v, the number of errors that is supposed"),
            ("waited", "cycles in EVALUATE"),
            ("flip", "the bits that shift-search flips"),
        ]);
        let (width, error) = (count_width(code), roots.chien.output("message_error"));
        m.output("message_error", &(error ^ flip.bits(code.r..code.n)));
        let found = roots.chien.output("roots").widened(width);
        let count =
            flipped.iter().fold(found, |count, is_flipped| count + is_flipped.widened(width));
        m.output("count", &count);
        m.output("failed", &failed);
    }
}
