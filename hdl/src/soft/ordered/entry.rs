//! What the RAM holds for each position.

use crate::circuit::{Wire, concat};

#[derive(Clone)]
pub(super) struct Entry {
    /// Its column of the parity-check matrix.
    pub column: Wire,
    pub magnitude: Wire,
    pub sign: Wire,
    /// It is one of the least reliable independent positions, and its column has a single one.
    pub is_pivot: Wire,
}

pub(super) const FIELDS: &str = "{is_pivot, sign, magnitude, column}";

impl Entry {
    pub fn of(word: &Wire, rows: usize) -> Self {
        let top = word.width - 1;
        Self {
            column: word.bits(0..rows),
            magnitude: word.bits(rows..top - 1),
            sign: word.bit(top - 1),
            is_pivot: word.bit(top),
        }
    }

    pub fn packed(self) -> Wire {
        concat([self.column, self.magnitude, self.sign, self.is_pivot])
    }
}
