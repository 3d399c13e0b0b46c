//! The flip of each rank, and the flip that a candidate gets for free.

use super::tableau::{MAX_SLOTS, Tableau};

/// A key is a byte.
pub(super) const MAX_KEY_BITS: usize = u8::BITS as usize;
const MAX_RANKS: usize = MAX_KEY_BITS + MAX_SLOTS;

/// The flip of one rank, or a sum of such.
#[derive(Clone, Copy, Default)]
pub(super) struct Flips {
    /// The rows that it changes.
    pub column: u64,
    /// The slots that it flips.
    pub slots: u64,
    /// The sum of the magnitudes of those slots.
    pub cost: u32,
    pub key: u8,
}

impl Flips {
    #[inline(always)]
    pub fn and(self, other: &Self) -> Self {
        Self {
            column: self.column ^ other.column,
            slots: self.slots ^ other.slots,
            cost: self.cost + other.cost,
            key: self.key ^ other.key,
        }
    }
}

pub(super) struct Ranking {
    /// The syndrome, to which the flips are added.
    pub no_flips: Flips,
    /// The flip of each rank. One more follows, which changes nothing.
    pub flips: [Flips; MAX_RANKS + 1],
    /// For each key, the rank of the weakest slot that has it.
    matches: [u8; 1 << MAX_KEY_BITS],
}

impl Ranking {
    #[inline(always)]
    pub fn new<const N: usize>(
        tableau: &Tableau<N>,
        key_rows: &[u8],
        weakest_first: &[u8],
    ) -> Self {
        let key_of = |column: u64| {
            key_rows.iter().rev().fold(0, |key, row| key << 1 | (column >> row) as u8 & 1)
        };
        let mut flips = [Flips::default(); MAX_RANKS + 1];
        let mut matches = [MAX_RANKS as u8; 1 << MAX_KEY_BITS];
        // To flip a row of the key only asks for another match, which leaves that row wrong.
        (0..key_rows.len()).for_each(|rank| flips[rank].key = 1 << rank);
        for (place, &slot) in weakest_first.iter().enumerate().rev() {
            let (rank, column) = (key_rows.len() + place, tableau.columns[usize::from(slot)]);
            let (cost, key) = (tableau.slots.magnitudes[usize::from(slot)], key_of(column));
            flips[rank] = Flips { column, slots: 1 << slot, cost, key };
            matches[usize::from(key)] = rank as u8;
        }
        // A candidate whose key is clear needs no further flip.
        matches[0] = MAX_RANKS as u8;
        let column = tableau.syndrome;
        Self { no_flips: Flips { column, key: key_of(column), ..Flips::default() }, flips, matches }
    }

    /// Adds the flip that clears a candidate's key, if there is one. The rows of the key are strong,
    /// so the right candidate most likely has no error in them.
    #[inline(always)]
    pub fn matched(&self, candidate: Flips) -> Flips {
        candidate.and(&self.flips[usize::from(self.matches[usize::from(candidate.key)])])
    }
}
