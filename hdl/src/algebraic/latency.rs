//! The cycles that a word takes in an algebraic core, from those of its components.

use super::chien;
use super::datapath::Sizes;
use super::solver::Program;
use qrfec_codec::plan::{Attempt, Cyclic};

pub(super) struct Latency<'a> {
    pub code: &'a Cyclic,
    /// The degree of the field.
    pub m: usize,
    pub attempts: &'a [Attempt],
    pub program: &'a Program,
    pub datapath: &'a Sizes,
    /// The cycles in `EVALUATE`.
    pub evaluation: usize,
}

impl Latency<'_> {
    /// Returns the worst case. In it, every attempt takes every determinant, passes the early test,
    /// divides for as long as a division can last, and fails only after its Chien search.
    pub fn worst_case(&self) -> usize {
        let attempt = |attempt: &Attempt| {
            let path = &self.program.paths[attempt.errors - 1].longest;
            self.attempt(
                path.latency(self.datapath) + self.locating(self.datapath.max_division_cycles()),
            )
        };
        self.attempts.iter().map(attempt).sum::<usize>() + 1
    }

    /// Returns the mean latency of a word with 0 to t errors.
    pub fn means(&self) -> Vec<usize> {
        let with_errors = (1..=self.code.t).map(|weight| self.mean(weight).round() as usize);
        [self.evaluation + 1].into_iter().chain(with_errors).collect()
    }

    fn mean(&self, weight: usize) -> f64 {
        let solved = self.program.paths.len();
        let v = weight.min(solved);
        let flipping = Attempt::mean_place(self.code, weight) - (v - 1) as f64;
        let solving = self.program.paths[v - 1].right.usual_latency(self.datapath);
        let right = self.attempt(solving + self.locating(self.datapath.division_cycles(v)));
        (1..v).map(|v| self.wrong(v)).sum::<f64>() + flipping * self.wrong(v) + right as f64
    }

    /// Returns the mean cycles of an attempt whose hypothesis v is wrong. It goes on to divide in
    /// vain for one word in 2^m, for which the early test's determinant is zero by chance.
    fn wrong(&self, v: usize) -> f64 {
        let solving = self.program.paths[v - 1].wrong.usual_latency(self.datapath);
        let in_vain = self.code.n + self.datapath.max_division_cycles();
        self.attempt(solving) as f64 + in_vain as f64 / (1u64 << self.m) as f64
    }

    /// Adds to the `cycles` of an attempt those of `EVALUATE`, of the solver's start, and of
    /// `REJECT` or `DONE`.
    fn attempt(&self, cycles: usize) -> usize {
        self.evaluation + 1 + cycles + 1
    }

    fn locating(&self, division: usize) -> usize {
        division + 1 + chien::cycles(self.code)
    }
}
