//! Reads soft values that are written as their bits: in hex, octal or binary.

use crate::error::Cause;
use crate::words::contents::Contents;
use crate::words::number::BareDigits;
use crate::words::reading::SoftReading;
use crate::words::spelling::excerpt;
use crate::words::text::Cell;

pub(super) struct TwosComplement {
    is_unsigned: bool,
    soft_bits: Option<usize>,
    /// The width that the first value has settled. It counts where the file declares none.
    settled: Option<Width>,
}

#[derive(Clone, Copy)]
enum Width {
    /// The width is that of `--soft-bits`.
    SoftBits(usize),
    /// The width is that of the first value's digits, and all values must have as many.
    Written(usize),
}

impl TwosComplement {
    pub fn new(reading: &SoftReading) -> Self {
        Self { is_unsigned: reading.unsigned.is_some(), soft_bits: reading.bits, settled: None }
    }

    /// Returns the value of a cell, or `None` if the cell is written in decimal.
    pub fn value(&mut self, cell: &Cell) -> Option<Result<f64, Cause>> {
        let (digits, digit_bits) = match (cell.text.strip_prefix("0x"), cell.notation.bare) {
            (Some(digits), _) => (digits, 4),
            (_, BareDigits::Radix(radix)) if cell.notation.declares_other_than(10) => {
                (&cell.text[..], radix.ilog2() as usize)
            }
            _ => (cell.text.strip_prefix("0b")?, 1),
        };
        Some(self.signed(cell, digits.replace('_', "").len(), digit_bits))
    }

    fn signed(&mut self, cell: &Cell, digits: usize, digit_bits: usize) -> Result<f64, Cause> {
        let bits = cell.word(Contents::words_of(64), Some(BareDigits::Radix(10)))?;
        if self.is_unsigned {
            return Ok(bits as f64);
        }
        let written = digits * digit_bits;
        let fitting = self
            .soft_bits
            .filter(|&width| digits <= width.div_ceil(digit_bits) && bits >> width.min(64) == 0);
        let settled =
            *self.settled.get_or_insert(fitting.map_or(Width::Written(written), Width::SoftBits));
        let width = match (cell.notation.width, settled) {
            (Some(width), _) => width,
            (_, Width::SoftBits(width)) if fitting.is_some() => width,
            (_, Width::Written(width)) if width == written => width,
            _ => {
                return Err(format!(
                    "{} is not as wide as the values before it, so its sign bit is unknown; write all with \
                     as many digits, or pass --soft-bits or --unsigned",
                    excerpt(&cell.text)
                ));
            }
        };
        let spare = 128 - width.clamp(1, 128);
        Ok(((bits << spare) as i128 >> spare) as f64)
    }
}
