//! Writes frames, and the payloads that were received.

use crate::error::{Error, Result};
use crate::words::writer::OutputFormat;
use qrfec_codec::frame::Payload;
use std::io::{self, Write};

/// Writes frames or payloads: in text one on each line, and raw with no gaps. Zeros fill the last byte
/// of a line in hex, and that of a raw stream. Call [`finish`](Self::finish) after the last.
///
/// ```
/// use qrfec_formats::words::{FrameWriter, OutputFormat};
///
/// let mut text = Vec::new();
/// let mut writer = FrameWriter::new(&mut text, OutputFormat::Hex)?;
/// writer.frame(&[1, 0, 1, 0, 0, 1, 0, 1, 1, 1])?;
/// writer.finish()?;
/// assert_eq!(text, b"a5c0\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct FrameWriter<W: Write> {
    out: W,
    format: OutputFormat,
    /// The raw bits that fill no byte yet.
    unwritten: Vec<u8>,
}

impl<W: Write> FrameWriter<W> {
    /// Makes a writer. It refuses a format that has the lowest bit first.
    pub fn new(out: W, format: OutputFormat) -> Result<Self> {
        if format == OutputFormat::BitsLsb {
            let cause = "frames and payloads have their highest bit first; use --output-format hex, bits or raw";
            return Err(Error::option("--output-format", cause));
        }
        Ok(Self { out, format, unwritten: Vec::new() })
    }

    /// Writes a frame, which has a bit in each element.
    pub fn frame(&mut self, bits: &[u8]) -> io::Result<()> {
        self.write(bits, "")
    }

    /// Writes a payload. In text, the count of corrected bits follows it.
    pub fn payload(&mut self, Payload { bytes, corrected }: &Payload) -> io::Result<()> {
        let bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |place| byte >> place & 1));
        self.write(&Vec::from_iter(bits), &format!(" {corrected}"))
    }

    /// Ends the output.
    pub fn finish(mut self) -> io::Result<()> {
        self.out.write_all(&Vec::from_iter(packed(&self.unwritten)))?;
        self.out.flush()
    }

    fn write(&mut self, bits: &[u8], ending: &str) -> io::Result<()> {
        let digits: String = match self.format {
            OutputFormat::Raw => {
                self.unwritten.extend(bits);
                let whole = self.unwritten.drain(..self.unwritten.len() / 8 * 8);
                return self.out.write_all(&Vec::from_iter(packed(whole.as_slice())));
            }
            OutputFormat::Hex => packed(bits).map(|byte| format!("{byte:02x}")).collect(),
            _ => bits.iter().map(|bit| char::from(b'0' + bit)).collect(),
        };
        writeln!(self.out, "{digits}{ending}")
    }
}

fn packed(bits: &[u8]) -> impl Iterator<Item = u8> {
    bits.chunks(8)
        .map(|eight| eight.iter().fold(0, |byte, bit| byte << 1 | bit) << (8 - eight.len()))
}
