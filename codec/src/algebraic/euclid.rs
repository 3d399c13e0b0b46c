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
    let (modulus, t) = (Poly::x_to_n_minus_one(syndromes.len()), syndrome_polynomial(syndromes));
    if observer.is_watching() {
        note_divisions(field, modulus.clone(), t.clone(), observer);
    }
    let gcd = modulus.gcd(field, t);
    observer.note(|| Step::Gcd(gcd.normalized(field)));
    (gcd.degree() == Some(v)).then_some(gcd)
}

/// Divides as one does by hand. The decoder itself takes no inverses, so it has only multiples of these
/// remainders, and no quotients.
fn note_divisions(field: &Field, mut dividend: Poly, mut divisor: Poly, observer: &mut Observer) {
    while let Some((high, low)) = dividend.degree().zip(divisor.degree()) {
        let mut quotient = vec![0; high - low + 1];
        dividend.reduce(field, &divisor, |coefficient, power| quotient[power] = coefficient);
        let remainder = dividend.degree();
        observer.note(|| Step::Division { dividend: high, divisor: low, remainder });
        observer.note(|| Step::Quotient(Poly::new(quotient)));
        std::mem::swap(&mut dividend, &mut divisor);
    }
}
