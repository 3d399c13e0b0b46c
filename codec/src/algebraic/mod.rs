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
use method::Method;
use syndromes::{Spectrum, Syndromes};

pub(crate) struct Algebraic {
    code: Cyclic,
    spectrum: Spectrum,
    index_sets: IndexSets,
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
        Self { code: code.clone(), spectrum, index_sets, method }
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
            return self.shift_search(word, 0, v - solved, solved, observer);
        }
        let mut syndromes = known.clone();
        syndromes[0] = v as Element % 2;
        for unknown in self.index_sets.unknowns(v) {
            let index = unknown.index;
            let value = match self.solve(unknown, &syndromes, observer) {
                Solution::One(value) => Some(value),
                Solution::Impossible => None,
                Solution::Open => {
                    observer.note(|| Step::Degenerate);
                    return self.shift_search(word, 0, 1, v - 1, observer);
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
    fn solve(&self, unknown: &Unknown, syndromes: &Syndromes, observer: &mut Observer) -> Solution {
        let field = &self.spectrum.field;
        let mut common = Poly::default();
        for equation in &unknown.equations {
            let value = determinant::expand(field, equation, syndromes);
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

    /// Flips `more` bits below those in `flipped`, in every way, and supposes v errors in the rest.
    fn shift_search(
        &self,
        word: Word,
        flipped: Word,
        more: usize,
        v: usize,
        observer: &mut Observer,
    ) -> Option<Word> {
        if more == 0 {
            observer.note(|| Step::Flip(flipped));
            let known = self.known_syndromes(word ^ flipped, observer);
            return Some(flipped ^ self.suppose(word ^ flipped, &known, v, observer)?);
        }
        // The flips stand for the lowest errors, which leave room for v more above them.
        let end = (flipped.trailing_zeros() as usize).min(self.code.n - v);
        (0..end).find_map(|bit| self.shift_search(word, flipped | 1 << bit, more - 1, v, observer))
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
        0
    }
}
