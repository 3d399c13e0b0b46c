#![doc = include_str!("../README.md")]

mod error;
pub mod traces;
mod variant;
pub mod words;

pub use error::{BadArgument, BadInput, BadOption, Error, Fault, IoFailure, Place};
pub use variant::{Variant, VariantError};
