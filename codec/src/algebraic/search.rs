//! The search that finds the index sets.
//!
//! S(I,J) may hold known syndromes and the first few conjugates U, U², U⁴, … of the unknown. The
//! search admits one more conjugate at a time, so that the determinants have a low degree, and
//! keeps equations until their gcd pins U down: first on a sample, and then on every pattern.

use super::attempts::MAX_SOLVED;
use super::determinant::Determinant;
use super::equations::Equations;
use super::matrices::Matrices;
use super::syndromes::{Spectrum, Syndromes};
use crate::cyclic::Cyclic;
use crate::field::Element;
use crate::index_sets::{Equation, Hypothesis, IndexSets, Unknown};
use crate::orbits;
use crate::patterns::trial_patterns;
use crate::poly::Poly;
use crate::step::Observer;
use crate::word::{Word, from_positions};

/// The papers' own sets (n, I, J). They go first, so that wrong hypotheses match the papers too.
const PAPERS: [(usize, &[usize], &[usize]); 6] = [
    (17, &[0, 1], &[0, 2]),
    (17, &[0, 1, 15], &[0, 1, 2]),
    (41, &[0, 1], &[0, 2]),
    (41, &[0, 1, 2], &[0, 1, 8]),
    (41, &[0, 31, 39, 40], &[0, 1, 2, 5]),
    (41, &[0, 2, 8, 9, 20], &[0, 1, 23, 31, 37]),
];

/// The patterns in a sample.
const TRIALS: usize = 300;
/// An equation is kept if it helps with one of this many patterns.
const FIRST_TRIALS: usize = 8;

/// Finds the index sets of a length. Above length 73 that takes minutes.
pub fn search_index_sets(code: &Cyclic) -> IndexSets {
    let (spectrum, mut sets) = (Spectrum::new(code), IndexSets { n: code.n, hypotheses: vec![] });
    for v in 1..=code.t.min(MAX_SOLVED) {
        let search = EquationSearch { code, spectrum: &spectrum, v };
        sets.hypotheses.push(Hypothesis { unknowns: search.for_sample(), early_test: None });
        sets.hypotheses[v - 1].unknowns = search.for_every_pattern(&sets);
        sets.hypotheses[v - 1].early_test = search.early_test(&sets);
    }
    sets
}

/// A pattern whose unknown is not yet pinned down, and the gcd of its determinants so far.
type Open = (Word, Poly);

struct EquationSearch<'a> {
    code: &'a Cyclic,
    spectrum: &'a Spectrum,
    v: usize,
}

impl EquationSearch<'_> {
    /// Returns the unknowns in the order to solve them, each with equations that suffice for a
    /// sample.
    fn for_sample(&self) -> Vec<Unknown> {
        let trials = trial_patterns(self.code.n, self.v, TRIALS);
        let (mut solved, mut left) = (Vec::new(), self.spectrum.unknown.clone());
        while !left.is_empty() {
            let matrices = self.matrices(&solved);
            let certain = |&index: &usize| {
                let (rows, columns) = matrices.with_vandermonde_cofactor(index)?;
                let equation = Equation::new(self.code.n, Some(index), rows, columns);
                Some(Unknown { index, equations: vec![equation] })
            };
            let sampled = |(index, conjugates): (usize, usize)| {
                let mut open = trials.iter().map(|&trial| (trial, Poly::default())).collect();
                let equations = self.narrow(&matrices, index, conjugates, &mut open);
                open.is_empty().then_some(Unknown { index, equations })
            };
            // Multipliers map the classes onto each other, so any will do as the first.
            let choices = if solved.is_empty() { &left[..1] } else { &left[..] };
            let widening = (1..=self.spectrum.field.m)
                .flat_map(|conjugates| choices.iter().map(move |&index| (index, conjugates)));
            let mut found = (choices.iter().filter(|_| !solved.is_empty()).filter_map(certain))
                .chain(widening.filter_map(sampled));
            let unknown = found.next().expect("a whole class of conjugates is enough");
            left.retain(|&index| index != unknown.index);
            solved.push(unknown);
        }
        solved
    }

    /// Returns the unknowns of `sets`, with more equations for the patterns that the sample lacks.
    fn for_every_pattern(&self, sets: &IndexSets) -> Vec<Unknown> {
        let (equations, mut unknowns) =
            (Equations::new(self.code, sets.clone()), sets.unknowns(self.v).to_vec());
        let places = sets.uncertain_unknowns(self.v);
        let parts = orbits::fold(self.code, self.v, |open: &mut Vec<(usize, Open)>, pattern| {
            let syndromes = self.spectrum.all_syndromes(pattern);
            for &place in &places {
                let gcd = equations.gcd(self.v, place, &syndromes, |_, _| ());
                open.extend((gcd.degree() != Some(1)).then_some((place, (pattern, gcd))));
            }
        });
        for place in places {
            let cases = parts.iter().flatten().filter(|case| case.0 == place);
            let mut open: Vec<Open> = cases.map(|case| case.1.clone()).collect();
            let (matrices, unknown) = (self.matrices(&unknowns[..place]), &mut unknowns[place]);
            for conjugates in 1..=self.spectrum.field.m {
                let more = self.narrow(&matrices, unknown.index, conjugates, &mut open);
                unknown.equations.extend(more);
            }
            assert!(open.is_empty(), "a whole class of conjugates is enough");
        }
        unknowns
    }

    /// Equations for S_index in its first few conjugates, which close what they can of `open`.
    fn narrow(
        &self,
        matrices: &Matrices,
        index: usize,
        conjugates: usize,
        open: &mut Vec<Open>,
    ) -> Vec<Equation> {
        let (n, field) = (self.code.n, &self.spectrum.field);
        let printed = PAPERS.iter().filter(|sets| sets.0 == n && sets.1.len() == self.v + 1);
        let printed = printed.map(|sets| (sets.1.to_vec(), sets.2.to_vec()));
        let found = (!open.is_empty()).then(|| matrices.with(&self.class(index)[..conjugates]));
        let mut candidates = printed.chain(found.into_iter().flatten());
        let mut equations = Vec::new();
        while let Some((rows, columns)) = candidates.next().filter(|_| !open.is_empty()) {
            let equation = Equation::new(n, Some(index), rows, columns);
            let determinant = Determinant::new(&equation);
            let narrowed = |(pattern, common): &Open| {
                let syndromes = self.spectrum.all_syndromes(*pattern);
                determinant.evaluate(field, &syndromes).gcd(field, common.clone())
            };
            if open.iter().take(FIRST_TRIALS).any(|case| narrowed(case).degree() != case.1.degree())
            {
                open.iter_mut().for_each(|case| case.1 = narrowed(case));
                open.retain(|(_, common)| common.degree() != Some(1));
                equations.push(equation);
            }
        }
        equations
    }

    /// Returns the last unknown's first matrix, with another column in place of one that holds that
    /// unknown, so that the two share minors. It is the one that rejects most of a sample of
    /// heavier patterns.
    fn early_test(&self, sets: &IndexSets) -> Option<Equation> {
        if self.code.is_perfect() && self.v == self.code.t {
            return None;
        }
        let (n, v, equations) = (self.code.n, self.v, Equations::new(self.code, sets.clone()));
        // In a large field no heavier pattern gets past a gcd, so its own syndromes stand in.
        let completed = |pattern: Word| {
            let mut syndromes = self.spectrum.all_syndromes(pattern);
            syndromes[0] = v as Element % 2;
            equations.complete(&syndromes, v, &mut Observer::none()).unwrap_or(syndromes)
        };
        let heavier = (v + 1..=v + 2).flat_map(|weight| trial_patterns(n, weight, TRIALS));
        let trials: Vec<Syndromes> = heavier.map(completed).collect();
        let solving = &sets.unknowns(v).last()?.equations[0];
        let rated = (0..n).filter(|column| !solving.columns.contains(column)).map(|column| {
            let mut columns = solving.columns.clone();
            columns.remove(solving.column_of_highest_degree());
            columns.push(column);
            let test = Equation::new(n, None, solving.rows.clone(), columns);
            let determinant = Determinant::new(&test);
            let value = |trial: &Syndromes| determinant.evaluate(&self.spectrum.field, trial);
            (trials.iter().filter(|trial| value(trial).degree().is_none()).count(), test)
        });
        rated.min_by_key(|rated| rated.0).map(|rated| rated.1)
    }

    fn matrices(&self, solved: &[Unknown]) -> Matrices<'_> {
        let found = solved.iter().flat_map(|unknown| self.class(unknown.index));
        let known = from_positions([0].into_iter().chain(self.code.residues()).chain(found));
        Matrices { code: self.code, v: self.v, known }
    }

    fn class(&self, index: usize) -> Vec<usize> {
        self.code.powers(2).iter().map(|power| index * power % self.code.n).collect()
    }
}
