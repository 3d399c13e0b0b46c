//! `qrfec sim`.

mod arguments;
mod link;
mod mismatch;
mod rtl;
mod run;
mod summary;
mod words;

pub use arguments::Sim;
