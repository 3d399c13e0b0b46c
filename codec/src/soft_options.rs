//! What a user can ask of a decoder of soft values.

use crate::{Confidence, Error};
use std::fmt;

/// The most candidates for a word. Every set of four flips of the longest code fits.
pub(crate) const MAX_CANDIDATES: usize = 1 << 20;

/// The effort that a soft decoder spends on a word, and when it flags one. What is left out gets a
/// default. It prints as the options of the `qrfec` command, each behind a space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SoftOptions {
    /// The most bits to flip.
    pub order: Option<usize>,
    /// The most codewords to weigh for a word. Only a decoder of quantized values takes this.
    pub candidates: Option<usize>,
    /// A word whose answer has less confidence is flagged as uncorrectable.
    pub min_confidence: Option<Confidence>,
}

impl SoftOptions {
    /// Refuses an effort outside the limits of a method.
    pub(crate) fn check(&self, max_order: usize, min_candidates: usize) -> Result<(), Error> {
        match (self.order, self.candidates) {
            (Some(order), _) if order > max_order => {
                Err(Error::OrderTooHigh { order, most: max_order })
            }
            (_, Some(given)) if !(min_candidates..=MAX_CANDIDATES).contains(&given) => {
                Err(Error::BadCandidates { given, least: min_candidates, most: MAX_CANDIDATES })
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Display for SoftOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.order.map_or(Ok(()), |order| write!(f, " --order {order}"))?;
        self.candidates.map_or(Ok(()), |candidates| write!(f, " --candidates {candidates}"))?;
        self.min_confidence.map_or(Ok(()), |bits| write!(f, " --min-confidence {bits}"))
    }
}
