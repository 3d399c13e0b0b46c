//! A matrix over GF(2), applied a byte at a time.

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct LinearMap {
    tables: Vec<[u64; 256]>,
}

impl LinearMap {
    /// The map that sends input bit i to `columns[i]`.
    pub fn new(columns: &[u64]) -> Self {
        let table = |eight: &[u64]| {
            std::array::from_fn(|byte| {
                let chosen = eight.iter().enumerate().filter(|(bit, _)| byte >> bit & 1 == 1);
                chosen.fold(0, |sum, (_, column)| sum ^ column)
            })
        };
        Self { tables: columns.chunks(8).map(table).collect() }
    }

    #[inline(always)]
    pub fn apply(&self, input: u64) -> u64 {
        let term = |byte: usize| self.tables[byte][(input >> (8 * byte)) as u8 as usize];
        // The short codes take only nanoseconds, so their loops are worth unrolling.
        match self.tables.len() {
            2 => term(0) ^ term(1),
            3 => term(0) ^ term(1) ^ term(2),
            bytes => (0..bytes).fold(0, |sum, byte| sum ^ term(byte)),
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.tables[..])
    }
}
