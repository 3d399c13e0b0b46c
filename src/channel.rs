//! BPSK on a channel with additive white Gaussian noise.

use qrfec_codec::{Code, Word};
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

#[derive(Clone, Copy)]
pub struct Channel {
    sigma: f64,
}

impl Channel {
    /// Eb is the energy of a message bit.
    pub fn new(code: &Code, ebn0_db: f64) -> Self {
        let rate = code.k() as f64 / code.n() as f64;
        Self { sigma: (2.0 * rate * 10f64.powf(ebn0_db / 10.0)).sqrt().recip() }
    }

    /// A sample for each bit, the highest first: +1 for a zero or −1 for a one, and noise. They are the
    /// log-likelihood ratios but for a factor, which changes no decision.
    pub fn send(self, word: Word, random: &mut impl Rng, samples: &mut [f32]) {
        for (bit, sample) in (0..samples.len()).rev().zip(samples) {
            *sample =
                (symbol(word, bit) + self.sigma * random.sample::<f64, _>(StandardNormal)) as f32;
        }
    }

    /// The chance that a hard decision is wrong.
    pub fn bit_error_rate(self) -> f64 {
        libm::erfc(self.sigma.recip() / std::f64::consts::SQRT_2) / 2.0
    }
}

fn symbol(word: Word, bit: usize) -> f64 {
    1.0 - 2.0 * f64::from((word >> bit) as u8 & 1)
}

pub fn hard_decisions<T: Copy + Into<f64>>(values: &[T]) -> Word {
    values.iter().fold(0, |word, &value| word << 1 | Word::from(value.into() < 0.0))
}

/// Of two words, the one with the greater correlation is the likelier.
pub fn correlation<T: Copy + Into<f64>>(word: Word, values: &[T]) -> f64 {
    (0..values.len()).rev().zip(values).map(|(bit, &value)| symbol(word, bit) * value.into()).sum()
}
