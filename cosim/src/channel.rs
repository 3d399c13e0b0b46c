//! BPSK on a channel with additive white Gaussian noise.

use qrfec_codec::bits::random_pattern;
use qrfec_codec::{Code, Message, QuantizedDecoder, Word};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::f32::consts::TAU;
use std::ops::Range;
use wide::{f32x8, i32x4, i32x8};

/// A channel at one ratio of signal to noise.
#[derive(Clone, Copy)]
pub struct Channel {
    sigma: f64,
}

impl Channel {
    /// Returns the channel for this ratio of Eb to N0, where Eb is the energy of a message bit.
    pub fn new(code: &Code, ebn0_db: f64) -> Self {
        let rate = code.k() as f64 / code.n() as f64;
        Self { sigma: (2.0 * rate * 10f64.powf(ebn0_db / 10.0)).sqrt().recip() }
    }

    /// Returns a sample for each bit, the highest first: +1 for a zero or −1 for a one, and noise.
    /// They are the log-likelihood ratios but for a factor, which changes no decision.
    pub fn send(self, word: Word, random: &mut impl Rng, samples: &mut [f32]) {
        let mut rest = word << (128 - samples.len());
        let mut next_eight = || {
            let signs = i32x8::splat((rest >> 96) as i32)
                & i32x8::from_array(std::array::from_fn(|place| 1 << (31 - place)));
            let is_zero = signs.simd_eq(i32x8::ZERO);
            rest <<= 8;
            // All ones is −1, so this is 1 for a zero and −1 for a one.
            ((!(is_zero + is_zero)).round_float() + gaussians(random) * self.sigma as f32)
                .to_array()
        };
        for some in samples.chunks_mut(8) {
            match (next_eight(), some.first_chunk_mut()) {
                (eight, Some(whole)) => *whole = eight,
                (eight, None) => some.copy_from_slice(&eight[..some.len()]),
            }
        }
    }

    /// Appends so many samples of its noise alone.
    pub fn add_noise(self, count: usize, random: &mut impl Rng, samples: &mut Vec<f32>) {
        let eights = std::iter::repeat_with(|| (gaussians(random) * self.sigma as f32).to_array());
        samples.extend(eights.flatten().take(count));
    }

    /// Appends the samples of a frame, which has a bit in each element. Those in the `fade` are noise
    /// alone.
    pub fn send_frame(
        self,
        bits: &[u8],
        is_inverted: bool,
        fade: Range<usize>,
        random: &mut impl Rng,
        samples: &mut Vec<f32>,
    ) {
        let start = samples.len();
        self.add_noise(bits.len(), random, samples);
        for (place, (sample, &bit)) in samples[start..].iter_mut().zip(bits).enumerate() {
            let level = f32::from(u8::from(!fade.contains(&place)));
            *sample += if (bit == 1) == is_inverted { level } else { -level };
        }
    }

    /// Returns the chance that a hard decision is wrong.
    pub fn bit_error_rate(self) -> f64 {
        libm::erfc(self.sigma.recip() / std::f64::consts::SQRT_2) / 2.0
    }
}

/// An endless list of random messages, each with its values as a soft core gets them.
pub struct NoisyWords<'a> {
    model: &'a QuantizedDecoder,
    channel: Option<Channel>,
    random: Xoshiro256PlusPlus,
}

impl<'a> NoisyWords<'a> {
    /// A clean symbol gets half of full scale. With no Eb/N0 the values are noise alone, whose standard
    /// deviation is that much, as behind a gain control.
    pub fn new(model: &'a QuantizedDecoder, ebn0_db: Option<f64>, seed: u64) -> Self {
        let channel = ebn0_db.map(|db| Channel::new(model.code(), db));
        Self { model, channel, random: Xoshiro256PlusPlus::seed_from_u64(seed) }
    }

    /// Returns the samples of a word, which are not yet scaled or rounded.
    pub fn samples(&mut self, word: Word) -> Vec<f32> {
        let (n, mut samples) = (self.model.code().n(), Vec::new());
        match self.channel {
            Some(channel) => {
                samples.resize(n, 0.0);
                channel.send(word, &mut self.random, &mut samples);
            }
            None => Channel { sigma: 1.0 }.add_noise(n, &mut self.random, &mut samples),
        }
        samples
    }
}

impl Iterator for NoisyWords<'_> {
    type Item = (Message, Vec<i8>);

    fn next(&mut self) -> Option<Self::Item> {
        let (model, code) = (self.model, self.model.code());
        let message = self.random.next_u64() >> (64 - code.k());
        let samples = self.samples(code.encode(message));
        Some((message, model.quantize_word(&samples, Some(model.clean_magnitude()))))
    }
}

/// Eight standard normal numbers, by Box and Muller's method. A radius has 40 random bits, which reach
/// 7.5 standard deviations.
#[inline(always)]
fn gaussians(random: &mut impl Rng) -> f32x8 {
    let draws = [(); 4].map(|()| random.next_u64());
    let fraction = |low: u32, bits: u32| {
        i32x4::from_array(draws.map(|draw| (draw >> low) as i32 & ((1 << bits) - 1))).round_float()
            * 0.5f32.powi(bits as i32)
    };
    let uniform = fraction(44, 20) + (fraction(24, 20) + 0.5f32.powi(21)) * 0.5f32.powi(20);
    let (radius, (sine, cosine)) =
        ((uniform.ln() * -2.0).abs().sqrt(), (fraction(0, 24) * TAU).sin_cos());
    let ([a, b, c, d], [e, f, g, h]) = ((radius * sine).to_array(), (radius * cosine).to_array());
    f32x8::from_array([a, b, c, d, e, f, g, h])
}

/// What a [`Channel`] does to hard decisions. Drawing the number of errors and then their places takes
/// far fewer random numbers than the noise would.
pub struct HardChannel {
    n: usize,
    /// Entry w is the chance of more than w errors, in units of 2^−64.
    more_than: Vec<u64>,
}

impl HardChannel {
    const UNIT: f64 = 1.0 / (1u128 << 64) as f64;

    /// Returns the hard decisions of `channel`, for words of n bits.
    pub fn new(n: usize, channel: Channel) -> Self {
        let (p, mut more_than) = (channel.bit_error_rate(), vec![0; n + 1]);
        let mut exactly = vec![libm::pow(1.0 - p, n as f64)];
        (1..=n).for_each(|w| {
            exactly.push(exactly[w - 1] * (n + 1 - w) as f64 / w as f64 * p / (1.0 - p))
        });
        // From the top down, so that small chances stay exact.
        let mut sum = 0.0;
        for w in (0..n).rev() {
            sum += exactly[w + 1];
            more_than[w] = (sum / Self::UNIT) as u64;
        }
        Self { n, more_than }
    }

    /// Returns the chance that a word has more than this many errors.
    pub fn chance_of_more_than(&self, errors: usize) -> f64 {
        self.more_than[errors] as f64 * Self::UNIT
    }

    /// Draws the error pattern of one word.
    #[inline]
    pub fn error(&self, random: &mut impl Rng) -> Word {
        let draw = random.next_u64();
        let weight = self.more_than.iter().take_while(|&&chance| draw < chance).count();
        random_pattern(self.n, weight, || random.next_u64())
    }
}

fn symbol(word: Word, bit: usize) -> f64 {
    1.0 - 2.0 * f64::from((word >> bit) as u8 & 1)
}

/// Returns the correlation of a word with soft values. Of two words, the one with the greater
/// correlation is the likelier.
pub fn correlation<T: Copy + Into<f64>>(word: Word, values: &[T]) -> f64 {
    (0..values.len()).rev().zip(values).map(|(bit, &value)| symbol(word, bit) * value.into()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_noise_is_gaussian_in_both_tails_and_independent_of_its_neighbours() {
        let (mut random, mut samples) = (Xoshiro256PlusPlus::seed_from_u64(1), [0.0; 23]);
        let (word, mut noise) = (0x5a_c3f1, Vec::new());
        for _ in 0..400_000 {
            Channel { sigma: 0.5 }.send(word, &mut random, &mut samples);
            noise.extend(
                (0..23)
                    .rev()
                    .zip(samples)
                    .map(|(bit, sample)| 2.0 * (f64::from(sample) - symbol(word, bit))),
            );
        }
        for bound in [-4.0, -3.0, -1.0, -0.1, 0.5, 2.0, 4.0] {
            let expected =
                noise.len() as f64 * libm::erfc(f64::abs(bound) / std::f64::consts::SQRT_2) / 2.0;
            let found = noise.iter().filter(|&&value| value / bound > 1.0).count() as f64;
            assert!(
                (found - expected).abs() < 4.0 * expected.sqrt(),
                "{found} beyond {bound}, not {expected}"
            );
        }
        for lag in 1..=8 {
            let products =
                noise.iter().zip(&noise[lag..]).map(|(a, b)| a * b + (a * a - 1.0) * (b * b - 1.0));
            assert!(products.sum::<f64>().abs() < 12.0 * (noise.len() as f64).sqrt(), "lag {lag}");
        }
    }
}
