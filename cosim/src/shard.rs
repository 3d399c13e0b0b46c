//! A part of a long run, for one of many jobs.

use crate::Error;
use std::ops::Range;
use std::{fmt, str::FromStr};

/// One of several equal parts of a run. It is written as `3/8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// The number of the part, from 1 up.
    pub index: u64,
    /// The number of all parts.
    pub count: u64,
}

impl Shard {
    /// The only part of a run that is not split.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Returns the range of this part among `total` items.
    pub fn of(self, total: u64) -> Range<u64> {
        let boundary =
            |parts: u64| (u128::from(total) * u128::from(parts) / u128::from(self.count)) as u64;
        boundary(self.index - 1)..boundary(self.index)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parsed = text.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        parsed.filter(|shard| (1..=shard.count).contains(&shard.index)).ok_or(Error::BadShard)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
