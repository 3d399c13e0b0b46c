//! A matrix over GF(2), applied a byte at a time.

use crate::word::Word;
use std::ops::BitXor;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LinearMap<Output = u64> {
    tables: Vec<[Output; 256]>,
}

impl<Output: Copy + Default + BitXor<Output = Output>> LinearMap<Output> {
    /// Returns the map that sends input bit i to `columns[i]`.
    pub fn new(columns: &[Output]) -> Self {
        let table = |eight: &[Output]| {
            std::array::from_fn(|byte| {
                let chosen = eight.iter().enumerate().filter(|(bit, _)| byte >> bit & 1 == 1);
                chosen.fold(Output::default(), |sum, (_, &column)| sum ^ column)
            })
        };
        Self { tables: columns.chunks(8).map(table).collect() }
    }

    #[inline(always)]
    pub fn apply(&self, input: u64) -> Output {
        let term = |byte: usize| self.tables[byte][(input >> (8 * byte)) as u8 as usize];
        // The short codes take only nanoseconds, so their loops are worth unrolling.
        match self.tables.len() {
            2 => term(0) ^ term(1),
            3 => term(0) ^ term(1) ^ term(2),
            bytes => (0..bytes).fold(Output::default(), |sum, byte| sum ^ term(byte)),
        }
    }

    /// Applies a map that may have more than 64 columns.
    #[inline]
    pub fn apply_wide(&self, input: Word) -> Output {
        let terms = self.tables.iter().zip(input.to_le_bytes());
        terms.fold(Output::default(), |sum, (table, byte)| sum ^ table[usize::from(byte)])
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.tables[..])
    }
}
