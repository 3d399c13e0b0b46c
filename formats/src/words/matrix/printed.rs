//! Parses a matrix as a person types it or a program prints it. What each program adds to the rows is
//! rewritten, until only entries, brackets and semicolons are left.

use super::rows::{Entries, Matrix};
use crate::error::{Error, Place, Result};
use regex::{Captures, Regex, regex};
use std::sync::LazyLock;

/// Each pattern, and what takes its place.
const REWRITES: [(&str, &str); 13] = [
    // These are the prompts of interactive programs, comments, and titles.
    (r"(?m)^ *(>|sage:|gap>|octave:|julia>|In \[).*|Out\[[0-9]+\]:", ""),
    (r"(?m)(%|//|(^|\s)(#|-- )).*|/\*(?s:.*?)\*/", ""),
    (r".*(Code over GF\(2\)|Generator matrix:|GF\(2\) array|[0-9]\S[0-9]+ .*(array|Matrix)).*", ""),
    // TeX has the alignment of its columns, rules, and distances between rows.
    (
        r"(?s)^.*?\\begin\{[[:word:]]*(matrix|array)\*?\}(\[[[:word:]]\]|\{([^{}]|\{[^{}]*\})*\})*|\\hline",
        "",
    ),
    (r"\\end\{[[:word:]]*(matrix|array)\*?\}[^&]*$", ""),
    (r"\\\\(\[[^\]]*\])?", "]"),
    // A program's source names the matrix, and calls a function to make it.
    (r"(dtype|shape|order)=(\([^)]*\)|[[:word:]]+)", ""),
    (r"(?m)^[^=\n]*=|^ *\[[-+]+\]", ""),
    (r"(?i)[[:word:].]*(array|matrix|tensor|gf)\((GF\(2\),)?|vec!", ""),
    // GAP writes the elements of the field, or a dot for a zero.
    (r"0\*Z\(2\)|(?-u:\B\.\B)", "0"),
    (r"Z\(2\)(\^0)?", "1"),
    // MATLAB cuts wide rows into blocks of columns.
    (r"(?m)^ *Columns? [0-9].*", "columns"),
    (r"[,&|\x22]", " "),
];

static PATTERNS: LazyLock<[Regex; 13]> =
    LazyLock::new(|| REWRITES.map(|(pattern, _)| Regex::new(pattern).expect("it is valid")));

pub(super) fn parse(name: &str, text: &str, is_decimal: bool) -> Result<Matrix> {
    let is_called_h = regex!(r"(?m)^[ $]*H *[=:]").is_match(text);
    let is_decimal = is_decimal || regex!(r"(?m)^[^#%/\n]*[=\[({]").is_match(text);
    // The line breaks stay, so that an error has its line.
    let rewrite = |text: String, (pattern, (_, new)): (&Regex, (&str, &str))| {
        pattern
            .replace_all(&text, |old: &Captures| "\n".repeat(old[0].matches('\n').count()) + new)
            .into()
    };
    let text = PATTERNS.iter().zip(REWRITES).fold(text.replace("...\n", "\\\n"), rewrite);
    // A semicolon ends a row, unless nothing else stands between entries.
    let has_spaces = regex!(r"[^\s;\[({] +[^\s;\])}]").is_match(&text);
    let text = if has_spaces { text } else { text.replace(';', " ") };
    // Where each row has its own bracket, it may be wrapped over several lines.
    let is_wrapped = text.matches([']', '}']).count() > 1;
    let mut blocks: Vec<Vec<Entries>> = vec![Vec::new()];
    let (mut line, mut is_open) = (1, false);
    for token in
        regex!(r"\\\n|[\n;\])}]|[^\s;()\[\]{}\\]+|\\").find_iter(&text).map(|token| token.as_str())
    {
        let rows = blocks.last_mut().expect("there is a first block");
        match token {
            "\n" | "\\\n" => (line, is_open) = (line + 1, is_open && (is_wrapped || token != "\n")),
            ";" | "]" | ")" | "}" => is_open = false,
            "columns" => blocks.push(Vec::new()),
            _ if let Some(row) = rows.last_mut().filter(|_| is_open) => row.texts.push(token),
            _ => {
                rows.push(Entries { line, texts: vec![token] });
                is_open = true;
            }
        }
    }
    let mut blocks = blocks.into_iter().filter(|rows| !rows.is_empty());
    let mut rows = blocks.next().unwrap_or_default();
    for block in blocks {
        if block.len() != rows.len() {
            let cause = "this block of columns has other rows than the first; display it again";
            return Err(Error::at(name, Place::Line(block[0].line), cause));
        }
        rows.iter_mut().zip(block).for_each(|(row, more)| row.texts.extend(more.texts));
    }
    Ok(Matrix { is_called_h, ..Matrix::of_entries(name, &rows, is_decimal)? })
}
