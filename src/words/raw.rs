//! Words packed into bytes, highest bit first.
//!
//! A file of messages is any bytes at all. After them come a one, and zeros up to the end of a
//! message; writing messages strips that again. A file of codewords is filled up with zeros to a
//! whole byte.

use super::{Contents, Source};
use anyhow::{Context, Result, bail};
use qrfec_codec::Word;
use std::io::{self, BufRead, BufReader, Read, Write};

pub(super) struct Unpacker {
    name: String,
    bytes: BufReader<Box<dyn Read + Send>>,
    contents: Contents,
    /// How many bits of the buffer's first byte are used up.
    used: u8,
    has_ended: bool,
}

impl Unpacker {
    pub fn new(source: Source, contents: Contents) -> Self {
        Self {
            name: source.name,
            bytes: BufReader::new(source.bytes),
            contents,
            used: 0,
            has_ended: false,
        }
    }

    pub fn is_drained(&self) -> bool {
        8 * self.bytes.buffer().len() < usize::from(self.used) + self.contents.width
    }

    pub fn read(&mut self) -> Result<Option<Word>> {
        let (width, mut word) = (self.contents.width, 0);
        if self.has_ended {
            return Ok(None);
        }
        for filled in 0..width {
            let buffer =
                self.bytes.fill_buf().with_context(|| format!("cannot read {}", self.name))?;
            let Some(&byte) = buffer.first() else {
                self.has_ended = true;
                if self.contents.are_messages {
                    return Ok(Some((word << 1 | 1) << (width - 1 - filled)));
                } else if filled < 8 {
                    return Ok(None);
                }
                bail!(
                    "{} ends {filled} bits into a word of {width}; it is cut short, or of another --code",
                    self.name
                );
            };
            word = word << 1 | Word::from(byte >> (7 - self.used) & 1);
            self.used = (self.used + 1) % 8;
            self.bytes.consume(usize::from(self.used == 0));
        }
        Ok(Some(word))
    }
}

#[derive(Default)]
pub(super) struct Packer {
    byte: u8,
    filled: u8,
    /// The last one and the zeros since, which may turn out to be padding.
    held_one: bool,
    held_zeros: u64,
}

impl Packer {
    pub fn write(
        &mut self,
        out: &mut impl Write,
        word: Word,
        contents: Contents,
    ) -> io::Result<()> {
        for bit in (0..contents.width).rev().map(|position| word >> position & 1 == 1) {
            if !contents.are_messages {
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

    /// Returns false if messages do not end in their padding. All their bits are written then.
    pub fn finish(&mut self, out: &mut impl Write, contents: Contents) -> io::Result<bool> {
        // Zeros that fill a file's last byte can add one more word to a short code.
        let is_padded =
            self.held_one && self.filled == 0 && self.held_zeros < contents.width as u64 + 8;
        if !is_padded {
            self.release(out)?;
        }
        while self.filled > 0 {
            self.push(out, false)?;
        }
        Ok(is_padded || !contents.are_messages)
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
