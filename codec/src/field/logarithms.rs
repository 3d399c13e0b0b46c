//! Logarithms to the base α, by Pohlig and Hellman's method.
//!
//! The order 2^m − 1 of every field in use is a product of small prime powers. A table gives the
//! logarithm modulo each, and the Chinese remainder theorem joins them.

use super::{Element, Field};
use std::collections::HashMap;

/// The tables of a field, which take milliseconds to build.
pub struct Logarithms {
    field: Field,
    subgroups: Vec<Subgroup>,
}

struct Subgroup {
    /// Raising to this power maps the field onto the subgroup.
    cofactor: u64,
    /// Each element's share of the logarithm: right modulo the subgroup's order, and zero modulo
    /// the cofactor.
    shares: HashMap<Element, u64>,
}

impl Logarithms {
    /// Builds the tables.
    pub fn new(field: &Field) -> Self {
        let subgroup = |order: u64| {
            let cofactor = field.order() / order;
            let step = field.pow(field.pow(Field::ALPHA, cofactor), cofactor);
            let elements = std::iter::successors(Some(1), |&x| Some(field.mul(x, step)));
            Subgroup { cofactor, shares: elements.zip((0..order).map(|i| i * cofactor)).collect() }
        };
        Self { field: *field, subgroups: prime_powers(field.order()).map(subgroup).collect() }
    }

    /// Returns the logarithm of `a`, or `None` for zero.
    pub fn of(&self, a: Element) -> Option<u64> {
        let share =
            |group: &Subgroup| group.shares.get(&self.field.pow(a, group.cofactor)).copied();
        Some(self.subgroups.iter().map(share).sum::<Option<u64>>()? % self.field.order())
    }
}

impl Field {
    /// Returns the logarithm to the base α. It is `None` for zero, and in fields above m = 23.
    pub fn log(&self, a: Element) -> Option<u64> {
        (self.m <= 23).then(|| Logarithms::new(self).of(a))?
    }
}

fn prime_powers(mut rest: u64) -> impl Iterator<Item = u64> {
    let mut divisors = 2..;
    std::iter::from_fn(move || {
        let prime = divisors.find(|&divisor| rest == 1 || rest.is_multiple_of(divisor))?;
        let whole = rest;
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
        (rest < whole).then_some(whole / rest)
    })
}
