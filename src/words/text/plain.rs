//! Lists of values: bare, or as an array in the source of a program.

use super::token::tokens;
use crate::words::number::Bare;

#[derive(Default)]
pub(super) struct Plain {
    /// What bare digits mean in the language of the declaration, until values show otherwise.
    declared: Option<Bare>,
    /// The same, once there have been values.
    pub bare: Option<Bare>,
    has_values: bool,
    pub has_header: bool,
}

impl Plain {
    pub fn below(has_header: bool) -> Self {
        Self { has_header, ..Self::default() }
    }

    /// Whether it is under way, and no array.
    pub fn is_list(&self) -> bool {
        self.has_values && self.declared.is_none()
    }

    /// Leaves only the values in a line.
    pub fn filter(&mut self, line: &mut String) {
        // Exports of a spreadsheet that were joined have this line in their middle.
        if line.trim_start().starts_with("sep=") {
            return line.clear();
        } else if let Some((length, bare)) = declaration(line) {
            line.drain(..length);
            self.declared = self.declared.or(Some(bare));
        }
        if self.declared.is_none() {
            self.has_values |= tokens(line).next().is_some();
            return;
        }
        // What NumPy prints after an array's values, and what `xxd -i` does.
        let trailer =
            ["dtype=", "shape=", "unsigned int "].iter().filter_map(|start| line.find(start));
        line.truncate(trailer.min().unwrap_or(line.len()));
        let has_no_prefix = |token: &str| !token.contains(['x', 'X', '\'']);
        if !self.has_values && tokens(line).any(has_no_prefix) {
            self.has_values = true;
            self.bare =
                self.declared.filter(|&bare| !tokens(line).any(|token| is_bare_hex(token, bare)));
        }
    }
}

/// No language would take it, so whoever wrote it meant hex.
fn is_bare_hex(token: &str, language: Bare) -> bool {
    let is_padded = token.len() > 1 && token.starts_with('0');
    let radix = if !is_padded {
        10
    } else if language == Bare::AsInC {
        8
    } else {
        0
    };
    let is_binary = token
        .strip_prefix("0b")
        .is_some_and(|bits| bits.len() > 4 && bits.bytes().all(|b| b"01".contains(&b)));
    token.bytes().all(|byte| byte.is_ascii_hexdigit())
        && !is_binary
        && token.chars().any(|digit| digit.to_digit(16) >= Some(radix))
}

/// The length of an array's declaration, as in `const uint32_t words[4] = {` or `w = np.array([`.
pub(super) fn declaration(line: &str) -> Option<(usize, Bare)> {
    if line.trim_start().starts_with("array(") {
        return Some((line.find('(')?, Bare::Radix(10)));
    }
    let (name, values) = line.split_once('=')?;
    let bare = if name.trim_end().ends_with(']') { Bare::AsInC } else { Bare::Radix(10) };
    let Some(opening) = values.find(['{', '[', '(']) else {
        let follows = values.trim().is_empty() && name.contains(['[', ':']);
        return follows.then_some((line.len(), bare));
    };
    let before = values[..opening].trim();
    let opens = ["", "'", "&", "vec!"].contains(&before) || before.ends_with("array");
    opens.then_some((name.len() + 1 + opening, bare))
}
