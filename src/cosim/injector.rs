//! Makes word i of a sweep, which depends only on i and the seed.

use super::block::{Block, UNKNOWN};
use crate::channel::{Channel, hard_decisions};
use crate::hardware::Side;
use qrfec_codec::bits::random_pattern;
use qrfec_codec::{Code, Message, QuantizedDecoder, Word};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Number `position` of the SplitMix64 sequence, which can be entered anywhere.
#[inline]
pub(super) fn mix(position: u64) -> u64 {
    let state = position.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let state = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let state = (state ^ state >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    state ^ state >> 31
}

pub(super) struct Injector<'a> {
    pub code: &'a Code,
    pub block: &'a mut Block,
    pub side: Side,
    pub base: u64,
}

impl Injector<'_> {
    /// Each word has 256 random numbers of its own.
    #[inline(always)]
    fn random(&self, index: u64, draw: u64) -> u64 {
        mix(self.base.wrapping_add(index << 8 | draw))
    }

    #[inline(always)]
    fn message(&self, index: u64) -> Message {
        self.random(index, 0) >> (64 - self.code.k())
    }

    /// For a word's soft values.
    fn generator(&self, index: u64) -> Xoshiro256PlusPlus {
        Xoshiro256PlusPlus::seed_from_u64(self.random(index, 255))
    }

    /// Adds a random codeword with this error, and the answer that the error implies.
    #[inline(always)]
    pub fn word(&mut self, index: u64, error: Word, weight: usize) {
        let (code, message) = (self.code, self.message(index));
        let word = code.encode(message) ^ error;
        self.block.inputs.push(if self.side == Side::Encoder { message.into() } else { word });
        self.block.injected.push(match weight {
            _ if weight <= code.t() => (message, 2 * weight as u8),
            _ if weight + code.t() < code.d() => (code.message_of(word), 1),
            _ => UNKNOWN,
        });
    }

    /// The same with a random error of this weight.
    #[inline(always)]
    pub fn word_of_weight(&mut self, index: u64, weight: usize) {
        let mut draws = (1..).map(|draw| self.random(index, draw));
        let error = random_pattern(self.code.n(), weight, || draws.next().unwrap_or(0));
        self.word(index, error, weight);
    }

    /// Adds a random codeword as a channel leaves it.
    pub fn noisy_word(
        &mut self,
        index: u64,
        twin: &QuantizedDecoder,
        channel: Channel,
        scale: f32,
    ) {
        let (sent, samples) =
            (self.code.encode(self.message(index)), &mut [0.0; 128][..self.code.n()]);
        channel.send(sent, &mut self.generator(index), samples);
        let start = self.block.values.len();
        self.block.values.extend(twin.quantize(samples, scale));
        self.block.inputs.push(hard_decisions(&self.block.values[start..]));
        self.block.sent.push(sent);
    }

    /// Gives the block's words, the first of which has this index, magnitudes from a random range. So
    /// some are all ties or all erasures, and some reach the most negative value.
    pub fn soften(&mut self, first: u64, bits: usize) {
        let (n, most) = (self.code.n(), 1i16 << (bits - 1));
        for place in 0..self.block.inputs.len() {
            let (word, mut random) =
                (self.block.inputs[place], self.generator(first + place as u64));
            let [a, b] = [(); 2].map(|()| random.random_range(0..=most));
            let range = if random.random() { a.min(b)..=a.max(b) } else { 0..=most };
            let value = |bit: usize| {
                let magnitude = random.random_range(range.clone());
                (if word >> bit & 1 == 1 { -magnitude } else { magnitude.min(most - 1) }) as i8
            };
            self.block.values.extend((0..n).rev().map(value));
            self.block.inputs[place] = hard_decisions(self.block.received(place).values);
        }
        self.block.injected.clear();
    }
}
