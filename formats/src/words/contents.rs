//! What a file is to hold.

use qrfec_codec::{Code, Emit};

#[derive(Clone, Copy, Debug)]
pub struct Contents {
    pub width: usize,
    pub are_messages: bool,
}

impl Contents {
    pub fn messages(code: &Code) -> Self {
        Self { width: code.k(), are_messages: true }
    }

    pub fn words(code: &Code) -> Self {
        Self::words_of(code.n())
    }

    pub fn emitted(code: &Code, emit: Emit) -> Self {
        Self { width: emit.width(code), are_messages: emit == Emit::Message }
    }

    pub fn words_of(width: usize) -> Self {
        Self { width, are_messages: false }
    }

    pub(super) fn noun(self) -> &'static str {
        if self.are_messages { "message" } else { "word" }
    }

    pub(super) fn hex_digits(self) -> usize {
        self.width.div_ceil(4)
    }
}
