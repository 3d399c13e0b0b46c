//! The widths and the counts that the blocks of the core share.

use crate::Parallel;
use qrfec_circuit::{Module, Wire, bits_for, concat};
use qrfec_codec::QuantizedDecoder;
use qrfec_codec::plan::SearchPlan;

/// With more lanes, the longest code would need more block RAMs than a small FPGA has.
const MAX_LANES: usize = 4;

pub(super) struct Sizes<'a> {
    pub model: &'a QuantizedDecoder,
    pub plan: &'a SearchPlan,
    /// The number of positions in the basis, which is n − k.
    pub rows: usize,
    /// The number of trusted positions, which is k.
    pub slots: usize,
    /// The width of the number of a row or of a slot.
    pub index_bits: usize,
    pub magnitude_bits: usize,
    /// The number of columns that an exchange updates in a cycle. It is a power of two.
    pub lanes: usize,
}

impl<'a> Sizes<'a> {
    pub fn new(model: &'a QuantizedDecoder, plan: &'a SearchPlan, parallel: Parallel) -> Self {
        let (rows, slots) = (plan.row_positions.len(), plan.slot_positions.len());
        Self {
            model,
            plan,
            rows,
            slots,
            index_bits: bits_for(rows.max(slots) - 1),
            magnitude_bits: model.bits() - 1,
            lanes: 1 << parallel.at_most(MAX_LANES).min(slots).ilog2(),
        }
    }

    /// Returns the cycles in which all columns pass the lanes.
    pub fn pass_cycles(&self) -> usize {
        self.slots.div_ceil(self.lanes)
    }

    pub fn levels(&self) -> usize {
        1 << self.magnitude_bits
    }

    /// Returns the most slots that a candidate flips. A core has room for one even if it tries none.
    pub fn listed_flips(&self) -> usize {
        self.plan.flips.max_flips.max(1)
    }

    /// Returns the greatest cost of so many positions.
    pub fn cost_of(&self, positions: usize) -> usize {
        positions * (self.levels() - 1)
    }

    /// Returns the width of a candidate's cost.
    pub fn cost_bits(&self) -> usize {
        bits_for(self.cost_of(self.rows + self.listed_flips() + 1))
    }

    /// Returns the width of the cost of a candidate's flips.
    pub fn flip_cost_bits(&self) -> usize {
        bits_for(self.cost_of(self.listed_flips() + 1))
    }
}

/// A slot, or none.
#[derive(Clone)]
pub(super) struct Flip {
    pub slot: Wire,
    pub is_valid: Wire,
}

impl Flip {
    pub const FIELDS: &str = "{is valid, slot}";

    /// Takes a [packed](Self::packed) flip apart, into wires whose names start with `name`.
    pub fn of(m: &mut Module, name: &str, packed: &Wire) -> Self {
        let [slot, is_valid] =
            m.fields(name, packed, [("slot", packed.width - 1), ("is_valid", 1)]);
        Self { slot, is_valid }
    }

    pub fn input(m: &mut Module, name: &str, sizes: &Sizes) -> Wire {
        let port = m.input(name, sizes.index_bits + 1);
        m.describe(&[(name, Self::FIELDS)]);
        port
    }

    pub fn packed(self) -> Wire {
        concat([self.slot, self.is_valid])
    }
}
