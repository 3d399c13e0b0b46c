//! What a file is to hold.

use qrfec_codec::{Code, Emit};

/// What each value of a file is, and how wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contents {
    /// The number of bits in each value, from 1 to 128.
    pub width: usize,
    /// Whether the values are messages. Raw messages are padded, and no message has soft values.
    pub are_messages: bool,
}

impl Contents {
    /// Describes the messages of a code.
    pub fn messages(code: &Code) -> Self {
        Self { width: code.k(), are_messages: true }
    }

    /// Describes the codewords or the received words of a code.
    pub fn words(code: &Code) -> Self {
        Self::words_of(code.n())
    }

    /// Describes what a decoder of this code gives with `emit`.
    pub fn emitted(code: &Code, emit: Emit) -> Self {
        Self { width: emit.width(code), are_messages: emit == Emit::Message }
    }

    /// Describes words of `width` bits.
    pub fn words_of(width: usize) -> Self {
        Self { width, are_messages: false }
    }

    /// Returns what an error calls one value.
    pub(super) fn noun(self) -> &'static str {
        if self.are_messages { "message" } else { "word" }
    }

    pub(super) fn hex_digits(self) -> usize {
        self.width.div_ceil(4)
    }
}
