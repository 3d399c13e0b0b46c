//! Random codewords with errors, made side by side in 32-bit limbs so that each step is a vector's.

use qrfec_codec::{Code, Message, Word};
use qrfec_sim::{LANES, Square};
use std::ops::Range;
use std::sync::LazyLock;

/// A limb of each of [`LANES`] words, in the order of a [`Square`], which saves moving them there.
type Vector = [u32; LANES];

#[inline(always)]
fn place_of(index: usize) -> usize {
    Square::<u32>::place_of(index % LANES)
}

/// This is the inverse of [`place_of`].
static INDEX_AT_PLACE: LazyLock<Vector> = LazyLock::new(|| {
    let mut indices = [0; LANES];
    (0..LANES).for_each(|index| indices[place_of(index)] = index as u32);
    indices
});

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

/// Returns the random number of the word at a place, from one for all words. The multipliers are
/// Wellons's `lowbias32`.
#[inline(always)]
fn spread(key: u64, place: usize) -> u32 {
    let state = (place as u32).wrapping_mul(0x9e37_79b9).wrapping_add(key as u32);
    let state = (state ^ state >> 16).wrapping_mul(0x7feb_352d) ^ (key >> 32) as u32;
    let state = (state ^ state >> 15).wrapping_mul(0x846c_a68b);
    state ^ state >> 16
}

/// Does a round of Floyd's sampling, which needs no retries. `random` has 16 bits.
#[inline(always)]
fn add_error<const LIMBS: usize>(
    error: &mut [u32; LIMBS],
    n: u32,
    weight: u32,
    round: u32,
    random: u32,
) {
    let bits_of = |position: u32| -> [u32; LIMBS] {
        std::array::from_fn(|limb| 1u32.unbounded_shl(position.wrapping_sub(32 * limb as u32)))
    };
    let top = n.wrapping_sub(weight).wrapping_add(round);
    let drawn = bits_of(random.wrapping_mul(top.wrapping_add(1) & 0xffff) >> 16);
    let is_taken = (0..LIMBS).fold(0, |any, limb| any | error[limb] & drawn[limb]) != 0;
    let (new, is_wanted) =
        (if is_taken { bits_of(top) } else { drawn }, (round as i32) < weight as i32);
    (0..LIMBS).for_each(|limb| error[limb] |= if is_wanted { new[limb] } else { 0 });
}

impl<const LIMBS: usize> Default for RandomWords<LIMBS> {
    fn default() -> Self {
        Self { messages: [[0; LANES]; 2], words: [[0; LANES]; LIMBS], weights: [0; LANES] }
    }
}

impl<const LIMBS: usize> RandomWords<LIMBS> {
    /// Makes the [`LANES`] words from `number` times as many on.
    #[inline(always)]
    pub fn make(&mut self, Recipe { code, matrix, weights, base }: &Recipe, number: u64) {
        let key = |which: usize| draw(*base, number, which as u64);
        self.take_turns(weights, number * LANES as u64);
        self.add_errors::<true>(code.n() as u32, 0, key(2));
        for round in (2..weights.end - 1).step_by(2) {
            self.add_errors::<false>(code.n() as u32, round as u32, key(2 + round));
        }
        for (limb, rows) in matrix.rchunks(32).enumerate() {
            self.add_messages(limb, rows, key(limb), if limb == 0 { code.mask() } else { 0 });
        }
    }

    /// Gives the words from number `first` on each weight in turn.
    #[inline(always)]
    fn take_turns(&mut self, weights: &Range<usize>, first: u64) {
        // A multiplication stands for the division, which vectors lack. It is exact for such small numbers.
        let (count, phase) = (weights.len() as u32, (first % weights.len() as u64) as u32);
        let reciprocal = (1 << 20) / count + 1;
        for (weight, index) in self.weights.iter_mut().zip(&*INDEX_AT_PLACE) {
            let turn = phase.wrapping_add(*index);
            let rounds = turn.wrapping_mul(reciprocal) >> 20;
            *weight =
                (weights.start as u32).wrapping_add(turn).wrapping_sub(rounds.wrapping_mul(count));
        }
    }

    /// Adds two errors to each word that needs so many more.
    #[inline(always)]
    fn add_errors<const IS_FIRST: bool>(&mut self, n: u32, round: u32, key: u64) {
        for place in 0..LANES {
            let (random, weight) = (spread(key, place), self.weights[place]);
            let mut error: [u32; LIMBS] =
                std::array::from_fn(|limb| if IS_FIRST { 0 } else { self.words[limb][place] });
            add_error(&mut error, n, weight, round, random & 0xffff);
            add_error(&mut error, n, weight, round.wrapping_add(1), random >> 16);
            (0..LIMBS).for_each(|limb| self.words[limb][place] = error[limb]);
        }
    }

    /// Draws one limb of each message, and adds its rows of the matrix and a mask to the word.
    #[inline(always)]
    fn add_messages(&mut self, limb: usize, rows: &[Word], key: u64, mask: Word) {
        let (messages, spare_bits) = (&mut self.messages[limb], 32 - rows.len());
        (0..LANES).for_each(|place| messages[place] = spread(key, place) >> spare_bits);
        for (words, low) in self.words.iter_mut().zip((0..).step_by(32)) {
            // So many stay in registers.
            for (sums, messages) in
                words.as_chunks_mut::<32>().0.iter_mut().zip(messages.as_chunks::<32>().0)
            {
                let mut partial_sums = sums.map(|sum| sum ^ (mask >> low) as u32);
                let mut rest = messages.map(|message| message << spare_bits);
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
                    || {
                        let mut made = RandomWords::<LIMBS>::default();
                        made.make(&recipe, number);
                        made
                    },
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
