//! What a decoder shows of its work, for `qrfec explain`.

use crate::field::Element;
use crate::index_sets::Equation;
use crate::poly::Poly;
use crate::{Message, Word};

/// One step of a decoder. A hard decoder works on a word of the plain code, and a soft one on the word
/// as it is sent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
#[non_exhaustive]
pub enum Step {
    /// A layout's word without its mask, and in our order of bits.
    InOurOrder(Word),
    /// The word mod g.
    Remainder(u64),
    /// The primary known syndromes, each with its index.
    KnownSyndromes(Vec<(usize, Element)>),
    /// Suppose that the word has this many errors.
    Hypothesis(usize),
    /// det S(I,J), as a polynomial in the primary unknown syndrome S_`unknown`.
    Determinant { unknown: usize, equation: Equation, value: Poly },
    /// The value that the determinants leave for S_`index`, if any.
    UnknownSyndrome { index: usize, value: Option<Element> },
    /// The determinants leave the unknown syndrome open, which no pattern of v errors does.
    Degenerate,
    /// S_0 to S_(n−1) under the hypothesis.
    Syndromes(Vec<Element>),
    /// gcd(x^n − 1, T), with its constant term scaled to 1.
    Gcd(Poly),
    /// A row of the extended Euclidean algorithm, scaled so that W starts with 1.
    GaoRow { p: Poly, w: Poly },
    /// An iteration of Berlekamp-Massey.
    MasseyRow { discrepancy: Element, length: usize },
    /// The candidate locator, and the positions l at which β^−l is a root.
    Chien { locator: Poly, roots: Word },
    /// Shift-search flips these bits.
    Flip(Word),
    /// A table was searched for `key`, and gave this error in the message.
    Lookup { key: u64, found: Option<Message> },
    /// The remainder is light enough to be the error itself.
    ParityOnly,
    /// One half was tested for at most `errors` errors; `found` is the error in the other half.
    Half { name: &'static str, errors: usize, remainder: u64, found: Option<u64> },
    /// The word is rotated up, which gives this remainder.
    Rotation { places: usize, remainder: u64 },
    /// With position i then moved to `multiplier`·i, the word has this remainder and this error.
    Trapped { multiplier: usize, remainder: u64, error: Word },
    /// det S(I,J) of the completed syndromes. Unless it is zero the hypothesis is wrong, and its
    /// further steps are taken only for an observer.
    EarlyTest { equation: Equation, value: Element },
    /// The degrees in one division of Euclid's algorithm. A remainder of zero has none.
    Division { dividend: usize, divisor: usize, remainder: Option<usize> },
    /// The quotient of that division.
    Quotient(Poly),
    /// A pass through all rotations begins. With position i moved to `multiplier`·i, the word has
    /// this remainder.
    Pass { multiplier: usize, remainder: u64 },
    /// Rotated up by `rotation`, the word has this remainder. Its address picks a covering
    /// polynomial that traps this error.
    Covered { rotation: usize, remainder: u64, address: usize, polynomial: Message, error: Word },
    /// Ordered statistics trust the position that leaves the basis, in place of a weaker one.
    Exchange { entering: usize, leaving: usize },
    /// This position stays trusted, as those that it could replace in the basis are no stronger.
    Dependent(usize),
    /// The basis is complete, and sets of flips follow.
    FlipsBegin,
    /// A round of those sets begins. It asks for one bit less of confidence.
    Round,
    /// A soft decoder weighs the codeword that has this error. It got there by these flips.
    Candidate { flips: Word, error: Word },
    /// A soft decoder has a plain answer, or else no candidates left.
    SearchEnds { is_plain: bool },
}

/// Takes steps if someone is watching; otherwise they are not even built.
pub(crate) struct Observer<'a>(Option<&'a mut dyn FnMut(Step)>);

impl<'a> Observer<'a> {
    pub fn new(watcher: &'a mut dyn FnMut(Step)) -> Self {
        Self(Some(watcher))
    }

    #[inline(always)]
    pub fn none() -> Self {
        Self(None)
    }

    #[inline(always)]
    pub fn is_watching(&self) -> bool {
        self.0.is_some()
    }

    #[inline(always)]
    pub fn note(&mut self, step: impl FnOnce() -> Step) {
        if let Some(watcher) = &mut self.0 {
            watcher(step());
        }
    }
}
