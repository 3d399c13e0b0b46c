#![doc = include_str!("../README.md")]

pub mod ber;
mod error;
pub mod explain;
pub mod identify;
pub mod pace;

pub use error::Error;
