//! Maximum likelihood for the shortest codes.

use super::received::Received;
use super::search::CodewordSearch;
use crate::step::{Observer, Step};
use crate::word::{mask, positions};
use crate::{Code, Error, Message, SoftOptions, Word};

/// A word whose highest bit is zero, and its inverse. One sum of values serves both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    /// The one of the two whose highest bit is zero.
    pub word: Word,
    /// The message of `word` and that of its inverse, each if it is a codeword.
    pub messages: [Option<Message>; 2],
}

impl Pair {
    /// Returns the pairs that hold all codewords of a short code, in rising order.
    pub fn all(code: &Code) -> Vec<Self> {
        let mut pairs: Vec<Self> = Vec::new();
        for message in 0..1 << code.k() {
            let codeword = code.encode(message);
            let is_inverse = codeword >> (code.n() - 1) == 1;
            let word = if is_inverse { codeword ^ mask(code.n()) } else { codeword };
            let place =
                pairs.binary_search_by_key(&word, |pair| pair.word).unwrap_or_else(|place| {
                    pairs.insert(place, Self { word, messages: [None; 2] });
                    place
                });
            pairs[place].messages[usize::from(is_inverse)] = Some(message);
        }
        pairs
    }
}

/// Tries every codeword. Of equally likely ones, a codeword that starts with a zero wins, and then
/// that of the earlier pair.
pub(super) struct Correlation {
    pairs: Vec<Pair>,
    codewords: usize,
}

impl Correlation {
    /// The order makes no difference, but the candidates must allow every codeword.
    pub fn new(code: &Code, options: &SoftOptions) -> Result<Self, Error> {
        let codewords = 1 << code.k();
        options.check(usize::MAX, codewords)?;
        Ok(Self { pairs: Pair::all(code), codewords })
    }
}

impl CodewordSearch for Correlation {
    fn best(&self, _: &Code, received: &Received, observer: &mut Observer) -> Word {
        let (values, n) = (received.values, received.values.len());
        let sum = |word: Word| positions(word).map(|i| i32::from(values[n - 1 - i])).sum::<i32>();
        let codewords = |is_inverse: bool| {
            let inversion = if is_inverse { mask(n) } else { 0 };
            let is_codeword = move |pair: &&Pair| pair.messages[usize::from(is_inverse)].is_some();
            self.pairs.iter().filter(is_codeword).map(move |pair| pair.word ^ inversion)
        };
        let show = |codeword: &Word| {
            observer.note(|| Step::Candidate { flips: 0, error: codeword ^ received.hard });
        };
        let best = codewords(false).chain(codewords(true)).inspect(show).min_by_key(|&c| sum(c));
        observer.note(|| Step::SearchEnds { is_plain: false });
        best.unwrap_or(0)
    }

    fn effort(&self) -> SoftOptions {
        SoftOptions { order: Some(0), ..SoftOptions::default() }
    }

    fn order(&self) -> usize {
        0
    }

    fn candidates(&self) -> usize {
        self.codewords
    }
}
