//! The sorted table that `table` and `ltd` search.

use crate::corrector::Correction;
use crate::cyclic::Cyclic;
use crate::patterns::Patterns;
use crate::step::{Observer, Step};

/// The paper's Tables A and B, for every pattern up to a weight that touches the message.
///
/// The key is the whole remainder: the paper's S1 alone is ambiguous where g is reducible.
#[derive(Debug)]
pub(crate) struct SortedTable {
    /// Table A, in ascending order.
    remainders: Vec<u32>,
    /// The paper's Table B: the error in the message for each remainder.
    message_errors: Vec<u32>,
    max_weight: u32,
}

impl SortedTable {
    /// Returns the number of entries.
    pub fn size(code: &Cyclic, max_weight: usize) -> u64 {
        Patterns::total(code.n, max_weight) - Patterns::total(code.r, max_weight)
    }

    /// Builds the table of a code with at most 32 message bits.
    pub fn new(code: &Cyclic, max_weight: usize) -> Self {
        let mut entries: Vec<u64> = Patterns::new(code.n, max_weight)
            .filter(|&error| code.message_part(error) != 0)
            .map(|error| code.remainder(error) << 32 | code.message_part(error))
            .collect();
        entries.sort_unstable();
        let (remainders, message_errors) =
            entries.iter().map(|&e| ((e >> 32) as u32, e as u32)).unzip();
        Self { remainders, message_errors, max_weight: max_weight as u32 }
    }

    /// Returns the pattern with this remainder, if it is within the table's weight.
    #[inline(always)]
    pub fn find(
        &self,
        code: &Cyclic,
        remainder: u64,
        observer: &mut Observer,
    ) -> Option<Correction> {
        if remainder.count_ones() <= self.max_weight {
            observer.note(|| Step::ParityOnly);
            return Some(Correction { message_error: 0, weight: remainder.count_ones() });
        }
        let index = self.remainders.binary_search(&(remainder as u32)).ok();
        let found = index.map(|index| u64::from(self.message_errors[index]));
        observer.note(|| Step::Lookup { key: remainder, found });
        let message_error = found?;
        let parity_error = remainder ^ code.parity(message_error);
        Some(Correction {
            message_error,
            weight: message_error.count_ones() + parity_error.count_ones(),
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.remainders[..]) + size_of_val(&self.message_errors[..])
    }
}
