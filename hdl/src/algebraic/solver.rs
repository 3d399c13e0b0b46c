//! The unknown-syndrome solver: one multiplier that runs a [program](super::program) from a ROM.

use super::conjugator::conjugator;
use super::microcode::Format;
use super::multiplier::multiplier;
use super::program::{self, Instruction, Source, Target};
use crate::circuit::{Module, Wire, bits_for, mux, select};
use qrfec_codec::plan::{Cyclic, IndexSets, Spectrum};

/// On `start` it solves the unknown syndromes for `hypothesis` errors from the `known` ones. Then
/// it `emits` each `coefficient` of T(x), highest first, and pulses `done`.
pub(crate) struct Solver {
    pub module: Module,
    /// For each hypothesis, from `start` to `done`.
    pub cycles: Vec<usize>,
}

impl Solver {
    pub fn new(code: &Cyclic, spectrum: &Spectrum, hypotheses: usize) -> Self {
        let field = &spectrum.field;
        let (conjugator, conjugator_stages) = conjugator(field);
        // From the ROM's output to the write: choose the source, conjugate it, multiply.
        let depth = 1 + conjugator_stages + 1;
        let sets = IndexSets::stored(code.n);
        let programs: Vec<Vec<Instruction>> = (1..=hypotheses)
            .map(|v| program::hypothesis(code, spectrum, &sets, v, depth))
            .collect();
        let format = Format::new(spectrum);

        let about = "Solves det S(I,J) = 0 for the unknown syndromes, then emits the coefficients of T(x). Each \
                     instruction multiplies `term` by a conjugate of one source, and may add it to a target.";
        let mut m = Module::new("syndrome_solver", about);
        let (reset, start, always) = (m.input("rst", 1), m.input("start", 1), Wire::flag(true));
        let hypothesis = m.input("hypothesis", bits_for(hypotheses));
        let known = m.input("known", field.m * spectrum.known.len());

        m.note("Fetching. Each hypothesis has a program of its own.");
        let listing = format.listing(code, &programs);
        let address = m.register("address", bits_for(listing.len() - 1));
        let rom =
            m.instance("instruction", Module::listed_rom("solver_program", Format::ABOUT, listing));
        let [target, starts, squarings, source] = format.fields(&mut m, &rom.output("data"));
        let (running, fetched) = (m.register("running", 1), m.register("fetched", 1));
        let finishes = target.equals(&format.target(&mut m, Target::Finish));
        let is_last = m.wire("is_last", &(&fetched & finishes));
        let fetches = m.wire("fetches", &(!&reset & &running & !&is_last));
        let mut entry = |v: usize| {
            let first = programs[..v - 1].iter().map(Vec::len).sum();
            (hypothesis.like(v), m.constant(&format!("PROGRAM_{v}"), address.width, first))
        };
        let first = select(&hypothesis, (1..=hypotheses).map(&mut entry).collect());
        m.connect(&rom, &[("enable", &fetches), ("address", &address)]);
        m.update(&address, &[(&start, &first), (&fetches, &address.plus(1))]);
        let never = Wire::flag(false);
        m.update_always(&running, &mux(&reset, &never, &(&start | &fetches)));
        m.update_always(&fetched, &fetches);

        m.note("The operand, and the running product.");
        let [numerator, cofactor, term] =
            ["numerator", "cofactor", "term"].map(|name| m.register(name, field.m));
        let unknowns: Vec<Wire> = spectrum
            .unknown
            .iter()
            .map(|index| m.register(&format!("syndrome_{index}"), field.m))
            .collect();
        let primaries =
            spectrum.known.iter().chain(&spectrum.unknown).map(|&index| Source::Syndrome(index));
        let syndromes =
            primaries.zip(known.elements(field.m).into_iter().rev().chain(unknowns.clone()));
        let sums = [
            (Source::One, term.like(1)),
            (Source::Numerator, numerator.clone()),
            (Source::Cofactor, cofactor.clone()),
        ];
        let sources = sums.into_iter().chain(syndromes).chain([(Source::Zero, term.like(0))]);
        let chosen = select(
            &source,
            sources.map(|(from, value)| (format.source(&mut m, from), value)).collect(),
        );
        let (chosen, squarings) =
            (m.stage("chosen", &chosen, &always), m.delay("squarings", &squarings, 1, &always));
        let operand = m
            .place("conjugator", conjugator, &[("value", &chosen), ("squarings", &squarings)])
            .output("conjugate");
        let starts = m.delay("starts", &starts, depth - 1, &always);
        let product = m
            .place("multiplier", multiplier(field), &[("a", &term), ("b", &operand)])
            .output("product");
        m.update_always(&term, &mux(&starts, &operand, &product));

        m.note("Where the product goes. Equations for the same unknown give its value or zero.");
        let issued = m.wire("issued", &target.when(&fetched));
        let line = m.register("target_line", depth * target.width);
        m.update_always(&line, &mux(&reset, &line.like(0), &line.shifted_in(&issued)));
        let target = m.wire(&format!("target_{depth}"), &line.elements(target.width)[0]);
        let goes_to = |m: &mut Module, wanted| target.equals(&format.target(m, wanted));
        let first_unknown = format.target(&mut m, Target::Unknown(spectrum.unknown[0]));
        let clears = m.wire("clears", &(&start | !target.less_than(&first_unknown)));
        for (sum, wanted) in [(&numerator, Target::Numerator), (&cofactor, Target::Cofactor)] {
            let adds = goes_to(&mut m, wanted);
            m.update(sum, &[(&clears, &sum.like(0)), (&adds, &(sum ^ &term))]);
        }
        for (unknown, &index) in unknowns.iter().zip(&spectrum.unknown) {
            let is_solved = goes_to(&mut m, Target::Unknown(index));
            m.update(unknown, &[(&start, &unknown.like(0)), (&is_solved, &(unknown | &term))]);
        }
        let [emits, done] = [Target::Output, Target::Finish].map(|wanted| goes_to(&mut m, wanted));
        m.output("emits", &emits);
        m.output("coefficient", &term);
        m.output("done", &done);
        m.describe(&[
            ("start", "run the program of this hypothesis"),
            ("hypothesis", &format!("the number of errors, from 1 to {hypotheses}")),
            ("known", "from the syndrome evaluator; hold it until done"),
            ("emits", "the coefficient is valid"),
            ("coefficient", "of T(x), the highest first"),
            ("done", "pulses after the last coefficient"),
            ("fetched", "the instruction is valid"),
            ("numerator", "the determinant's terms without the unknown"),
            ("cofactor", "those with it"),
            ("term", "the running product"),
            ("target_line", "each target waits for its product"),
        ]);
        Self {
            module: m.finish(),
            cycles: programs.iter().map(|program| program.len() + 1 + depth).collect(),
        }
    }
}
