//! What the tables of decoders and of links share.

use qrfec_synth::catalog::{Budget, Candidate};
use serde_json::Value;
use std::io::{self, Write};

/// Hardware that `choose` can print.
pub trait Listed: Candidate + Clone {
    fn json(budget: &Budget, one: &Self) -> Value;

    fn table(out: &mut impl Write, budget: &Budget, all: &[Self]) -> io::Result<()>;
}

pub fn misses(budget: &Budget, one: &impl Candidate) -> Vec<&'static str> {
    budget.misses(one).into_iter().map(|miss| miss.limit).collect()
}

pub fn remark_on_misses(budget: &Budget, one: &impl Candidate) -> Option<String> {
    let limits = Some(misses(budget, one)).filter(|limits| !limits.is_empty())?;
    Some(format!("  # misses: {}", limits.join(", ")))
}
