//! The stored equations of a length, evaluated: the unknown syndromes, and the early test.

use super::determinant::Determinant;
use super::syndromes::{Spectrum, Syndromes};
use crate::cyclic::Cyclic;
use crate::field::Element;
use crate::index_sets::{Equation, IndexSets};
use crate::poly::Poly;
use crate::step::{Observer, Step};
use std::sync::OnceLock;

pub(super) struct Equations {
    pub spectrum: Spectrum,
    pub sets: IndexSets,
    /// The determinant of each hypothesis, unknown and equation, built when it is first needed.
    determinants: Vec<Vec<Vec<OnceLock<Determinant>>>>,
    /// The determinant of each hypothesis's early test.
    tests: Vec<OnceLock<Determinant>>,
}

impl Equations {
    pub fn new(code: &Cyclic, sets: IndexSets) -> Self {
        let blanks = |count: usize| Vec::from_iter((0..count).map(|_| OnceLock::new()));
        let of_hypothesis =
            |v| sets.unknowns(v).iter().map(|unknown| blanks(unknown.equations.len())).collect();
        Self {
            spectrum: Spectrum::new(code),
            determinants: (1..=sets.most_errors()).map(of_hypothesis).collect(),
            tests: blanks(sets.most_errors()),
            sets,
        }
    }

    /// Returns all syndromes of v errors that have these `known` ones, if the equations allow any.
    pub fn complete(
        &self,
        known: &Syndromes,
        v: usize,
        observer: &mut Observer,
    ) -> Option<Syndromes> {
        let (field, mut syndromes) = (&self.spectrum.field, known.clone());
        syndromes[0] = v as Element % 2;
        for (place, unknown) in self.sets.unknowns(v).iter().enumerate() {
            let index = unknown.index;
            let note = |equation: &Equation, value: &Poly| {
                let step = || Step::Determinant {
                    unknown: index,
                    equation: equation.clone(),
                    value: value.clone(),
                };
                observer.note(step);
            };
            let value = match *self.gcd(v, place, &syndromes, note).coefficients() {
                [constant, cofactor] => Some(field.mul(constant, field.inverse(cofactor))),
                [_] => None,
                _ => {
                    observer.note(|| Step::Degenerate);
                    return None;
                }
            };
            observer.note(|| Step::UnknownSyndrome { index, value });
            self.spectrum.set_conjugates(&mut syndromes, index, value?);
        }
        Some(syndromes)
    }

    /// The true value of the unknown in this `place` is a root of each of its determinants, and so
    /// of their gcd. Determinants are taken, and shown to `visit`, until that is linear or constant.
    pub fn gcd(
        &self,
        v: usize,
        place: usize,
        syndromes: &Syndromes,
        mut visit: impl FnMut(&Equation, &Poly),
    ) -> Poly {
        let (equations, mut common) = (&self.sets.unknowns(v)[place].equations, Poly::default());
        for (equation, determinant) in equations.iter().zip(&self.determinants[v - 1][place]) {
            let value = self.evaluate(equation, determinant, syndromes);
            visit(equation, &value);
            common = value.gcd(&self.spectrum.field, common);
            if matches!(common.degree(), Some(0 | 1)) {
                break;
            }
        }
        common
    }

    /// Makes the early test: whether a determinant that solved no unknown is zero too.
    pub fn passes_test(&self, syndromes: &Syndromes, v: usize, observer: &mut Observer) -> bool {
        let Some(equation) = self.sets.early_test(v) else { return true };
        let determinant = self.evaluate(equation, &self.tests[v - 1], syndromes);
        let value = determinant.coefficients().first().copied().unwrap_or(0);
        observer.note(|| Step::EarlyTest { equation: equation.clone(), value });
        value == 0
    }

    fn evaluate(
        &self,
        equation: &Equation,
        determinant: &OnceLock<Determinant>,
        syndromes: &Syndromes,
    ) -> Poly {
        let determinant = determinant.get_or_init(|| Determinant::new(equation));
        determinant.evaluate(&self.spectrum.field, syndromes)
    }
}
