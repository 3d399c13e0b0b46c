//! The inside of the `qrfec` command, shared with its tests, its benchmarks and the Python module.
//! It is no stable interface: the libraries are `qrfec-codec`, `qrfec-hdl` and `qrfec-sim`.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod ber;
pub mod catalog;
pub mod channel;
pub mod cli;
pub mod cosim;
mod explain;
mod framing;
pub mod hardware;
mod identify;
mod interrupt;
mod output;
mod package;
mod progress;
mod script;
pub mod shard;
pub mod soft;
pub mod synth;
mod tool;
pub mod words;
