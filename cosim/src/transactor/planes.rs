//! A batch's words and their results, bit-sliced in sets of 64 words.

use super::pins::{Row, STATUS_BITS, number_in};
use crate::ReferenceModel;
use crate::lanes::GROUPS;
use crate::model::{Transfer, Work, status};
use crate::stimulus::{Batch, Plan, RandomWords, Recipe};
use qrfec_codec::{Decoder, Emit, NarrowDecoded, Word};
use qrfec_sim::{Isa, LANES, Square};

/// For each [`LANES`] words a row for each bit, and in it a plane for each set.
#[derive(Default)]
pub(super) struct Sliced {
    rows: Vec<Row>,
    width: usize,
}

impl Sliced {
    /// Adds the next 32 bits of [`LANES`] words, or as many as they have left.
    #[inline(always)]
    fn push(&mut self, square: &mut Square<u32>) {
        let left = self.width - self.rows.len() % self.width;
        self.rows.extend_from_slice(&square.planes()[..left.min(32)]);
    }

    /// A set's planes are column `set % GROUPS` of these rows.
    #[inline(always)]
    pub fn of(&self, set: usize) -> &[Row] {
        &self.rows[set / GROUPS * self.width..][..self.width]
    }

    /// Returns the bits of one word from `low` up.
    pub fn word(&self, place: usize, low: usize) -> Word {
        number_in(&self.of(place / 64)[low..], place)
    }
}

pub(crate) struct Planes {
    pub(super) inputs: Sliced,
    /// The status, and above it the data.
    pub(super) results: Sliced,
    square: Box<Square<u32>>,
}

impl Planes {
    pub fn new(model: &ReferenceModel, data_bits: usize, isa: Isa) -> Self {
        let widths = [model.streams()[0].word_bits, STATUS_BITS + data_bits];
        let [inputs, results] = widths.map(|width| Sliced { width, ..Sliced::default() });
        Self { inputs, results, square: Box::new(Square::new(isa)) }
    }

    pub fn sets(&self) -> usize {
        self.inputs.rows.len() / self.inputs.width * GROUPS
    }

    /// Takes a plan's words, [`LANES`] at a time so that they stay in the cache. False if the
    /// reference model disagrees with an injected error.
    #[inline(always)]
    pub fn load_plan(&mut self, plan: &Plan, model: &ReferenceModel, scratch: &mut Batch) -> bool {
        self.inputs.rows.clear();
        self.results.rows.clear();
        let matrix = model.code().matrix();
        let short =
            plan.short_recipe(model.code(), &matrix).filter(|_| model.emit() == Emit::Message);
        for start in (0..plan.len()).step_by(LANES) {
            let agrees =
                if let (Some((recipe, first)), Work::Decode(decoder)) = (&short, &model.work) {
                    self.load_short_words(recipe, first + start as u64, decoder)
                } else {
                    plan.fill(start..start + LANES, scratch, model);
                    self.load(scratch, model);
                    scratch.disagreement().is_none()
                };
            if !agrees {
                return false;
            }
        }
        true
    }

    /// Adds a batch whose length is a multiple of [`LANES`].
    #[inline(always)]
    pub fn load(&mut self, batch: &Batch, model: &ReferenceModel) {
        for start in (0..batch.len()).step_by(LANES) {
            for low in (0..self.inputs.width).step_by(32) {
                fill(&mut self.square, |place| (batch.inputs[start + place] >> low) as u32);
                self.inputs.push(&mut self.square);
            }
            let results: [_; LANES] =
                std::array::from_fn(|place| batch.expected(model, start + place));
            for low in (0..self.results.width).step_by(32) {
                fill(&mut self.square, |place| match results[place] {
                    Transfer { data, status, .. } if low == 0 => {
                        (data as u32) << STATUS_BITS | u32::from(status)
                    }
                    Transfer { data, .. } => (data >> (low - STATUS_BITS)) as u32,
                });
                self.results.push(&mut self.square);
            }
        }
    }

    /// Random words of up to 32 bits stay in vectors, from their making to their planes.
    #[inline(always)]
    fn load_short_words(&mut self, recipe: &Recipe, first: u64, decoder: &Decoder) -> bool {
        let RandomWords { messages: [messages, _], words: [words], weights } =
            &RandomWords::new(recipe, first / LANES as u64);
        let (code, t) = (recipe.code, recipe.code.t() as u32);
        let (mut decoded, mut results) = ([NarrowDecoded::default(); LANES], [0; LANES]);
        decoder.decode_narrow_batch(words, &mut decoded);
        let (packed, mut differences) =
            (|message: u32, status: u32| message << STATUS_BITS | status, 0);
        for place in 0..LANES {
            results[place] =
                packed(decoded[place].message().into(), status(decoded[place].errors()).into());
            let difference = results[place] ^ packed(messages[place], 2 * weights[place]);
            differences |= if weights[place] <= t { difference } else { 0 };
        }
        let flagged = t + 1..=code.detected_errors() as u32;
        if !flagged.is_empty() && recipe.weights.end > code.t() + 1 {
            for place in (0..LANES).filter(|&place| flagged.contains(&weights[place])) {
                differences |=
                    results[place] ^ packed(code.message_of(words[place].into()) as u32, 1);
            }
        }
        for (sliced, elements) in [(&mut self.inputs, words), (&mut self.results, &results)] {
            *self.square.elements_mut() = *elements;
            sliced.push(&mut self.square);
        }
        differences == 0
    }
}

#[inline(always)]
fn fill(square: &mut Square<u32>, value: impl Fn(usize) -> u32) {
    let elements = square.elements_mut();
    (0..LANES).for_each(|lane| elements[Square::<u32>::place_of(lane)] = value(lane));
}
