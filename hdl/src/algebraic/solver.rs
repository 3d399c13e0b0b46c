//! The unknown-syndrome solver: one multiplier that runs a [program](super::program) from a ROM.

use super::conjugator::conjugator;
use super::multiplier::multiplier;
use super::program::{self, Instruction, Source, Target};
use crate::circuit::{Module, Wire, bits_for, mux};
use qrfec_codec::plan::{Cyclic, IndexSets, Spectrum};

/// On `start` it solves the unknown syndromes for `hypothesis` errors from the `known` ones. Then
/// it `emits` each `coefficient` of T(x), highest first, and pulses `done`.
pub(super) struct Solver {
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

        let words: Vec<u64> =
            programs.iter().flatten().map(|instruction| format.encode(instruction)).collect();
        let address = m.register("address", bits_for(words.len() - 1));
        let rom = m.instance(
            "instruction",
            Module::rom("solver_program", &format.describe(), format.width(), words),
        );
        let [source, squarings, starts, target] = format.fields(&mut m, &rom.output("data"));
        let (running, fetched) = (m.register("running", 1), m.register("fetched", 1));
        let is_last = m.wire("is_last", &(&fetched & target.is(format.target(Target::Finish))));
        let fetches = m.wire("fetches", &(!&reset & &running & !&is_last));
        m.connect(&rom, &[("enable", &fetches), ("address", &address)]);
        let entry = |v: usize| address.like(programs[..v - 1].iter().map(Vec::len).sum());
        let first = (1..hypotheses)
            .rev()
            .fold(entry(hypotheses), |rest, v| mux(&hypothesis.is(v), &entry(v), &rest));
        m.update(&address, &[(&start, &first), (&fetches, &address.plus(1))]);
        m.update_always(&running, &((!&reset & &start) | &fetches));
        m.update_always(&fetched, &fetches);

        m.note("The operand, and the running product.");
        let [numerator, cofactor, term] =
            ["numerator", "cofactor", "term"].map(|name| m.register(name, field.m));
        let unknowns: Vec<Wire> = spectrum
            .unknown
            .iter()
            .map(|index| m.register(&format!("syndrome_{index}"), field.m))
            .collect();
        let known = (0..spectrum.known.len()).map(|i| known.bits(i * field.m..(i + 1) * field.m));
        let sources: Vec<Wire> = [term.like(0), term.like(1), numerator.clone(), cofactor.clone()]
            .into_iter()
            .chain(known)
            .chain(unknowns.clone())
            .collect();
        let chosen = sources
            .iter()
            .enumerate()
            .skip(1)
            .rev()
            .fold(term.like(0), |rest, (i, value)| mux(&source.is(i), value, &rest));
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
        let target = (1..=depth).fold(target, |earlier, stage| {
            let is_real = if stage == 1 { !&reset & &fetched } else { !&reset };
            m.stage(&format!("target_{stage}"), &earlier.when(&is_real), &always)
        });
        let goes_to = |wanted| target.is(format.target(wanted));
        let clears = m.wire(
            "clears",
            &(&start | !target.is_below(format.target(Target::Unknown(spectrum.unknown[0])))),
        );
        for (sum, wanted) in [(&numerator, Target::Numerator), (&cofactor, Target::Cofactor)] {
            m.update(sum, &[(&clears, &sum.like(0)), (&goes_to(wanted), &(sum ^ &term))]);
        }
        for (unknown, &index) in unknowns.iter().zip(&spectrum.unknown) {
            m.update(
                unknown,
                &[
                    (&start, &unknown.like(0)),
                    (&goes_to(Target::Unknown(index)), &(unknown | &term)),
                ],
            );
        }
        m.output("emits", &goes_to(Target::Output));
        m.output("coefficient", &term);
        m.output("done", &goes_to(Target::Finish));
        Self {
            module: m.finish(),
            cycles: programs.iter().map(|program| program.len() + 1 + depth).collect(),
        }
    }
}

/// How instructions are packed. Sources and targets are numbered by their place in these lists.
struct Format {
    sources: Vec<Source>,
    targets: Vec<Target>,
    widths: [usize; 4],
}

impl Format {
    const FIELDS: [&str; 4] = ["source", "squarings", "starts", "target"];

    fn new(spectrum: &Spectrum) -> Self {
        let mut sources = vec![Source::Zero, Source::One, Source::Numerator, Source::Cofactor];
        sources.extend(
            spectrum.known.iter().chain(&spectrum.unknown).map(|&index| Source::Syndrome(index)),
        );
        let mut targets = vec![
            Target::Nowhere,
            Target::Numerator,
            Target::Cofactor,
            Target::Output,
            Target::Finish,
        ];
        targets.extend(spectrum.unknown.iter().map(|&index| Target::Unknown(index)));
        let widths = [sources.len() - 1, spectrum.field.m - 1, 1, targets.len() - 1].map(bits_for);
        Self { sources, targets, widths }
    }

    fn width(&self) -> usize {
        self.widths.iter().sum()
    }

    fn target(&self, target: Target) -> usize {
        self.targets.iter().position(|&listed| listed == target).expect("all targets are listed")
    }

    fn encode(&self, instruction: &Instruction) -> u64 {
        let source = self
            .sources
            .iter()
            .position(|&listed| listed == instruction.source)
            .expect("all sources are listed");
        let values = [
            source,
            instruction.squarings,
            instruction.starts.into(),
            self.target(instruction.target),
        ];
        values
            .iter()
            .zip(self.widths)
            .rev()
            .fold(0, |word, (&value, width)| word << width | value as u64)
    }

    fn fields(&self, m: &mut Module, word: &Wire) -> [Wire; 4] {
        std::array::from_fn(|field| {
            let low = self.widths[..field].iter().sum();
            m.wire(Self::FIELDS[field], &word.bits(low..low + self.widths[field]))
        })
    }

    fn describe(&self) -> String {
        let Self { sources, targets, widths } = self;
        format!(
            "The solver's program.\nFields from bit 0 up: {:?}, of {widths:?} bits.\nSources: {sources:?}\nTargets: {targets:?}",
            Self::FIELDS
        )
    }
}
