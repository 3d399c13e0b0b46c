//! What each decoding algorithm implements.

use crate::cyclic::Cyclic;
use crate::simd::Isa;
use crate::step::Observer;
use crate::word::{Message, Word};

/// What an algorithm found in a word of the plain code.
#[derive(Clone, Copy)]
pub(crate) struct Correction {
    pub message_error: Message,
    /// Errors in the whole word. Above t when no codeword is that near.
    pub weight: u32,
}

impl Correction {
    pub const FAILED: Self = Self { message_error: 0, weight: 64 };

    pub fn of(code: &Cyclic, error: Word) -> Self {
        Self { message_error: code.message_part(error), weight: error.count_ones() }
    }
}

/// A decoding algorithm for a plain cyclic code.
pub(crate) trait Corrector: Send + Sync {
    /// Whether all its codes fit 64 bits, which saves the work on the upper half of a word.
    const IS_SHORT: bool = false;

    fn correct(&self, isa: impl Isa, word: Word, observer: &mut Observer) -> Correction;

    /// Returns the memory in its look-up tables.
    fn table_bytes(&self) -> usize;
}
