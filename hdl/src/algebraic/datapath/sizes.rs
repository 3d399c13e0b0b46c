//! How long the datapath's polynomials are, and how many cycles their steps take.

use crate::Parallel;
use crate::algebraic::method::Method;
use qrfec_codec::plan::Cyclic;

/// Up to this many chunks, registers hold the polynomials. That saves a cycle in each step.
const MAX_CHUNKS_IN_REGISTERS: usize = 4;

/// Returns the number of terms that P has when Gao's division ends.
pub(crate) fn gao_terms(code: &Cyclic) -> usize {
    (code.n + code.k).div_ceil(2)
}

#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    pub method: Method,
    pub n: usize,
    /// The dividend's terms when the division starts, and when it ends.
    pub first_terms: usize,
    pub final_terms: usize,
    /// The most terms of a determinant, or zero if the datapath takes no gcd of determinants.
    pub gcd_terms: usize,
    /// The number of coefficients in a chunk, which pass the multipliers in one cycle.
    pub lanes: usize,
    pub chunks: usize,
}

impl Sizes {
    pub fn new(code: &Cyclic, method: Method, parallel: Parallel, gcd_terms: usize) -> Self {
        let (first_terms, final_terms) = match method {
            Method::Euclid => (code.n, 0),
            // P loses h terms, which takes its top 2h. Below those, W has up to h + 1.
            Method::Gao => {
                let h = code.n - gao_terms(code);
                (3 * h + 1, 2 * h + 1)
            }
        };
        let max_terms = first_terms.max(gcd_terms);
        let chunks = max_terms.div_ceil(parallel.at_most(max_terms));
        let lanes = max_terms.div_ceil(chunks);
        Self { method, n: code.n, first_terms, final_terms, gcd_terms, lanes, chunks }
    }

    pub fn max_terms(&self) -> usize {
        self.first_terms.max(self.gcd_terms)
    }

    /// Returns the name of one of the datapath's modules. It tells a datapath for gcds from a plain
    /// one, since a design may hold the solver component beside the datapath component.
    pub fn kind(&self, part: &str) -> String {
        format!("{}_{part}", if self.gcd_terms > 0 { "gcd" } else { "division" })
    }

    pub fn is_in_ram(&self) -> bool {
        self.chunks > MAX_CHUNKS_IN_REGISTERS
    }

    /// Says whether the multipliers get their common factors' tap sums from registers. The way to
    /// several lanes is long, and leaves no time for those XORs.
    pub fn holds_tap_sums(&self) -> bool {
        self.lanes > 1
    }

    /// Says whether a step can drop whole chunks of a remainder's leading zeros.
    pub fn drops_zeros(&self) -> bool {
        self.method == Method::Euclid && self.chunks > 1
    }

    /// Says whether a step passes only a [window](super::window) of the dividend.
    pub fn has_window(&self) -> bool {
        self.method == Method::Euclid && self.is_in_ram()
    }

    /// Returns the cycles from `start` to `done` for a locator of this degree. Euclid's remainders
    /// are taken to lose one degree for each error, and then all the rest at once, as they do unless a
    /// coefficient is zero by chance.
    pub fn division_cycles(&self, degree: usize) -> usize {
        match self.method {
            Method::Euclid => self.euclid_cycles((self.n - degree..self.n).rev().chain([degree])),
            // Each step shortens one of the two polynomials by a term, so their order does not matter.
            Method::Gao => {
                1 + self.shortening(self.first_terms, self.final_terms)
                    + self.shortening(self.first_terms + 1, self.first_terms + 1 - degree)
            }
        }
    }

    pub fn max_division_cycles(&self) -> usize {
        match self.method {
            Method::Euclid => self.euclid_cycles((0..self.n).rev()),
            Method::Gao => self.division_cycles(self.first_terms - self.final_terms),
        }
    }

    /// Returns the cycles of Euclid's algorithm, if T(x) and the remainders before zero have these degrees.
    pub fn euclid_cycles(&self, degrees: impl IntoIterator<Item = usize>) -> usize {
        self.euclid_cycles_from(self.n, self.n, degrees)
    }

    /// Returns the same for a dividend of so many terms, and a divisor of this degree.
    pub fn euclid_cycles_from(
        &self,
        mut terms: usize,
        mut divisor: usize,
        degrees: impl IntoIterator<Item = usize>,
    ) -> usize {
        let mut cycles = 1;
        for remainder_terms in degrees.into_iter().map(|degree| degree + 1).chain([0]) {
            let window = (divisor.div_ceil(self.lanes).max(1) + 1) * self.lanes;
            while terms > divisor {
                terms -= 1;
                cycles +=
                    self.step_cycles(if self.has_window() { terms.min(window) } else { terms });
            }
            while terms > remainder_terms {
                terms -= 1;
                cycles += self.step_cycles(terms);
                // The last chunk is never dropped.
                let zeros = terms.saturating_sub(remainder_terms.max(1));
                terms -= if self.drops_zeros() { zeros / self.lanes * self.lanes } else { 0 };
            }
            if terms > 0 {
                cycles += self.step_cycles(divisor);
                (terms, divisor) = (divisor, terms - 1);
            }
        }
        cycles
    }

    /// Returns the most cycles that a determinant adds to a gcd. It is copied into the divisor, and
    /// then loses its terms.
    pub fn gcd_cycles(&self, terms: usize) -> usize {
        self.copy_cycles(terms) + self.shortening(terms, 0)
    }

    /// Returns the most cycles in which the first determinant of a gcd becomes the divisor.
    pub fn copy_cycles(&self, terms: usize) -> usize {
        1 + self.step_cycles(terms)
    }

    fn shortening(&self, from_terms: usize, to_terms: usize) -> usize {
        (to_terms..from_terms).map(|left| self.step_cycles(left)).sum()
    }

    fn step_cycles(&self, terms_left: usize) -> usize {
        1 + terms_left.div_ceil(self.lanes).max(1) + usize::from(self.is_in_ram())
    }
}
