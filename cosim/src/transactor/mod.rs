//! Between numbered transfers and the bits on a simulator's ports.

mod component;
mod lanewise;
mod lockstep;
mod pins;
mod planes;

pub(crate) use component::ComponentSteps;
pub(crate) use lanewise::Lanewise;
pub(crate) use lockstep::{Lockstep, leaders};
pub(crate) use pins::Pins;
pub(crate) use planes::Planes;

use crate::model::Transfer;
use crate::occurrence::Line;
use crate::{Failure, Handshake, Lanes};
use qrfec_codec::Word;
use std::ops::Range;

/// How a batch's inputs and results belong together. Both are numbered from 0.
pub(crate) struct Transactions {
    /// The first input of each, and then the number of inputs.
    pub bounds: Vec<usize>,
    /// For each input the first result that it makes due, and then the number of results.
    pub first_results: Vec<usize>,
    /// For each result, whether it comes one latency after it became due if nothing delays it.
    pub shows_latency: Vec<bool>,
    pub has_packets: bool,
    /// The cycles that a trace shows before a result becomes due.
    pub lead_in: u64,
}

impl Transactions {
    /// Returns `count` transactions, each of one input and one result.
    fn single(count: usize) -> Self {
        let bounds = Vec::from_iter(0..=count);
        Self {
            first_results: bounds.clone(),
            bounds,
            shows_latency: vec![true; count],
            has_packets: false,
            lead_in: 8,
        }
    }

    #[inline(always)]
    pub fn results_after(&self, input: usize) -> Range<usize> {
        let bound = |input: usize| self.first_results.get(input).copied().unwrap_or(0);
        bound(input)..bound(input + 1)
    }

    pub fn results(&self) -> usize {
        self.first_results.last().copied().unwrap_or(0)
    }
}

/// Returns the `tlast` of each word from 64 times `set` on, where a transfer is a word.
#[inline(always)]
fn last_flags(set: usize) -> u64 {
    let product = (set as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 29
}

#[inline(always)]
fn is_last(word: usize) -> bool {
    last_flags(word / 64) >> (word % 64) & 1 == 1
}

/// Puts a batch's inputs on a design's ports, and reads its results from them.
pub(crate) trait Transactor {
    /// How many lanes each lane of the source and the scoreboard stands for.
    const LANES_IN_STEP: usize = 1;

    fn transactions(&self) -> &Transactions;

    /// Sets the inputs for a cycle. Each offer is a lane, and the number of its new input.
    fn drive(&mut self, pins: &mut Pins, offers: &[(usize, usize)], ports: &Handshake);

    /// Adds the design's side of the handshake. False if lanes that should be in step are not.
    #[inline(always)]
    fn sample(&mut self, pins: &mut Pins, ports: &mut Handshake) -> bool {
        pins.sample(ports);
        true
    }

    /// Prepares for [`shows`](Self::shows) in these lanes.
    fn fetch(&mut self, _: &Pins, _lanes: Lanes) {}

    fn shows(&self, pins: &Pins, lane: usize, result: usize) -> bool;

    /// Returns the number of words whose results begin in this one, and are compared.
    fn compared_words(&self, pins: &Pins, result: usize) -> u64;

    /// Returns the lanes that failed with this one.
    fn suspects(&self, _: &Pins, lane: usize, _result: usize, _: Failure) -> Vec<usize> {
        vec![lane]
    }

    /// Returns the place in the batch of a result's word, that word, and what is due for it.
    fn expected(&self, lane: usize, result: usize) -> (usize, Word, Transfer);

    /// Returns the lines of a report on a result, with what the lane shows in its place, if
    /// anything.
    fn describe(&self, pins: &Pins, lane: usize, result: usize, is_shown: bool) -> Vec<Line> {
        let observed = is_shown.then(|| pins.observed(lane));
        pins.comparison.describe(pins.model, self.expected(lane, result).2, observed).into()
    }

    /// Returns the value that each output should have for a result, if any. A trace shows these.
    fn references(&self, _: &Pins, lane: usize, result: usize) -> Vec<Option<u128>> {
        let Transfer { data, status, .. } = self.expected(lane, result).2;
        vec![Some(data), Some((status >> 1).into()), Some((status & 1).into())]
    }
}
