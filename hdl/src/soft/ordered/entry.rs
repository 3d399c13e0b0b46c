//! What the RAM holds for each position.

use qrfec_circuit::{Wire, concat};

#[derive(Clone)]
pub(super) struct PositionEntry {
    /// The position's column of the parity-check matrix.
    pub column: Wire,
    pub magnitude: Wire,
    pub sign: Wire,
    /// Whether it is one of the least reliable independent positions. Its column then has a single
    /// one.
    pub is_pivot: Wire,
}

pub(super) const FIELDS: &str = "{is_pivot, sign, magnitude, column}";

impl PositionEntry {
    /// Returns the width of an entry: its column, its magnitude and two flags.
    pub fn width(rows: usize, magnitude_bits: usize) -> usize {
        rows + magnitude_bits + 2
    }

    /// Takes a word of the RAM apart.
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
