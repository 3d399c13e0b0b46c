//! How much of a length's schedule and cover a lower limit on corrections needs.

use crate::cyclic::Cyclic;
use std::fmt;

pub(crate) mod search;

/// A row of `limits.txt`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    pub(crate) n: usize,
    pub(crate) errors: usize,
    /// This field and the next two replace those of the length's schedule.
    pub(crate) trap_passes: usize,
    pub(crate) anchor: Option<usize>,
    pub(crate) free: bool,
    /// The passes of the cover, and the most terms of a polynomial that is kept.
    pub(crate) kasami_passes: usize,
    pub(crate) terms: usize,
}

impl Limit {
    /// Returns the row for a code, or `None` if the code corrects all that it can.
    pub(crate) fn stored(code: &Cyclic) -> Option<Self> {
        let mut rows = include_str!("limits.txt").lines().filter_map(Self::parse);
        rows.find(|row| (row.n, row.errors) == (code.n, code.t))
    }

    fn parse(line: &str) -> Option<Self> {
        let fields = Vec::from_iter(line.split_whitespace().map(|field| field.parse().ok()));
        let [n, errors, trap_passes, anchor, free, kasami_passes, terms] = fields[..] else {
            return None;
        };
        Some(Self {
            n: n?,
            errors: errors?,
            trap_passes: trap_passes?,
            anchor,
            free: free? == 1,
            kasami_passes: kasami_passes?,
            terms: terms?,
        })
    }
}

/// A limit prints as its row of `limits.txt`.
impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { n, errors, trap_passes, kasami_passes, terms, .. } = self;
        let (anchor, free) =
            (self.anchor.map_or("-".into(), |bit| bit.to_string()), u8::from(self.free));
        write!(
            f,
            "{n:3} {errors:2} {trap_passes:3} {anchor:>3} {free:2} {kasami_passes:3} {terms:2}"
        )
    }
}
