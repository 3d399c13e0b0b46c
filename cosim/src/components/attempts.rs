//! What the software decoder did under each hypothesis.

use qrfec_codec::plan::Element;
use qrfec_codec::{Decoder, Poly, Step, Word};

/// One hypothesis for which all the syndromes were found.
#[derive(Clone, Default)]
pub(super) struct Attempt {
    pub known: Vec<Element>,
    pub hypothesis: usize,
    /// The syndromes S_0 to S_(n−1).
    pub syndromes: Vec<Element>,
    /// The locator, scaled so that its lowest nonzero coefficient is 1.
    pub locator: Poly,
    pub roots: Option<Word>,
    /// It gave the decoder its answer.
    pub is_accepted: bool,
}

impl Attempt {
    /// Returns the coefficients of T(x), the highest first.
    pub fn coefficients(&self) -> impl Iterator<Item = Element> {
        let constant = self.syndromes[0] ^ 1;
        self.syndromes[1..].iter().rev().copied().chain([constant])
    }
}

pub(super) struct SoftwareSteps {
    /// The primary known syndromes of the word as it is.
    pub known: Vec<Element>,
    /// The attempts in their order. Of the thousands that shift-search may make, only the last is
    /// kept.
    pub attempts: Vec<Attempt>,
}

pub(super) fn observe(decoder: &Decoder, word: Word) -> SoftwareSteps {
    let mut attempts = Vec::<Attempt>::new();
    // After shift-search the decoder returns to the word as it is, and to its syndromes.
    let (mut own_known, mut flipped_known) = (None, None);
    let (mut next, mut unflipped) = (Attempt::default(), None);
    let decoded = decoder.observe(word, &mut |step| match (step, attempts.last_mut()) {
        (Step::KnownSyndromes(known), _) => {
            let slot = if own_known.is_none() { &mut own_known } else { &mut flipped_known };
            *slot = Some(known.into_iter().map(|(_, value)| value).collect::<Vec<_>>());
        }
        (Step::Flip(_), _) => _ = unflipped.get_or_insert(attempts.len()),
        (Step::Hypothesis(v), _) => {
            next.hypothesis = v;
            next.known = flipped_known.take().or_else(|| own_known.clone()).unwrap_or_default();
        }
        (Step::Syndromes(syndromes), _) => {
            attempts.truncate(unflipped.unwrap_or(usize::MAX));
            attempts.push(Attempt { syndromes, ..next.clone() });
        }
        (Step::Gcd(gcd), Some(attempt)) => attempt.locator = gcd,
        (Step::Chien { locator, roots }, Some(attempt)) => {
            (attempt.locator, attempt.roots) = (locator, Some(roots));
        }
        _ => {}
    });
    attempts.last_mut().into_iter().for_each(|last| last.is_accepted = decoded.errors.is_some());
    SoftwareSteps { known: own_known.unwrap_or_default(), attempts }
}
