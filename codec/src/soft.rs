//! Soft-decision decoding by ordered statistics.

use crate::basis::{BasisRow, eliminate};
use crate::word::{from_positions, positions};
use crate::{Code, Decoded, Error, Word};

/// Stands for an infinite ratio: above any sum of finite ones, yet still a number to add up.
const CERTAIN: f64 = 1e3 * f32::MAX as f64;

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
}

impl SoftDecoder {
    /// A decoder of order 2 up to length 47, and of order 3 above.
    pub fn new(code: &Code) -> Self {
        let order = if code.plain_length() <= 47 { 2 } else { 3 };
        Self { code: code.clone(), order, basis: code.matrix() }
    }

    /// Sets the effort. Up to C(k, order) codewords are tried; order k is maximum likelihood.
    #[must_use]
    pub fn with_order(self, order: usize) -> Self {
        Self { order, ..self }
    }

    /// Decodes n log-likelihood ratios: highest bit first, positive meaning 0.
    ///
    /// There is always an answer. Its count is the number of hard decisions changed; a zero is an
    /// erasure, which is no decision and never counts.
    pub fn decode(&self, ratios: &[f32]) -> Result<Decoded, Error> {
        let n = self.code.n();
        if ratios.len() != n || ratios.iter().any(|ratio| ratio.is_nan()) {
            return Err(Error::BadSoftWord(n));
        }
        let ratio = |position: usize| ratios[n - 1 - position];
        let hard = from_positions((0..n).filter(|&i| ratio(i) < 0.0));
        let erased = from_positions((0..n).filter(|&i| ratio(i) == 0.0));
        let reliability: Vec<f64> =
            (0..n).map(|i| f64::from(ratio(i).abs()).min(CERTAIN)).collect();

        let mut ranking: Vec<usize> = (0..n).collect();
        ranking.sort_by(|&a, &b| reliability[b].total_cmp(&reliability[a]));
        let mut rows = eliminate(&self.basis, ranking);
        rows.reverse();
        let unmasked = hard ^ self.code.mask();
        let chosen = rows.iter().filter(|row| unmasked >> row.pivot & 1 == 1);
        let error = chosen.fold(unmasked, |error, row| error ^ row.codeword);

        let mut search =
            Search { reliability: &reliability, best: error, best_cost: f64::INFINITY };
        search.visit(error, 0.0, &rows, self.order);
        Ok(Decoded {
            message: self.code.message_of(hard ^ search.best),
            errors: Some((search.best & !erased).count_ones() as u8),
        })
    }
}

/// An error's cost is the sum of the reliabilities that it overrules.
struct Search<'a> {
    reliability: &'a [f64],
    best: Word,
    best_cost: f64,
}

impl Search<'_> {
    fn visit(&mut self, error: Word, flipped_cost: f64, rows: &[BasisRow], flips_left: usize) {
        let add = |cost: f64, i: usize| {
            Some(cost + self.reliability[i]).filter(|&sum| sum < self.best_cost)
        };
        if let Some(cost) = positions(error).try_fold(0.0, add) {
            (self.best, self.best_cost) = (error, cost);
        }
        if flips_left == 0 {
            return;
        }
        for (index, row) in rows.iter().enumerate() {
            let flipped_cost = flipped_cost + self.reliability[row.pivot];
            // Later pivots are more reliable still.
            if flipped_cost >= self.best_cost {
                break;
            }
            self.visit(error ^ row.codeword, flipped_cost, &rows[index + 1..], flips_left - 1);
        }
    }
}
