//! The names of the components of the algebraic decoders.

use crate::Error;
use std::{fmt, str::FromStr};

/// The components that the `euclid` and `gao` cores are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// Multiplies in the code's field.
    GfMultiplier,
    /// Evaluates the known syndromes of a word.
    Syndromes,
    /// Solves the unknown syndromes, and emits T(x).
    Solver,
    /// Divides T(x) and x^n − 1 for the locator.
    Datapath,
    /// Finds the roots of the locator.
    Chien,
}

/// Each component with its name for `--module`, in the order of the enum.
const PARTS: [(Part, &str); 5] = [
    (Part::GfMultiplier, "gf-multiplier"),
    (Part::Syndromes, "syndromes"),
    (Part::Solver, "solver"),
    (Part::Datapath, "datapath"),
    (Part::Chien, "chien"),
];

impl Part {
    /// Returns every component.
    pub fn all() -> impl Iterator<Item = Self> {
        PARTS.iter().map(|&(part, _)| part)
    }
}

impl FromStr for Part {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let dashed = name.replace('_', "-");
        Self::all()
            .find(|part| part.to_string().eq_ignore_ascii_case(&dashed))
            .ok_or_else(|| Error::UnknownPart(name.to_owned()))
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (_, name) = PARTS[*self as usize];
        f.pad(name)
    }
}
