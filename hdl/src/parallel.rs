//! The degree of parallelism.

use crate::Error;
use std::num::NonZeroUsize;
use std::{fmt, str::FromStr};

/// How much area a core spends on speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parallel {
    /// This many steps in a cycle, or as many as the architecture can use.
    By(NonZeroUsize),
    /// The fastest core.
    Full,
}

impl Parallel {
    /// The smallest core.
    pub const ONE: Self = Self::By(NonZeroUsize::MIN);

    /// Returns the number of steps in a cycle for an architecture that can use up to `max`.
    pub(crate) fn at_most(self, max: usize) -> usize {
        match self {
            Self::By(steps) => steps.get().min(max),
            Self::Full => max,
        }
    }
}

impl FromStr for Parallel {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.eq_ignore_ascii_case("full") {
            return Ok(Self::Full);
        }
        text.parse().map(Self::By).map_err(|_| Error::BadParallel(text.to_owned()))
    }
}

impl fmt::Display for Parallel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::By(steps) => steps.fmt(f),
            Self::Full => f.pad("full"),
        }
    }
}
