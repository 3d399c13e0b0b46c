//! det S(I,J) as a polynomial in the unknown syndrome, by Laplace's expansion.

use crate::field::{Element, Field, Products};
use crate::index_sets::{Entry, Equation};
use crate::poly::Poly;
use crate::word::positions;
use std::collections::BTreeMap;

/// A minor's coefficient, times a syndrome or by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    /// The index of the syndrome.
    pub syndrome: Option<usize>,
    /// A place in [`Expansion::minors`]. `None` is the empty minor, which is one.
    pub minor: Option<usize>,
}

/// A determinant as sums of products, each worked out once. Most coefficients of a minor are zero
/// whatever the syndromes, and have no sum. Signs vanish in characteristic 2.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expansion {
    /// The coefficients of the minors. Each is a sum of terms in earlier ones.
    pub minors: Vec<Vec<Term>>,
    /// The coefficients of the determinant, from the constant up.
    pub coefficients: Vec<Vec<Term>>,
}

impl Expansion {
    /// Column by column, and those of lowest degree first, which keeps the minors short. So
    /// equations that differ only in the unknown's column have the same minors.
    pub fn new(equation: &Equation) -> Self {
        Self::along(&equation.columns_by_degree())
    }

    /// Expands a linear equation as [`new`](Self::new) does. For a nonlinear one it swaps two rows,
    /// or two columns, for as long as that saves terms.
    pub fn shortest(equation: &Equation) -> Self {
        let plain = Self::new(equation);
        if plain.degree() <= 1 {
            return plain;
        }
        let improved = |mut lines: Vec<Vec<Entry>>| {
            let (mut best, mut place) = (Self::along(&lines), 1);
            while place < lines.len() {
                lines.swap(place - 1, place);
                let swapped = Self::along(&lines);
                if swapped.terms() < best.terms() {
                    (best, place) = (swapped, (place - 1).max(1));
                } else {
                    lines.swap(place - 1, place);
                    place += 1;
                }
            }
            best
        };
        let [by_rows, by_columns] =
            [equation.rows_by_degree().to_vec(), equation.columns_by_degree()].map(improved);
        std::cmp::min_by_key(by_rows, by_columns, Self::terms)
    }

    /// Returns the highest power of the unknown that can occur.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    fn terms(&self) -> usize {
        self.minors.iter().chain(&self.coefficients).map(Vec::len).sum()
    }

    /// `lines` are the rows, or the columns.
    fn along(lines: &[Vec<Entry>]) -> Self {
        // The matrix has v + 1 lines, and S_0 = v mod 2.
        let is_s0_zero = lines.len() % 2 == 1;
        let mut expansion = Self::default();
        // For each set of places in the lines so far, the powers in its minor with their sums.
        let mut minors = vec![Vec::new(); 1 << lines.len()];
        minors[0].push((0, None));
        for (line, size) in lines.iter().zip(1..) {
            let mut sums: BTreeMap<_, Vec<Term>> = BTreeMap::new();
            for places in (0..minors.len()).filter(|places| places.count_ones() as usize == size) {
                for place in positions(places as u128) {
                    let (syndrome, shift) = match line[place] {
                        Entry::Known(0) if is_s0_zero => continue,
                        Entry::Known(0) => (None, 0),
                        Entry::Known(index) => (Some(index), 0),
                        Entry::Unknown { power } => (None, power),
                    };
                    for &(power, minor) in &minors[places ^ 1 << place] {
                        let term = Term { syndrome, minor };
                        sums.entry((places, power + shift)).or_default().push(term);
                    }
                }
            }
            if size == lines.len() {
                for ((_, power), terms) in sums {
                    expansion.coefficients.resize(power, Vec::new());
                    expansion.coefficients.push(terms);
                }
                break;
            }
            // Sums of equal length in a row are the quickest in software.
            let mut sums = Vec::from_iter(sums);
            sums.sort_by_key(|sum| sum.1.len());
            for ((places, power), terms) in sums {
                minors[places].push((power, expansion.keep(terms)));
            }
        }
        expansion
    }

    fn keep(&mut self, terms: Vec<Term>) -> Option<usize> {
        if let [Term { syndrome: None, minor }] = terms[..] {
            return minor;
        }
        self.minors.push(terms);
        Some(self.minors.len() - 1)
    }
}

/// An expansion, ready to be evaluated in software.
pub(super) struct Determinant {
    products: Products,
    /// Which of the products' values is each coefficient.
    coefficients: Vec<Option<u32>>,
}

impl Determinant {
    pub fn new(equation: &Equation) -> Self {
        let (expansion, mut products) = (Expansion::new(equation), Products::default());
        let mut sum = |terms: &Vec<Term>| {
            let value = |term: &Term| term.minor.map_or(Products::ONE, |minor| minor as u32 + 1);
            let terms = Vec::from_iter(terms.iter().map(|term| (term.syndrome, value(term))));
            (!terms.is_empty()).then(|| products.sum(&terms))
        };
        expansion.minors.iter().for_each(|terms| _ = sum(terms));
        let coefficients = expansion.coefficients.iter().map(sum).collect();
        Self { products, coefficients }
    }

    pub fn evaluate(&self, field: &Field, syndromes: &[Element]) -> Poly {
        let values = field.evaluate(&self.products, syndromes);
        let value = |place: &Option<u32>| place.map_or(0, |place| values[place as usize]);
        Poly::new(self.coefficients.iter().map(value).collect())
    }
}
