//! det S(I,J) as a polynomial in the unknown syndrome.

use super::syndromes::Syndromes;
use crate::field::{Field, Products};
use crate::index_sets::{Entry, Equation};
use crate::poly::Poly;
use crate::word::positions;
use std::collections::BTreeMap;

/// A Laplace expansion that keeps each minor, worked out once for the matrix's shape. Most
/// coefficients of a minor are zero whatever the syndromes, and cost nothing here.
pub(super) struct Expansion {
    products: Products,
    /// Each power of the unknown in the determinant, and which value is its coefficient.
    terms: Vec<(usize, u32)>,
}

impl Expansion {
    /// Signs vanish in characteristic 2.
    pub fn new(equation: &Equation) -> Self {
        let (rows, mut products) = (equation.rows_by_degree(), Products::default());
        // `minors[columns]` is the determinant of the first rows on that set of columns.
        let mut minors = vec![Vec::new(); 1 << rows.len()];
        minors[0].push((0, Products::ONE));
        for (row, size) in rows.iter().zip(1..) {
            let mut sums: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for columns in (0..minors.len()).filter(|columns| columns.count_ones() == size) {
                for column in positions(columns as u128) {
                    let (factor, shift) = match row[column] {
                        Entry::Known(index) => (Some(index), 0),
                        Entry::Unknown { power } => (None, power),
                    };
                    for &(power, value) in &minors[columns ^ 1 << column] {
                        sums.entry((columns, power + shift)).or_default().push((factor, value));
                    }
                }
            }
            let mut sums = Vec::from_iter(sums);
            sums.sort_by_key(|sum| sum.1.len());
            sums.iter().for_each(|((columns, power), terms)| {
                minors[*columns].push((*power, products.sum(terms)))
            });
        }
        Self { products, terms: minors.pop().unwrap_or_default() }
    }

    pub fn evaluate(&self, field: &Field, syndromes: &Syndromes) -> Poly {
        let values = field.evaluate(&self.products, syndromes);
        let mut coefficients = vec![0; self.terms.iter().map(|term| term.0 + 1).max().unwrap_or(0)];
        self.terms.iter().for_each(|&(power, value)| coefficients[power] = values[value as usize]);
        Poly::new(coefficients)
    }
}
