//! The top modules, as wrappers around any decoder:
//!
//! ports → `gather` → `layout` → the decoder → `verdict` → `scatter` → ports

mod decoder;
mod encoder;
mod gather;
mod layout;
mod link;
mod pipeline;
mod ports;
mod scatter;
mod verdict;

pub(crate) use decoder::decoder;
pub(crate) use encoder::encoder;
pub(crate) use ports::with_attributes;
