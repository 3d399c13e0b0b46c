//! Word files: the one reader behind `encode`, `decode` and `sim --input`, and the writers.

mod lines;
mod number;
mod raw;
mod reader;
mod soft;
mod writer;

pub use lines::{MOST_LINE_BYTES, Source};
pub use reader::WordReader;
pub use soft::{Header, SoftReader};
pub use writer::WordWriter;

use qrfec_codec::{Code, Word};

/// How words are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Hexadecimal
    Hex,
    /// Zeros and ones, highest bit first
    Bits,
    /// Zeros and ones, lowest bit first
    BitsLsb,
    /// Packed bytes, highest bit first
    Raw,
}

/// What a file holds.
#[derive(Clone, Copy, Debug)]
pub struct Contents {
    pub width: usize,
    pub are_messages: bool,
}

impl Contents {
    pub fn messages(code: &Code) -> Self {
        Self { width: code.k(), are_messages: true }
    }

    pub fn words(code: &Code) -> Self {
        Self { width: code.n(), are_messages: false }
    }

    fn noun(self) -> &'static str {
        if self.are_messages { "message" } else { "word" }
    }

    /// Reads one value as it might stand in a file.
    pub fn parse(self, token: &str) -> Result<Word, String> {
        number::parse(token, self, false)
    }
}

/// Lower case, without `0x`, padded to the width.
pub fn hex(value: impl Into<Word>, width: usize) -> String {
    format!("{:01$x}", value.into(), width.div_ceil(4))
}

/// The start of a user's token, safe to print.
fn excerpt(token: &str) -> String {
    let start: String = token.chars().take(40).flat_map(char::escape_debug).collect();
    format!(
        "'{}{}'",
        start.replace("\\'", "'"),
        if token.chars().count() > 40 { "..." } else { "" }
    )
}
