//! The unknown-syndrome solver: one multiplier that runs a [program] from a ROM.
//!
//! An instruction is fetched, reads the RAMs, chooses its factors, makes the sum, and stores it,
//! each in a cycle of its own. The [assembler] keeps it away from the results that it depends on.

mod assembler;
mod encoding;
mod gcd_runs;
mod instruction;
mod program;
mod sequencer;

pub(crate) use program::{IfWrong, Program};

use super::datapath::Sizes;
use super::element_ram::element_ram;
use super::multiplier::multiplier;
use assembler::Path;
use encoding::Encoding;
use instruction::{Addend, ONE, Source, Target};
use qrfec_circuit::{Instance, Module, Wire, bits_for, mux, select};
use qrfec_codec::plan::{Cyclic, Spectrum};
use sequencer::{GCD_INPUTS, GCD_PULSES, sequencer};

impl Path {
    /// Returns the most cycles from `start` to `done` or `rejects`, with this datapath for the gcds.
    pub fn latency(&self, datapath: &Sizes) -> usize {
        2 + self.cycles
            + self.gcd_runs.iter().map(|run| datapath.gcd_cycles(run.terms)).sum::<usize>()
    }

    /// Returns the same for determinants that have no coefficient which is zero by chance.
    pub fn usual_latency(&self, datapath: &Sizes) -> usize {
        2 + self.cycles + self.gcd_runs.iter().map(|run| run.usual_cycles(datapath)).sum::<usize>()
    }
}

/// Builds the solver.
///
/// On `start` it solves the unknown syndromes for `hypothesis` errors from the `known` ones. Then
/// it `emits` each `coefficient` of T(x), highest first, and pulses `done`; or it `rejects` the
/// hypothesis. A program with gcds has more ports, for [its datapath](super::gcd_link).
pub(crate) fn solver(code: &Cyclic, spectrum: &Spectrum, program: &Program) -> Module {
    let about = "Solves det S(I,J) = 0 for the unknown syndromes, then emits the coefficients of T(x). It runs \
                 a program on one multiplier. A name that ends in _N is a field of the word N cycles ago.";
    let mut m = Module::new("syndrome_solver", about);
    let (field, hypotheses, always) = (&spectrum.field, program.paths.len(), Wire::flag(true));
    let (reset, start) = (m.input("rst", 1), m.input("start", 1));
    let hypothesis = m.input("hypothesis", bits_for(hypotheses));
    let known = m.input("known", field.m * spectrum.known.len());
    let gcd_inputs = GCD_INPUTS.iter().filter(|_| program.gcd_terms() > 0);
    let gcd_inputs = Vec::from_iter(gcd_inputs.map(|&name| (name, m.input(name, 1))));

    m.note("Cycle 0: the word of the program, which addresses the RAMs.");
    let encoding = Encoding::new(code.n, program);
    let sum = m.register("sum", field.m);
    let is_zero = m.stage("is_zero", &sum.is(0), &always);
    let mut inputs = vec![
        ("rst", &reset),
        ("start", &start),
        ("hypothesis", &hypothesis),
        ("is_zero", &is_zero),
    ];
    inputs.extend(gcd_inputs.iter().map(|(name, wire)| (*name, wire)));
    let word = m.place("sequencer", sequencer(program, &encoding), &inputs);
    let computes = word.output("computes");
    let syndromes = m.instance("syndromes", element_ram(field, encoding.syndrome_bits));
    let values = m.instance("values", element_ram(field, encoding.value_bits));

    m.note("Cycle 1: the factors. In place of a word that computes nothing, the sum is kept.");
    let no_source = encoding.sources.constant(&mut m, Source::Zero);
    let source = m.delay("source", &mux(&computes, &word.output("source"), &no_source), 1, &always);
    let mut arm = |&from: &Source| {
        let value = match from {
            Source::Zero => sum.like(0),
            Source::One => sum.like(1),
            Source::Syndrome => syndromes.output("data"),
            Source::Sum => sum.clone(),
            Source::Known(index) => {
                let place = spectrum.known.partition_point(|&other| other < index);
                known.bits(place * field.m..(place + 1) * field.m)
            }
            Source::GcdLead => m.input("gcd_lead", field.m),
            Source::GcdConstant => m.input("gcd_constant", field.m),
        };
        (encoding.sources.constant(&mut m, from), value)
    };
    let chosen = select(&source, encoding.sources.0.iter().rev().map(&mut arm).collect());
    let factor = m.stage("factor", &chosen, &always);
    let is_one = m.delay("is_one", &word.output("value_address").is(ONE), 1, &always);
    let value = m.stage("value", &mux(&is_one, &sum.like(1), &values.output("data")), &always);

    m.note("Cycle 2: the sum. Squaring is linear, so it takes only XORs.");
    let [adds, squares] = [Addend::Sum, Addend::SquaredSum]
        .map(|addend| encoding.operations.is(&mut m, &word.output("operation"), Some(addend)));
    let [keeps, squares] = [("keeps", !&computes | adds), ("squares", &computes & squares)]
        .map(|(name, flag)| m.delay(name, &flag, 2, &always));
    let square = sum.linear_map(field.m, |bit| field.mul(1 << bit, 1 << bit));
    let square = m.wire("squared_sum", &square);
    let addend = m.wire("addend", &mux(&keeps, &sum, &square.when(&squares)));
    let multiplier = m.place("multiplier", multiplier(field), &[("a", &factor), ("b", &value)]);
    m.update_always(&sum, &(multiplier.output("product") ^ addend));

    m.note(
        "Cycle 3: the copy. Word i of the syndromes is S_i, and word 0 is 1 + S_0, so they are the \
         coefficients of T(x). The values are the minors of a determinant, and the steps of an inverse.",
    );
    let target = store(&mut m, &encoding, [&word, &syndromes, &values], [&reset, &sum]);
    let emits = encoding.targets.is(&mut m, &target, Target::Output);
    m.output("emits", &emits);
    m.output("coefficient", &sum);
    m.output("done", &word.output("done"));
    if program.if_wrong == IfWrong::Reject {
        m.output("rejects", &word.output("rejects"));
    }
    if program.gcd_terms() > 0 {
        let loads = encoding.targets.is(&mut m, &target, Target::Gcd);
        m.output("loads_gcd", &loads);
        GCD_PULSES.iter().for_each(|(name, _)| m.output(name, &word.output(name)));
    }
    m.describe(&[
        ("start", "run the program of this hypothesis"),
        ("hypothesis", &format!("the number of errors, from 1 to {hypotheses}")),
        ("known", "from the syndrome evaluator; hold it until done"),
        ("emits", "the coefficient is valid"),
        ("coefficient", "of T(x), the highest first"),
        ("done", "pulses after the last coefficient"),
        ("rejects", "pulses instead if the hypothesis is wrong"),
        ("last_value", "the address of the value that is stored"),
    ]);
    m.finish()
}

/// Connects the RAMs, and returns the target of the instruction whose result is now in `sum`.
fn store(
    m: &mut Module,
    Encoding { targets, value_bits, .. }: &Encoding,
    [word, syndromes, values]: [&Instance; 3],
    [reset, sum]: [&Wire; 2],
) -> Wire {
    let (computes, always) = (word.output("computes"), Wire::flag(true));
    let issued = m.wire("issued", &word.output("target").when(&computes));
    let line = m.register("target_line", 3 * issued.width);
    m.update_always(&line, &mux(reset, &line.like(0), &line.shifted_in(&issued)));
    let [target, next_target] = [3, 2].map(|cycles| {
        m.wire(&format!("target_{cycles}"), &line.elements(issued.width)[3 - cycles])
    });
    let last_value = m.register("last_value", *value_bits);
    let [restarts, continues] =
        [Target::FirstValue, Target::NextValue].map(|to| targets.is(m, &next_target, to));
    m.update(&last_value, &[(&restarts, &last_value.like(1)), (&continues, &last_value.plus(1))]);
    let stores_value = m.stage("stores_value", &(restarts | continues), &always);
    let stores_syndrome = targets.is(m, &target, Target::Syndrome);
    let index = word.output("syndrome_index");
    let stored_index = m.delay("syndrome_index", &index, 3, &always);
    for (ram, stores, written, read) in [
        (syndromes, &stores_syndrome, &stored_index, &index),
        (values, &stores_value, &last_value, &word.output("value_address")),
    ] {
        let writing = [("write_enable", stores), ("write_address", written), ("write_data", sum)];
        m.connect(ram, &[&writing[..], &[("enable", &computes), ("address", read)]].concat());
    }
    target
}
