//! Packs words into bytes, highest bit first.
//!
//! Padded messages end in a one and zeros, which are stripped. What is left is filled up with zeros
//! to a whole byte.

use qrfec_codec::Word;
use std::io::{self, Write};

#[derive(Default)]
pub(super) struct Packer {
    width: usize,
    strips_padding: bool,
    byte: u8,
    filled: u8,
    /// The last one and the zeros since, which may turn out to be padding.
    held_one: bool,
    held_zeros: u64,
}

impl Packer {
    pub fn new(width: usize, strips_padding: bool) -> Self {
        Self { width, strips_padding, ..Self::default() }
    }

    pub fn write(&mut self, out: &mut impl Write, word: Word) -> io::Result<()> {
        for bit in (0..self.width).rev().map(|position| word >> position & 1 == 1) {
            if !self.strips_padding {
                self.push(out, bit)?;
            } else if bit {
                self.release(out)?;
                self.held_one = true;
            } else {
                self.held_zeros += 1;
            }
        }
        Ok(())
    }

    /// Returns false if the padding that was to be stripped is missing. All bits are written then.
    pub fn finish(&mut self, out: &mut impl Write) -> io::Result<bool> {
        // Zeros that fill a file's last byte can add one more word to a short code.
        let is_padded =
            self.held_one && self.filled == 0 && self.held_zeros < self.width as u64 + 8;
        if !is_padded {
            self.release(out)?;
        }
        while self.filled > 0 {
            self.push(out, false)?;
        }
        Ok(is_padded || !self.strips_padding)
    }

    fn release(&mut self, out: &mut impl Write) -> io::Result<()> {
        if std::mem::take(&mut self.held_one) {
            self.push(out, true)?;
        }
        (0..std::mem::take(&mut self.held_zeros)).try_for_each(|_| self.push(out, false))
    }

    fn push(&mut self, out: &mut impl Write, bit: bool) -> io::Result<()> {
        self.byte = self.byte << 1 | u8::from(bit);
        self.filled = (self.filled + 1) % 8;
        if self.filled == 0 { out.write_all(&[self.byte]) } else { Ok(()) }
    }
}
