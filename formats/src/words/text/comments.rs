//! Takes the comments of one format out of its lines. VHDL's literals are rewritten as Verilog's on
//! the way, since their `#` and `"` would otherwise start a comment or end a token.

use super::lines::{Line, Lines};
use crate::error::Result;

/// The marks of a format's comments.
pub(super) struct CommentSyntax {
    /// The marks that begin a comment which ends with its line.
    pub anywhere: &'static [&'static str],
    /// The marks that do so only outside a value.
    pub between_values: &'static [&'static str],
    /// The pairs of marks that open and close a comment of any length.
    pub blocks: &'static [(&'static str, &'static str)],
}

pub(super) const LIST: CommentSyntax =
    CommentSyntax { anywhere: &["#", "//"], between_values: &["--"], blocks: &[("/*", "*/")] };

pub(super) struct Comments {
    syntax: &'static CommentSyntax,
    /// The line on which a comment that is still open began, and its two marks.
    open: Option<(u64, (&'static str, &'static str))>,
}

pub(super) struct Stripped<'a> {
    /// The line with a plain space in place of each comment and each odd kind of space.
    pub text: String,
    /// The comment that ends the line, with its mark.
    pub comment: &'a str,
}

impl Comments {
    pub fn new(syntax: &'static CommentSyntax) -> Self {
        Self { syntax, open: None }
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Returns the line without the end of a comment that began above it.
    pub fn without_open_comment(&mut self, line: Line) -> Line {
        let Some((_, rest)) = self.open.and_then(|(_, (_, end))| line.text.split_once(end)) else {
            return line;
        };
        self.open = None;
        Line { text: rest.into(), ..line }
    }

    /// Takes the comments out of a line. The error is the cause for which the line is refused.
    pub fn strip<'a>(&mut self, line: &'a Line) -> Result<Stripped<'a>, &'static str> {
        let is_plain =
            |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b',' | b'.');
        if self.open.is_none() && line.text.bytes().all(is_plain) {
            return Ok(Stripped { text: line.text.clone(), comment: "" });
        }
        let (mut text, mut rest, mut previous) = (String::new(), &line.text[..], ' ');
        while let Some(character) = rest.chars().next() {
            let is_between_values = !previous.is_alphanumeric() && previous != '_';
            let starts_with_any = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
            let mut length = character.len_utf8();
            if let Some((_, (_, end))) = self.open {
                let Some(at) = rest.find(end) else { return Ok(Stripped { text, comment: "" }) };
                (self.open, rest, previous) = (None, &rest[at + end.len()..], ' ');
                continue;
            } else if let Some(&(start, end)) =
                self.syntax.blocks.iter().find(|(start, _)| rest.starts_with(start))
            {
                (self.open, length) = (Some((line.number, (start, end))), start.len());
                text.push(' ');
            } else if is_spreadsheet_error(rest) {
                return Err("a cell holds a spreadsheet's error, such as #N/A; put a value there");
            } else if starts_with_any(self.syntax.anywhere)
                || is_between_values
                    && starts_with_any(self.syntax.between_values)
                    && !is_placeholder(rest)
            {
                break;
            } else if let Some((literal, taken)) =
                is_between_values.then(|| vhdl_literal(rest)).flatten()
            {
                length = taken;
                text.push_str(&literal);
            } else {
                text.push(match character {
                    '\0' => return Err("this is no UTF-8 or UTF-16 text; for packed bytes, pass --input-format raw"),
                    // These are a byte-order mark, a zero-width space, and the end-of-file mark of
                    // DOS.
                    '\u{feff}' | '\u{200b}' | '\u{1a}' => ' ',
                    _ if character.is_whitespace() && character != '\t' => ' ',
                    _ => character,
                });
            }
            (rest, previous) = (&rest[length..], character);
        }
        Ok(Stripped { text, comment: rest })
    }

    /// Takes the next line, and gives its number and its text without comments.
    pub fn next_line(&mut self, lines: &mut Lines) -> Result<Option<(u64, String)>> {
        let Some(line) = lines.next()? else { return self.check_end(lines).map(|()| None) };
        let stripped = self.strip(&line).map_err(|cause| lines.error_at(line.number, cause))?;
        Ok(Some((line.number, stripped.text)))
    }

    /// Refuses a file that ends inside a comment.
    pub fn check_end(&self, lines: &Lines) -> Result<()> {
        self.open.map_or(Ok(()), |(line, (start, end))| {
            Err(lines.error_at(
                line,
                format_args!("this {start} comment never ends; close it with {end}"),
            ))
        })
    }
}

/// Returns whether the text is dashes before a comma or a semicolon, which stand for a missing
/// value.
fn is_placeholder(text: &str) -> bool {
    text.trim_start_matches('-').trim_start().starts_with([',', ';'])
}

/// What spreadsheets write for a failed formula: in English, German, French, Spanish and Italian.
const SPREADSHEET_ERRORS: [&str; 25] = [
    "#DIV/0!",
    "#N/A",
    "#NAME?",
    "#NULL!",
    "#NUM!",
    "#REF!",
    "#VALUE!",
    "#SPILL!",
    "#CALC!",
    "#ERROR!",
    "#NV",
    "#WERT!",
    "#BEZUG!",
    "#ZAHL!",
    "#ÜBERLAUF!",
    "#VALEUR!",
    "#NOM?",
    "#NOMBRE!",
    "#N/D",
    "#¡VALOR!",
    "#¡REF!",
    "#¡DIV/0!",
    "#¿NOMBRE?",
    "#VALORE!",
    "#RIF!",
];

/// Returns whether the text begins with a spreadsheet's error. If that were taken for a comment,
/// its row would be dropped in silence.
pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    let is_it = |name: &&str| {
        text.strip_prefix(name).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
    };
    text.starts_with('#') && SPREADSHEET_ERRORS.iter().any(is_it)
}

/// A radix, and how a literal names it: in digits, by VHDL's letter, or by Verilog's.
struct Base {
    radix: u32,
    digits: &'static str,
    vhdl: u8,
    verilog: char,
}

/// Rewrites `16#d7#`, `x"d7"` or `8x"d7"` at the start of `text` as Verilog writes it. Returns
/// that, and the length of the original.
fn vhdl_literal(text: &str) -> Option<(String, usize)> {
    const BASES: [Base; 4] = [
        Base { radix: 16, digits: "16", vhdl: b'x', verilog: 'h' },
        Base { radix: 10, digits: "10", vhdl: b'd', verilog: 'd' },
        Base { radix: 8, digits: "8", vhdl: b'o', verilog: 'o' },
        Base { radix: 2, digits: "2", vhdl: b'b', verilog: 'b' },
    ];
    let (prefix, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let (size, base, opening, closing) = match *rest.as_bytes() {
        [b'#', ..] => ("", BASES.iter().find(|base| base.digits == prefix)?, 1, '#'),
        [letter, b'"', ..] => {
            (prefix, BASES.iter().find(|base| base.vhdl == letter.to_ascii_lowercase())?, 2, '"')
        }
        _ => return None,
    };
    let body = &rest[opening..];
    let digits = &body[..body.find(|c: char| !c.is_digit(base.radix) && c != '_')?];
    (!digits.is_empty() && body[digits.len()..].starts_with(closing)).then(|| {
        (format!("{size}'{}{digits}", base.verilog), prefix.len() + opening + digits.len() + 1)
    })
}
