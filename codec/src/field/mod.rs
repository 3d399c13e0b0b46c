//! GF(2^m) in the polynomial basis, for m up to 51.

#[cfg(target_arch = "x86_64")]
mod clmul;

use std::collections::HashMap;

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
    /// α^m.
    pub tail: Element,
    #[cfg(target_arch = "x86_64")]
    clmul: Option<clmul::Multiplier>,
}

impl Field {
    /// The primitive element.
    pub const ALPHA: Element = 2;

    /// The smallest field with an n-th root of unity.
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

    /// The number of nonzero elements.
    pub fn order(&self) -> u64 {
        (1 << self.m) - 1
    }

    /// a·b.
    #[inline]
    pub fn mul(&self, a: Element, b: Element) -> Element {
        let mut product = [0];
        self.add_scaled(&mut product, a, &[b]);
        product[0]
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

    /// a·b without special instructions.
    pub fn shift_and_add(&self, a: Element, b: Element) -> Element {
        (0..self.m).rev().fold(0, |product, bit| {
            let doubled = (product << 1 & self.order()) ^ (self.tail * (product >> (self.m - 1)));
            doubled ^ (a * (b >> bit & 1))
        })
    }

    /// base^exponent.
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

    /// The logarithm to the base α, by baby steps and giant steps. `None` for zero, and in
    /// fields above m = 23, where it would be slow.
    pub fn log(&self, a: Element) -> Option<u64> {
        if self.m > 23 {
            return None;
        }
        let stride = 1 << self.m.div_ceil(2);
        let walk =
            |start, step| std::iter::successors(Some(start), move |&x| Some(self.mul(x, step)));
        let baby_steps: HashMap<Element, u64> = walk(1, Self::ALPHA).zip(0..stride).collect();
        let giant_steps = walk(a, self.inverse(self.pow(Self::ALPHA, stride)));
        giant_steps.zip(0..stride).find_map(|(x, giant)| Some(giant * stride + baby_steps.get(&x)?))
    }
}
