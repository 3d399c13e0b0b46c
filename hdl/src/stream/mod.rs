//! The top modules: AXI4-Stream ports, layout, extension and shortening, around any engine.

mod decoder;
mod encoder;
mod layout;
mod ports;

pub(crate) use decoder::decoder;
pub(crate) use encoder::encoder;
pub(crate) use ports::with_attributes;
