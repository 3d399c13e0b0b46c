#![doc = include_str!("../README.md")]

mod c;
pub mod chosen;
mod component;
mod cores;
mod error;
mod formal;
mod hdl;
mod install;
mod layout;
mod link;
mod link_vectors;
mod listing;
mod package;
mod ports;
mod selection;
mod soft_words;
mod speed;
mod steps;
mod syntax;
mod template;
mod test_words;
mod timing;
mod vectors;

pub use c::Program;
pub use error::Error;
pub use package::{Design, Lang, Package};
pub use speed::speed;
pub use test_words::TestWord;
