//! Maximum likelihood for the shortest codes.

use crate::word::{mask, positions};
use crate::{Code, Message, Word};

/// A word whose highest bit is zero, and its inverse. One sum of values serves both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    /// The first of the two.
    pub word: Word,
    /// The message of each, if it is a codeword.
    pub messages: [Option<Message>; 2],
}

impl Pair {
    /// The pairs that hold all codewords of a short code, in rising order.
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

/// Of equally likely codewords, one that starts with a zero wins, and then that of the earlier pair.
pub(super) fn likeliest(pairs: &[Pair], values: &[i8]) -> Word {
    let n = values.len();
    let sum = |word: Word| positions(word).map(|i| i32::from(values[n - 1 - i])).sum::<i32>();
    let of_kind = |kind: usize| {
        let codewords = pairs.iter().filter(move |pair| pair.messages[kind].is_some());
        codewords.map(move |pair| pair.word ^ mask(n * kind))
    };
    of_kind(0).chain(of_kind(1)).min_by_key(|&codeword| sum(codeword)).unwrap_or(0)
}
