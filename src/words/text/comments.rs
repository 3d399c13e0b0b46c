//! Takes the comments out of a line. VHDL's literals are rewritten as Verilog's on the way, since
//! their `#` and `"` would otherwise start a comment or end a token.

#[derive(Clone, Default)]
pub(super) struct Comments {
    /// The line on which a `/*` that is still open began.
    pub open_since: Option<u64>,
}

impl Comments {
    /// Appends `line` to `out`, with its comments and odd spaces as plain spaces.
    pub fn strip(&mut self, line: &str, number: u64, out: &mut String) -> Result<(), &'static str> {
        let is_plain =
            |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b',' | b'.');
        if self.open_since.is_none() && line.bytes().all(is_plain) {
            out.push_str(line);
            return Ok(());
        }
        let (mut rest, mut previous) = (line, ' ');
        while let Some(character) = rest.chars().next() {
            let starts_token = !previous.is_alphanumeric() && previous != '_';
            let mut length = character.len_utf8();
            if rest.starts_with(if self.open_since.is_some() { "*/" } else { "/*" }) {
                (self.open_since, length) = (self.open_since.xor(Some(number)), 2);
                out.push(' ');
            } else if self.open_since.is_some() {
                out.push(' ');
            } else if is_spreadsheet_error(rest) {
                return Err("a cell holds a spreadsheet's error, such as #N/A; put a value there");
            } else if character == '#'
                || rest.starts_with("//")
                || starts_token && rest.starts_with("--")
            {
                break;
            } else if let Some((literal, taken)) =
                starts_token.then(|| vhdl_literal(rest)).flatten()
            {
                length = taken;
                out.push_str(&literal);
            } else {
                out.push(match character {
                    '\0' => return Err("this is no UTF-8 or UTF-16 text; for packed bytes, pass --input-format raw"),
                    // A byte-order mark, a zero-width space, and the end-of-file mark of DOS.
                    '\u{feff}' | '\u{200b}' | '\u{1a}' => ' ',
                    _ if character.is_whitespace() && character != '\t' => ' ',
                    _ => character,
                });
            }
            (rest, previous) = (&rest[length..], character);
        }
        Ok(())
    }
}

/// Taken for a comment, such a cell would drop its row without a word.
pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"]
        .iter()
        .any(|name| text.starts_with(name))
}

/// `16#d7#`, `x"d7"` or `8x"d7"` at the start of `text`, as Verilog writes it, and its length.
fn vhdl_literal(text: &str) -> Option<(String, usize)> {
    const BASES: [(&str, u8, char, u32); 4] =
        [("16", b'x', 'h', 16), ("10", b'd', 'd', 10), ("8", b'o', 'o', 8), ("2", b'b', 'b', 2)];
    let (prefix, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let (size, base, opening, closing) = match *rest.as_bytes() {
        [b'#', ..] => ("", BASES.iter().find(|base| base.0 == prefix)?, 1, '#'),
        [letter, b'"', ..] => {
            (prefix, BASES.iter().find(|base| base.1 == letter.to_ascii_lowercase())?, 2, '"')
        }
        _ => return None,
    };
    let body = &rest[opening..];
    let digits = &body[..body.find(|c: char| !c.is_digit(base.3) && c != '_')?];
    (!digits.is_empty() && body[digits.len()..].starts_with(closing))
        .then(|| (format!("{size}'{}{digits}", base.2), prefix.len() + opening + digits.len() + 1))
}
