//! Decodes one word: the exchanges, and then the flips.

use super::plan::SearchPlan;
use super::ranking::{Flips, MAX_KEY_BITS, Ranking};
use super::tableau::{CoarseCosts, MAX_SLOTS, Tableau};
use crate::confidence::{ONE_BIT, doubt};
use crate::simd::{self, Isa, Kernel};
use crate::step::{Observer, Step};
use crate::word::mask;
use crate::{Code, Word};

/// How far the search of one word went, from which the cycles of a core follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// The slots that had a turn to enter the basis.
    pub turns: usize,
    /// The [runs](super::FlipList::run_lengths) of the list that were begun. This is `None` if a basis
    /// gave a plain answer.
    pub runs: Option<usize>,
}

/// Returns the cheapest error that the plan finds, and the work that it took. The `magnitudes` are in
/// the units of [`confidence`](crate::confidence) and below 2^24. That of the highest bit comes first.
pub(crate) fn cheapest_error(
    code: &Code,
    plan: &SearchPlan,
    hard: Word,
    magnitudes: &[u32],
    observer: &mut Observer,
) -> (Word, Work) {
    let limit = plan.plain_at.map_or(0, |confidence| confidence.limit(code));
    let plain_below = limit as i32 - doubt(magnitudes.iter().copied()) as i32;
    let signs = hard ^ code.mask();
    simd::dispatch(WordKernel { plan, signs, magnitudes, plain_below, observer })
}

struct WordKernel<'a, 'o> {
    plan: &'a SearchPlan,
    signs: Word,
    magnitudes: &'a [u32],
    plain_below: i32,
    observer: &'a mut Observer<'o>,
}

impl Kernel for WordKernel<'_, '_> {
    type Output = (Word, Work);

    #[inline(always)]
    fn run(self, isa: impl Isa) -> (Word, Work) {
        match self.plan.row_positions.len() {
            ..=32 => Search::<32, _>::new(self, isa).run(),
            _ => Search::<MAX_SLOTS, _>::new(self, isa).run(),
        }
    }
}

struct Search<'a, 'o, const N: usize, I> {
    isa: I,
    plan: &'a SearchPlan,
    tableau: Tableau<N>,
    /// The cheapest candidate so far, with the syndrome in its column and with its whole cost.
    best: Flips,
    /// A candidate that costs less than this is plain.
    plain_below: i32,
    observer: &'a mut Observer<'o>,
}

impl<'a, 'o, const N: usize, I: Isa> Search<'a, 'o, N, I> {
    #[inline(always)]
    fn new(word: WordKernel<'a, 'o>, isa: I) -> Self {
        let WordKernel { plan, signs, magnitudes, plain_below, observer } = word;
        let tableau = Tableau::new(plan, signs, magnitudes);
        Self { isa, plan, tableau, best: Flips::default(), plain_below, observer }
    }

    #[inline(always)]
    fn run(mut self) -> (Word, Work) {
        let slots = &mut std::array::from_fn::<u8, N, _>(|slot| slot as u8);
        let slots = &mut slots[..self.plan.slot_positions.len()];
        self.tableau.slots.sort(slots);
        let mut work = Work { turns: self.exchange_weak_slots(slots), runs: None };
        if !(self.plan.weighs_each_basis && self.is_plain()) {
            self.tableau.slots.sort(slots);
            work.runs = Some(self.try_flips(slots));
        }
        let is_plain = self.is_plain();
        self.observer.note(|| Step::SearchEnds { is_plain });
        (self.error_of(self.best), work)
    }

    /// Gives each slot one turn, the weakest first. If a position that it depends on is stronger, the
    /// strongest of those leaves the basis for it. That one need never come back, so in the end the
    /// basis has the weakest independent positions. Returns the number of turns.
    #[inline(always)]
    fn exchange_weak_slots(&mut self, weakest_first: &[u8]) -> usize {
        let (weighs_each_basis, mut turns) = (self.plan.weighs_each_basis, 0);
        if weighs_each_basis {
            self.weigh_basis();
        }
        for slot in weakest_first.iter().map(|&slot| usize::from(slot)) {
            if weighs_each_basis && self.is_plain() {
                break;
            }
            let Tableau { columns, rows, slots, .. } = &self.tableau;
            let (entering, magnitude) = (slots.positions[slot].into(), slots.magnitudes[slot]);
            match rows.strongest_above(columns[slot], magnitude, self.isa) {
                Some(row) => {
                    let leaving = rows.positions[row].into();
                    self.observer.note(|| Step::Exchange { entering, leaving });
                    // The candidate stays the same codeword, unless it has an error in that row.
                    let is_new = self.tableau.syndrome >> row & 1 == 1;
                    self.tableau.exchange(slot, row);
                    if weighs_each_basis && (is_new || self.observer.is_watching()) {
                        self.weigh_basis();
                    }
                }
                None if rows.strongest_above(self.all_rows(), magnitude, self.isa).is_none() => {
                    break;
                }
                None => self.observer.note(|| Step::Dependent(entering)),
            }
            turns += 1;
        }
        if !weighs_each_basis {
            self.weigh_basis();
        }
        turns
    }

    /// Makes the candidate with no flips the best one.
    #[inline(always)]
    fn weigh_basis(&mut self) {
        let column = self.tableau.syndrome;
        self.best =
            Flips { column, cost: self.tableau.rows.cost(column, self.isa), ..Flips::default() };
        self.show(self.best);
    }

    /// Goes through the plan's list until an answer is plain. Returns the number of runs begun.
    #[inline(always)]
    fn try_flips(&mut self, weakest_first: &[u8]) -> usize {
        let (plan, bound) = (self.plan, CoarseCosts::new(&self.tableau.rows.magnitudes));
        let key_rows = &self.strongest_rows()[MAX_KEY_BITS - plan.key_bits..];
        let ranking = Ranking::new(&self.tableau, key_rows, weakest_first);
        self.observer.note(|| Step::FlipsBegin);
        if plan.key_bits > 0 && !self.is_plain() {
            self.try_run(&ranking, &bound, ranking.no_flips, &[Flips::default()]);
        }
        for (begun, run) in plan.flips.runs.iter().enumerate() {
            if run.prefix().is_empty() {
                self.start_round();
            }
            if self.is_plain() {
                return begun;
            }
            let flip = |rank: u8| &ranking.flips[usize::from(rank)];
            let prefix =
                run.prefix().iter().fold(ranking.no_flips, |sum, &rank| sum.and(flip(rank)));
            let ranks = usize::from(run.last_flips.start)..usize::from(run.last_flips.end);
            self.try_run(&ranking, &bound, prefix, &ranking.flips[ranks]);
        }
        plan.flips.runs.len()
    }

    /// Returns the rows with the greatest magnitudes, the strongest last. Once only erasures are
    /// left, row 0 stands for the rest.
    #[inline(always)]
    fn strongest_rows(&self) -> [u8; MAX_KEY_BITS] {
        let (mut rows, mut left) = ([0; MAX_KEY_BITS], self.all_rows());
        for row in rows.iter_mut().rev().take(self.plan.key_bits) {
            *row = self.tableau.rows.strongest_above(left, 0, self.isa).unwrap_or(0) as u8;
            left &= !(1 << *row);
        }
        rows
    }

    #[inline(always)]
    fn all_rows(&self) -> u64 {
        mask(self.plan.row_positions.len()) as u64
    }

    /// A long search has ruled out many rivals, so each round asks for one bit less.
    #[inline(always)]
    fn start_round(&mut self) {
        if self.plan.plain_at.is_some() && !self.is_plain() {
            self.observer.note(|| Step::Round);
            self.plain_below += ONE_BIT as i32;
        }
    }

    /// Adds each of the last flips to the prefix, and keeps a candidate that is cheaper than the best.
    /// It stops once that is plain.
    #[inline(always)]
    fn try_run(
        &mut self,
        ranking: &Ranking,
        bound: &CoarseCosts,
        prefix: Flips,
        last_flips: &[Flips],
    ) {
        // An observer sees every candidate, and also those that cannot win.
        let cost_to_beat =
            |search: &Self| if search.observer.is_watching() { u32::MAX } else { search.best.cost };
        let mut limit = cost_to_beat(self);
        // An iterator's `find` would not be inlined here, and so would lack the kernel's instructions.
        for flip in last_flips {
            // The ranks rise in magnitude, so after one that costs too much, all do.
            if prefix.cost + flip.cost >= limit {
                return;
            }
            let candidate = ranking.matched(prefix.and(flip));
            if candidate.cost + bound.lower_bound(candidate.column) >= limit {
                continue;
            }
            self.show(candidate);
            let cost = candidate.cost + self.tableau.rows.cost(candidate.column, self.isa);
            if cost < self.best.cost {
                self.best = Flips { cost, ..candidate };
                limit = cost_to_beat(self);
                if self.is_plain() {
                    return;
                }
            }
        }
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        (self.best.cost as i32) < self.plain_below
    }

    #[inline(always)]
    fn show(&mut self, candidate: Flips) {
        if self.observer.is_watching() {
            let (flips, error) =
                (self.tableau.slots.word_of(candidate.slots), self.error_of(candidate));
            self.observer.note(|| Step::Candidate { flips, error });
        }
    }

    fn error_of(&self, candidate: Flips) -> Word {
        self.tableau.rows.word_of(candidate.column) | self.tableau.slots.word_of(candidate.slots)
    }
}
