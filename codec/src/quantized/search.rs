//! What each soft method implements.

use super::received::Received;
use crate::{Code, Word};

/// A method's search for a codeword, with whatever it has prepared for one code.
pub(super) trait CodewordSearch: Send + Sync {
    /// Returns the codeword that the method's core chooses for this word, at this order.
    fn best(&self, code: &Code, order: usize, received: &Received) -> Word;
}
