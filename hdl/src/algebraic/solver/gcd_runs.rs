//! What the datapath has to do for each determinant that goes into a gcd.

use crate::algebraic::datapath::Sizes;
use qrfec_codec::Poly;
use qrfec_codec::plan::{Expansion, Field, Term};

/// One determinant's way into the gcd of those before it.
#[derive(Clone, Debug)]
pub(crate) struct GcdRun {
    pub terms: usize,
    /// The usual degree of the gcd before, unless this determinant is the first.
    divisor_degree: Option<usize>,
    /// The usual degrees of the remainders before zero.
    remainder_degrees: Vec<usize>,
}

impl GcdRun {
    /// Returns the run of each determinant. The long ones lack most powers of the unknown, so their
    /// remainders lose many degrees at once. Polynomials with the same powers, and with unrelated
    /// coefficients, show where.
    pub fn all(field: &Field, determinants: &[Expansion]) -> Vec<Self> {
        let (mut gcd, mut count) = (Poly::default(), 0u64);
        let run = |determinant: &Expansion| {
            let coefficient = |terms: &Vec<Term>| {
                count += 1;
                if terms.is_empty() { 0 } else { field.pow(Field::ALPHA, count.pow(5)) }
            };
            let mut dividend =
                Poly::new(determinant.coefficients.iter().map(coefficient).collect());
            let (divisor_degree, mut remainder_degrees) = (gcd.degree(), Vec::new());
            loop {
                if gcd.degree().is_some() {
                    dividend.reduce(field, &gcd, |_, _| ());
                }
                let Some(degree) = dividend.degree() else { break };
                remainder_degrees.push(degree);
                std::mem::swap(&mut dividend, &mut gcd);
            }
            Self { terms: determinant.degree() + 1, divisor_degree, remainder_degrees }
        };
        determinants.iter().map(run).collect()
    }

    /// Returns the cycles that the datapath takes for it as a rule.
    pub fn usual_cycles(&self, datapath: &Sizes) -> usize {
        match self.divisor_degree {
            Some(degree) => {
                datapath.euclid_cycles_from(self.terms, degree, self.remainder_degrees.clone())
            }
            None => datapath.copy_cycles(self.terms),
        }
    }
}
