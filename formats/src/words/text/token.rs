//! What stands between values, and what a value looks like.

use crate::error::Cause;
use crate::words::spelling::excerpt;

fn is_separator(character: char) -> bool {
    matches!(character, ' ' | '\t' | ',' | ';' | '{' | '}' | '[' | ']' | '(' | ')' | '"')
}

pub fn tokens(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(is_separator).filter(|token| !token.is_empty())
}

/// Splits text into values. Between soft values a comma needs care, as it may be a decimal comma.
pub(super) fn split(
    text: &str,
    values: Values,
    has_decimal_commas: bool,
) -> Result<Vec<&str>, Cause> {
    if !matches!(values, Values::Soft(_)) {
        return Ok(tokens(text).collect());
    }
    let groups = text
        .split(|character| character != ',' && is_separator(character))
        .map(|group| group.trim_matches(','))
        .filter(|group| !group.is_empty());
    let mut bracketed = text.split('(').skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
    if let Some(value) =
        bracketed.find(|inner| tokens(inner).count() <= 1 + usize::from(has_decimal_commas))
    {
        return Err(format!(
            "{} stands in brackets, as accountants write a negative; use a minus sign",
            excerpt(value)
        ));
    } else if has_decimal_commas {
        return Ok(groups.collect());
    }
    let has_one_comma = |group: &&str| group.matches(',').count() == 1 && !group.contains('.');
    if let Some(group) = groups.clone().find(has_one_comma) {
        return Err(format!(
            "{} could be two values or have a decimal comma; for the latter, pass --decimal-comma",
            excerpt(group)
        ));
    }
    let fields = Vec::from_iter(groups.flat_map(|group| group.split(',')));
    match fields.contains(&"") {
        true => Err("a value is missing between two commas; write 0 for an erasure".into()),
        false => Ok(fields),
    }
}

/// Finds two commas with no value between them, also across lines.
#[derive(Default)]
pub(super) struct Commas {
    follows_comma: bool,
}

impl Commas {
    pub fn check(&mut self, text: &str) -> Result<(), Cause> {
        for is_comma in text
            .chars()
            .filter(|character| !character.is_whitespace())
            .map(|character| character == ',')
        {
            if std::mem::replace(&mut self.follows_comma, is_comma) && is_comma {
                return Err(
                    "a value is missing between two commas; put it there, or remove one".into()
                );
            }
        }
        Ok(())
    }
}

/// The kind of values that a file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Values {
    /// Whole words, which take this many digits in hex.
    Words(usize),
    /// The bytes of a stream.
    Bytes,
    /// Bits, of which this many make a word.
    Bits(usize),
    /// Soft values, of which this many make a word.
    Soft(usize),
    /// The rows of a matrix, or their bits.
    Matrix,
}

impl Values {
    /// Returns how many columns of a table make a word.
    pub(super) fn columns_per_word(self) -> usize {
        if let Self::Bits(count) | Self::Soft(count) = self { count } else { 1 }
    }

    /// Returns whether a token is surely a value, and so cannot begin a title.
    pub(super) fn is_surely_value(self, token: &str) -> bool {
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
                Self::Bits(_) | Self::Soft(_) | Self::Matrix => token.parse::<f64>().is_ok(),
            }
    }
}
