//! A decoder's answers.

use crate::Message;
use std::fmt;

/// What a decoder makes of a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use = "the word may have been uncorrectable"]
pub struct Decoded {
    /// The corrected message, or the [received message bits](crate::Code::message_of) if the word is uncorrectable.
    pub message: Message,
    /// How many bits were wrong, parity bits included. `None` means uncorrectable.
    pub errors: Option<u8>,
}

/// A [`Decoded`] in four bytes, for a code of up to 32 bits.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[must_use = "the word may have been uncorrectable"]
pub struct NarrowDecoded(
    /// The message in the low half. Above it, one more than the count, or zero.
    u32,
);

impl NarrowDecoded {
    #[inline(always)]
    pub(crate) fn new(Decoded { message, errors }: Decoded) -> Self {
        Self(errors.map_or(0, |count| u32::from(count) + 1) << 16 | u32::from(message as u16))
    }

    /// Returns the answer with these bits of its message inverted.
    #[inline(always)]
    pub(crate) fn flipped(self, bits: u16) -> Self {
        Self(self.0 ^ u32::from(bits))
    }

    /// Returns the message, as [`Decoded::message`] holds it.
    #[inline(always)]
    pub fn message(self) -> u16 {
        self.0 as u16
    }

    /// Returns the count of errors, as [`Decoded::errors`] holds it.
    #[inline(always)]
    pub fn errors(self) -> Option<u8> {
        ((self.0 >> 16) as u8).checked_sub(1)
    }
}

impl From<NarrowDecoded> for Decoded {
    #[inline(always)]
    fn from(narrow: NarrowDecoded) -> Self {
        Self { message: narrow.message().into(), errors: narrow.errors() }
    }
}

impl fmt::Debug for NarrowDecoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Decoded::from(*self).fmt(f)
    }
}
