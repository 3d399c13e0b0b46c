//! Operations on words, as gates. A bit past the end of a word is zero.

use crate::gates::{Bits, Gates, Net};

pub(crate) type Operation = fn(&mut Gates, Net, Net) -> Net;

pub(crate) fn bit(bits: &[Net], index: usize) -> Net {
    bits.get(index).copied().unwrap_or(Net::ZERO)
}

impl Gates {
    pub fn reduce(&mut self, bits: &[Net], gate: Operation) -> Net {
        bits.iter().copied().reduce(|a, b| gate(self, a, b)).unwrap_or(Net::ZERO)
    }

    pub fn bitwise(&mut self, a: &[Net], b: &[Net], gate: Operation) -> Bits {
        (0..a.len().max(b.len())).map(|i| gate(self, bit(a, i), bit(b, i))).collect()
    }

    /// `one` if `select` is set, and else `zero`.
    pub fn choose(&mut self, select: Net, one: &[Net], zero: &[Net]) -> Bits {
        one.iter().zip(zero).map(|(&one, &zero)| self.mux(select, one, zero)).collect()
    }

    pub fn equal(&mut self, a: &[Net], b: &[Net]) -> Net {
        let differences = self.bitwise(a, b, Self::xor);
        !self.reduce(&differences, Self::or)
    }

    /// Returns the sum and the carry out.
    pub fn add(&mut self, a: &[Net], b: &[Net], mut carry: Net) -> (Bits, Net) {
        let full_adder = |(&a, &b)| {
            let differ = self.xor(a, b);
            let sum = self.xor(differ, carry);
            carry = match Net::constant(b) {
                Some(false) => self.and(a, carry),
                Some(true) => self.or(a, carry),
                None => self.mux(differ, carry, a),
            };
            sum
        };
        (a.iter().zip(b).map(full_adder).collect(), carry)
    }

    /// Returns the difference, and whether a ≥ b.
    pub fn subtract(&mut self, a: &[Net], b: &[Net]) -> (Bits, Net) {
        self.add(a, &b.iter().map(|&net| !net).collect::<Bits>(), Net::ONE)
    }
}
