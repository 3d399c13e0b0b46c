//! The top modules. Each is a list of [stages](Stage) between its ports:
//!
//! ```text
//! ports → gather → the encoder or a decoder → scatter → ports
//! ```
//!
//! [`Top::new`] wires any such list, and derives the top's timing and its watchdog from the stages.
//! Inside a hard decoder's stage, `layout` leads from the code's words to those of its plain code,
//! and `verdict` leads back.

mod axis;
mod chain;
mod decoder;
mod encoder;
mod gather;
mod layout;
mod pipeline;
mod plain;
mod ports;
mod scatter;
mod side;
mod stage;
#[cfg(test)]
mod tests;
mod top;
mod verdict;
mod watchdog;

pub(crate) use axis::{STATUS_BITS, with_attributes};
pub(crate) use decoder::{DecoderTop, PipelineSpec, decoder, decoding_stage};
pub(crate) use encoder::{encoder, encoding_stage};
pub(crate) use gather::{Rest, stage as gather_stage};
pub(crate) use layout::{codeword, message_of, title};
pub(crate) use ports::{PortSpec, Ports};
pub(crate) use scatter::{scatter, stage as scatter_stage};
pub(crate) use side::Side;
pub(crate) use stage::{Hardware, Stage, StageInputs, StageOutputs, Stream, Timing};
pub(crate) use top::Top;
