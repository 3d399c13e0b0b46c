//! Takes the comments of one format out of its lines. VHDL's literals are rewritten as Verilog's on
//! the way, since their `#` and `"` would otherwise start a comment or end a token.

use super::lines::{Line, Lines};
use crate::error::Result;
use regex::{Captures, regex};
use std::borrow::Cow;

/// The marks that begin a format's comments. Each has the mark that ends it, or none if its line does.
pub(super) type CommentSyntax = &'static [(&'static str, &'static str)];

pub(super) const LIST: CommentSyntax = &[("#", ""), ("//", ""), ("--", ""), ("/*", "*/")];

pub(super) struct Comments {
    syntax: CommentSyntax,
    /// The line on which a comment that is still open began, and the mark that will close it.
    pub open: Option<(u64, &'static str)>,
}

impl Comments {
    pub fn new(syntax: CommentSyntax) -> Self {
        Self { syntax, open: None }
    }

    /// Returns a line with a space in place of each block comment, and the comment that ends it.
    pub fn strip(&mut self, line: &Line) -> (String, String) {
        let whole = as_verilog(&line.text);
        let (mut text, mut rest) = (String::new(), &whole[..]);
        loop {
            if let Some((_, end)) = self.open {
                let Some((_, after)) = rest.split_once(end) else { return (text, String::new()) };
                (self.open, rest) = (None, after);
            }
            let mark = rest.match_indices(['#', '/', '-', '%', ';']).find_map(|(at, _)| {
                let &(start, end) =
                    self.syntax.iter().find(|marks| rest[at..].starts_with(marks.0))?;
                (!end.is_empty() || !is_damage(rest.split_at(at))).then_some((at, start, end))
            });
            match mark {
                None => return (text + rest, String::new()),
                Some((at, _, "")) => return (text + &rest[..at], rest[at..].into()),
                Some((at, start, end)) => {
                    text = text + &rest[..at] + " ";
                    (self.open, rest) = (Some((line.number, end)), &rest[at + start.len()..]);
                }
            }
        }
    }

    /// Takes the next line, and gives it with its text without comments. It refuses a file that
    /// ends inside a comment.
    pub fn next_line(&mut self, lines: &mut Lines) -> Result<Option<(String, Line)>> {
        match (lines.next()?, self.open) {
            (None, Some((line, end))) => {
                Err(lines.error(line, format!("this comment never ends; close it with {end}")))
            }
            (line, _) => Ok(line.map(|line| (self.strip(&line).0, line))),
        }
    }
}

/// Returns whether what begins like a comment is likelier a damaged value: a slip inside one, dashes
/// in its place, or a spreadsheet's error.
fn is_damage((before, comment): (&str, &str)) -> bool {
    let after = comment.trim_start_matches(['#', '%', '-']);
    let is_slip = before.ends_with(char::is_alphanumeric)
        && !after.starts_with(' ')
        && !comment.starts_with([';', '/']);
    let is_placeholder = comment.starts_with('-') && after.trim_start().starts_with([',', ';']);
    is_slip || is_placeholder || is_spreadsheet_error(comment)
}

/// Returns whether the text begins with what a spreadsheet writes for a failed formula, such as
/// `#N/A`, `#DIV/0!` or `#¿NOMBRE?`.
pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    text.starts_with('#') && regex!(r#"^#(N/?[AVDB]|[^\sa-z!?]{2,}[!?])($|[\s,;"])"#).is_match(text)
}

/// Rewrites each `16#d7#`, `x"d7"` and `8x"d7"` as Verilog writes it.
pub(super) fn as_verilog(text: &str) -> Cow<'_, str> {
    if !text.contains(['#', '"']) {
        return text.into();
    }
    let literals = regex!(r#"(?i-u)\b(?:()(16|10|8|2)#(\w+)#|(\d*)([xdob])"(\w+)")\B"#);
    literals.replace_all(text, |literal: &Captures| {
        let (_, [size, base, digits]) = literal.extract();
        let letters = [("16", "h"), ("x", "h"), ("10", "d"), ("8", "o"), ("2", "b")];
        let letter = letters
            .iter()
            .find(|pair| pair.0.eq_ignore_ascii_case(base))
            .map_or(base, |pair| pair.1);
        format!("{size}'{letter}{digits}")
    })
}
