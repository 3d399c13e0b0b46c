//! Soft-decision decoding by ordered statistics.

mod ranked;
mod search;
mod systematic;

use crate::simd::{self, Isa};
use crate::{Code, Decoded, Decoder, Error, Word};
use ranked::{Ranked, those};
use std::sync::Arc;

/// Above this length a hard decoder takes longer than it saves.
const LONGEST_WITH_A_SHORT_CUT: usize = 47;

/// A soft-decision decoder. It re-encodes from the k most reliable independent bits, tries every
/// way to flip up to `order` of them, and keeps the likeliest codeword.
///
/// ```
/// use qrfec_codec::{Code, SoftDecoder};
///
/// // The zero word with two weak errors: one more than hard decisions can correct.
/// let ratios = [-0.4, 3.0, 2.5, -0.2, 4.0, 3.5, 2.0];
/// let decoded = SoftDecoder::new(&Code::new(7)?).decode(&ratios)?;
/// assert_eq!((decoded.message, decoded.errors), (0, Some(2)));
/// # Ok::<(), qrfec_codec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SoftDecoder {
    code: Code,
    order: usize,
    /// The codeword of each message bit.
    basis: Vec<Word>,
    hard: Option<Arc<Decoder>>,
}

impl SoftDecoder {
    /// Makes a decoder of order 2 up to length 47, and of order 3 above.
    pub fn new(code: &Code) -> Self {
        let order = if code.plain_length() <= 47 { 2 } else { 3 };
        let hard = (code.plain_length() <= LONGEST_WITH_A_SHORT_CUT)
            .then(|| Decoder::fastest(code).into());
        Self { code: code.clone(), order, basis: code.matrix(), hard }
    }

    /// Sets the effort. Up to C(k, order) codewords are tried; order k is maximum likelihood.
    #[must_use]
    pub fn with_order(self, order: usize) -> Self {
        Self { order, ..self }
    }

    /// Returns the most bits that it flips.
    pub fn order(&self) -> usize {
        self.order
    }

    /// Decodes n log-likelihood ratios: highest bit first, positive meaning 0.
    ///
    /// There is always an answer. Its count is the number of hard decisions changed; a zero is an
    /// erasure, which is no decision and never counts.
    pub fn decode(&self, ratios: &[f32]) -> Result<Decoded, Error> {
        let n = self.code.n();
        let decoded = match n {
            _ if ratios.len() != n => None,
            ..=8 => simd::dispatch(WordKernel::<8>(self, ratios)),
            9..=24 => simd::dispatch(WordKernel::<24>(self, ratios)),
            25..=64 => simd::dispatch(WordKernel::<64>(self, ratios)),
            _ => simd::dispatch(WordKernel::<128>(self, ratios)),
        };
        match decoded {
            Some(decoded) => Ok(decoded),
            None => Err(Error::BadSoftWord(n)),
        }
    }

    /// Returns whether the search could only find this error of the hard decoder: it is among the
    /// candidates, and no other codeword can be as likely.
    #[inline(always)]
    fn is_final<const N: usize>(&self, word: &Ranked<N>, error: Word) -> bool {
        let (d, is_few) = (self.code.d(), |bits: Word| bits.count_ones() as usize <= self.order);
        // No pivot is among the d − 1 weakest positions.
        word.is_unbeatable(error, d) && (is_few(error) || is_few(error & !word.weakest(d - 1)))
    }
}

/// A word of up to N values.
struct WordKernel<'a, const N: usize>(&'a SoftDecoder, &'a [f32]);

impl<const N: usize> simd::Kernel for WordKernel<'_, N> {
    type Output = Option<Decoded>;

    #[inline(always)]
    fn run(self, _: impl Isa) -> Option<Decoded> {
        let Self(decoder @ SoftDecoder { code, basis, order, .. }, ratios) = self;
        let (n, mut padded) = (ratios.len(), [0.0; N]);
        match ratios.first_chunk() {
            Some(whole) => padded = *whole,
            None => padded[..n].copy_from_slice(ratios),
        }
        if padded.iter().fold(false, |any, ratio| any | ratio.is_nan()) {
            return None;
        }
        let (hard, erased) =
            (those(&padded, n, |ratio| ratio < 0.0), those(&padded, n, |ratio| ratio == 0.0));
        let corrected = decoder
            .hard
            .as_ref()
            .map(|decoder| decoder.decode(hard))
            .filter(|decoded| decoded.errors.is_some());
        if let Some(Decoded { errors: Some(0), .. }) = corrected {
            return corrected;
        }
        let word = Ranked::<N>::new(ratios, hard);
        let error = match corrected.map(|decoded| code.encode(decoded.message) ^ hard) {
            Some(error) if decoder.is_final(&word, error) => error,
            _ => search::cheapest_error(code, basis, *order, &word),
        };
        Some(Decoded {
            message: code.message_of(hard ^ error),
            errors: Some((error & !erased).count_ones() as u8),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{Kernel, Portable};
    use rand::{RngExt, SeedableRng};

    #[test]
    fn neither_the_short_cut_nor_the_instructions_change_an_answer() {
        let mut random = rand_xoshiro::SplitMix64::seed_from_u64(1);
        for name in ["7", "dmr-qr16", "gomspace", "48", "104"] {
            let decoder = SoftDecoder::new(&name.parse().unwrap()).with_order(2);
            let plain = SoftDecoder { hard: None, ..decoder.clone() };
            for lowest in (-8..0).cycle().take(4000) {
                // Whole numbers, so that there are ties and erasures.
                let ratios: Vec<f32> =
                    (0..decoder.code.n()).map(|_| random.random_range(lowest..20) as f32).collect();
                assert_eq!(
                    decoder.decode(&ratios).ok(),
                    WordKernel::<128>(&plain, &ratios).run(Portable),
                    "{ratios:?}"
                );
            }
        }
    }
}
