#![doc = include_str!("../README.md")]

mod algebraic;
mod architecture;
pub mod blocks;
mod circuit;
mod component;
mod core;
mod count;
mod detector;
mod engine;
mod error;
mod files;
mod kasami;
mod lookup;
mod name;
mod parallel;
mod port;
mod protocol;
#[doc(hidden)]
pub mod recovery;
mod reset;
mod shape;
mod soft;
mod stream;
#[cfg(test)]
mod testing;
mod trap;
#[doc(hidden)]
pub mod wording;

pub use crate::core::Core;
pub use architecture::Architecture;
pub use component::{Component, Part};
pub use error::Error;
pub use parallel::Parallel;
pub use port::{Port, Role};
pub use protocol::Protocol;
pub use reset::Reset;
pub use shape::{Shape, Width};
