//! The two matrices of a code that its C needs.

use qrfec_codec::plan::Wiring;
use qrfec_codec::{Code, Word};

/// Returns the codeword of each message bit without the mask, the lowest bit's first.
pub(super) fn generator_rows(code: &Code) -> Vec<Word> {
    code.matrix().into_iter().rev().collect()
}

/// Returns what each bit of a word adds to its uncorrected message.
pub(super) fn message_rows(code: &Code) -> Vec<Word> {
    Wiring::of(code).received_message.into_iter().map(Word::from).collect()
}
