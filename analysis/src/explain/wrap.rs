//! Fits an explanation into a terminal.

/// A line that goes on is indented by so much more than its start.
const HANGING_INDENT: usize = 6;

/// Breaks the lines that are wider than `columns`: before a polynomial's `+`, or behind a comma. So no
/// term is ever split, even if it is too wide.
///
/// ```
/// let text = qrfec_analysis::explain::wrapped("σ = 1 + α^87 x + α^225 x^2\n", 20);
/// assert_eq!(text, "σ = 1 + α^87 x\n      + α^225 x^2\n");
/// ```
pub fn wrapped(text: &str, columns: usize) -> String {
    text.lines().map(|line| wrapped_line(line, columns) + "\n").collect()
}

fn wrapped_line(line: &str, columns: usize) -> String {
    let indent = " ".repeat(line.len() - line.trim_start().len() + HANGING_INDENT);
    let broken = line.replace(" + ", "\n+ ").replace(", ", ",\n");
    let mut lines: Vec<String> = Vec::new();
    for piece in broken.lines() {
        match lines.last_mut() {
            None => lines.push(piece.into()),
            Some(last) if last.chars().count() + piece.chars().count() < columns => {
                *last += &format!(" {piece}");
            }
            Some(_) => lines.push(format!("{indent}{piece}")),
        }
    }
    lines.join("\n")
}
