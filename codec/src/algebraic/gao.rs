//! Shih, Truong and Chang, "Remainder Decoding of Binary Quadratic Residue Codes Using the Gao's
//! Algorithm": the locator is the W of W·T ≡ P (mod x^n − 1), once deg P < (n + k)/2.

use super::method::Method;
use super::syndromes::{Syndromes, syndrome_polynomial};
use crate::field::Field;
use crate::poly::Poly;
use crate::step::{Observer, Step};
use std::mem::swap;

pub(crate) const METHOD: Method = Method { from_remainder: true, locator };

/// Step 5 of the paper.
fn locator(
    field: &Field,
    syndromes: &Syndromes,
    _: usize,
    observer: &mut Observer,
) -> Option<Poly> {
    let n = syndromes.len();
    let k = n.div_ceil(2);
    let (mut earlier_p, mut p) = (Poly::x_to_n_minus_one(n), syndrome_polynomial(syndromes));
    let (mut earlier_w, mut w) = (Poly::default(), Poly::new(vec![1]));
    while p.degree().is_some_and(|degree| 2 * degree >= n + k) {
        earlier_p
            .reduce(field, &p, |factor, power| earlier_w.add_multiple(field, factor, power, &w));
        swap(&mut earlier_p, &mut p);
        swap(&mut earlier_w, &mut w);
        observer.note(|| Step::GaoRow {
            p: p.scaled(field, w.normalizer(field)),
            w: w.normalized(field),
        });
    }
    Some(w)
}
