//! GF(2^m) in the polynomial basis, for m up to 51.

#[cfg(target_arch = "x86_64")]
mod clmul;
mod logarithms;
mod products;

pub use logarithms::Logarithms;
pub(crate) use products::Products;

/// A field element: bit i is the coefficient of α^i.
pub type Element = u64;

/// For each degree m in use, the terms below x^m of a primitive polynomial. Those of degree 8
/// and 20 are the papers'.
const PRIMITIVE_TAILS: [(usize, u64); 13] = [
    (3, 0x3),
    (5, 0x5),
    (7, 0x3),
    (8, 0x1d),
    (9, 0x11),
    (11, 0x5),
    (20, 0x9),
    (23, 0x21),
    (28, 0x9),
    (35, 0x5),
    (39, 0x11),
    (48, 0x291),
    (51, 0x4b),
];

/// GF(2^m), with a primitive element α.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// The degree over GF(2).
    pub m: usize,
    /// The element α^m, which is the modulus without its highest term.
    pub tail: Element,
    #[cfg(target_arch = "x86_64")]
    clmul: Option<clmul::Multiplier>,
}

impl Field {
    /// The primitive element.
    pub const ALPHA: Element = 2;

    /// Returns the smallest field with an n-th root of unity.
    ///
    /// # Panics
    /// If n is no QR length.
    pub fn for_length(n: usize) -> Self {
        let fits = |&&(m, _): &&(usize, u64)| ((1u64 << m) - 1).is_multiple_of(n as u64);
        let &(m, tail) = PRIMITIVE_TAILS.iter().find(fits).expect("every length has a field");
        Self {
            m,
            tail,
            #[cfg(target_arch = "x86_64")]
            clmul: clmul::Multiplier::detect(m, tail),
        }
    }

    /// Returns the number of nonzero elements.
    pub fn order(&self) -> u64 {
        (1 << self.m) - 1
    }

    /// Returns the product a·b.
    #[inline]
    pub fn mul(&self, a: Element, b: Element) -> Element {
        #[cfg(target_arch = "x86_64")]
        if let Some(multiplier) = &self.clmul {
            return multiplier.mul(a, b);
        }
        self.shift_and_add(a, b)
    }

    /// `sums[i] += factor · terms[i]`: the inner loop of all polynomial work.
    #[inline]
    pub fn add_scaled(&self, sums: &mut [Element], factor: Element, terms: &[Element]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(multiplier) = &self.clmul {
            return multiplier.add_scaled(sums, factor, terms);
        }
        for (sum, &term) in sums.iter_mut().zip(terms) {
            *sum ^= self.shift_and_add(factor, term);
        }
    }

    /// Long division, in place: the remainder stays below, and the quotient stands above it. The
    /// `divisor` comes without its leading coefficient, which has this `inverse`.
    pub(crate) fn divide(&self, dividend: &mut [Element], divisor: &[Element], inverse: Element) {
        #[cfg(target_arch = "x86_64")]
        if let Some(multiplier) = &self.clmul {
            return multiplier.divide(dividend, divisor, inverse);
        }
        for place in (divisor.len()..dividend.len()).rev() {
            let factor = self.mul(dividend[place], inverse);
            dividend[place] = factor;
            self.add_scaled(&mut dividend[place - divisor.len()..], factor, divisor);
        }
    }

    /// `sums[i] = a · own[i] + b · other[i] + c · other[i + 1]`, as far as both reach: two steps of a
    /// division that needs no inverse.
    pub(crate) fn combine(&self, sums: &mut [Element], [a, b, c]: [Element; 3], other: &[Element]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(multiplier) = &self.clmul {
            return multiplier.combine(sums, [a, b, c], other);
        }
        for (sum, pair) in sums.iter_mut().zip(other.windows(2)) {
            *sum = self.mul(a, *sum) ^ self.mul(b, pair[0]) ^ self.mul(c, pair[1]);
        }
    }

    /// Returns the values of `products` for these inputs.
    pub(crate) fn evaluate(&self, products: &Products, inputs: &[Element]) -> Vec<Element> {
        #[cfg(target_arch = "x86_64")]
        if let Some(multiplier) = &self.clmul {
            return multiplier.evaluate(products, inputs);
        }
        let factors = [&[1], inputs].concat();
        products.run(|terms, values| {
            terms.iter().fold(0, |sum, term| {
                sum ^ self.mul(factors[usize::from(term.factor)], values[term.value as usize])
            })
        })
    }

    /// a·b without special instructions.
    pub fn shift_and_add(&self, a: Element, b: Element) -> Element {
        (0..self.m).rev().fold(0, |product, bit| {
            let doubled = (product << 1 & self.order()) ^ (self.tail * (product >> (self.m - 1)));
            doubled ^ (a * (b >> bit & 1))
        })
    }

    /// Returns `base` to the power `exponent`.
    pub fn pow(&self, base: Element, exponent: u64) -> Element {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// 1/a, by the extended Euclidean algorithm over GF(2).
    ///
    /// # Panics
    /// If a is zero.
    pub fn inverse(&self, a: Element) -> Element {
        assert!(a != 0, "zero has no inverse");
        // Throughout, each pair (u, x) has u = x·a in the field.
        let (mut high, mut low) = ((1 << self.m | self.tail, 0), (a, 1));
        while low.0 != 1 {
            let shift = low.0.leading_zeros() - high.0.leading_zeros();
            let reduced = (high.0 ^ low.0 << shift, high.1 ^ low.1 << shift);
            (high, low) =
                std::hint::select_unpredictable(reduced.0 < low.0, (low, reduced), (reduced, low));
        }
        low.1
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn the_kernels_agree_with_the_portable_code() {
        let mut random = rand_xoshiro::SplitMix64::seed_from_u64(1);
        let mut products = Products::default();
        let first = products.sum(&[(Some(0), Products::ONE), (Some(8), Products::ONE)]);
        products.sum(&[(Some(3), first), (None, first), (Some(5), Products::ONE)]);
        for field in crate::Code::lengths().flat_map(|n| [Field::for_length(n); 50]) {
            let [values, other] =
                [(); 2].map(|()| [(); 9].map(|()| random.next_u64() & field.order()));
            let [fast, portable] = [field, Field { clmul: None, ..field }].map(|field| {
                let mut combined = values;
                field.combine(&mut combined, [values[0], values[1], values[2]], &other);
                let mut divided = values;
                field.divide(&mut divided, &other[..4], other[4]);
                (combined, divided, field.evaluate(&products, &values))
            });
            assert_eq!(fast, portable);
        }
    }
}
