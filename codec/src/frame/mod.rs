//! Frames, which carry payloads of whole bytes through an endless stream of symbols.
//!
//! ```text
//! payload → CRC → W messages → W codewords → interleaver → scrambler → sync word and body
//! ```
//!
//! A [`FrameFormat`] makes frames. A [`FrameReceiver`] finds them anywhere in a stream, in either
//! polarity, and gives exactly the answers of a generated receiver.
//!
//! ```
//! use qrfec_codec::frame::{FrameFormat, FrameReceiver};
//!
//! let format = FrameFormat::new(&"golay24".parse()?, 5)?;
//! let mut bits = [vec![1, 0, 1], format.encode(b"hello")?].concat();
//! bits[100] ^= 1;
//!
//! let found = FrameReceiver::hard(&format).push_bits(&bits);
//! let payload = found[0].payload.as_ref().unwrap();
//! assert_eq!((found[0].position, &payload.bytes[..], payload.corrected), (3, &b"hello"[..], 1));
//! # Ok::<(), qrfec_codec::Error>(())
//! ```

mod crc;
mod format;
mod options;
mod receiver;
pub mod scrambler;
mod sync;

pub use crc::Crc;
pub use format::FrameFormat;
pub use options::FrameOptions;
pub use receiver::{FoundFrame, FrameReceiver, Payload};
pub use sync::SyncWord;
