#![doc = include_str!("../README.md")]

mod algebraic;
mod architecture;
pub mod blocks;
mod component;
mod core;
mod count;
mod defaults;
mod detector;
mod engine;
mod error;
mod files;
mod hardware;
mod kasami;
mod link;
mod lookup;
mod name;
mod options;
mod parallel;
mod part;
mod port;
mod protocol;
pub mod recovery;
mod reset;
mod shape;
mod soft;
mod stream;
#[cfg(test)]
mod testing;
mod trap;
pub mod wording;

pub use crate::core::{Core, Link};
pub use architecture::Architecture;
pub use component::Component;
pub use error::Error;
pub use hardware::{Hardware, Language};
pub use link::Pace;
pub use options::{CoreOption, CoreOptions, Scope};
pub use parallel::Parallel;
pub use part::Part;
pub use port::{Port, Role};
pub use protocol::Protocol;
pub use reset::Reset;
pub use shape::{Shape, Width};
