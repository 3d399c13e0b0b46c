//! A transmitter and a receiver of frames. Each is a list of stream stages:
//!
//! ```text
//! bytes   → sealer → gather → encoder → scatter → interleaver → bits
//! symbols → finder → gather → decoder → verifier → bytes
//!             ↑────────── verdict ─────────┘
//! ```
//!
//! A decoder of soft values takes one at a time, and so has no `gather` before it.

mod correlator;
mod crc;
mod finder;
mod interleaver;
mod pace;
mod scrambler;
mod sealer;
mod tops;
mod verifier;

pub use pace::Pace;
pub(crate) use tops::{receiver, transmitter};
