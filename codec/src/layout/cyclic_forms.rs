//! The orders of bits that keep a code cyclic. They are few, so all are tried, at any length.

use super::matrix::{Embedding, Matrix};
use crate::form::Form;
use crate::word::scatter;

/// It tries every rotation, with the overall parity bit anywhere. Reversed words need no case
/// of their own: they are the words of one of the two generators.
pub(super) fn best(matrix: &Matrix, forms: &[Form]) -> Option<Embedding> {
    let information_set = matrix.information_set();
    let all = forms.iter().flat_map(|form| {
        let extension = usize::from(form.extended);
        let length = matrix.n - extension;
        let parity_bits = (0..if form.extended { matrix.n } else { 1 })
            .map(move |position| form.extended.then_some(position));
        let orders = parity_bits.flat_map(move |parity_bit| {
            (0..length).map(move |rotation| {
                let place = |i: usize| match parity_bit {
                    Some(position) if i == position => 0,
                    Some(position) => 1 + (i - usize::from(i > position) + rotation) % length,
                    None => (i + rotation) % length,
                };
                (0..matrix.n).map(place).collect::<Vec<_>>()
            })
        });
        orders
            .filter(|places| matrix.rows.iter().all(|&row| form.contains(scatter(row, places))))
            .map(|places| Embedding { form: form.clone(), places })
    });
    all.min_by_key(|embedding| embedding.misplaced(information_set))
}
