//! The `qrfec` command, as a function that the binary and the Python module call. It parses its
//! arguments, calls the libraries of the workspace, and prints.

mod cli;

pub use cli::{generate_json, main};
