//! The two sides of a top, each with its words and the width of its transfers.

use crate::{Shape, Width};
use qrfec_codec::{Code, Emit};

/// The input or the output of a top.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    /// What the comments in the HDL call one of its words.
    pub noun: &'static str,
    pub word_bits: usize,
    /// The width of a transfer, or `None` if each transfer is a word.
    pub width: Option<Width>,
}

/// A word and a transfer, measured in the largest unit that divides both.
pub(super) struct Units {
    /// The number of bits in a unit.
    pub unit: usize,
    pub word_units: usize,
    pub transfer_units: usize,
}

impl Side {
    /// Returns the output side of a decoder.
    pub fn result(code: &Code, shape: &Shape) -> Self {
        let noun = match shape.emit {
            Emit::Message => "message",
            Emit::Codeword => "codeword",
            Emit::Error => "error",
        };
        Self { noun, word_bits: shape.emit.width(code), width: shape.message_width }
    }

    pub fn transfer_bits(self) -> usize {
        self.width.map_or(self.word_bits, Width::bits)
    }

    pub fn transfers_per_word(self) -> usize {
        self.word_bits.div_ceil(self.transfer_bits())
    }

    /// Returns whether a transfer is anything but one word.
    pub fn is_narrow(self) -> bool {
        self.transfer_bits() != self.word_bits
    }

    pub fn unit_name(self) -> String {
        match self.units().unit {
            1 => "bits".into(),
            bits => format!("units of {bits} bits"),
        }
    }

    pub(super) fn units(self) -> Units {
        let unit = self.transfer_bits().min(1 << self.word_bits.trailing_zeros());
        Units {
            unit,
            word_units: self.word_bits / unit,
            transfer_units: self.transfer_bits() / unit,
        }
    }
}
