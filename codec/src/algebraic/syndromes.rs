//! Between words and the field: syndromes one way, Chien search the other.

use crate::cyclic::Cyclic;
use crate::field::{Element, Field};
use crate::linear_map::LinearMap;
use crate::poly::Poly;
use crate::word::{Word, from_positions, positions};

/// S_0 to S_(n−1), where S_i = e(β^i).
pub(crate) type Syndromes = Vec<Element>;

/// Returns the papers' T(x): S(x) for an odd number of errors and 1 + S(x) for an even one. Among
/// the n-th roots of unity, its roots are those of the locator.
pub(crate) fn syndrome_polynomial(syndromes: &Syndromes) -> Poly {
    let mut coefficients = syndromes.clone();
    coefficients[0] ^= 1;
    Poly::new(coefficients)
}

/// The n-th roots of unity, and which of them are roots of g.
#[derive(Clone, Debug)]
pub struct Spectrum {
    /// The field that holds them.
    pub field: Field,
    /// β = α^this, chosen so that g(β^i) = 0 for the quadratic residues i.
    pub beta_log: u64,
    /// The least index in each class {i, 2i, 4i, …} of known syndromes.
    pub known: Vec<usize>,
    /// The least index in each class of unknown syndromes.
    pub unknown: Vec<usize>,
    powers: Vec<Element>,
    /// The linear map from a word to each primary known syndrome.
    evaluators: Vec<LinearMap>,
}

impl Spectrum {
    /// Returns the spectrum of a code.
    pub fn new(code: &Cyclic) -> Self {
        let (n, field) = (code.n, Field::for_length(code.n));
        let (doublings, residues) = (code.powers(2), code.residues());
        let leaders = (1..n).filter(|&i| doublings.iter().all(|power| i * power % n >= i));
        let (known, unknown): (Vec<_>, _) = leaders.partition(|i| residues.contains(i));
        let with_beta = |multiple: u64| {
            let beta_log = field.order() / n as u64 * multiple;
            let beta = field.pow(Field::ALPHA, beta_log);
            let powers = (0..n as u64).map(|i| field.pow(beta, i)).collect();
            Self {
                field,
                beta_log,
                known: known.clone(),
                unknown: Vec::clone(&unknown),
                powers,
                evaluators: Vec::new(),
            }
        };
        let spectrum = (1..n as u64)
            .map(with_beta)
            .find(|spectrum| spectrum.evaluate(code.generator.into(), 1) == 0)
            .expect("g divides x^n − 1");
        let evaluator = |index: &usize| {
            LinearMap::new(&Vec::from_iter((0..n).map(|position| spectrum.beta(position * index))))
        };
        Self { evaluators: known.iter().map(evaluator).collect(), ..spectrum }
    }

    /// Returns β to the power `exponent`.
    #[inline]
    pub fn beta(&self, exponent: usize) -> Element {
        self.powers[exponent % self.powers.len()]
    }

    /// Returns the value of the word's polynomial at β^index.
    pub fn evaluate(&self, word: Word, index: usize) -> Element {
        positions(word).fold(0, |sum, position| sum ^ self.beta(position * index))
    }

    /// S_0 to S_(n−1) of an error pattern.
    pub(crate) fn all_syndromes(&self, error: Word) -> Syndromes {
        let n = self.powers.len();
        let mut syndromes = vec![0; n];
        for position in positions(error) {
            let mut exponent = 0;
            for syndrome in &mut syndromes {
                *syndrome ^= self.powers[exponent];
                exponent = (exponent + position).min((exponent + position).wrapping_sub(n));
            }
        }
        syndromes
    }

    /// Returns the syndromes that do not depend on the codeword sent. The rest are left zero.
    pub(crate) fn known_syndromes(&self, word: Word) -> Syndromes {
        let mut syndromes = vec![0; self.powers.len()];
        for (&index, evaluator) in self.known.iter().zip(&self.evaluators) {
            self.set_conjugates(&mut syndromes, index, evaluator.apply_wide(word));
        }
        syndromes
    }

    pub(crate) fn table_bytes(&self) -> usize {
        self.evaluators.iter().map(LinearMap::bytes).sum()
    }

    /// Sets S_index, and with it S_2i = S_i² all round its class.
    pub(crate) fn set_conjugates(
        &self,
        syndromes: &mut Syndromes,
        mut index: usize,
        mut value: Element,
    ) {
        for _ in 0..self.field.m {
            syndromes[index] = value;
            (index, value) = (2 * index % syndromes.len(), self.field.mul(value, value));
        }
    }

    /// Returns the positions l at which β^−l is a root of the locator.
    pub fn chien_search(&self, locator: &Poly) -> Word {
        let n = self.powers.len();
        let mut values = vec![0; n];
        for (power, &coefficient) in locator.coefficients().iter().enumerate() {
            let points: Vec<Element> = (0..n).map(|l| self.beta((n - l) * power)).collect();
            self.field.add_scaled(&mut values, coefficient, &points);
        }
        from_positions((0..n).filter(|&l| values[l] == 0))
    }
}
