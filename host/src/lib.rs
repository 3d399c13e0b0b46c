#![doc = include_str!("../README.md")]

mod error;
pub mod interrupt;
pub mod output;
pub mod tool;

pub use error::{Error, Foreign};
