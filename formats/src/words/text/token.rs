//! What a file is read for, what stands between its values, and what a value looks like.

use crate::error::Cause;
use crate::words::contents::Contents;
use crate::words::notes::Notes;
use crate::words::number::BareDigits;
use crate::words::reading::{Format, Reading};
use crate::words::spelling::excerpt;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use regex::regex;
use std::sync::Arc;

/// The kind of values that a file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Values {
    /// Whole words or messages.
    Words(Contents),
    /// The bytes of a stream.
    Bytes,
    /// Bits, of which this many make a word.
    Bits(usize),
    /// Soft values, of which this many make a word.
    Soft(usize),
}

#[derive(Clone)]
pub struct Request {
    pub values: Values,
    pub reading: Reading,
    pub(crate) notes: Arc<Notes>,
}

pub fn tokens(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split([' ', '\t', ',', ';', '"']).filter(|token| !token.is_empty())
}

impl Values {
    /// Returns how many columns of a table make a word.
    pub(super) fn columns_per_word(self) -> usize {
        if let Self::Bits(count) | Self::Soft(count) = self { count } else { 1 }
    }

    /// Returns how many digits a value has when it is written in hex and in full.
    pub(super) fn hex_digits(self) -> Option<usize> {
        match self {
            Self::Words(contents) => Some(contents.hex_digits()),
            Self::Bytes => Some(2),
            _ => None,
        }
    }

    /// Returns whether a token is surely a value: a literal, or as many digits as a value has.
    pub(super) fn is_full_value(self, token: &str) -> bool {
        let is_hex = token.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'_');
        let is_verilog = token.trim_start_matches(char::is_numeric).starts_with('\'');
        let is_long = |digits: usize| is_hex && token.len() >= digits;
        token.starts_with("0x")
            || is_verilog
            || self.hex_digits().map_or(token.parse::<f64>().is_ok(), is_long)
    }
}

impl Request {
    /// Returns what `--input-format` says of bare digits.
    pub fn given_radix(&self) -> Option<BareDigits> {
        let radix = |format| if format == Format::Dec { 10 } else { 16 };
        self.reading.format.map(radix).map(BareDigits::Radix)
    }

    /// Splits a text into its values. It refuses an empty place, and a comma that could be part of a
    /// number.
    pub(super) fn split<'a>(&self, text: &'a str) -> Result<Vec<&'a str>, Cause> {
        if !text.contains([',', ';', '"']) {
            return Ok(tokens(text).collect());
        } else if regex!(r#"[^\s,;"][\s"]*(,[\s"]*,|;[\s"]*;)[\s,;"]*[^\s,;"]"#).is_match(text) {
            return Err("a value is missing between two separators; put it there".into());
        }
        let groups = text.split([' ', '\t', ';', '"']).map(|group| group.trim_matches(','));
        let groups = Vec::from_iter(groups.filter(|group| !group.is_empty()));
        let (doubtful, other) = match self.values {
            Values::Soft(_) if self.reading.soft.decimal_comma => return Ok(groups),
            Values::Soft(_) => {
                let has_one_comma =
                    |group: &&str| group.matches(',').count() == 1 && !group.contains('.');
                (
                    groups.into_iter().find(has_one_comma),
                    "have a decimal comma; for that, pass --decimal-comma",
                )
            }
            Values::Words(word) if !self.reading.as_is => {
                let quoted =
                    text.split('"').skip(1).step_by(2).find(|cell| tokens(cell).count() > 1);
                let grouped =
                    groups.into_iter().find(|group| self.has_thousands(group, word.width));
                (quoted.or(grouped), "one; write each with no separators in it, or pass --as-is")
            }
            _ => (None, ""),
        };
        match doubtful {
            Some(group) => Err(format!("{} could be several values or {other}", excerpt(group))),
            None => Ok(tokens(text).collect()),
        }
    }

    /// Returns whether a text like `14,125,071` could be one decimal word.
    fn has_thousands(&self, text: &str, width: usize) -> bool {
        self.reading.format == Some(Format::Dec)
            && regex!("^[0-9]{1,3}(,[0-9]{3})+$").is_match(text)
            && text.replace(',', "").parse().is_ok_and(|word: Word| word <= mask(width))
    }
}
