//! Writes codewords and decoded messages.

use super::contents::Contents;
use super::order::reversed;
use super::packer::Packer;
use super::source::Source;
use qrfec_codec::Word;
use std::io::{self, BufWriter, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum OutputFormat {
    /// Hexadecimal
    Hex,
    /// Zeros and ones, highest bit first
    Bits,
    /// Zeros and ones, lowest bit first
    BitsLsb,
    /// Packed bytes, highest bit first
    Raw,
}

/// Standard output, buffered until the input has to wait. So each line is answered as it arrives.
/// What is still buffered is written when it is dropped, so an error loses no earlier word.
#[derive(Clone)]
pub struct TiedOutput(Arc<Mutex<(BufWriter<io::Stdout>, io::Result<()>)>>);

impl TiedOutput {
    pub fn to(source: Source) -> (Self, Source) {
        let out =
            Self(Arc::new(Mutex::new((BufWriter::with_capacity(1 << 16, io::stdout()), Ok(())))));
        let tied = out.clone();
        let source = source.before_waiting(move || {
            let (writer, flushed) = &mut *tied.lock();
            *flushed = writer.flush();
        });
        (out, source)
    }

    fn lock(&self) -> MutexGuard<'_, (BufWriter<io::Stdout>, io::Result<()>)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for TiedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (writer, flushed) = &mut *self.lock();
        std::mem::replace(flushed, Ok(())).and_then(|()| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.lock().0.flush()
    }
}

pub struct WordWriter<W: Write> {
    out: W,
    width: usize,
    format: OutputFormat,
    packer: Packer,
    /// One word's bytes.
    bytes: Vec<u8>,
    uncorrectable: u64,
}

impl<W: Write> WordWriter<W> {
    pub fn new(out: W, contents: Contents, format: OutputFormat, no_padding: bool) -> Self {
        let packer = Packer::new(contents.width, contents.are_messages && !no_padding);
        Self { out, width: contents.width, format, packer, bytes: Vec::new(), uncorrectable: 0 }
    }

    pub fn codeword(&mut self, word: Word) -> io::Result<()> {
        self.line(word, format_args!(""))
    }

    /// What a decoder gives, and its count of errors.
    pub fn decoded(&mut self, value: Word, errors: Option<u8>) -> io::Result<()> {
        self.uncorrectable += u64::from(errors.is_none());
        match errors {
            Some(count) => self.line(value, format_args!(" {count}")),
            None => self.line(value, format_args!(" uncorrectable")),
        }
    }

    fn line(&mut self, value: Word, rest: std::fmt::Arguments) -> io::Result<()> {
        let (width, bytes) = (self.width, &mut self.bytes);
        bytes.clear();
        match self.format {
            OutputFormat::Hex => {
                writeln!(bytes, "{value:0digits$x}{rest}", digits = width.div_ceil(4))
            }
            OutputFormat::Bits => writeln!(bytes, "{value:0width$b}{rest}"),
            OutputFormat::BitsLsb => {
                writeln!(bytes, "{:0width$b}{rest}", reversed(value, width))
            }
            // A long run of zeros is held as a count, and must not come to memory all at once.
            OutputFormat::Raw => return self.packer.write(&mut self.out, value),
        }?;
        self.out.write_all(bytes)
    }

    /// Ends the output. Returns warnings about what raw bytes cannot show.
    pub fn finish(mut self) -> io::Result<Vec<String>> {
        let mut warnings = Vec::new();
        if self.format == OutputFormat::Raw {
            if self.uncorrectable > 0 {
                warnings.push(format!(
                    "uncorrectable words, written as received: {}",
                    self.uncorrectable
                ));
            }
            if !self.packer.finish(&mut self.out)? {
                warnings.push(
                    "the messages do not end in the padding of a raw file, so all their bits were \
                     written. The file is cut short, or was encoded with no padding: then pass \
                     --no-padding"
                        .into(),
                );
            }
        }
        self.out.flush()?;
        Ok(warnings)
    }
}
