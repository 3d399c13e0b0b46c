//! What `euclid`, `gao` and `bm` share: try each number of errors v in turn, complete the
//! syndromes under that hypothesis, find a locator, and keep it if it has v roots.

pub(crate) mod bm;
mod determinant;
pub(crate) mod euclid;
pub(crate) mod gao;
mod method;
pub(crate) mod search;
pub(crate) mod syndromes;

use crate::Word;
use crate::corrector::{Correction, Corrector};
use crate::cyclic::Cyclic;
use crate::field::Element;
use crate::index_sets::{IndexSets, Unknown};
use crate::poly::Poly;
use crate::simd::Isa;
use crate::step::{Observer, Step};
use determinant::Expansion;
use method::Method;
use std::sync::OnceLock;
use syndromes::{Spectrum, Syndromes};

pub(crate) struct Algebraic {
    code: Cyclic,
    spectrum: Spectrum,
    index_sets: IndexSets,
    /// For each hypothesis, unknown and equation, once it is needed.
    expansions: Vec<Vec<Vec<OnceLock<Expansion>>>>,
    method: Method,
}

/// What the determinants say of an unknown syndrome.
enum Solution {
    One(Element),
    Impossible,
    Open,
}

impl Algebraic {
    pub fn new(code: &Cyclic, method: Method) -> Self {
        let (spectrum, index_sets) = (Spectrum::new(code), IndexSets::stored(code.n));
        let blanks =
            |unknown: &Unknown| unknown.equations.iter().map(|_| OnceLock::new()).collect();
        let expansions = index_sets
            .hypotheses
            .iter()
            .map(|unknowns| unknowns.iter().map(blanks).collect())
            .collect();
        Self { code: code.clone(), spectrum, index_sets, expansions, method }
    }

    fn known_syndromes(&self, mut word: Word, observer: &mut Observer) -> Syndromes {
        if self.method.from_remainder {
            word = self.code.remainder(word).into();
        }
        let known = self.spectrum.known_syndromes(word);
        observer.note(|| {
            Step::KnownSyndromes(self.spectrum.known.iter().map(|&i| (i, known[i])).collect())
        });
        known
    }

    /// The error, if `word` has exactly v errors.
    fn suppose(
        &self,
        word: Word,
        known: &Syndromes,
        v: usize,
        observer: &mut Observer,
    ) -> Option<Word> {
        observer.note(|| Step::Hypothesis(v));
        let solved = self.index_sets.most_errors();
        if v > solved {
            return self.shift_search(word, v - solved, solved, observer);
        }
        let mut syndromes = known.clone();
        syndromes[0] = v as Element % 2;
        for (unknown, expansions) in self.index_sets.unknowns(v).iter().zip(&self.expansions[v - 1])
        {
            let index = unknown.index;
            let value = match self.solve(unknown, expansions, &syndromes, observer) {
                Solution::One(value) => Some(value),
                Solution::Impossible => None,
                Solution::Open => {
                    observer.note(|| Step::Degenerate);
                    return self.shift_search(word, 1, v - 1, observer);
                }
            };
            observer.note(|| Step::UnknownSyndrome { index, value });
            self.spectrum.set_conjugates(&mut syndromes, index, value?);
        }
        observer.note(|| Step::Syndromes(syndromes.clone()));
        let field = &self.spectrum.field;
        let locator = (self.method.locator)(field, &syndromes, v, observer)?;
        let roots = self.spectrum.chien_search(&locator);
        observer.note(|| Step::Chien { locator: locator.normalized(field), roots });
        let splits = locator.degree() == Some(v) && roots.count_ones() as usize == v;
        // Berlekamp-Massey reads only 2t of the syndromes, so the others can still disagree.
        (splits && self.code.remainder(word ^ roots) == 0).then_some(roots)
    }

    /// The true value is a root of every determinant, so it is a root of their gcd.
    fn solve(
        &self,
        unknown: &Unknown,
        expansions: &[OnceLock<Expansion>],
        syndromes: &Syndromes,
        observer: &mut Observer,
    ) -> Solution {
        let field = &self.spectrum.field;
        let mut common = Poly::default();
        for (equation, expansion) in unknown.equations.iter().zip(expansions) {
            let value =
                expansion.get_or_init(|| Expansion::new(equation)).evaluate(field, syndromes);
            observer.note(|| Step::Determinant {
                unknown: unknown.index,
                equation: equation.clone(),
                value: value.clone(),
            });
            common = value.gcd(field, common);
            match *common.coefficients() {
                [_] => return Solution::Impossible,
                [constant, cofactor] => {
                    return Solution::One(field.mul(constant, field.inverse(cofactor)));
                }
                _ => {}
            }
        }
        Solution::Open
    }

    /// Flips one or two bits, in enough ways to hit errors, and supposes v errors in the rest.
    fn shift_search(
        &self,
        word: Word,
        bits: usize,
        v: usize,
        observer: &mut Observer,
    ) -> Option<Word> {
        let n = self.code.n;
        let mut attempt = |flipped: Word| {
            observer.note(|| Step::Flip(flipped));
            let known = self.known_syndromes(word ^ flipped, observer);
            Some(flipped ^ self.suppose(word ^ flipped, &known, v, observer)?)
        };
        match bits {
            // The flip stands for the lowest error, which leaves room for v more above it.
            1 => (0..n - v).find_map(|bit| attempt(1 << bit)),
            // Round the word, some two errors lie no further apart than their average.
            2 => (1..=n / (v + 2))
                .find_map(|gap| (0..n).find_map(|bit| attempt(1 << bit | 1 << ((bit + gap) % n)))),
            _ => unreachable!("the index sets reach t − 2"),
        }
    }
}

impl Corrector for Algebraic {
    fn correct(&self, _: impl Isa, word: Word, observer: &mut Observer) -> Correction {
        observer.note(|| Step::Remainder(self.code.remainder(word)));
        let known = self.known_syndromes(word, observer);
        if known.iter().all(|&syndrome| syndrome == 0) {
            return Correction::of(&self.code, 0);
        }
        let error = (1..=self.code.t).find_map(|v| self.suppose(word, &known, v, observer));
        error.map_or(Correction::FAILED, |error| Correction::of(&self.code, error))
    }

    fn table_bytes(&self) -> usize {
        self.spectrum.table_bytes()
    }
}
