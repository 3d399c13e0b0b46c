#![doc = include_str!("../README.md")]

pub mod catalog;
mod design;
mod error;
mod flow;
mod target;

pub use design::Design;
pub use error::Error;
pub use flow::{Flow, Placement};
pub use target::{Area, Target};
