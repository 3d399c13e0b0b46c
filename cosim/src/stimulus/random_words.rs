//! Random codewords with errors, made side by side in 32-bit limbs so that each step is a vector's.

use qrfec_codec::{Code, Message, Word};
use qrfec_sim::{LANES, Square};
use std::ops::Range;

/// A limb of each of [`LANES`] words, in the order of a [`Square`], which saves moving them there.
type Vector = [u32; LANES];

#[inline(always)]
fn place_of(index: usize) -> usize {
    Square::<u32>::place_of(index % LANES)
}

/// Number `position` of the SplitMix64 sequence, which can be entered anywhere.
#[inline]
pub(super) fn mix(position: u64) -> u64 {
    let state = position.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let state = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let state = (state ^ state >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    state ^ state >> 31
}

/// Each word, or each vector of words, has 256 random numbers of its own.
#[inline(always)]
pub(super) fn draw(base: u64, index: u64, draw: u64) -> u64 {
    mix(base.wrapping_add(index << 8 | draw))
}

/// All that decides the words.
pub(crate) struct Recipe<'a> {
    pub code: &'a Code,
    pub matrix: &'a [Word],
    /// The errors have each in turn.
    pub weights: Range<usize>,
    pub base: u64,
}

pub(crate) struct RandomWords<const LIMBS: usize> {
    pub messages: [Vector; 2],
    pub words: [Vector; LIMBS],
    pub weights: Vector,
}

/// Returns a random number for each word, from one for them all. The multipliers are Wellons's
/// `lowbias32`.
#[inline(always)]
fn spread(key: u64) -> Vector {
    let mut numbers = [0; LANES];
    for (place, number) in (0u32..).zip(&mut numbers) {
        let state = place.wrapping_mul(0x9e37_79b9).wrapping_add(key as u32);
        let state = (state ^ state >> 16).wrapping_mul(0x7feb_352d) ^ (key >> 32) as u32;
        let state = (state ^ state >> 15).wrapping_mul(0x846c_a68b);
        *number = state ^ state >> 16;
    }
    numbers
}

impl<const LIMBS: usize> RandomWords<LIMBS> {
    /// Returns the [`LANES`] words from `number` times as many on.
    #[inline(always)]
    pub fn new(Recipe { code, matrix, weights, base }: &Recipe, number: u64) -> Self {
        let (first, key) = (number * LANES as u64, |which: u64| draw(*base, number, which));
        let mut made = Self {
            messages: [[0; LANES]; 2],
            words: [[0; LANES]; LIMBS],
            weights: [weights.start as u32; LANES],
        };
        if weights.len() > 1 {
            let turns = weights.clone().cycle().skip((first % weights.len() as u64) as usize);
            (0..LANES)
                .zip(turns)
                .for_each(|(index, weight)| made.weights[place_of(index)] = weight as u32);
        }
        for round in (0..weights.end - 1).step_by(2) {
            let numbers = spread(key(2 + round as u64));
            for round in round..(round + 2).min(weights.end - 1) {
                made.add_error(code.n() as u32, round as u32, &numbers);
            }
        }
        for (limb, rows) in matrix.rchunks(32).enumerate() {
            made.messages[limb] = spread(key(limb as u64));
            made.messages[limb].iter_mut().for_each(|message| *message >>= 32 - rows.len());
            for (words, low) in made.words.iter_mut().zip((0..).step_by(32)) {
                // So many stay in registers.
                for (sums, messages) in words
                    .as_chunks_mut::<32>()
                    .0
                    .iter_mut()
                    .zip(made.messages[limb].as_chunks::<32>().0)
                {
                    let (mut partial_sums, mut rest) =
                        (*sums, messages.map(|message| message << (32 - rows.len())));
                    for row in rows {
                        for (sum, rest) in partial_sums.iter_mut().zip(&mut rest) {
                            *sum ^= (row >> low) as u32 & (*rest as i32 >> 31) as u32;
                            *rest <<= 1;
                        }
                    }
                    *sums = partial_sums;
                }
            }
        }
        for (words, low) in made.words.iter_mut().zip((0..).step_by(32)) {
            words.iter_mut().for_each(|word| *word ^= (code.mask() >> low) as u32);
        }
        made
    }

    /// Does a round of Floyd's sampling, which needs no retries. It uses one half of each number.
    #[inline(always)]
    fn add_error(&mut self, n: u32, round: u32, numbers: &Vector) {
        let bit_in = |limb: usize, position: u32| {
            1u32.checked_shl(position.wrapping_sub(32 * limb as u32)).unwrap_or(0)
        };
        for (place, (number, weight)) in numbers.iter().zip(&self.weights).enumerate() {
            let top = n.wrapping_sub(*weight).wrapping_add(round);
            let drawn =
                (number >> (16 * (round % 2)) & 0xffff).wrapping_mul(top.wrapping_add(1)) >> 16;
            let is_taken = (0..LIMBS)
                .fold(0, |any, limb| any | self.words[limb][place] & bit_in(limb, drawn))
                != 0;
            let position = if round >= *weight {
                u32::MAX
            } else if is_taken {
                top
            } else {
                drawn
            };
            (0..LIMBS).for_each(|limb| self.words[limb][place] |= bit_in(limb, position));
        }
    }

    #[inline(always)]
    pub fn message(&self, index: usize) -> Message {
        let [low, high] = [0, 1].map(|limb| Message::from(self.messages[limb][place_of(index)]));
        high << 32 | low
    }

    #[inline(always)]
    pub fn word(&self, index: usize) -> Word {
        self.words
            .iter()
            .rev()
            .fold(0, |word, limbs| word << 32 | Word::from(limbs[place_of(index)]))
    }

    #[inline(always)]
    pub fn weight(&self, index: usize) -> usize {
        self.weights[place_of(index)] as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use qrfec_codec::bits::positions;
    use qrfec_sim::Isa;

    fn check<const LIMBS: usize>(name: &str) {
        let code: Code = name.parse().unwrap();
        let (matrix, mut hits, mut ones) =
            (code.matrix(), vec![0.0; code.n()], vec![0.0; code.k()]);
        let recipe = Recipe { code: &code, matrix: &matrix, weights: 0..5, base: 1 };
        for number in 0..125 {
            let [made, portable] = [Isa::best(), Isa::Portable].map(|isa| {
                isa.vectorized(
                    #[inline(always)]
                    || RandomWords::<LIMBS>::new(&recipe, number),
                )
            });
            assert!(made.words == portable.words);
            for place in 0..LANES {
                let error = made.word(place) ^ code.encode(made.message(place));
                assert_eq!(error.count_ones() as usize, (LANES * number as usize + place) % 5);
                positions(error).for_each(|position| hits[position] += code.n() as f64 / 128e3);
                positions(made.message(place).into()).for_each(|bit| ones[bit] += 1.0 / 32e3);
            }
        }
        assert!(
            hits.iter().chain(&ones).all(|share| (0.85..1.15).contains(share)),
            "{name}: {hits:?} {ones:?}"
        );
    }

    #[test]
    fn errors_have_their_weights_and_fall_everywhere_alike() {
        check::<1>("gomspace");
        check::<1>("32");
        check::<2>("47");
        check::<4>("128");
    }
}
