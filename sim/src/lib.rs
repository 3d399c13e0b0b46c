#![doc = include_str!("../README.md")]

mod arithmetic;
mod engine;
mod error;
mod faults;
mod gates;
mod isa;
mod lower;
mod memory;
mod miter;
mod netlist;
pub mod path;
mod port;
mod program;
mod simulator;
mod square;
mod trace;
mod transpose;
mod undefined;
mod vectorized;
mod waveform;
mod wiring;
mod yosys;

pub use error::Error;
pub use faults::Fault;
pub use isa::Isa;
pub use netlist::Netlist;
pub use port::Port;
pub use simulator::{Simulator, each_lane};
pub use square::{Element, LANES, Square};
pub use trace::Trace;
pub use waveform::{Declaration, Waveform};
pub use wiring::{Slice, Wiring};
