//! A batch's words and their results, bit-sliced in sets of 64 words.

use super::pins::{Row, STATUS_BITS, number_in};
use crate::ReferenceModel;
use crate::lanes::GROUPS;
use crate::model::{Transfer, Work, status};
use crate::stimulus::{Batch, Plan, RandomWords, Recipe};
use qrfec_codec::{Code, Decoder, Emit, NarrowDecoded, Word};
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
    short_words: Box<(RandomWords<1>, [NarrowDecoded; LANES])>,
}

impl Planes {
    pub fn new(model: &ReferenceModel, data_bits: usize, isa: Isa) -> Self {
        let widths = [model.streams()[0].word_bits, STATUS_BITS + data_bits];
        let [inputs, results] = widths.map(|width| Sliced { width, ..Sliced::default() });
        let short_words = Box::new((RandomWords::default(), [NarrowDecoded::default(); LANES]));
        Self { inputs, results, short_words, square: Box::new(Square::new(isa)) }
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
        let (made, decoded) = &mut *self.short_words;
        made.make(recipe, first / LANES as u64);
        let ([words], code) = (&made.words, recipe.code);
        decoder.decode_narrow_batch(words, decoded);
        *self.square.elements_mut() = *words;
        self.inputs.push(&mut self.square);

        let results = self.square.elements_mut();
        copy_message_bits(code, words, results);
        let agrees = replace_with_results(code, made, decoded, results);
        self.results.push(&mut self.square);
        agrees
    }
}

#[inline(always)]
fn fill(square: &mut Square<u32>, value: impl Fn(usize) -> u32) {
    let elements = square.elements_mut();
    (0..LANES).for_each(|lane| elements[Square::<u32>::place_of(lane)] = value(lane));
}

/// Writes the message bits of each word. In our own layout they are its highest.
#[inline(always)]
fn copy_message_bits(code: &Code, words: &[u32; LANES], messages: &mut [u32; LANES]) {
    let (pairs, mask, parity_bits) =
        (messages.iter_mut().zip(words), code.mask() as u32, code.n() - code.k());
    if code.has_layout() {
        pairs.for_each(|(message, &word)| *message = code.message_of(word.into()) as u32);
    } else {
        pairs.for_each(|(message, word)| *message = (word ^ mask) >> parity_bits);
    }
}

/// Replaces each word's own message bits with its status and its decoded message. Returns whether those
/// are what the injected errors imply. The loop has no branch, so that it runs in vectors.
#[inline(always)]
fn replace_with_results(
    code: &Code,
    made: &RandomWords<1>,
    decoded: &[NarrowDecoded; LANES],
    elements: &mut [u32; LANES],
) -> bool {
    let packed = |message: u32, status: u32| message << STATUS_BITS | status;
    let all_if = |condition: bool| u32::from(condition).wrapping_neg();
    let results = &mut [0; LANES];
    for place in 0..LANES {
        results[place] =
            packed(decoded[place].message().into(), status(decoded[place].errors()).into());
    }
    let (t, detected, mut differences) = (code.t() as i32, code.detected_errors() as i32, 0);
    for place in 0..LANES {
        let (result, weight) = (results[place], made.weights[place]);
        let (is_corrected, is_detected) =
            (all_if(weight as i32 <= t), all_if(weight as i32 <= detected));
        differences |= (result ^ packed(made.messages[0][place], weight << 1)) & is_corrected
            | (result ^ packed(elements[place], 1)) & is_detected & !is_corrected;
        elements[place] = result;
    }
    differences == 0
}
