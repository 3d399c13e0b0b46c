//! Polynomials over GF(2^m).

use crate::field::{Element, Field};

/// Coefficients from x^0 up, with no leading zeros.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Poly(Vec<Element>);

impl Poly {
    /// The polynomial with these coefficients, from x^0 up.
    pub fn new(coefficients: Vec<Element>) -> Self {
        let mut poly = Self(coefficients);
        poly.trim();
        poly
    }

    /// x^n − 1.
    pub fn x_to_n_minus_one(n: usize) -> Self {
        Self((0..=n).map(|i| Element::from(i % n == 0)).collect())
    }

    /// From x^0 up.
    pub fn coefficients(&self) -> &[Element] {
        &self.0
    }

    /// `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// Adds factor · x^shift · other.
    #[inline]
    pub fn add_multiple(&mut self, field: &Field, factor: Element, shift: usize, other: &Self) {
        if factor == 0 || other.0.is_empty() {
            return;
        }
        if self.0.len() < shift + other.0.len() {
            self.0.resize(shift + other.0.len(), 0);
        }
        field.add_scaled(&mut self.0[shift..], factor, &other.0);
        self.trim();
    }

    /// factor · self.
    pub fn scaled(&self, field: &Field, factor: Element) -> Self {
        let mut product = Self::default();
        product.add_multiple(field, factor, 0, self);
        product
    }

    /// The factor that turns the lowest nonzero coefficient into 1, as the papers print locators.
    pub fn normalizer(&self, field: &Field) -> Element {
        self.0.iter().find(|&&c| c != 0).map_or(1, |&lowest| field.inverse(lowest))
    }

    /// Scaled by its [`normalizer`](Self::normalizer).
    pub fn normalized(&self, field: &Field) -> Self {
        self.scaled(field, self.normalizer(field))
    }

    /// Becomes the remainder of the division by `divisor`, and hands each term of the quotient,
    /// as coefficient and power, to `term`. A zero divisor changes nothing.
    pub fn reduce(&mut self, field: &Field, divisor: &Self, mut term: impl FnMut(Element, usize)) {
        let Some(&lead) = divisor.0.last() else { return };
        let inverse = field.inverse(lead);
        while let Some(power) = self.0.len().checked_sub(divisor.0.len()) {
            let factor = field.mul(self.0[self.0.len() - 1], inverse);
            self.add_multiple(field, factor, power, divisor);
            term(factor, power);
        }
    }

    /// The greatest common divisor, up to a constant factor.
    pub fn gcd(mut self, field: &Field, mut other: Self) -> Self {
        while other.degree().is_some() {
            self.reduce(field, &other, |_, _| ());
            std::mem::swap(&mut self, &mut other);
        }
        self
    }

    #[inline]
    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}
