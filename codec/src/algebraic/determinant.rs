//! det S(I,J) as a polynomial in the unknown syndrome.

use super::syndromes::Syndromes;
use crate::field::Field;
use crate::index_sets::{Entry, Equation};
use crate::poly::Poly;
use crate::word::positions;

/// Laplace expansion that keeps each minor: `minors[columns]` is the determinant of the first
/// rows on that set of columns. Signs vanish in characteristic 2.
pub(super) fn expand(field: &Field, equation: &Equation, syndromes: &Syndromes) -> Poly {
    let rows = equation.rows_by_degree();
    let mut minors = Vec::with_capacity(1 << rows.len());
    minors.push(Poly::new(vec![1]));
    for columns in 1..1usize << rows.len() {
        let row = &rows[columns.count_ones() as usize - 1];
        let mut minor = Poly::default();
        for column in positions(columns as u128) {
            let (factor, power) = match row[column] {
                Entry::Known(index) => (syndromes[index], 0),
                Entry::Unknown { power } => (1, power),
            };
            minor.add_multiple(field, factor, power, &minors[columns ^ 1 << column]);
        }
        minors.push(minor);
    }
    minors.pop().unwrap_or_default()
}
