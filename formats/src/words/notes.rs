//! What the layers of a reader have noticed in a file that they could read.

use crate::error::{Error, Result};
use std::sync::OnceLock;

#[derive(Default)]
pub(super) struct Notes {
    /// The first warning.
    pub warning: OnceLock<String>,
    /// Whether the first values were read as hex, although they have only decimal digits.
    pub looks_decimal: OnceLock<bool>,
    /// The bits in the digits of each of the first values, if all are hex of one length.
    pub written_width: OnceLock<usize>,
}

impl Notes {
    pub fn warn(&self, text: impl Into<String>) {
        _ = self.warning.set(text.into());
    }

    /// Refuses a stream that ends inside a word. `ending` is like `ends 3 bits into a word`. A stream
    /// with an offset may end anywhere, and so draws only a warning.
    pub fn partial_word(&self, file: &str, ending: &str, offset: Option<u64>) -> Result<()> {
        let cause = format!("{ending}; it is cut short, of another --code, or needs an --offset");
        offset.ok_or_else(|| Error::at_end(file, cause))?;
        self.warn(format!("{file} {ending}, which is left out"));
        Ok(())
    }
}
