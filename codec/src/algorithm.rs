//! The decoding algorithms by name, and the lengths that each serves.

use crate::kasami::cover::Cover;
use crate::lookup::sorted::SortedTable;
use crate::names::{self, list};
use crate::trap::halves::HalvesTrap;
use crate::{Code, Error};
use std::{fmt, ops::RangeInclusive, str::FromStr};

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
    /// Trapping with a table of covering polynomials.
    Kasami,
}

/// Each algorithm in the order of its name, with the lengths of the plain codes that it serves.
const ALGORITHMS: [(Algorithm, RangeInclusive<usize>); 8] = [
    (Algorithm::Euclid, 7..=127),
    (Algorithm::Gao, 7..=127),
    (Algorithm::Bm, 7..=127),
    (Algorithm::Table, 7..=47),
    (Algorithm::Ltd, 7..=47),
    (Algorithm::Trap, 7..=127),
    (Algorithm::Coset, 7..=31),
    (Algorithm::Kasami, Cover::SHORTEST..=127),
];

impl Algorithm {
    /// Returns every algorithm.
    pub fn all() -> impl Iterator<Item = Self> {
        ALGORITHMS.iter().map(|row| row.0)
    }

    /// Returns the fastest algorithm for a code.
    pub fn fastest(code: &Code) -> Self {
        match code.plain_length() {
            _ if Self::Coset.serves(code) => Self::Coset,
            ..=HalvesTrap::LONGEST => Self::Trap,
            _ => Self::Kasami,
        }
    }

    /// Returns whether [`Decoder::new`](crate::Decoder::new) accepts this pair.
    pub fn serves(self, code: &Code) -> bool {
        ALGORITHMS[self as usize].1.contains(&code.plain_length())
    }

    pub(crate) fn refusal(self, code: &Code) -> Error {
        let (plain, lengths) = (code.cyclic(), &ALGORITHMS[self as usize].1);
        let too_long = |entries: u64| {
            let (longest, n) = (lengths.end(), plain.n);
            format!(
                "stops at length {longest}: its table for length {n} would hold {entries} entries"
            )
        };
        let reason = match self {
            Self::Kasami => format!("starts at length {}", lengths.start()),
            Self::Table => too_long(SortedTable::size(plain, plain.t)),
            Self::Ltd => too_long(SortedTable::size(plain, plain.t.saturating_sub(1))),
            _ => too_long(1 << plain.r),
        };
        let others = list(Self::all().filter(|other| other.serves(code)));
        Error::Unsupported(format!("{self} {reason}; use one of {others}"))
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
