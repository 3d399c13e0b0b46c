//! An encoder and a decoder in C, for microcontrollers.

mod coset;
mod frames;
mod kasami;
mod matrices;
mod program;
mod syntax;
mod trap;
mod vectors;

pub use program::Program;
