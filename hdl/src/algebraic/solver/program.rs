//! The solver's program: the papers' steps from the known syndromes to T(x).
//!
//! For each unknown syndrome U, det S(I,J) = 0. If that is linear, it reads cofactor·U = numerator.
//! If it is not, the gcd of several such determinants is, and the division datapath finds it.

use super::assembler::{Assembler, JUMP_CYCLES, Jump, Path};
use super::gcd_runs::GcdRun;
use super::instruction::{Action, Addend, Line, ONE, Source, Target};
use qrfec_circuit::bits_for;
use qrfec_codec::plan::{Cyclic, Equation, Expansion, Field, IndexSets, Spectrum, Term, Unknown};

/// What the solver does about a hypothesis that it finds to be wrong.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum IfWrong {
    Reject,
    /// The solver does not test the hypothesis, and T(x) fails later.
    Emit,
}

/// The ways through the program of one hypothesis.
pub(crate) struct Paths {
    /// The path of nearly every word for which the hypothesis is right.
    pub right: Path,
    /// The path of nearly every word for which it is wrong.
    pub wrong: Path,
    pub longest: Path,
}

pub(crate) struct Program {
    pub(super) lines: Vec<Line>,
    pub(super) max_values: usize,
    pub(super) if_wrong: IfWrong,
    /// The paths of each hypothesis, from one error up.
    pub paths: Vec<Paths>,
}

impl Program {
    pub fn new(code: &Cyclic, spectrum: &Spectrum, if_wrong: IfWrong) -> Self {
        let sets = IndexSets::stored(code.n);
        let mut writer = ProgramWriter {
            code,
            field: &spectrum.field,
            if_wrong,
            asm: Assembler::default(),
            minors: None,
            usual_rejection: None,
        };
        let entries = writer.entries(sets.most_errors().min(code.t));
        writer.known_syndromes(&spectrum.known);
        let [prologue, _] = writer.asm.take_paths();
        let (mut exits, mut hypothesis_paths) = (Vec::new(), Vec::new());
        for (v, entry) in (1..).zip(entries) {
            writer.land([entry]);
            writer.hypothesis(&sets, v);
            exits.push(writer.asm.jump(Action::Jump, true));
            hypothesis_paths.push((writer.asm.take_paths(), writer.usual_rejection.take()));
        }
        writer.land(exits);
        writer.emit();
        let [epilogue, _] = writer.asm.take_paths();
        let paths = |([usual, longest], rejection): ([Path; 2], Option<Path>)| {
            let [right, longest] =
                [usual, longest].map(|path| prologue.then(&path).then(&epilogue));
            let wrong = rejection.map_or(right.clone(), |path| prologue.then(&path));
            Paths { right, wrong, longest }
        };
        let Assembler { lines, max_values, .. } = writer.asm;
        let paths = hypothesis_paths.into_iter().map(paths).collect();
        Self { lines, max_values, if_wrong, paths }
    }

    /// Returns the most terms of a determinant that goes into a gcd, or zero if all are linear.
    pub fn gcd_terms(&self) -> usize {
        let runs = self.paths.iter().flat_map(|paths| &paths.longest.gcd_runs);
        runs.map(|run| run.terms).max().unwrap_or(0)
    }
}

struct ProgramWriter<'a> {
    code: &'a Cyclic,
    field: &'a Field,
    if_wrong: IfWrong,
    asm: Assembler,
    /// The minors that are stored as the first values, if no jump has landed since.
    minors: Option<Vec<Vec<Term>>>,
    /// The usual path up to its first chance of a rejection.
    usual_rejection: Option<Path>,
}

impl ProgramWriter<'_> {
    /// Writes the jump to each hypothesis. Any other number ends the program.
    fn entries(&mut self, hypotheses: usize) -> Vec<Jump> {
        self.asm.heading("Word v jumps to the hypothesis v. The program starts behind these.");
        let mut entries = Vec::new();
        for v in 0..1 << bits_for(hypotheses) {
            match (1..=hypotheses).contains(&v) {
                true => entries.push(self.asm.jump(Action::Jump, false)),
                false => self.asm.act(Action::Finish),
            }
        }
        // Every path takes just one of these jumps.
        self.asm.take_paths();
        self.asm.usual.cycles = JUMP_CYCLES;
        entries
    }

    fn known_syndromes(&mut self, primaries: &[usize]) {
        self.asm.heading("Every hypothesis begins with the known syndromes. S_2i is S_i squared.");
        for &index in primaries {
            self.asm.product(Addend::Zero, Source::Known(index), ONE);
            self.conjugates(index);
        }
        _ = self.asm.jump(Action::Dispatch, true);
    }

    fn hypothesis(&mut self, sets: &IndexSets, v: usize) {
        self.asm.heading(format!("The hypothesis v = {v}, so S0 = {}.", v % 2));
        self.asm.product(Addend::Zero, if v % 2 == 1 { Source::Zero } else { Source::One }, ONE);
        self.asm.store_syndrome(0);
        for unknown in sets.unknowns(v) {
            let expansions = Vec::from_iter(unknown.equations.iter().map(Expansion::shortest));
            match expansions.iter().all(|expansion| expansion.degree() <= 1) {
                true => self.solve_linear(unknown, &expansions),
                false => self.solve_by_gcd(unknown, &expansions),
            }
        }
        if let Some(test) = sets.early_test(v).filter(|_| self.if_wrong == IfWrong::Reject) {
            self.asm.heading(format!("The early test: {} must be zero.", determinant(test)));
            let expansion = Expansion::new(test);
            self.store_minors(&expansion);
            self.sum(&expansion.coefficients[0]);
            self.reject(Action::RejectIfNonzero);
        }
    }

    /// Solves an unknown from linear equations. One whose cofactor is zero leaves the unknown to
    /// the next, and the last gives zero then.
    fn solve_linear(&mut self, Unknown { index, equations }: &Unknown, expansions: &[Expansion]) {
        let mut exits = Vec::new();
        for (equation, expansion) in equations.iter().zip(expansions) {
            let is_last = exits.len() + 1 == equations.len();
            self.asm.heading(format!("{} is linear in S{index}.", determinant(equation)));
            self.store_minors(expansion);
            let [numerator, cofactor] = [0, 1].map(|power| {
                self.sum(&expansion.coefficients[power]);
                self.asm.store_value()
            });
            let vanished = (!is_last).then(|| self.asm.jump(Action::JumpIfZero, false));
            self.divide(*index, numerator, cofactor);
            if let Some(vanished) = vanished {
                exits.push(self.asm.jump(Action::Jump, true));
                self.land([vanished]);
            }
        }
        self.land(exits);
    }

    fn solve_by_gcd(&mut self, Unknown { index, equations }: &Unknown, expansions: &[Expansion]) {
        let (mut exits, mut can_be_linear) = (Vec::new(), false);
        self.asm.heading(format!("S{index} is the root of a gcd of determinants."));
        self.asm.act(Action::ClearGcd);
        let runs = GcdRun::all(self.field, expansions);
        for ((equation, expansion), run) in equations.iter().zip(expansions).zip(runs) {
            let degree = expansion.degree();
            self.asm.heading(format!("{} has degree {degree} or less.", determinant(equation)));
            self.store_minors(expansion);
            for terms in expansion.coefficients.iter().rev() {
                self.sum(terms);
                self.asm.send(Target::Gcd);
            }
            self.asm.run_gcd(&run);
            can_be_linear |= degree == 1;
            if can_be_linear && degree > 1 {
                self.reject(Action::RejectIfConstant);
            }
            exits.push(self.asm.jump(Action::JumpIfLinear, can_be_linear));
            can_be_linear = true;
        }
        self.reject(Action::Reject);
        self.land(exits);
        self.asm.heading("The gcd is linear.");
        let [numerator, cofactor] = [Source::GcdConstant, Source::GcdLead].map(|source| {
            self.asm.product(Addend::Zero, source, ONE);
            self.asm.store_value()
        });
        self.asm.act(Action::EndGcd);
        self.divide(*index, numerator, cofactor);
    }

    /// Sets S_index and its conjugates to numerator/cofactor. The sum must be the cofactor c.
    ///
    /// 1/c is c^(2^m − 2). Itoh and Tsujii's chain reaches c^(2^k − 1) for k = m − 1 in few products:
    /// k squarings and one product double k, and one of each adds one to it.
    fn divide(&mut self, index: usize, numerator: usize, cofactor: usize) {
        self.asm.heading(format!("S{index} = V{numerator} / V{cofactor}, and its conjugates."));
        let goal = self.field.m - 1;
        for shift in (0..goal.ilog2()).rev() {
            let k = goal >> (shift + 1);
            let half = if k == 1 { cofactor } else { self.asm.store_value() };
            self.square_and_multiply(k, half);
            if goal >> shift & 1 == 1 {
                self.square_and_multiply(1, cofactor);
            }
        }
        self.square_and_multiply(1, numerator);
        self.conjugates(index);
    }

    fn square_and_multiply(&mut self, squarings: usize, value: usize) {
        (0..squarings).for_each(|_| self.asm.square());
        self.asm.product(Addend::Zero, Source::Sum, value);
    }

    /// Stores the sum as S_index, and its repeated squares as the conjugates.
    fn conjugates(&mut self, index: usize) {
        self.asm.store_syndrome(index);
        for power in &self.code.powers(2)[1..] {
            self.asm.square();
            self.asm.store_syndrome(index * power % self.code.n);
        }
    }

    /// Stores minor i as the value i + 1, unless the same minors are there already.
    fn store_minors(&mut self, expansion: &Expansion) {
        if self.minors.as_ref() != Some(&expansion.minors) {
            self.asm.forget_values();
            for terms in &expansion.minors {
                self.sum(terms);
                self.asm.store_value();
            }
            self.minors = Some(expansion.minors.clone());
        }
    }

    fn sum(&mut self, terms: &[Term]) {
        if terms.is_empty() {
            self.asm.product(Addend::Zero, Source::Zero, ONE);
        }
        for (place, term) in terms.iter().enumerate() {
            let addend = if place == 0 { Addend::Zero } else { Addend::Sum };
            let value = term.minor.map_or(ONE, |minor| minor + 1);
            match term.syndrome {
                Some(index) => self.asm.syndrome_product(addend, index, value),
                None => self.asm.product(addend, Source::One, value),
            }
        }
    }

    /// Lands the jumps here. The values that were stored depend on the way here, so none is read
    /// again.
    fn land(&mut self, jumps: impl IntoIterator<Item = Jump>) {
        for jump in jumps {
            self.asm.land(jump);
            self.asm.forget_values();
            self.minors = None;
        }
    }

    fn reject(&mut self, action: Action) {
        if self.if_wrong == IfWrong::Reject {
            self.asm.act(action);
            if action != Action::Reject {
                self.usual_rejection.get_or_insert_with(|| self.asm.usual.clone());
            }
        }
    }

    fn emit(&mut self) {
        self.asm.heading("Every hypothesis ends with T(x), the highest coefficient first.");
        for index in (0..self.code.n).rev() {
            self.asm.syndrome_product(Addend::Zero, index, ONE);
            self.asm.send(Target::Output);
        }
        self.asm.act(Action::Finish);
    }
}

fn determinant(Equation { rows, columns, .. }: &Equation) -> String {
    let set = |indices: &[usize]| Vec::from_iter(indices.iter().map(usize::to_string)).join(",");
    format!("det S({{{}}}, {{{}}})", set(rows), set(columns))
}
