//! Words for generated files and reports.

use std::fmt::Display;

/// `1 cycle`, or `2 cycles`.
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
