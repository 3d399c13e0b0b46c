//! The `qrfec` command, and its `generate`.

use crate::error::raised;
use clap::Parser;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use qrfec::cli::{self, Generate};
use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

/// Runs the command, and gives its exit status.
#[pyfunction]
pub fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let status = py.detach(|| cli::main(arguments));
    // Only a Rust program does this by itself as it ends.
    _ = io::stdout().flush();
    (0..u8::MAX).find(|&number| ExitCode::from(number) == status).unwrap_or(u8::MAX)
}

/// Takes the options of `qrfec generate`, and gives its JSON.
#[pyfunction]
pub fn generate(py: Python<'_>, options: Vec<OsString>) -> PyResult<String> {
    let command = Generate::try_parse_from(["generate".into()].into_iter().chain(options));
    let command =
        command.map_err(|error| PyValueError::new_err(without_usage(&error.to_string())))?;
    Ok(py.detach(|| command.write()).map_err(raised)?.to_string())
}

fn without_usage(message: &str) -> String {
    let lines = message
        .trim_start_matches("error: ")
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty());
    let is_about_the_error =
        |line: &&str| !line.starts_with("Usage:") && !line.starts_with("For more");
    lines.take_while(is_about_the_error).collect::<Vec<_>>().join(" ")
}
