//! Words for generated files and reports.

use std::fmt::Display;

/// Returns a count with its noun, which gains an `s` unless the count is one.
///
/// ```
/// use qrfec_hdl::wording::counted;
///
/// assert_eq!([counted(1, "cycle"), counted(2, "cycle")], ["1 cycle", "2 cycles"]);
/// ```
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
