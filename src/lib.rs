//! The inside of the `qrfec` command, shared with its tests, its benchmarks and the Python module.
//! It is no stable interface: the libraries are `qrfec-codec`, `qrfec-hdl`, `qrfec-sim` and
//! `qrfec-cosim`.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod ber;
pub mod catalog;
mod check;
pub mod cli;
mod explain;
pub mod hardware;
mod identify;
pub mod package;
mod progress;
pub mod shard;
mod simulation;
pub mod soft;
pub mod synth;
pub mod variant;
