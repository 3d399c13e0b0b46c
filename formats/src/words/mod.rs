//! Word files: the one reader behind `encode`, `decode`, `sim --input` and `identify`, and the
//! writer.
//!
//! A [`Source`] gives bytes. `text` turns each kind of text file and each trace into cells, and
//! `binary` and `npy` give numbers. `hard`, `soft` and `matrix` make words of those, as a [`Reading`]
//! says.

mod appearance;
mod binary;
mod bit_queue;
mod contents;
mod hard;
mod matrix;
mod npy;
mod number;
mod order;
mod packer;
mod plausibility;
mod reader;
mod reading;
mod soft;
mod source;
mod spelling;
mod stream;
mod tail;
mod text;
mod warnings;
mod writer;

pub use appearance::is_text;
pub use contents::Contents;
pub use matrix::{MatrixKind, read_matrix};
pub use number::{parse_count, parse_value};
pub use order::{reversed, swapped};
pub use plausibility::Verdicts;
pub use qrfec_codec::bits::hex;
pub use reader::{WordReader, read_stream};
pub use reading::{Condition, Format, Header, Reading, SoftReading};
pub use soft::SoftReader;
pub use source::Source;
pub use spelling::quoted;
pub use text::WhichColumn;
pub use writer::{OutputFormat, TiedOutput, WordWriter};
