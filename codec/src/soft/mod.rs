//! Soft-decision decoding by ordered statistics.

mod ranked;
mod scaled;
mod search;
mod systematic;

pub(crate) use scaled::median_magnitude;

use crate::ordered::{self, SearchPlan};
use crate::simd::{self, Isa};
use crate::step::Observer;
use crate::word::hard_decisions;
use crate::{Code, Confidence, Decoded, Decoder, Error, SoftOptions, Word};
use ranked::{Ranked, those};
use scaled::Scaled;
use std::sync::Arc;

/// Up to this length, every set of two flips comes as near to maximum likelihood as a plan does, and
/// a hard decoder saves more time than it takes.
const LONGEST_SHORT_CODE: usize = 47;
const ORDER_OF_SHORT_CODES: usize = 2;

/// A soft-decision decoder. It re-encodes from the k most reliable independent bits, tries ways to
/// flip some of them, and keeps the likeliest codeword.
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
    /// The search of the likeliest flips, in place of every set up to the order.
    plan: Option<Arc<SearchPlan>>,
    min_confidence: Option<Confidence>,
    /// The codeword of each message bit.
    basis: Vec<Word>,
    hard: Option<Arc<Decoder>>,
}

impl SoftDecoder {
    /// Makes a decoder of order 2 up to length 47. Above that it searches as the `osd` core does: it
    /// tries the likeliest flips first, and stops when an answer is plain.
    pub fn new(code: &Code) -> Self {
        let is_short = code.plain_length() <= LONGEST_SHORT_CODE;
        let plan = SearchPlan::for_software(code).ok().filter(|_| !is_short).map(Arc::new);
        Self {
            code: code.clone(),
            order: plan.as_ref().map_or(ORDER_OF_SHORT_CODES, |plan| plan.order()),
            plan,
            min_confidence: None,
            basis: code.matrix(),
            hard: is_short.then(|| Decoder::fastest(code).into()),
        }
    }

    /// Makes a decoder with an order, a least confidence, or both. It refuses a number of candidates,
    /// and a code with a limit on corrections.
    pub fn with_options(code: &Code, options: SoftOptions) -> Result<Self, Error> {
        if code.max_errors().is_some() {
            return Err(Error::LimitOfSoftValues);
        } else if options.candidates.is_some() {
            return Err(Error::Unsupported(
                "--candidates bounds the work of a soft core; give --soft-bits too, or use --order"
                    .into(),
            ));
        }
        let decoder = options.order.into_iter().fold(Self::new(code), Self::with_order);
        Ok(Self { min_confidence: options.min_confidence, ..decoder })
    }

    /// Makes it try every set of up to `order` flips that could win. Order k is maximum likelihood.
    #[must_use]
    pub fn with_order(self, order: usize) -> Self {
        Self { order, plan: None, ..self }
    }

    /// Returns the most bits that it flips. Unless its [options](Self::options) have an order, it
    /// does not try every set of as many.
    pub fn order(&self) -> usize {
        self.order
    }

    /// Returns the options that select this decoder, with no default left out.
    pub fn options(&self) -> SoftOptions {
        let order = self.plan.is_none().then_some(self.order);
        SoftOptions { order, candidates: None, min_confidence: self.min_confidence }
    }

    /// Decodes n log-likelihood ratios: highest bit first, positive meaning 0.
    ///
    /// There is always a message. Its count is the number of hard decisions changed; a zero is an
    /// erasure, which is no decision and never counts. A word that lacks the least confidence asked
    /// for has no count.
    pub fn decode(&self, ratios: &[f32]) -> Result<Decoded, Error> {
        let n = self.code.n();
        let decoded = match n {
            _ if ratios.len() != n => None,
            ..=8 => simd::dispatch(WordKernel::<8>(self, ratios)),
            9..=24 => simd::dispatch(WordKernel::<24>(self, ratios)),
            25..=64 => simd::dispatch(WordKernel::<64>(self, ratios)),
            _ => simd::dispatch(WordKernel::<128>(self, ratios)),
        };
        match (decoded, self.min_confidence) {
            (Some(decoded), None) => Ok(decoded),
            (Some(decoded), Some(least)) => Ok(self.flagged_below(least, ratios, decoded)),
            (None, _) => Err(Error::BadSoftWord(n)),
        }
    }

    fn flagged_below(&self, least: Confidence, ratios: &[f32], decoded: Decoded) -> Decoded {
        let error = self.code.encode(decoded.message) ^ hard_decisions(ratios);
        let is_sure =
            Scaled::new(ratios, ratios.len()).cost_and_doubt(error) < least.limit(&self.code);
        Decoded { errors: decoded.errors.filter(|_| is_sure), ..decoded }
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
        let error = if let Some(plan) = &decoder.plan {
            let scaled = Scaled::new(&padded, n);
            ordered::cheapest_error(code, plan, hard, scaled.magnitudes(), &mut Observer::none()).0
        } else {
            let word = Ranked::<N>::new(ratios, hard);
            match corrected.map(|decoded| code.encode(decoded.message) ^ hard) {
                Some(error) if decoder.is_final(&word, error) => error,
                _ => search::cheapest_error(code, basis, *order, &word),
            }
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
