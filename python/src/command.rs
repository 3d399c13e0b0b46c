//! The `qrfec` command.

use pyo3::prelude::*;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

/// Runs the command, and gives its exit status.
#[pyfunction]
pub fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let status = py.detach(|| qrfec::main(arguments));
    // Only a Rust program does this by itself as it ends.
    _ = io::stdout().flush();
    (0..u8::MAX).find(|&number| ExitCode::from(number) == status).unwrap_or(u8::MAX)
}
