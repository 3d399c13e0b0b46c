//! Error patterns that take an algebraic decoder off its usual path. Random words seldom do.
//!
//! Up to the most errors that the equations solve, the search tries every orbit of patterns. So if
//! it finds none that is [`Rarity::Unsolved`], it has proved the equations sufficient.

use super::equations::Equations;
use super::syndromes::{Syndromes, syndrome_polynomial};
use crate::cyclic::Cyclic;
use crate::index_sets::IndexSets;
use crate::orbits;
use crate::patterns::trial_patterns;
use crate::step::Observer;
use crate::word::Word;
use std::collections::BTreeMap;
use std::fmt;

/// The patterns of each weight that are tried beyond the equations' reach.
const SAMPLE: usize = 20_000;

/// What is rare about a pattern under the hypothesis of `v` errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Rarity {
    /// The hypothesis is right, but the equations do not pin this unknown down.
    Unsolved { v: usize, unknown: usize },
    /// The hypothesis is right, and a determinant for this unknown is zero whatever its value.
    Vanishes { v: usize, unknown: usize },
    /// The hypothesis is right, and the unknown takes this many of its equations.
    Takes { v: usize, unknown: usize, equations: usize },
    /// The pattern has another `weight`, and still passes the early test.
    Passes { v: usize, weight: usize },
}

type Found = BTreeMap<Rarity, Word>;

/// Finds one pattern of up to t + 1 errors for each rarity that the equations of `sets` allow.
pub fn find_rare_patterns(code: &Cyclic, sets: IndexSets) -> BTreeMap<Rarity, Word> {
    let (equations, mut found) = (Equations::new(code, sets), Found::new());
    let solved = equations.sets.most_errors();
    for weight in 1..=code.t + 1 {
        let parts = if weight <= solved {
            let uncertain = equations.sets.uncertain_unknowns(weight);
            orbits::fold(code, weight, |found: &mut Found, pattern| {
                let syndromes = equations.spectrum.all_syndromes(pattern);
                for &place in &uncertain {
                    right_hypothesis(&equations, pattern, &syndromes, place, found);
                }
                wrong_hypotheses(code, &equations, pattern, &syndromes, found);
            })
        } else {
            let mut found = Found::new();
            for pattern in trial_patterns(code.n, weight, SAMPLE) {
                let syndromes = equations.spectrum.all_syndromes(pattern);
                wrong_hypotheses(code, &equations, pattern, &syndromes, &mut found);
            }
            vec![found]
        };
        for (rarity, pattern) in parts.into_iter().flatten() {
            found.entry(rarity).or_insert(pattern);
        }
    }
    found
}

fn right_hypothesis(
    equations: &Equations,
    pattern: Word,
    syndromes: &Syndromes,
    place: usize,
    found: &mut Found,
) {
    let v = pattern.count_ones() as usize;
    let (unknown, mut taken) = (equations.sets.unknowns(v)[place].index, 0);
    let mut keep = |rarity| _ = found.entry(rarity).or_insert(pattern);
    let gcd = equations.gcd(v, place, syndromes, |_, value| {
        taken += 1;
        if value.degree().is_none() {
            keep(Rarity::Vanishes { v, unknown });
        }
    });
    if gcd.degree() != Some(1) {
        keep(Rarity::Unsolved { v, unknown });
    } else if taken > 1 {
        keep(Rarity::Takes { v, unknown, equations: taken });
    }
}

fn wrong_hypotheses(
    code: &Cyclic,
    equations: &Equations,
    pattern: Word,
    syndromes: &Syndromes,
    found: &mut Found,
) {
    let (weight, observer) = (pattern.count_ones() as usize, &mut Observer::none());
    // With t + 1 errors, a word may lie t bits from another codeword, and then v = t is right.
    let is_right = |completed: &Syndromes, v: usize| {
        let errors = || equations.spectrum.chien_search(&syndrome_polynomial(completed));
        v + weight > 2 * code.t && errors().count_ones() as usize == v
    };
    for v in 1..weight.min(equations.sets.most_errors() + 1) {
        let rarity = Rarity::Passes { v, weight };
        if !found.contains_key(&rarity)
            && let Some(completed) = equations.complete(syndromes, v, observer)
            && equations.passes_test(&completed, v, observer)
            && !is_right(&completed, v)
        {
            found.insert(rarity, pattern);
        }
    }
}

impl fmt::Display for Rarity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsolved { v, unknown } => write!(f, "v = {v} leaves S{unknown} open"),
            Self::Vanishes { v, unknown } => {
                write!(f, "v = {v} has a vanishing determinant for S{unknown}")
            }
            Self::Takes { v, unknown, equations } => {
                write!(f, "v = {v} takes {equations} determinants for S{unknown}")
            }
            Self::Passes { v, .. } => write!(f, "v = {v} is wrong and passes the early test"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_fails_without_the_last_equation(n: usize, v: usize) {
        let mut sets = IndexSets::stored(n);
        let first = &mut sets.hypotheses[v - 1].unknowns[0];
        first.equations.pop();
        let unsolved = Rarity::Unsolved { v, unknown: first.index };
        let found = find_rare_patterns(crate::Code::new(n).unwrap().cyclic(), sets);
        assert!(found.contains_key(&unsolved), "{n}");
    }

    #[test]
    fn the_proof_fails_without_the_last_equation() {
        assert_fails_without_the_last_equation(31, 3);
        assert_fails_without_the_last_equation(47, 5);
    }

    mod verify_proofs {
        #[test]
        #[ignore = "long"]
        fn the_proof_for_six_errors_fails_without_the_last_equation() {
            super::assert_fails_without_the_last_equation(73, 6);
        }
    }
}
