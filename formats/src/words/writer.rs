//! Writes codewords and decoded messages.

use super::contents::Contents;
use super::option_value::option_values;
use super::order::reversed;
use super::packer::Packer;
use super::padding::Padding;
use qrfec_codec::Word;
use std::io::{self, Write};

option_values! {
    /// How words are written. It is the value of `--output-format`.
    pub enum OutputFormat {
        Hex, "hex", "Hexadecimal";
        Bits, "bits", "Zeros and ones, highest bit first";
        BitsLsb, "bits-lsb", "Zeros and ones, lowest bit first";
        Raw, "raw", "Packed bytes, highest bit first";
    }
}

/// Writes codewords, or a decoder's answers. Call [`finish`](Self::finish) after the last.
///
/// ```
/// use qrfec_formats::words::{Contents, OutputFormat, Padding, WordWriter};
///
/// let mut text = Vec::new();
/// let contents = Contents::words_of(12);
/// let mut writer = WordWriter::new(&mut text, contents, OutputFormat::Hex, Padding::None);
/// writer.decoded([(0xd78, Some(1)), (0x00f, None)].into_iter())?;
/// writer.finish()?;
/// assert_eq!(text, b"d78 1\n00f uncorrectable\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct WordWriter<W: Write> {
    out: W,
    width: usize,
    format: OutputFormat,
    padding: Padding,
    packer: Packer,
    /// The text of the current batch.
    bytes: Vec<u8>,
    uncorrectable: u64,
}

impl<W: Write> WordWriter<W> {
    /// Makes a writer, which strips this padding from the end of raw messages.
    pub fn new(out: W, contents: Contents, format: OutputFormat, padding: Padding) -> Self {
        let Contents { width, are_messages } = contents;
        let padding = if are_messages { padding } else { Padding::None };
        let packer = Packer::new(width, padding);
        Self { out, width, format, padding, packer, bytes: Vec::new(), uncorrectable: 0 }
    }

    /// Writes words, in text one on each line.
    pub fn codewords(&mut self, words: impl ExactSizeIterator<Item = Word>) -> io::Result<()> {
        self.write(words.map(|word| (word, ())), |(), line| line.push(b'\n'))
    }

    /// Writes a decoder's answers: each a value, and its count of errors or `None` if it is
    /// uncorrectable. Raw output leaves the counts out.
    #[inline]
    pub fn decoded(
        &mut self,
        answers: impl ExactSizeIterator<Item = (Word, Option<u8>)> + Clone,
    ) -> io::Result<()> {
        self.uncorrectable += answers.clone().filter(|(_, errors)| errors.is_none()).count() as u64;
        self.write(answers, |errors, line| match errors {
            Some(count @ ..10) => line.extend([b' ', b'0' + count, b'\n']),
            Some(count) => line.extend(format!(" {count}\n").bytes()),
            None => line.extend(b" uncorrectable\n"),
        })
    }

    /// Writes the words of `items`. In text, `end` finishes each line from the rest of its item.
    #[inline]
    fn write<Rest>(
        &mut self,
        items: impl ExactSizeIterator<Item = (Word, Rest)>,
        end: impl Fn(Rest, &mut Vec<u8>),
    ) -> io::Result<()> {
        let (width, format, bytes) = (self.width, self.format, &mut self.bytes);
        if format == OutputFormat::Raw {
            return self.packer.write(&mut self.out, items.map(|(word, _)| word));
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
    ///
    /// Raw messages with no mark are written whole. That is an error if they end in a one and zeros,
    /// which could be padding as well as data.
    pub fn finish(mut self) -> io::Result<Vec<String>> {
        if self.format != OutputFormat::Raw {
            return self.out.flush().map(|()| Vec::new());
        }
        let (found, count) = (self.packer.finish(&mut self.out)?, self.uncorrectable);
        self.out.flush()?;
        if (self.padding, found) == (Padding::Mark, Padding::OneBit) {
            let cause = "the messages have no end mark, but end in a one and zeros. If those are \
                data, as from another encoder, pass --no-padding. If they are padding, as from an \
                older qrfec, pass --bit-padding";
            return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
        }
        let flagged = format!("uncorrectable words, written as received: {count}");
        let unpadded = "the messages do not end in the padding of a raw file, so all their bits were \
            written. The file is cut short, or was encoded with no padding: then pass --no-padding";
        let is_unpadded = self.padding != Padding::None && found == Padding::None;
        let warnings = [(count > 0).then_some(flagged), is_unpadded.then(|| unpadded.into())];
        Ok(warnings.into_iter().flatten().collect())
    }
}

/// Appends digits of `BITS` bits each.
#[inline(always)]
fn spell<const BITS: usize>(value: Word, width: usize, bytes: &mut Vec<u8>) {
    let digit =
        |place: usize| b"0123456789abcdef"[(value >> (BITS * place)) as usize % (1 << BITS)];
    bytes.extend((0..width.div_ceil(BITS)).rev().map(digit));
}
