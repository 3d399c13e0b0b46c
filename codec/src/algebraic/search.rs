//! The search that finds the index sets.
//!
//! S(I,J) may hold known syndromes and the first few conjugates U, U², U⁴, … of the unknown. The
//! search admits one more conjugate at a time, so that the determinants have a low degree, and
//! keeps equations until their gcd pins U down on every trial pattern.

use super::determinant::Expansion;
use super::syndromes::{Spectrum, Syndromes};
use crate::cyclic::Cyclic;
use crate::index_sets::{Equation, IndexSets, Unknown};
use crate::patterns::{Patterns, binomial};
use crate::poly::Poly;
use crate::word::{Word, from_positions, mask, positions};

/// The papers' own sets (n, I, J). They go first, so that wrong hypotheses match the papers too.
const PAPERS: [(usize, &[usize], &[usize]); 6] = [
    (17, &[0, 1], &[0, 2]),
    (17, &[0, 1, 15], &[0, 1, 2]),
    (41, &[0, 1], &[0, 2]),
    (41, &[0, 1, 2], &[0, 1, 8]),
    (41, &[0, 31, 39, 40], &[0, 1, 2, 5]),
    (41, &[0, 2, 8, 9, 20], &[0, 1, 23, 31, 37]),
];

/// Beyond this many errors the determinants cost more than shift-search.
const MOST_ERRORS: usize = 7;
/// Up to this many patterns are all tried, which proves the equations sufficient.
const EXHAUSTIVE_TRIALS: u64 = 60_000;
const SAMPLED_TRIALS: usize = 300;
/// Enough matrices to choose from.
const CANDIDATES: usize = 20_000;

/// Finds the index sets of a length. The longest codes take a minute.
pub fn search_index_sets(code: &Cyclic) -> IndexSets {
    let spectrum = Spectrum::new(code);
    let hypotheses = (1..=code.t.min(MOST_ERRORS)).map(|v| Search::new(code, &spectrum, v).run());
    IndexSets { n: code.n, hypotheses: hypotheses.collect() }
}

/// A fixed sample. The stored sets depend on every bit of it, so it shares no code with the
/// sampling of the simulator, which is free to change.
fn trial_patterns(n: usize, v: usize) -> Vec<Word> {
    let mut state = 1u64;
    let mut add_error = |pattern: Word, top: usize| {
        state = state.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(1);
        let drawn = 1 << (((state >> 32) * (top as u64 + 1)) >> 32);
        pattern | if pattern & drawn == 0 { drawn } else { 1 << top }
    };
    (0..SAMPLED_TRIALS).map(|_| (n - v..n).fold(0, &mut add_error)).collect()
}

struct Search<'a> {
    code: &'a Cyclic,
    spectrum: &'a Spectrum,
    v: usize,
    /// The true syndromes of patterns of v errors.
    trials: Vec<Syndromes>,
    exhaustive: bool,
    /// The indices whose syndromes are at hand.
    known: Word,
}

impl<'a> Search<'a> {
    fn new(code: &'a Cyclic, spectrum: &'a Spectrum, v: usize) -> Self {
        let n = code.n;
        let exhaustive = binomial(n - 1, v - 1) <= EXHAUSTIVE_TRIALS;
        let patterns: Vec<Word> = if exhaustive {
            // A rotation only scales rows and columns, so one error can sit at position 0.
            Patterns::of_weight(n - 1, v - 1).map(|rest| rest << 1 | 1).collect()
        } else {
            trial_patterns(n, v)
        };
        let syndromes = |&error: &Word| (0..n).map(|i| spectrum.evaluate(error, i)).collect();
        let trials = patterns.iter().map(syndromes).collect();
        Self { code, spectrum, v, trials, exhaustive, known: 1 | from_positions(code.residues()) }
    }

    fn run(mut self) -> Vec<Unknown> {
        let mut solved = Vec::new();
        let mut left = self.spectrum.unknown.clone();
        while !left.is_empty() {
            // Multipliers map the classes onto each other, so any will do as the first.
            let choices = if solved.is_empty() { &left[..1] } else { &left[..] };
            let unknown = (1..=self.spectrum.field.m)
                .flat_map(|conjugates| choices.iter().map(move |&index| (index, conjugates)))
                .find_map(|(index, conjugates)| self.solve(index, conjugates))
                .expect("a whole class of conjugates is enough");
            self.known |= from_positions(self.class(unknown.index));
            left.retain(|&index| index != unknown.index);
            solved.push(unknown);
        }
        solved
    }

    fn class(&self, index: usize) -> Vec<usize> {
        self.code.powers(2).iter().map(|power| index * power % self.code.n).collect()
    }

    /// Equations for S_index in its first few conjugates, if they are enough.
    fn solve(&self, index: usize, conjugates: usize) -> Option<Unknown> {
        let (n, field) = (self.code.n, &self.spectrum.field);
        let printed = PAPERS.iter().filter(|sets| sets.0 == n && sets.1.len() == self.v + 1);
        let printed = printed.map(|sets| (sets.1.to_vec(), sets.2.to_vec()));
        let mut equations = Vec::new();
        let mut open: Vec<_> = self.trials.iter().map(|trial| (trial, Poly::default())).collect();
        let found = self.matrices(&self.class(index)[..conjugates]);
        let mut candidates = printed.chain(found).map(|(i, j)| Equation::new(n, index, i, j));
        while !open.is_empty() {
            let equation = candidates.next()?;
            let expansion = Expansion::new(&equation);
            let narrow = |(trial, common): &(&Syndromes, Poly)| {
                expansion.evaluate(field, trial).gcd(field, common.clone())
            };
            let helps = |case| narrow(case).degree() != case.1.degree();
            if open.iter().take(8).any(helps) {
                open.iter_mut().for_each(|case| case.1 = narrow(case));
                open.retain(|(_, common)| common.degree() != Some(1));
                equations.push(equation);
            }
        }
        if !self.exhaustive {
            // A spare for the patterns that the sample lacks.
            let spare = candidates.find(|spare| {
                Expansion::new(spare).evaluate(field, &self.trials[0]).degree() > Some(0)
            });
            equations.extend(spare);
        }
        Some(Unknown { index, equations })
    }

    /// Pairs I, J whose sums are known or among `conjugates`, those of lowest degree first.
    fn matrices(&self, conjugates: &[usize]) -> Vec<(Vec<usize>, Vec<usize>)> {
        let n = self.code.n;
        let allowed = self.known | from_positions(conjugates.iter().copied());
        let fitting: Vec<Word> = (0..n).map(|i| self.code.permute(allowed, 1, n - i)).collect();
        let degree = |index| conjugates.iter().position(|&c| c == index % n).map_or(0, |j| 1 << j);
        let mut found = Vec::new();
        self.grow(&fitting, 1, mask(n) - 1, fitting[0], &mut |rows, columns| {
            let cost = |j| positions(rows).map(|i| degree(i + j)).sum::<usize>();
            let mut columns: Vec<(usize, usize)> =
                positions(columns).map(|j| (cost(j), j)).collect();
            columns.sort_unstable();
            // The cheapest columns, of which one at least must hold the unknown.
            if let Some(&last) = columns[self.v..].iter().find(|column| column.0 > 0) {
                let chosen = columns[..self.v].iter().chain([&last]);
                let cost: usize = chosen.clone().map(|column| column.0).sum();
                found.push((cost, rows, from_positions(chosen.map(|column| column.1))));
            }
            found.len() < CANDIDATES
        });
        found.sort_by_key(|matrix| matrix.0);
        found.iter().map(|&(_, i, j)| (positions(i).collect(), positions(j).collect())).collect()
    }

    /// Adds rows from `choices` while v + 1 columns still fit. Stops once `visit` returns false.
    fn grow(
        &self,
        fitting: &[Word],
        rows: Word,
        choices: Word,
        columns: Word,
        visit: &mut impl FnMut(Word, Word) -> bool,
    ) -> bool {
        let missing = self.v as u32 + 1 - rows.count_ones();
        if missing == 0 {
            return visit(rows, columns);
        }
        let fits = |&i: &usize| (columns & fitting[i]).count_ones() as usize > self.v;
        let choices = from_positions(positions(choices).filter(fits));
        choices.count_ones() < missing
            || positions(choices).all(|i| {
                self.grow(
                    fitting,
                    rows | 1 << i,
                    choices & !mask(i + 1),
                    columns & fitting[i],
                    visit,
                )
            })
    }
}
