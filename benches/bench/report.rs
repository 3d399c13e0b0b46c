//! What the parts share: timing by turns, and tables.

/// Returns the shortest of each of two times. They are measured by turns, so that a slow spell of the machine hits both.
pub fn fastest_in_turns(measure: impl Fn() -> [f64; 2]) -> [f64; 2] {
    (0..5).map(|_| measure()).fold([f64::MAX; 2], |[a, b], [c, d]| [a.min(c), b.min(d)])
}

/// Starts a Markdown table.
pub fn table(title: &str, columns: &str) {
    println!("\n{title}\n\n| {columns} |\n|{}", "---|".repeat(columns.split('|').count()));
}

pub fn time(nanoseconds: f64) -> String {
    match nanoseconds {
        ..10.0 => format!("{nanoseconds:.2} ns"),
        ..1e3 => format!("{nanoseconds:.1} ns"),
        ..1e6 => format!("{:.1} µs", nanoseconds / 1e3),
        _ => format!("{:.1} ms", nanoseconds / 1e6),
    }
}
