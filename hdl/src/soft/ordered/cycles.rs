//! How many cycles a word takes, from its last value until the emitter starts.

use super::search::SearchCycles;
use super::sizes::Sizes;
use super::turns::TurnCycles;
use super::{buckets, patterns};
use qrfec_codec::plan::Work;

pub(super) struct WorkCycles {
    slots: usize,
    turn: usize,
    /// The cycles that a sorter may take beyond one for each item.
    to_sort: usize,
    /// The cycles until the matcher's table is wiped, which begins with a word's first value.
    to_wipe: usize,
    /// The cycles of KEY, LIST and REPLAY, and those in which SEARCH drains.
    fixed: usize,
    after_runs: Vec<usize>,
}

impl WorkCycles {
    pub fn new(sizes: &Sizes, turn: TurnCycles, search: SearchCycles) -> Self {
        let (slots, key_bits) = (sizes.slots, sizes.plan.key_bits);
        let to_sort = buckets::START_CYCLES + sizes.levels();
        let key = if key_bits > 0 { key_bits * turn.key + 1 } else { 0 };
        Self {
            slots,
            turn: turn.exchange,
            to_sort,
            to_wipe: ((1 << key_bits) + 3usize).saturating_sub(sizes.rows + slots),
            fixed: key + (to_sort + slots + search.list) + search.drain + (search.replay + 1),
            after_runs: patterns::cycles_after_runs(&sizes.plan.flips),
        }
    }

    /// Returns the cycles for this much work. Waits for a sorter are left out if a basis gives the
    /// answer, and otherwise counted in full.
    pub fn of(&self, Work { turns, runs }: Work) -> usize {
        // One more turn fetches the first slot, or weighs the last basis.
        let exchange = (turns + 1) * self.turn + 2;
        let Some(runs) = runs else { return exchange + 1 };
        let flush = self.to_sort + (self.slots - turns).max(1);
        (exchange + flush).max(self.to_wipe) + self.fixed + self.after_runs[runs] + 1
    }

    /// Returns the most cycles, which a word takes if every slot has its turn and no answer is plain.
    pub fn most(&self) -> usize {
        self.of(Work { turns: self.slots, runs: Some(self.after_runs.len() - 1) })
    }
}
