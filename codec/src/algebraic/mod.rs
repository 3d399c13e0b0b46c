//! What `euclid`, `gao` and `bm` share: try each number of errors v in turn, complete the
//! syndromes under that hypothesis, test them, find a locator, and keep it if it has v roots.

pub(crate) mod attempts;
pub(crate) mod bm;
pub(crate) mod determinant;
mod equations;
pub(crate) mod euclid;
pub(crate) mod gao;
mod matrices;
mod method;
pub(crate) mod rare;
pub(crate) mod search;
pub(crate) mod syndromes;

use crate::Word;
use crate::corrector::{Correction, Corrector};
use crate::cyclic::Cyclic;
use crate::index_sets::IndexSets;
use crate::simd::Isa;
use crate::step::{Observer, Step};
use attempts::Attempt;
use equations::Equations;
use method::Method;
use syndromes::Syndromes;

pub(crate) struct Algebraic {
    code: Cyclic,
    equations: Equations,
    attempts: Vec<Attempt>,
    method: Method,
}

impl Algebraic {
    pub fn new(code: &Cyclic, method: Method) -> Self {
        let equations = Equations::new(code, IndexSets::stored(code.n));
        Self { code: code.clone(), equations, attempts: Attempt::all(code), method }
    }

    fn known_syndromes(&self, mut word: Word, observer: &mut Observer) -> Syndromes {
        if self.method.from_remainder {
            word = self.code.remainder(word).into();
        }
        let spectrum = &self.equations.spectrum;
        let known = spectrum.known_syndromes(word);
        observer
            .note(|| Step::KnownSyndromes(spectrum.known.iter().map(|&i| (i, known[i])).collect()));
        known
    }

    /// Returns the error, if `word` has exactly v errors.
    fn suppose(
        &self,
        word: Word,
        known: &Syndromes,
        v: usize,
        observer: &mut Observer,
    ) -> Option<Word> {
        observer.note(|| Step::Hypothesis(v));
        let syndromes = self.equations.complete(known, v, observer)?;
        observer.note(|| Step::Syndromes(syndromes.clone()));
        // The papers have no early test, so an observer is shown what it saves.
        if !self.equations.passes_test(&syndromes, v, observer) && !observer.is_watching() {
            return None;
        }
        let spectrum = &self.equations.spectrum;
        let locator = (self.method.locator)(&spectrum.field, &syndromes, v, observer)?;
        let roots = spectrum.chien_search(&locator);
        observer.note(|| Step::Chien { locator: locator.normalized(&spectrum.field), roots });
        let splits = locator.degree() == Some(v) && roots.count_ones() as usize == v;
        // Berlekamp-Massey reads only 2t of the syndromes, so the others can still disagree.
        (splits && self.code.remainder(word ^ roots) == 0).then_some(roots)
    }
}

impl Corrector for Algebraic {
    fn correct(&self, _: impl Isa, word: Word, observer: &mut Observer) -> Correction {
        observer.note(|| Step::Remainder(self.code.remainder(word)));
        let known = self.known_syndromes(word, observer);
        if known.iter().all(|&syndrome| syndrome == 0) {
            return Correction::of(&self.code, 0);
        }
        let mut weight = 0;
        let error = self.attempts.iter().find_map(|attempt @ &Attempt { flips, errors }| {
            if flips == 0 {
                return self.suppose(word, &known, errors, observer);
            }
            if std::mem::replace(&mut weight, attempt.weight()) != weight {
                observer.note(|| Step::Hypothesis(weight));
            }
            observer.note(|| Step::Flip(flips));
            let known = self.known_syndromes(word ^ flips, observer);
            Some(flips ^ self.suppose(word ^ flips, &known, errors, observer)?)
        });
        error.map_or(Correction::FAILED, |error| Correction::of(&self.code, error))
    }

    fn table_bytes(&self) -> usize {
        self.equations.spectrum.table_bytes()
    }
}
