//! Words for the comments in generated files.

/// `1 cycle`, or `2 cycles`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
