//! The decoders that have been measured, and the choice among them.

mod budget;
pub mod ecp5;
mod links;
mod measured;
mod shorten;

pub use budget::{Budget, Candidate, Figures, Miss};
pub use links::{EstimatedLink, FRAME_LOSS, links};
pub use measured::{HEADER, MeasuredCore, WORD_ERROR_RATE, cores};
pub use shorten::with_data_bits;
