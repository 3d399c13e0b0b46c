#![doc = include_str!("../README.md")]

mod error;
pub mod faults;
mod rtl;
mod simulation;
mod trace;
mod undetectable;
mod waves;

pub use error::Error;
pub use rtl::Rtl;
pub use simulation::{Design, Simulation, link_bench, reference_model};
pub use trace::{CheckedTrace, Doubt, check_trace};
pub use waves::Waves;
