//! The files on both sides of a link: payloads, and streams of symbols.

mod payloads;
mod symbols;
mod writer;

pub use payloads::{PayloadReader, parse_payload};
pub use symbols::SymbolReader;
pub use writer::FrameWriter;

use super::reading::{Format, Reading};
use crate::error::{Error, Result};

/// Refuses the options that arrange the bits of a word.
fn check(reading: &Reading) -> Result<()> {
    if matches!(reading.format, Some(Format::Dec | Format::BitsLsb)) {
        let cause = "frames and payloads are bits or bytes, the highest first; use --input-format hex, bits, raw, \
                     hex-bytes or unpacked";
        return Err(Error::option("--input-format", cause));
    }
    reading.refuse_any(
        &["--word-bytes", "--little-endian", "--bit-padding"],
        "it is for words, not for frames",
    )?;
    reading.check()
}
