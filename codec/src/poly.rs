//! Polynomials over GF(2^m).

use crate::field::{Element, Field};

/// Coefficients from x^0 up, with no leading zeros.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Poly(Vec<Element>);

impl Poly {
    /// Returns the polynomial with these coefficients, from x^0 up.
    pub fn new(coefficients: Vec<Element>) -> Self {
        let mut poly = Self(coefficients);
        poly.trim();
        poly
    }

    /// Returns the polynomial x^n − 1.
    pub fn x_to_n_minus_one(n: usize) -> Self {
        Self((0..=n).map(|i| Element::from(i % n == 0)).collect())
    }

    /// Returns the coefficients, from x^0 up.
    pub fn coefficients(&self) -> &[Element] {
        &self.0
    }

    /// Returns the degree, or `None` for the zero polynomial.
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

    /// Returns the polynomial times `factor`.
    pub fn scaled(&self, field: &Field, factor: Element) -> Self {
        let mut product = Self::default();
        product.add_multiple(field, factor, 0, self);
        product
    }

    /// Returns the factor that turns the lowest nonzero coefficient into 1, as the papers print
    /// locators.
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
        let Some((&lead, lower)) =
            divisor.0.split_last().filter(|_| divisor.0.len() <= self.0.len())
        else {
            return;
        };
        field.divide(&mut self.0, lower, field.inverse(lead));
        let quotient = self.0.drain(lower.len()..).enumerate().rev();
        quotient.filter(|term| term.1 != 0).for_each(|(power, factor)| term(factor, power));
        self.trim();
    }

    /// Returns the greatest common divisor, up to a constant factor.
    #[inline]
    pub fn gcd(mut self, field: &Field, mut other: Self) -> Self {
        while other.degree().is_some() {
            if self.0.len() == other.0.len() + 1 && other.0.len() > 1 {
                self.reduce_by_two_terms(field, &other);
            } else {
                self.reduce(field, &other, |_, _| ());
            }
            std::mem::swap(&mut self, &mut other);
        }
        self
    }

    /// Euclid's usual step, in one pass and with no inverse: it becomes a multiple of the remainder.
    /// The divisor's degree is one less, and not zero.
    fn reduce_by_two_terms(&mut self, field: &Field, divisor: &Self) {
        let (top, theirs) = (divisor.0.len() - 1, &divisor.0[..]);
        let (own_lead, lead) = (self.0[top + 1], theirs[top]);
        let (scale, linear) = (field.mul(lead, lead), field.mul(lead, own_lead));
        let constant = field.mul(lead, self.0[top]) ^ field.mul(own_lead, theirs[top - 1]);
        self.0.truncate(top);
        self.0[0] = field.mul(scale, self.0[0]) ^ field.mul(constant, theirs[0]);
        field.combine(&mut self.0[1..], [scale, linear, constant], theirs);
        self.trim();
    }

    #[inline]
    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}
