//! Words and counts as people type them on a command line.

use super::contents::Contents;
use super::number::{BareDigits, bit, parse};
use crate::error::{Error, Result};
use qrfec_codec::Word;

/// The greatest power of ten that fits in 64 bits.
const MAX_FLOAT_COUNT: f64 = 1e19;

/// Parses a word or a message: hex, a literal of C or Verilog, or a list of all its bits.
///
/// ```
/// use qrfec_formats::words::{Contents, parse_value};
///
/// for text in ["4e", "7'b100_1110", "[1, 0, 0, 1, 1, 1, 0]"] {
///     assert_eq!(parse_value(text, Contents::words_of(7))?, 0x4e);
/// }
/// assert!(parse_value("ce", Contents::words_of(7)).is_err());
/// # Ok::<(), qrfec_formats::Error>(())
/// ```
pub fn parse_value(text: &str, contents: Contents) -> Result<Word> {
    let items = text.split(|c| ", ()[]{}".contains(c)).filter(|item| !item.is_empty());
    let value = match items.map(bit).collect::<Option<Vec<u8>>>() {
        Some(bits) if bits.len() == contents.width => {
            Ok(bits.into_iter().fold(0, |word, bit| word << 1 | Word::from(bit)))
        }
        Some(bits) if bits.len() > 1 => Err(format!(
            "found {} bits where a {} of this code has {}; check --code",
            bits.len(),
            contents.noun(),
            contents.width
        )),
        _ => {
            let is_binary_literal = text.starts_with("0b") && text.len() == contents.width + 2;
            parse(
                text.trim(),
                contents,
                BareDigits::Radix(if is_binary_literal { 2 } else { 16 }),
                false,
            )
        }
    };
    value.map_err(|cause| Error::argument(text, cause))
}

/// Parses a count from `MIN` to `MAX`: `1000000`, `1_000_000`, `1,000,000`, `1e6`, `2.5e3`, `10k`
/// or `1M`.
pub fn parse_count<const MIN: u64, const MAX: u64>(argument: &str) -> Result<u64> {
    let is_grouped = argument.split(',').skip(1).all(|group| group.len() == 3);
    let text = argument.trim().replace(if is_grouped { &['_', ','][..] } else { &['_'] }, "");
    let suffixes = [("k", "e3"), ("K", "e3"), ("M", "e6"), ("G", "e9")];
    let suffixed = suffixes
        .iter()
        .find_map(|(suffix, power)| Some(text.strip_suffix(suffix)?.to_owned() + power));
    let text = suffixed.unwrap_or(text);
    let as_float = || {
        let value: f64 = text.parse().ok()?;
        (value.fract() == 0.0 && (0.0..=MAX_FLOAT_COUNT).contains(&value)).then_some(value as u64)
    };
    text.parse().ok().or_else(as_float).filter(|count| (MIN..=MAX).contains(count)).ok_or_else(
        || {
            let range_end = if MAX == u64::MAX { "up".to_owned() } else { format!("to {MAX}") };
            let cause = format!("give a whole number from {MIN} {range_end}, such as 5000 or 1e6");
            Error::argument(argument, cause)
        },
    )
}
