//! What each soft method implements.

use super::received::Received;
use crate::ordered::Work;
use crate::step::Observer;
use crate::{Code, SoftOptions, Word};

/// A method's search for a codeword, with whatever it has prepared for one code and one effort.
pub(super) trait CodewordSearch: Send + Sync {
    /// Returns the codeword that the method's core chooses for this word.
    fn best(&self, code: &Code, received: &Received, observer: &mut Observer) -> Word;

    /// Returns how far the search goes for this word, unless that is the same for every word.
    fn work(&self, _: &Code, _: &Received) -> Option<Work> {
        None
    }

    /// Returns the order or the candidates that select this very search, with no default left out.
    fn effort(&self) -> SoftOptions;

    /// Returns the most bits that it flips.
    fn order(&self) -> usize;

    /// Returns the most codewords that it weighs for a word.
    fn candidates(&self) -> usize;
}
