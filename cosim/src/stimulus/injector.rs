//! Makes word i of a sweep, which depends only on i and the seed.

use super::batch::{Batch, UNKNOWN};
use super::random_words::{RandomWords, Recipe, draw};
use crate::Side;
use crate::channel::Channel;
use qrfec_codec::{Code, Message, QuantizedDecoder, Word, hard_decisions};
use qrfec_sim::{Isa, LANES};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;

pub(super) struct Injector<'a> {
    pub code: &'a Code,
    pub batch: &'a mut Batch,
    pub side: Side,
    pub base: u64,
}

impl Injector<'_> {
    #[inline(always)]
    fn message(&self, index: u64) -> Message {
        draw(self.base, index, 0) >> (64 - self.code.k())
    }

    /// Returns the random generator for a word's soft values.
    fn generator(&self, index: u64) -> Xoshiro256PlusPlus {
        Xoshiro256PlusPlus::seed_from_u64(draw(self.base, index, 255))
    }

    /// Adds a random codeword with this error, and the answer that the error implies.
    #[inline(always)]
    pub fn word(&mut self, index: u64, error: Word, weight: usize) {
        let (code, message) = (self.code, self.message(index));
        let word = code.encode(message) ^ error;
        self.batch.inputs.push(if self.side == Side::Encoder { message.into() } else { word });
        self.batch.injected.push(implied(code, message, word, weight));
    }

    /// Adds random codewords with random errors, and the answers that the errors imply.
    pub fn random_words(&mut self, range: Range<u64>, recipe: &Recipe) {
        Isa::Avx2.vectorized(
            #[inline(always)]
            || match self.code.n() {
                ..=32 => self.random_words_in::<1>(range, recipe),
                33..=64 => self.random_words_in::<2>(range, recipe),
                _ => self.random_words_in::<4>(range, recipe),
            },
        );
    }

    #[inline(always)]
    fn random_words_in<const LIMBS: usize>(&mut self, range: Range<u64>, recipe: &Recipe) {
        let (code, size, mut made) = (self.code, LANES as u64, RandomWords::<LIMBS>::default());
        for number in range.start / size..range.end.div_ceil(size) {
            let first = number * size;
            made.make(recipe, number);
            let wanted =
                range.start.saturating_sub(first) as usize..(range.end - first).min(size) as usize;
            let Batch { inputs, injected, .. } = &mut *self.batch;
            match self.side {
                Side::Encoder => {
                    inputs.extend(wanted.clone().map(|place| Word::from(made.message(place))))
                }
                Side::Decoder => inputs.extend(wanted.clone().map(|place| made.word(place))),
            }
            if recipe.weights.end <= code.t() + 1 {
                injected.extend(
                    wanted.map(|place| (made.message(place), 2 * made.weight(place) as u8)),
                );
            } else {
                injected.extend(wanted.map(|place| {
                    implied(code, made.message(place), made.word(place), made.weight(place))
                }));
            }
        }
    }

    /// Adds a random codeword as a channel leaves it.
    pub fn noisy_word(
        &mut self,
        index: u64,
        decoder: &QuantizedDecoder,
        channel: Channel,
        scale: f32,
    ) {
        let (sent, samples) =
            (self.code.encode(self.message(index)), &mut [0.0; 128][..self.code.n()]);
        channel.send(sent, &mut self.generator(index), samples);
        let start = self.batch.values.len();
        self.batch.values.extend(decoder.quantize(samples, scale));
        self.batch.inputs.push(hard_decisions(&self.batch.values[start..]));
        self.batch.sent.push(sent);
    }

    /// Gives the batch's words, the first of which has this index, magnitudes from a random range. So
    /// some are all ties or all erasures, and some reach the most negative value.
    pub fn soften(&mut self, first: u64, bits: usize) {
        let (n, most) = (self.code.n(), 1i16 << (bits - 1));
        for place in 0..self.batch.inputs.len() {
            let (word, mut random) =
                (self.batch.inputs[place], self.generator(first + place as u64));
            let [a, b] = [(); 2].map(|()| random.random_range(0..=most));
            let range = if random.random() { a.min(b)..=a.max(b) } else { 0..=most };
            let value = |bit: usize| {
                let magnitude = random.random_range(range.clone());
                (if word >> bit & 1 == 1 { -magnitude } else { magnitude.min(most - 1) }) as i8
            };
            self.batch.values.extend((0..n).rev().map(value));
            self.batch.inputs[place] = hard_decisions(&self.batch.values[place * n..]);
        }
        self.batch.injected.clear();
    }
}

/// Returns the message and the status for a word with this many errors.
#[inline(always)]
fn implied(code: &Code, message: Message, word: Word, weight: usize) -> (Message, u8) {
    match weight {
        _ if weight <= code.t() => (message, 2 * weight as u8),
        _ if weight <= code.detected_errors() => (code.message_of(word), 1),
        _ => UNKNOWN,
    }
}
