//! Which words a run simulates, in batches. Word i of a sweep depends only on i and the seed, so
//! threads and shards all agree on it.

mod batch;
mod capture;
mod injector;
mod plan;
mod random_words;
mod sweep;

pub use batch::Batch;
pub use capture::{Capture, Captured};
pub(crate) use plan::Plan;
pub(crate) use random_words::{RandomWords, Recipe};
pub use sweep::Sweep;

use crate::{Error, ReferenceModel};
use plan::Words;
use std::collections::VecDeque;
use std::ops::Range;

/// The words of a run.
pub struct Stimulus {
    words: Words,
    /// More listed words. It is closed at its end or its first error, so that no other thread reads on.
    file: Option<Capture>,
    seed: u64,
    next_batch: u64,
    only_batch: Option<u64>,
    has_stress: bool,
}

impl Stimulus {
    fn new(words: Words, file: Option<Capture>) -> Self {
        Self { words, file, seed: 1, next_batch: 0, only_batch: None, has_stress: true }
    }

    /// Returns all words of a sweep.
    pub fn sweep(sweep: Sweep) -> Self {
        Self::part_of(sweep, 0..u64::MAX)
    }

    /// Returns the words of a sweep whose numbers are in this range.
    pub fn part_of(sweep: Sweep, range: Range<u64>) -> Self {
        Self::new(Words::Sweep(sweep, range), None)
    }

    /// Returns these words, and then those of a file.
    pub fn listed(words: Vec<Captured>, file: Option<Capture>) -> Self {
        Self::new(Words::Listed(words.into()), file)
    }

    /// Decides the random words, the stalls and the power-up state. It is 1 by default.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Leaves out all batches but one.
    pub fn only_batch(self, number: Option<u64>) -> Self {
        Self { only_batch: number, ..self }
    }

    /// Leaves out the [stress tests](crate::Stress) that a user's design gets after these words.
    #[must_use]
    pub fn without_stress(self) -> Self {
        Self { has_stress: false, ..self }
    }

    /// Returns the seed of the stress tests, if there are any.
    pub(crate) fn stress_seed(&self) -> Option<u64> {
        (self.has_stress && self.only_batch.is_none()).then_some(!self.seed)
    }

    /// Returns the number of words, if it is known.
    pub fn total(&mut self, model: &ReferenceModel) -> Result<Option<u64>, Error> {
        let Words::Sweep(sweep, range) = &mut self.words else { return Ok(None) };
        range.end = range.end.min(sweep.words(model)?).max(range.start);
        Ok(Some(range.end - range.start))
    }

    /// Returns the first words as a batch of their own, for a trace. They stay in the run.
    pub fn preview(&mut self, most: u64, model: &ReferenceModel) -> Result<Batch, Error> {
        self.total(model)?;
        let words = self.next_words(most, false)?;
        Ok(Plan { words, seed: self.seed, number: 0 }.batch(model))
    }

    pub(crate) fn stop(&mut self) {
        (self.words, self.file) = (Words::Listed(VecDeque::new()), None);
    }

    /// Returns the next batch, whose size may depend on its number.
    pub(crate) fn next_plan(
        &mut self,
        size_of: impl Fn(u64) -> u64,
    ) -> Result<Option<Plan>, Error> {
        while self.only_batch.is_none_or(|only| self.next_batch <= only) {
            let plan = Plan {
                words: self.next_words(size_of(self.next_batch), true)?,
                seed: self.seed,
                number: self.next_batch,
            };
            self.next_batch += 1;
            if plan.len() == 0 {
                break;
            } else if self.only_batch.is_none_or(|only| plan.number == only) {
                return Ok(Some(plan));
            }
        }
        Ok(None)
    }

    fn next_words(&mut self, most: u64, advances: bool) -> Result<Words, Error> {
        match &mut self.words {
            Words::Sweep(sweep, range) => {
                let part = range.start..range.end.min(range.start.saturating_add(most));
                range.start = if advances { part.end } else { part.start };
                Ok(Words::Sweep(*sweep, part))
            }
            Words::Listed(words) => {
                while let Some(mut file) = self.file.take_if(|_| (words.len() as u64) < most) {
                    let Some(word) = file.next().transpose()? else { break };
                    words.push_back(word);
                    self.file = Some(file);
                }
                let count = words.len().min(most as usize);
                let part = if advances {
                    words.drain(..count).collect()
                } else {
                    words.range(..count).cloned().collect()
                };
                Ok(Words::Listed(part))
            }
        }
    }
}
