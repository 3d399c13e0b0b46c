//! Words that the user supplies.

use qrfec_codec::Word;

/// A word, and for a soft decoder the values that it is the signs of.
pub type Captured = (Word, Vec<i8>);

/// The words of a file.
pub type Capture =
    Box<dyn Iterator<Item = Result<Captured, Box<dyn std::error::Error + Send + Sync>>> + Send>;
