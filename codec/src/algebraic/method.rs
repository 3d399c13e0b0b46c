//! Where the three algebraic algorithms differ.

use super::syndromes::Syndromes;
use crate::field::Field;
use crate::poly::Poly;
use crate::step::Observer;

pub(crate) struct Method {
    /// Evaluate the known syndromes on the word mod g, not on the word.
    pub from_remainder: bool,
    /// A candidate locator for v errors, from all n syndromes.
    pub locator: fn(&Field, &Syndromes, usize, &mut Observer) -> Option<Poly>,
}
