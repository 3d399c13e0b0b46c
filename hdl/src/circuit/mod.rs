//! A thin layer over rust-hdl for circuits whose widths are known only at run time.
//!
//! A [`Module`] is described once, with [`Wire`] expressions. It is then a rust-hdl block with
//! rust-hdl's own syntax tree, which the printer and the simulator both read.
//!
//! Mistakes in a description, such as unequal widths, are bugs of this crate and panic.

mod block;
mod machine;
mod module;
pub mod print;
mod syntax;
mod unused;
mod wire;

pub use machine::Machine;
pub use module::{Instance, Module};
pub use wire::{Wire, all, any, bits_for, concat, mux, parity};
