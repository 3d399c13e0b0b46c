//! How a command speaks, and how it ends.

use anyhow::Result;
use std::io::{self, Write};
use std::process::ExitCode;

/// This exit status says that a check failed.
pub const FAILED: ExitCode = ExitCode::FAILURE;

/// Prints a line on standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn tell(message: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "{message}");
}

pub fn note(note: Option<impl std::fmt::Display>) {
    note.into_iter().for_each(|note| tell(format_args!("note: {note}")));
}

pub fn warn(warning: impl std::fmt::Display) {
    tell(format_args!("warning: {warning}"));
}

/// A closed pipe must not turn a failed check into a success.
pub fn conclude(verdict: ExitCode, printed: io::Result<()>) -> Result<ExitCode> {
    if verdict != FAILED {
        printed?;
    }
    Ok(verdict)
}

/// Prints a report: its JSON, or its rows of label and text.
pub fn report(
    out: &mut impl Write,
    json: Option<serde_json::Value>,
    rows: &[(&str, String)],
) -> io::Result<()> {
    match json {
        Some(json) => writeln!(out, "{json:#}"),
        None => rows.iter().try_for_each(|(label, text)| writeln!(out, "{label:<12} {text}")),
    }
}

/// Returns the fields of one JSON object, followed by those of another.
pub fn joined(mut first: serde_json::Value, mut second: serde_json::Value) -> serde_json::Value {
    if let (Some(first), Some(second)) = (first.as_object_mut(), second.as_object_mut()) {
        first.append(second);
    }
    first
}
