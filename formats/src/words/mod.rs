//! Reads and writes files of words, soft values and matrices.
//!
//! A [`Source`] gives the bytes, and a [`Reading`] holds the options. [`WordReader`] makes hard
//! words of them, [`SoftReader`] soft ones, and [`read_matrix`] a code. [`WordWriter`] writes
//! words. For a link there are [`PayloadReader`], [`SymbolReader`] and [`FrameWriter`].

// `text` turns each kind of text file and each trace into cells, and `binary` and `npy` give numbers.
// `hard`, `soft` and `matrix` make words of those.
mod argument;
mod binary;
mod bit_queue;
mod contents;
mod feed;
mod frames;
mod hard;
mod matrix;
mod notes;
mod npy;
mod number;
mod option_value;
mod order;
mod packer;
mod padding;
mod reader;
mod reading;
mod soft;
mod source;
mod spelling;
mod stream;
mod text;
mod tied_output;
mod verdicts;
mod writer;

pub use argument::{parse_count, parse_value};
pub use contents::Contents;
pub use frames::{FrameWriter, PayloadReader, SymbolReader, parse_payload};
pub use matrix::{MatrixKind, read_matrix};
pub use option_value::OptionValue;
pub use order::{reversed, swapped};
pub use padding::Padding;
pub use qrfec_codec::bits::hex;
pub use reader::{WordReader, read_stream};
pub use reading::{Condition, Format, Header, Reading, SoftReading};
pub use soft::SoftReader;
pub use source::Source;
pub use spelling::quoted;
pub use tied_output::TiedOutput;
pub use verdicts::Verdicts;
pub use writer::{OutputFormat, WordWriter};
