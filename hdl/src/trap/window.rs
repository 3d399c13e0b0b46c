//! One window, tested for all its flips at once.

use super::weight_tests::{Test, weight_tests};
use crate::circuit::{Module, any, concat};
use crate::wording::counted;
use qrfec_codec::bits::positions;

pub(super) struct Window<'a> {
    pub kind: &'a str,
    /// What a flip of each bit inside the window does to the remainder.
    pub columns: &'a [u64],
    /// The width of the remainder.
    pub width: usize,
    /// How many of its bits, from the bottom, are weighed.
    pub weighed: usize,
    /// The error patterns inside the window to try, the empty one first.
    pub flips: &'a [u64],
    pub t: usize,
}

impl Window<'_> {
    /// The module, and its number of stages.
    pub fn build(&self) -> (Module, usize) {
        let about = format!(
            "Tests {} inside a window. If one leaves a remainder so light that the whole error has a \
             weight of at most {}, the word is `trapped`: its errors are `flips` inside the window, \
             and `outside` in the other bits. Otherwise `flips` is zero.",
            counted(self.flips.len(), "error pattern"),
            self.t
        );
        let mut m = Module::new(self.kind, &about);
        let (advance, remainder) = (m.input("advance", 1), m.input("remainder", self.width));
        let test = |&flip: &u64| Test {
            name: positions(flip.into())
                .fold("flip".to_owned(), |name, bit| format!("{name}_{bit}"))
                + if flip == 0 { "_none" } else { "" },
            constant: positions(flip.into()).fold(0, |sum, bit| sum ^ self.columns[bit]),
            limit: self.t - flip.count_ones() as usize,
        };
        let tests: Vec<Test> = self.flips.iter().map(test).collect();
        let (hits, stages) =
            weight_tests(&mut m, &remainder.bits(0..self.weighed), &tests, &advance);

        m.note("At most one test hits. Re-encode with its flips.");
        let flipping = |bit: usize| {
            any(self
                .flips
                .iter()
                .zip(&hits)
                .filter(|(flip, _)| *flip >> bit & 1 == 1)
                .map(|(_, hit)| hit.clone()))
        };
        let found = m.stage("found", &concat((0..self.columns.len()).map(flipping)), &advance);
        let is_clean = m.stage("is_clean", &hits[0], &advance);
        let remainder = m.delay("remainder", &remainder, stages + 1, &advance);
        let effect = m.wire("effect", &found.linear_map(self.width, |bit| self.columns[bit]));
        for (name, value) in
            [("trapped", is_clean | found.any()), ("flips", found), ("outside", remainder ^ effect)]
        {
            let register = m.stage(name, &value, &advance);
            m.output(name, &register);
        }
        (m.finish(), stages + 2)
    }
}
