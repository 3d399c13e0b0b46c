//! The order in which sets of flips are tried.

use std::ops::Range;

/// The most flips in a set.
pub(super) const MAX_FLIPS: usize = 4;

/// Sets of ranks, roughly from the likeliest to be wrong to the least likely. Rank 0 is the weakest
/// bit that can be flipped.
///
/// A set weighs the sum of its ranks, and an `offset` for each. The list goes in *rounds*, each of
/// which has the sets of the next `window` weights. Within a round the sets come depth first, so
/// counters can make the list.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlipList {
    /// The number of bits that can be flipped.
    pub ranks: usize,
    /// The most flips in a set.
    pub max_flips: usize,
    /// What each flip adds to the weight of its set, beyond its rank.
    pub offset: usize,
    /// The number of weights in a round, which is a power of two.
    pub window: usize,
    /// The number of sets in the list. The empty set is not among them.
    pub sets: usize,
    /// The number of rounds, of which the last may be cut short.
    pub rounds: usize,
    pub(super) runs: Vec<Run>,
}

/// The sets of one round that differ only in their highest rank. There may be none.
#[derive(Clone, Debug)]
pub(super) struct Run {
    /// The lower ranks, of which the first `depth` count.
    prefix: [u8; MAX_FLIPS - 1],
    depth: u8,
    pub last_flips: Range<u8>,
}

impl Run {
    /// Returns the ranks that its sets share. There are none in the first run of each round.
    #[inline(always)]
    pub fn prefix(&self) -> &[u8] {
        &self.prefix[..self.depth.into()]
    }
}

impl FlipList {
    /// Lists the first `sets` sets, of which there must be as many.
    pub(super) fn new(
        ranks: usize,
        max_flips: usize,
        offset: usize,
        window: usize,
        sets: usize,
    ) -> Self {
        let mut list = Self { ranks, max_flips, offset, window, sets: 0, rounds: 0, runs: vec![] };
        while list.sets < sets {
            list.rounds += 1;
            list.add_runs(&[], list.rounds * window - 1, sets);
        }
        list.max_flips = list.runs.iter().map(|run| run.prefix().len() + 1).max().unwrap_or(0);
        list
    }

    /// Returns the number of sets in each run. A run holds the sets of a round that differ only in
    /// their highest rank, and may be empty.
    pub fn run_lengths(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().map(|run| run.last_flips.len())
    }

    /// Adds the sets of this round that begin with `prefix`, until there are `wanted`. The round has
    /// room for one more flip of a rank up to `reach`.
    fn add_runs(&mut self, prefix: &[u8], reach: usize, wanted: usize) {
        let lowest = prefix.last().map_or(0, |&rank| usize::from(rank) + 1);
        let first = lowest.max((reach + 1).saturating_sub(self.window)).min(self.ranks);
        let end = (reach + 1).min(self.ranks).min(first + wanted - self.sets);
        let mut run = Run {
            prefix: Default::default(),
            depth: prefix.len() as u8,
            last_flips: first as u8..end as u8,
        };
        run.prefix[..prefix.len()].copy_from_slice(prefix);
        self.runs.push(run);
        self.sets += end - first;

        for rank in lowest..self.ranks - 1 {
            let has_room = prefix.len() + 1 < self.max_flips && reach > 2 * rank + self.offset;
            if !has_room || self.sets == wanted {
                return;
            }
            self.add_runs(&[prefix, &[rank as u8]].concat(), reach - rank - self.offset, wanted);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::patterns::Patterns;
    use crate::word::{Word, from_positions, positions};

    #[test]
    fn every_set_comes_once_and_in_the_round_of_its_weight() {
        for (ranks, max_flips, offset, window) in [(1, 2, 4, 4), (9, 4, 5, 4), (12, 3, 0, 64)] {
            let mut expected = Vec::from_iter(Patterns::new(ranks, max_flips.min(ranks)).skip(1));
            let list = FlipList::new(ranks, max_flips, offset, window, expected.len());
            let (mut listed, mut round) = (Vec::<Word>::new(), 0);
            for run in &list.runs {
                round += usize::from(run.prefix().is_empty());
                for last in run.last_flips.clone() {
                    let set = from_positions(run.prefix().iter().chain([&last]).map(|&r| r.into()));
                    let weight: usize = positions(set).map(|rank| rank + offset).sum();
                    assert_eq!((weight - offset) / window + 1, round, "{set:b}");
                    listed.push(set);
                }
            }
            listed.sort_unstable();
            expected.sort_unstable();
            assert_eq!(listed, expected);
        }
    }
}
