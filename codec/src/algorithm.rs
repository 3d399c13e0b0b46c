//! The decoding algorithms by name, and the lengths that each serves.

use crate::lookup::sorted::SortedTable;
use crate::names::{self, list};
use crate::{Code, Error};
use std::{fmt, str::FromStr};

/// A hard-decision decoding algorithm. All give the same answer on every word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The gcd of the syndrome polynomial and x^n − 1.
    Euclid,
    /// Syndromes from the remainder, then the extended Euclidean algorithm stopped early.
    Gao,
    /// Inverse-free Berlekamp-Massey.
    Bm,
    /// Binary search in a sorted table of all correctable patterns.
    Table,
    /// A sorted table up to weight t − 1, and shift-search for weight t.
    Ltd,
    /// Permutation trapping.
    Trap,
    /// A table of coset leaders, indexed by the remainder.
    Coset,
}

/// Each algorithm in the order of its name, with the longest plain code that it serves.
const ALGORITHMS: [(Algorithm, usize); 7] = [
    (Algorithm::Euclid, 127),
    (Algorithm::Gao, 127),
    (Algorithm::Bm, 127),
    (Algorithm::Table, 47),
    (Algorithm::Ltd, 47),
    (Algorithm::Trap, 127),
    (Algorithm::Coset, 31),
];

impl Algorithm {
    /// Every algorithm.
    pub fn all() -> impl Iterator<Item = Self> {
        ALGORITHMS.iter().map(|row| row.0)
    }

    /// The fastest algorithm for a code.
    pub fn fastest(code: &Code) -> Self {
        if Self::Coset.serves(code) { Self::Coset } else { Self::Trap }
    }

    /// Whether [`Decoder::new`](crate::Decoder::new) accepts this pair.
    pub fn serves(self, code: &Code) -> bool {
        code.plain_length() <= ALGORITHMS[self as usize].1
    }

    pub(crate) fn refusal(self, code: &Code) -> Error {
        let plain = code.cyclic();
        let entries = match self {
            Self::Table => SortedTable::size(plain, plain.t),
            Self::Ltd => SortedTable::size(plain, plain.t - 1),
            _ => 1 << plain.r,
        };
        Error::Unsupported(format!(
            "{self} stops at length {}: its table for length {} would hold {entries} entries; \
             use one of {}",
            ALGORITHMS[self as usize].1,
            plain.n,
            list(Self::all().filter(|other| other.serves(code))),
        ))
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::all().find(|algorithm| algorithm.to_string().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::UnknownAlgorithm(name.to_owned()))
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(names::ALGORITHMS[*self as usize])
    }
}
