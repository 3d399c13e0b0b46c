//! Reads words, soft values, matrices and traces in the forms that other programs write.
#![allow(missing_docs)]

pub mod traces;
pub mod words;
