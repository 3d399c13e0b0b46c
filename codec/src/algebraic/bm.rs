//! Inverse-free Berlekamp-Massey: the locator is the shortest recurrence of S_1 to S_2v.

use super::method::Method;
use super::syndromes::Syndromes;
use crate::field::Field;
use crate::poly::Poly;
use crate::step::{Observer, Step};

pub(crate) const METHOD: Method = Method { from_remainder: false, locator };

fn locator(
    field: &Field,
    syndromes: &Syndromes,
    v: usize,
    observer: &mut Observer,
) -> Option<Poly> {
    let (mut locator, mut length) = (Poly::new(vec![1]), 0);
    // The locator before the last change of length, with its discrepancy and its iteration.
    let (mut earlier, mut earlier_discrepancy, mut changed_at) = (locator.clone(), 1, 0);
    for iteration in 1..=2 * v {
        let terms = locator.coefficients().iter().zip(syndromes[1..=iteration].iter().rev());
        let discrepancy = terms.fold(0, |sum, (&c, &s)| sum ^ field.mul(c, s));
        if discrepancy != 0 {
            let mut next = locator.scaled(field, earlier_discrepancy);
            next.add_multiple(field, discrepancy, iteration - changed_at, &earlier);
            let replaced = std::mem::replace(&mut locator, next);
            if 2 * length < iteration {
                (earlier, earlier_discrepancy, changed_at) = (replaced, discrepancy, iteration);
                length = iteration - length;
            }
        }
        observer.note(|| Step::MasseyRow { discrepancy, length });
    }
    Some(locator)
}
