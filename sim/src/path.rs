//! Signals are found by their dotted paths. A register's suffix may be left out.

const REGISTER_SUFFIX: &str = "_reg";

/// Returns the signal with this path, or else the register that has it but for its suffix.
pub fn find_by_path<'a, T>(
    signals: &'a [T],
    path: &str,
    path_of: impl Fn(&T) -> &str,
) -> Option<&'a T> {
    let with =
        |suffix| signals.iter().find(|signal| path_of(signal).strip_prefix(path) == Some(suffix));
    with("").or_else(|| with(REGISTER_SUFFIX))
}

/// `engine.state` for the register `engine.state_reg`, and any other path as it is.
pub fn without_register_suffix(path: &str) -> &str {
    path.strip_suffix(REGISTER_SUFFIX).unwrap_or(path)
}
