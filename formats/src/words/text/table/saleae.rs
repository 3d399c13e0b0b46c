//! The exports of Saleae Logic's analyzers. They write each radix but decimal with its prefix.

/// Returns whether these names begin a header of Logic 1 or of Logic 2.
pub(super) fn is_header(names: &[String]) -> bool {
    let starts_with = |first: &[&str]| names.iter().take(first.len()).eq(first.iter().copied());
    starts_with(&["Time [s]", "Packet ID"])
        || starts_with(&["Time [s]", "Value", "Parity Error"])
        || starts_with(&["name", "type", "start_time"])
}

/// Returns the plain number in a cell such as `'165'`, `A (0x41)` or `0b 1010 0101`.
pub(super) fn plain(cell: String) -> String {
    if let Some((_, hex)) = cell.strip_suffix(')').and_then(|cell| cell.rsplit_once("(0x")) {
        format!("0x{hex}")
    } else if cell.starts_with("0b ") {
        cell.replace(' ', "")
    } else {
        cell.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(&cell).to_owned()
    }
}
