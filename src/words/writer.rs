//! Writes codewords and decoded messages.

use super::raw::Packer;
use super::{Contents, Format};
use qrfec_codec::{Decoded, Word};
use std::io::{self, BufWriter, Write};

/// What is still buffered is written when it is dropped, so an error loses no earlier word.
pub struct WordWriter<W: Write> {
    out: BufWriter<W>,
    contents: Contents,
    format: Format,
    packer: Packer,
    uncorrectable: u64,
}

impl<W: Write> WordWriter<W> {
    pub fn new(out: W, contents: Contents, format: Format) -> Self {
        Self {
            out: BufWriter::with_capacity(1 << 16, out),
            contents,
            format,
            packer: Packer::default(),
            uncorrectable: 0,
        }
    }

    pub fn codeword(&mut self, word: Word) -> io::Result<()> {
        self.line(word, format_args!(""))
    }

    pub fn decoded(&mut self, Decoded { message, errors }: Decoded) -> io::Result<()> {
        self.uncorrectable += u64::from(errors.is_none());
        match errors {
            Some(count) => self.line(message.into(), format_args!(" {count}")),
            None => self.line(message.into(), format_args!(" uncorrectable")),
        }
    }

    fn line(&mut self, value: Word, rest: std::fmt::Arguments) -> io::Result<()> {
        let width = self.contents.width;
        match self.format {
            Format::Hex => {
                writeln!(self.out, "{value:0digits$x}{rest}", digits = width.div_ceil(4))
            }
            Format::Bits => writeln!(self.out, "{value:0width$b}{rest}"),
            Format::BitsLsb => {
                writeln!(self.out, "{:0width$b}{rest}", value.reverse_bits() >> (128 - width))
            }
            Format::Raw => self.packer.write(&mut self.out, value, self.contents),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Ends the output. Returns warnings about what raw bytes cannot show.
    pub fn finish(mut self) -> io::Result<Vec<String>> {
        let mut warnings = Vec::new();
        if self.format == Format::Raw {
            if self.uncorrectable > 0 {
                warnings.push(format!(
                    "uncorrectable words, written as received: {}",
                    self.uncorrectable
                ));
            }
            if !self.packer.finish(&mut self.out, self.contents)? {
                warnings.push("the messages do not end in the padding of a raw file, so all their bits were written".into());
            }
        }
        self.flush()?;
        Ok(warnings)
    }
}
