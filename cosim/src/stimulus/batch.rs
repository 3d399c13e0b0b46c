//! Words that are simulated from one reset, with the answers that they should get.

use crate::ReferenceModel;
use crate::channel::correlation;
use crate::model::{Received, Transfer, Work, status};
use crate::schedule::Schedule;
use qrfec_codec::{Decoded, Message, Word};
use qrfec_sim::LANES;

/// No error was injected, or one too heavy to tell the answer.
pub(super) const UNKNOWN: (Message, u8) = (0, u8::MAX);

/// Words that are simulated from one reset, with the answers that they should get.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub(crate) number: u64,
    /// The seed of the stalls and of the power-up state.
    pub(crate) seed: u64,
    pub(crate) schedule: Schedule,
    /// The words that go in. For a soft decoder, they are the signs of its values.
    pub inputs: Vec<Word>,
    /// The soft values of each word, if the decoder takes them.
    pub(super) values: Vec<i8>,
    /// The codeword of each, if they came through a noisy channel.
    pub(super) sent: Vec<Word>,
    /// The message and the status that the injected error implies.
    pub(super) injected: Vec<(Message, u8)>,
    decoded: Vec<Decoded>,
}

impl Batch {
    pub(super) fn begin(&mut self, number: u64, seed: u64) {
        (self.number, self.seed) = (number, seed);
        self.inputs.clear();
        self.values.clear();
        self.sent.clear();
        self.injected.clear();
    }

    pub(crate) fn decode(&mut self, model: &ReferenceModel) {
        self.decoded.resize(self.len(), Decoded::default());
        match &model.work {
            Work::Encode => self.injected.clear(),
            Work::Decode(decoder) => decoder.decode_batch(&self.inputs, &mut self.decoded),
            Work::DecodeSoft(decoder) => {
                for (values, answer) in self.values.chunks(model.code().n()).zip(&mut self.decoded)
                {
                    *answer = decoder.decode(values).expect("the values are quantized");
                }
            }
        }
    }

    /// Puts its words into runs of [`LANES`] that have the same number of errors, each number in turn. The
    /// lanes of a decoder then keep in step, and use the same addresses of its memories.
    pub(crate) fn group_by_errors(&mut self) {
        let mut counts = [0; 256];
        let mut run_of = |place: usize| {
            let kind = usize::from(status(self.decoded[place].errors));
            counts[kind] += 1;
            ((counts[kind] - 1) / LANES, kind, place)
        };
        let mut runs = Vec::from_iter((0..self.len()).map(&mut run_of));
        // The runs that are not full come last.
        runs.sort_unstable_by_key(|&(run, kind, place)| {
            (run == counts[kind] / LANES, run, kind, place)
        });
        self.select(&Vec::from_iter(runs.into_iter().map(|(.., place)| place)));
    }

    /// Makes it the words at these places, in this order.
    pub(crate) fn select(&mut self, places: &[usize]) {
        let words = self.len();
        select(&mut self.inputs, words, places);
        select(&mut self.values, words, places);
        select(&mut self.sent, words, places);
        select(&mut self.injected, words, places);
        select(&mut self.decoded, words, places);
    }

    /// Keeps only its first words.
    pub fn truncate(&mut self, words: usize) {
        self.values.truncate(words.saturating_mul(self.values.len() / self.len().max(1)));
        self.inputs.truncate(words);
        self.sent.truncate(words);
        self.injected.truncate(words);
    }

    pub(crate) fn len(&self) -> usize {
        self.inputs.len()
    }

    pub(crate) fn received(&self, place: usize) -> Received<'_> {
        let n = self.values.len() / self.len();
        Received { word: self.inputs[place], values: &self.values[place * n..][..n] }
    }

    /// Returns the reference model's result.
    #[inline(always)]
    pub(crate) fn expected(&self, model: &ReferenceModel, place: usize) -> Transfer {
        model.result_of(self.inputs[place], self.decoded[place])
    }

    #[inline(always)]
    fn implied(&self, place: usize) -> Option<Decoded> {
        let &(message, status) = self.injected.get(place).filter(|answer| answer.1 != UNKNOWN.1)?;
        Some(Decoded { message, errors: (status != 1).then_some(status / 2) })
    }

    /// Returns the result that the injected error implies.
    pub(crate) fn injected(&self, model: &ReferenceModel, place: usize) -> Option<Transfer> {
        Some(model.result_of(self.inputs[place], self.implied(place)?))
    }

    /// Returns the first word for which the reference model gives anything else.
    #[inline(always)]
    pub(crate) fn disagreement(&self) -> Option<usize> {
        let differs = |&place: &usize| {
            self.implied(place).is_some_and(|implied| implied != self.decoded[place])
        };
        (0..self.injected.len()).find(differs)
    }

    /// Returns the wrong answers to noisy words, and those of them that are at least as likely as
    /// what was sent.
    pub(crate) fn word_errors(&self, model: &ReferenceModel) -> [u64; 2] {
        let mut counts = [0; 2];
        for (place, &sent) in self.sent.iter().enumerate() {
            let (answer, values) =
                (model.code().encode(self.decoded[place].message), self.received(place).values);
            if answer != sent {
                counts[0] += 1;
                counts[1] += u64::from(correlation(answer, values) >= correlation(sent, values));
            }
        }
        counts
    }
}

/// Selects from a list that has the same number of items for each of so many words, or none.
fn select<T: Copy>(items: &mut Vec<T>, words: usize, places: &[usize]) {
    let each = items.len() / words.max(1);
    *items = places.iter().flat_map(|place| &items[place * each..][..each]).copied().collect();
}
