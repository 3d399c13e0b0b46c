//! What stands between values, and what a value looks like.

use crate::words::number::bit;
use crate::words::spelling::excerpt;

const MOST_TOKEN_BYTES: usize = 256;

pub fn is_separator(character: char) -> bool {
    matches!(character, ' ' | '\t' | ',' | ';' | '{' | '}' | '[' | ']' | '(' | ')' | '"')
}

pub fn tokens(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(is_separator).filter(|token| !token.is_empty())
}

pub fn check_length(token: &str) -> Result<(), String> {
    if token.len() <= MOST_TOKEN_BYTES {
        return Ok(());
    }
    Err(format!(
        "{} is longer than the limit of {MOST_TOKEN_BYTES} bytes; put spaces or commas between values",
        excerpt(token)
    ))
}

/// The values that a file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Values {
    /// Whole words, which take this many digits in hex.
    Words(usize),
    Bytes,
    /// This many to a word.
    Bits(usize),
    /// This many to a word.
    Soft(usize),
}

impl Values {
    /// How many columns of a table make a word.
    pub(super) fn in_a_row(self) -> usize {
        if let Self::Bits(count) | Self::Soft(count) = self { count } else { 1 }
    }

    /// Whether a line of this first token holds data, whatever follows.
    pub(super) fn is_sure(self, token: &str) -> bool {
        let is_hex = token.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'_');
        token.starts_with("0x")
            || token.starts_with(|c: char| c.is_ascii_digit() || c == '\'') && token.contains('\'')
            || match self {
                Self::Words(digits) => is_hex && token.len() >= digits,
                Self::Bytes => {
                    is_hex
                        && token.len().is_multiple_of(2)
                        && !token.bytes().all(|b| b.is_ascii_alphabetic())
                }
                Self::Bits(_) | Self::Soft(_) => token.parse::<f64>().is_ok(),
            }
    }

    /// Whether a line is a title or a header. A damaged value must never pass for one, or its
    /// line would be dropped without a word.
    pub(super) fn is_heading(self, line: &str) -> bool {
        let count = tokens(line).count();
        let any_letter_will_do =
            matches!(self, Self::Soft(_)) || matches!(self, Self::Bits(_)) && count > 1;
        let is_name = |token: &&str| {
            token.starts_with(|c: char| {
                c.is_alphabetic() || c == '_' || c == char::REPLACEMENT_CHARACTER
            }) && token.parse::<f64>().is_err()
                && bit(token).is_none()
                && (any_letter_will_do || is_no_hex(token))
        };
        let names = tokens(line).filter(is_name).count();
        let numbers = tokens(line).filter(|token| token.parse::<f64>().is_ok()).count();
        names > 0
            && numbers <= 3 * names + 1
            && !tokens(line)
                .next()
                .is_some_and(|first| self.is_sure(first) || first.parse::<u64>().is_ok())
            && !tokens(line).any(|token| {
                matches!(self, Self::Words(digits) if digits > 4 && token.len() == digits)
                    && self.is_sure(token)
            })
            && !line.contains(|c: char| c.is_control() && c != '\t')
    }
}

/// True of `word`, `ch1` and `i2c_data`; not of `d788g0`, nor of a simulator's `dxxxxx`.
fn is_no_hex(token: &str) -> bool {
    let stem = token.trim_end_matches(|c: char| c.is_ascii_digit());
    let foreign = || stem.chars().filter(|&c| !c.is_ascii_hexdigit() && c != '_');
    let is_unknown = foreign().all(|c| "xzu".contains(c.to_ascii_lowercase()));
    let has_digits = stem.contains(|c: char| c.is_ascii_digit()) || token.len() > stem.len() + 1;
    !is_unknown && foreign().count() >= if has_digits { 2 } else { 1 }
}
