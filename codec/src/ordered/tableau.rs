//! The parity checks, solved for the positions of a basis.

use super::plan::SearchPlan;
use crate::Word;
use crate::simd::Isa;
use crate::word::{from_positions, positions};

/// A magnitude leaves room for the number of a row or a slot below it.
const INDEX_BITS: usize = 6;
const MAX_INDEX: usize = (1 << INDEX_BITS) - 1;
/// The most slots, and the most rows.
pub(super) const MAX_SLOTS: usize = 1 << INDEX_BITS;
const COARSE_BITS: usize = 3;

/// Each row stands for one position of the basis, and each slot for a trusted one. If the hard
/// decisions of the slots are right, the `syndrome` has the rows that are wrong. Flipping a slot adds
/// its column to that.
///
/// N is at least the number of rows and of slots. Each loop runs over all N, so that it vectorizes.
pub(super) struct Tableau<const N: usize> {
    pub columns: [u64; N],
    pub syndrome: u64,
    pub rows: Members<N>,
    pub slots: Members<N>,
}

/// The position that each row or each slot stands for, and its magnitude.
pub(super) struct Members<const N: usize> {
    pub positions: [u8; N],
    pub magnitudes: [u32; N],
    /// Each magnitude with the complement of its index below it, so that the first of equals is greatest.
    tagged: [u32; N],
}

impl<const N: usize> Members<N> {
    #[inline(always)]
    fn new(positions: &[usize], magnitudes: &[u32]) -> Self {
        let mut members = Self { positions: [0; N], magnitudes: [0; N], tagged: [0; N] };
        for (index, &position) in positions.iter().enumerate() {
            members.set(index, position as u8, magnitudes[magnitudes.len() - 1 - position]);
        }
        members
    }

    #[inline(always)]
    fn set(&mut self, index: usize, position: u8, magnitude: u32) {
        (self.positions[index], self.magnitudes[index]) = (position, magnitude);
        self.tagged[index] = magnitude << INDEX_BITS | (MAX_INDEX - index) as u32;
    }

    /// Returns the members of a set as positions in the word.
    pub fn word_of(&self, set: u64) -> Word {
        from_positions(positions(set.into()).map(|index| self.positions[index].into()))
    }

    /// Returns the sum of the magnitudes of a set.
    #[inline(always)]
    pub fn cost(&self, set: u64, isa: impl Isa) -> u32 {
        isa.sum(&self.magnitudes, set)
    }

    /// Returns the first member of a set that has its greatest magnitude, unless that is at most
    /// `bound`.
    #[inline(always)]
    pub fn strongest_above(&self, set: u64, bound: u32, isa: impl Isa) -> Option<usize> {
        let strongest = isa.max(&self.tagged, set);
        (strongest >> INDEX_BITS > bound).then_some(MAX_INDEX - (strongest as usize & MAX_INDEX))
    }

    /// Sorts members by rising magnitude. Equal ones keep their order.
    #[inline(always)]
    pub fn sort(&self, members: &mut [u8]) {
        let (mut keys, mut unsorted, mut smaller) = ([0; N], [0; N], [0u32; N]);
        for (place, &member) in members.iter().enumerate() {
            unsorted[place] = member;
            keys[place] =
                (self.magnitudes[usize::from(member)] << INDEX_BITS) as i32 | place as i32;
        }
        // Counting the smaller keys vectorizes, and a sort's branches are unpredictable.
        for key in &keys[..members.len()] {
            for (count, other) in smaller.iter_mut().zip(&keys) {
                *count = count.wrapping_add(u32::from(key < other));
            }
        }
        for (&place, member) in smaller[..members.len()].iter().zip(unsorted) {
            members[place as usize] = member;
        }
    }
}

/// The top bits of the rows' magnitudes, as a set of rows for each bit. They give a lower bound for
/// a cost in a few instructions, and that rules out nearly every candidate.
pub(super) struct CoarseCosts {
    planes: [u64; COARSE_BITS],
    /// The number of bits below those.
    shift: u32,
}

impl CoarseCosts {
    #[inline(always)]
    pub fn new<const N: usize>(magnitudes: &[u32; N]) -> Self {
        let all_bits = magnitudes.iter().fold(0, |bits, magnitude| bits | magnitude);
        let shift = (u32::BITS - all_bits.leading_zeros()).saturating_sub(COARSE_BITS as u32);
        let plane = |bit: usize| {
            let has_bit = |magnitude: &u32| u64::from(magnitude >> shift >> bit & 1);
            magnitudes.iter().enumerate().fold(0, |rows, (row, m)| rows | has_bit(m) << row)
        };
        Self { planes: std::array::from_fn(plane), shift }
    }

    /// Returns a number that the cost of these rows is not below.
    #[inline(always)]
    pub fn lower_bound(&self, rows: u64) -> u32 {
        let weights = self.planes.iter().enumerate();
        weights.map(|(bit, plane)| (plane & rows).count_ones() << bit).sum::<u32>() << self.shift
    }
}

impl<const N: usize> Tableau<N> {
    /// Starts from the plan's basis. The magnitude of the highest bit comes first, and `signs` are
    /// the hard decisions without the code's mask.
    #[inline(always)]
    pub fn new(plan: &SearchPlan, signs: Word, magnitudes: &[u32]) -> Self {
        let (mut columns, syndrome) = ([0; N], plan.syndromes.apply_wide(signs));
        columns[..plan.columns.len()].copy_from_slice(&plan.columns);
        let rows = Members::new(&plan.row_positions, magnitudes);
        Self { columns, syndrome, rows, slots: Members::new(&plan.slot_positions, magnitudes) }
    }

    /// Lets the positions of a slot and of a row change places. The slot's column must have a one in
    /// that row, and stays as it is.
    #[inline(always)]
    pub fn exchange(&mut self, slot: usize, row: usize) {
        let pivot = self.columns[slot];
        let cleared =
            |column: u64| column ^ (pivot ^ 1 << row) & (column >> row & 1).wrapping_neg();
        self.columns.iter_mut().for_each(|column| *column = cleared(*column));
        (self.columns[slot], self.syndrome) = (pivot, cleared(self.syndrome));
        let leaving = (self.rows.positions[row], self.rows.magnitudes[row]);
        self.rows.set(row, self.slots.positions[slot], self.slots.magnitudes[slot]);
        self.slots.set(slot, leaving.0, leaving.1);
    }
}
