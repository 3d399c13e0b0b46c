//! The software that a design is compared with.

mod comparison;
mod framing;
mod reference;
mod side;
#[cfg(test)]
mod tests;
mod transfer;

pub(crate) use comparison::{Comparison, Observed};
pub use framing::{ExpectedTransfer, Packet};
pub(crate) use framing::{Predictor, Regrouper};
pub use reference::ReferenceModel;
pub(crate) use reference::Work;
pub use side::Side;
pub(crate) use transfer::status;
pub use transfer::{Received, Stream, Transfer};
