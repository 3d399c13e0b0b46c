//! Which words a run simulates, in blocks. Word i of a sweep depends only on i and the seed, so
//! threads and shards all agree on it.

use super::block::{Block, Duty};
use super::injector::Injector;
use super::random_words::{Recipe, mix};
use super::reference::Reference;
use crate::channel::Channel;
use crate::hardware::Side;
use anyhow::Result;
use qrfec_codec::bits::Patterns;
use qrfec_codec::{Code, Word};
use qrfec_sim::LANES;
use std::collections::VecDeque;
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub enum Sweep {
    /// Every pattern of 0 to t errors, each on a random codeword.
    Correctable,
    /// All 2^n inputs.
    AllWords,
    /// Random codewords with errors of one weight, or else of each weight from 0 to t + 1 in turn.
    Random { words: u64, weight: Option<usize> },
    /// Random codewords through a noisy channel, times `scale`, for a soft core.
    Noisy { words: u64, ebn0_db: f64, scale: f32 },
}

impl Sweep {
    /// The number of words, if it can be counted in 64 bits.
    pub fn words(self, code: &Code) -> Option<u64> {
        match self {
            Self::Correctable => Some(Patterns::total(code.n(), code.t())),
            Self::AllWords => 1u64.checked_shl(code.n() as u32),
            Self::Random { words, .. } | Self::Noisy { words, .. } => Some(words),
        }
    }

    /// Adds these of its words, as hard decisions.
    fn inject(self, inject: &mut Injector, range: Range<u64>, recipe: Option<Recipe>) {
        let (n, t) = (inject.code.n(), inject.code.t());
        match self {
            Self::Correctable => {
                for (error, index) in Patterns::starting_at(n, t, range.start).zip(range) {
                    inject.word(index, error, error.count_ones() as usize);
                }
            }
            Self::Random { .. } => {
                inject.random_words(range, &recipe.expect("random words have one"))
            }
            Self::AllWords => inject.block.inputs.extend(range.map(Word::from)),
            Self::Noisy { .. } => unreachable!("noise makes soft values"),
        }
    }
}

/// A word, and for a soft core the values that it is the signs of.
pub type Captured = (Word, Vec<i8>);

/// Gives the next word of a file, or `None` at its end.
pub type Capture = Box<dyn FnMut() -> Result<Option<Captured>> + Send>;

enum Words {
    Sweep(Sweep, Range<u64>),
    Listed(VecDeque<Captured>, Option<Capture>),
}

pub struct Stimulus {
    code: Code,
    words: Words,
    seed: u64,
    block_size: u64,
    next_number: u64,
    only: Option<u64>,
}

/// A block that has been handed out, but not yet worked out.
pub(super) struct Plan {
    code: Code,
    matrix: Vec<Word>,
    words: Words,
    seed: u64,
    pub number: u64,
}

impl Stimulus {
    pub fn sweep(code: &Code, sweep: Sweep, range: Range<u64>, seed: u64, block_size: u64) -> Self {
        Self {
            code: code.clone(),
            words: Words::Sweep(sweep, range),
            seed,
            block_size,
            next_number: 0,
            only: None,
        }
    }

    /// These words, then those of a file.
    pub fn listed(
        code: &Code,
        words: Vec<Captured>,
        file: Option<Capture>,
        seed: u64,
        block_size: u64,
    ) -> Self {
        Self {
            code: code.clone(),
            words: Words::Listed(words.into(), file),
            seed,
            block_size,
            next_number: 0,
            only: None,
        }
    }

    /// Leaves out all blocks but one.
    pub fn only_block(self, number: Option<u64>) -> Self {
        Self { only: number, ..self }
    }

    /// The first words as a block of their own, for a trace. They stay in the run.
    pub fn preview(&mut self, most: u64, duty: Duty, reference: &Reference) -> Result<Block> {
        let words = match &mut self.words {
            Words::Sweep(sweep, range) => {
                Words::Sweep(*sweep, range.start..range.end.min(range.start.saturating_add(most)))
            }
            Words::Listed(words, file) => {
                read_up_to(most, words, file)?;
                Words::Listed(words.iter().take(most as usize).cloned().collect(), None)
            }
        };
        let mut block = Block::default();
        let plan = self.plan(words, 0);
        plan.fill(0..plan.words(), &mut block, duty, reference);
        Ok(block)
    }

    fn plan(&self, words: Words, number: u64) -> Plan {
        Plan { code: self.code.clone(), matrix: self.code.matrix(), words, seed: self.seed, number }
    }

    pub(super) fn stop(&mut self) {
        self.words = Words::Listed(VecDeque::new(), None);
    }

    pub(super) fn next_block(&mut self) -> Result<Option<Plan>> {
        while self.only.is_none_or(|only| self.next_number <= only) {
            let words = match &mut self.words {
                Words::Sweep(_, range) if range.is_empty() => break,
                Words::Sweep(sweep, range) => {
                    let start = range.start;
                    range.start = range.end.min(start.saturating_add(self.block_size));
                    Words::Sweep(*sweep, start..range.start)
                }
                Words::Listed(words, file) => {
                    read_up_to(self.block_size, words, file)?;
                    if words.is_empty() {
                        break;
                    }
                    Words::Listed(
                        words.drain(..words.len().min(self.block_size as usize)).collect(),
                        None,
                    )
                }
            };
            let number = self.next_number;
            self.next_number += 1;
            if self.only.is_none_or(|only| number == only) {
                return Ok(Some(self.plan(words, number)));
            }
        }
        Ok(None)
    }
}

/// The file is closed at its end or its first error, so that no other thread reads on.
fn read_up_to(most: u64, words: &mut VecDeque<Captured>, file: &mut Option<Capture>) -> Result<()> {
    while let Some(reader) = file.as_mut().filter(|_| (words.len() as u64) < most) {
        match reader().inspect_err(|_| *file = None)? {
            Some(word) => words.push_back(word),
            None => *file = None,
        }
    }
    Ok(())
}

impl Plan {
    pub fn words(&self) -> usize {
        match &self.words {
            Words::Sweep(_, range) => (range.end - range.start) as usize,
            Words::Listed(words, _) => words.len(),
        }
    }

    /// For the stalls and the power-up state.
    pub fn seed(&self) -> u64 {
        mix(self.seed) ^ self.number
    }

    /// That of its words, if they are random.
    fn recipe(&self) -> Option<Recipe<'_>> {
        let Words::Sweep(Sweep::Random { weight, .. }, _) = self.words else { return None };
        let weights = weight.map_or(0..self.code.t() + 2, |weight| weight..weight + 1);
        Some(Recipe { code: &self.code, matrix: &self.matrix, weights, base: mix(self.seed) })
    }

    /// The same and the first one's number, if they are whole batches of up to 32 bits.
    pub fn narrow_recipe(&self) -> Option<(Recipe<'_>, u64)> {
        let Words::Sweep(_, range) = &self.words else { return None };
        (self.code.n() <= 32 && range.start.is_multiple_of(LANES as u64))
            .then_some((self.recipe()?, range.start))
    }

    /// Works out a part of its words.
    pub fn fill(&self, part: Range<usize>, block: &mut Block, duty: Duty, reference: &Reference) {
        let code = &self.code;
        let base = mix(self.seed);
        block.begin(code, duty, self.number, self.seed());
        let mut inject = Injector { code, block, side: duty.side, base };
        let twin = reference.twin().filter(|_| duty.side == Side::Decoder);
        let within =
            |whole: &Range<u64>| whole.start + part.start as u64..whole.start + part.end as u64;
        match self.words {
            Words::Listed(ref words, _) => {
                for (word, values) in words.range(part) {
                    inject.block.inputs.push(*word);
                    inject.block.values.extend(values);
                }
            }
            Words::Sweep(Sweep::Noisy { ebn0_db, scale, .. }, ref whole) => {
                let (channel, twin) =
                    (Channel::new(code, ebn0_db), twin.expect("noise is for a soft core"));
                within(whole).for_each(|index| inject.noisy_word(index, twin, channel, scale));
            }
            Words::Sweep(sweep, ref whole) => {
                let range = within(whole);
                sweep.inject(&mut inject, range.clone(), self.recipe());
                twin.into_iter().for_each(|twin| inject.soften(range.start, twin.bits()));
            }
        }
        block.ask(reference);
    }
}
