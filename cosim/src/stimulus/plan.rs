//! A batch that has been handed to a thread, but not yet worked out.

use super::batch::Batch;
use super::capture::Captured;
use super::injector::Injector;
use super::random_words::{Recipe, mix};
use super::sweep::Sweep;
use crate::ReferenceModel;
use crate::channel::Channel;
use qrfec_codec::bits::Patterns;
use qrfec_codec::{Code, Word};
use qrfec_sim::LANES;
use std::collections::VecDeque;
use std::ops::Range;

pub(super) enum Words {
    Sweep(Sweep, Range<u64>),
    Listed(VecDeque<Captured>),
}

pub(crate) struct Plan {
    pub(super) words: Words,
    pub(super) seed: u64,
    pub number: u64,
}

impl Plan {
    pub fn len(&self) -> usize {
        match &self.words {
            Words::Sweep(_, range) => (range.end - range.start) as usize,
            Words::Listed(words) => words.len(),
        }
    }

    /// Returns the seed of the stalls and of the power-up state.
    pub fn seed(&self) -> u64 {
        mix(self.seed) ^ self.number
    }

    fn recipe<'a>(&self, code: &'a Code, matrix: &'a [Word], weight: Option<usize>) -> Recipe<'a> {
        let weights = weight
            .map_or(0..code.detected_errors().max(code.t() + 1) + 1, |weight| weight..weight + 1);
        Recipe { code, matrix, weights, base: mix(self.seed) }
    }

    /// For random words of up to 32 bits, returns their recipe, and the first one's number.
    pub fn short_recipe<'a>(
        &self,
        code: &'a Code,
        matrix: &'a [Word],
    ) -> Option<(Recipe<'a>, u64)> {
        let Words::Sweep(Sweep::Random { weight, .. }, range) = &self.words else { return None };
        (code.n() <= 32 && range.start.is_multiple_of(LANES as u64))
            .then(|| (self.recipe(code, matrix, *weight), range.start))
    }

    pub fn batch(&self, model: &ReferenceModel) -> Batch {
        let mut batch = Batch::default();
        self.fill(0..self.len(), &mut batch, model);
        batch
    }

    /// Works out a part of its words.
    pub fn fill(&self, part: Range<usize>, batch: &mut Batch, model: &ReferenceModel) {
        let code = model.code();
        batch.begin(self.number, self.seed());
        match &self.words {
            Words::Listed(words) => {
                for (word, values) in words.range(part) {
                    batch.inputs.push(*word);
                    batch.values.extend(values);
                }
            }
            Words::Sweep(sweep, whole) => {
                let range = whole.start + part.start as u64..whole.start + part.end as u64;
                let mut inject = Injector { code, batch, side: model.side(), base: mix(self.seed) };
                let first = range.start;
                match (*sweep, model.soft()) {
                    (Sweep::Correctable, _) => {
                        for (error, index) in
                            Patterns::starting_at(code.n(), code.t(), first).zip(range)
                        {
                            inject.word(index, error, error.count_ones() as usize);
                        }
                    }
                    (Sweep::AllWords, _) => inject.batch.inputs.extend(range.map(Word::from)),
                    (Sweep::Random { weight, .. }, _) => {
                        inject.random_words(range, &self.recipe(code, &code.matrix(), weight));
                    }
                    (Sweep::Noisy { ebn0_db, scale, .. }, soft) => {
                        let (channel, soft) =
                            (Channel::new(code, ebn0_db), soft.expect("noise makes soft values"));
                        range.for_each(|index| inject.noisy_word(index, soft, channel, scale));
                    }
                }
                if let Some(soft) = model.soft().filter(|_| inject.batch.values.is_empty()) {
                    inject.soften(first, soft.bits());
                }
            }
        }
        batch.decode(model);
    }
}
