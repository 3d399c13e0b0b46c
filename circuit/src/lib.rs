#![doc = include_str!("../README.md")]

mod bits;
mod evaluate;
mod machine;
mod memory;
mod module;
mod name;
mod outline;
pub mod print;
mod retime;
mod running;
mod sharing;
mod syntax;
mod tree;
mod unused;
mod vectorize;
mod wire;
mod wrapper;

pub use machine::StateMachine;
pub use memory::{ListedWord, RomField};
pub use module::{Instance, Module, Signal, SignalRole};
pub use retime::{Pipelined, StageCount, TooFewStages};
pub use running::Running;
pub use sharing::rows_of;
pub use wire::{Wire, all, any, bits_for, concat, mux, parity, select};
pub use wrapper::{Connection, wrapper_logic};
