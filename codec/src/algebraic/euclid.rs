//! Shih, Su, Truong and Chang, "Decoding Binary Quadratic Residue Codes Using the Euclidean
//! Algorithm": the locator is gcd(x^n − 1, T).

use super::method::Method;
use super::syndromes::{Syndromes, syndrome_polynomial};
use crate::field::Field;
use crate::poly::Poly;
use crate::step::{Observer, Step};

pub(crate) const METHOD: Method = Method { from_remainder: false, locator };

/// Steps 4 to 6 of the paper.
fn locator(
    field: &Field,
    syndromes: &Syndromes,
    v: usize,
    observer: &mut Observer,
) -> Option<Poly> {
    let (modulus, mut dividend) = (Poly::x_to_n_minus_one(syndromes.len()), syndromes.len());
    let gcd = modulus.gcd_in_steps(field, syndrome_polynomial(syndromes), |divisor, remainder| {
        let divisor = divisor.degree().unwrap_or(0);
        observer.note(|| Step::Division { dividend, divisor, remainder: remainder.degree() });
        dividend = divisor;
    });
    observer.note(|| Step::Gcd(gcd.normalized(field)));
    (gcd.degree() == Some(v)).then_some(gcd)
}
