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
    /// A batch's lines.
    bytes: Vec<u8>,
    uncorrectable: u64,
}

impl<W: Write> WordWriter<W> {
    pub fn new(out: W, contents: Contents, format: OutputFormat, no_padding: bool) -> Self {
        let packer = Packer::new(contents.width, contents.are_messages && !no_padding);
        Self { out, width: contents.width, format, packer, bytes: Vec::new(), uncorrectable: 0 }
    }

    pub fn codewords(&mut self, words: impl ExactSizeIterator<Item = Word>) -> io::Result<()> {
        self.write(words.map(|word| (word, ())), |(), line| line.push(b'\n'))
    }

    /// What a decoder gives for each word, and its count of errors.
    #[inline]
    pub fn decoded(
        &mut self,
        answers: impl ExactSizeIterator<Item = (Word, Option<u8>)> + Clone,
    ) -> io::Result<()> {
        self.uncorrectable += answers.clone().filter(|answer| answer.1.is_none()).count() as u64;
        self.write(answers, |errors, line| match errors {
            Some(count @ ..10) => line.extend([b' ', b'0' + count, b'\n']),
            Some(count) => line.extend(format!(" {count}\n").bytes()),
            None => line.extend(b" uncorrectable\n"),
        })
    }

    /// `end` finishes a line of text.
    #[inline]
    fn write<Rest>(
        &mut self,
        items: impl ExactSizeIterator<Item = (Word, Rest)>,
        end: impl Fn(Rest, &mut Vec<u8>),
    ) -> io::Result<()> {
        let (width, format, bytes) = (self.width, self.format, &mut self.bytes);
        if format == OutputFormat::Raw {
            return self.packer.write(&mut self.out, items.map(|item| item.0));
        }
        bytes.clear();
        for (value, rest) in items {
            match format {
                OutputFormat::Hex => spell::<4>(value, width, bytes),
                OutputFormat::BitsLsb => spell::<1>(reversed(value, width), width, bytes),
                _ => spell::<1>(value, width, bytes),
            }
            end(rest, bytes);
        }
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

/// Appends digits of `BITS` bits each.
#[inline(always)]
fn spell<const BITS: usize>(value: Word, width: usize, bytes: &mut Vec<u8>) {
    let digit =
        |place: usize| b"0123456789abcdef"[(value >> (BITS * place)) as usize % (1 << BITS)];
    bytes.extend((0..width.div_ceil(BITS)).rev().map(digit));
}
