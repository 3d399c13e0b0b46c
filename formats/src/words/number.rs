//! Parses one number: bare digits, or a literal of C, Rust or Verilog.

use super::contents::Contents;
use super::spelling::excerpt;
use crate::error::Cause;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use regex::regex;

pub(super) const WHICH_FORMAT: &str = "pass --input-format hex, or --input-format bits or bits-lsb";
/// The advice for bytes that are no text.
pub(super) const NO_TEXT: &str = "this is no UTF-8 text, nor UTF-16 with a byte-order mark; save \
    other text or a workbook as UTF-8 CSV, and unpack gzip with zcat. For bytes pass --input-format \
    raw, and --no-padding if they are whole messages or from another encoder. For a bit in each \
    byte pass --input-format unpacked. For soft values pass --soft --input-format f32, cf32, i8, u8, \
    i16 or u16, and --positive 1 if a positive value means 1. If it is a trace, pass --clock";

/// The size in bits of a literal that does not give its own.
const UNSIZED: usize = Word::BITS as usize;
/// What digits without a prefix mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BareDigits {
    /// Nothing states the radix. The digits are hex, but are refused if they could as well be
    /// binary.
    #[default]
    Unstated,
    /// The digits are in this radix.
    Radix(u32),
    /// The digits are decimal, or octal after a leading zero.
    AsInC,
}

impl BareDigits {
    pub fn is_hex(self) -> bool {
        matches!(self, Self::Unstated | Self::Radix(16))
    }
}

fn is_binary(digits: &str) -> bool {
    !digits.is_empty() && digits.bytes().all(|digit| matches!(digit, b'0' | b'1'))
}

/// Parses a token into a value that fits `contents`. `is_declared` says that the file itself gives
/// the radix, so that no option could change it.
pub(super) fn parse(
    token: &str,
    contents: Contents,
    bare: BareDigits,
    is_declared: bool,
) -> Result<Word, Cause> {
    let (text, width, noun) = (token.replace('_', ""), contents.width, contents.noun());
    let as_hex = Word::from_str_radix(&text, 16).ok().filter(|&value| value <= mask(width));
    let has_0b = text
        .strip_prefix("0b")
        .is_some_and(|digits| is_binary(digits) && text.len() != contents.hex_digits());
    let could_be_binary =
        has_0b && as_hex.is_some() || is_binary(&text) && text.len() == width && width > 1;
    let refuse = |cause: String| Err(format!("{} {cause}", excerpt(token)));
    let literal = literal(&text, has_0b && bare == BareDigits::Unstated || !bare.is_hex());
    // Where the file declares the radix, a rarer mark of another is likelier a slip.
    let literal = literal.filter(|_| !is_declared || text.contains(['x', 'X', 'b', '\'']));
    let (size, radix, digits) = match (literal, bare) {
        (_, BareDigits::Unstated) if could_be_binary => {
            return refuse(format!("could be hex or binary; {WHICH_FORMAT}"));
        }
        (Some((size, radix, digits)), _) => (size, radix, digits.into()),
        (_, BareDigits::Unstated) => (UNSIZED, 16, text.clone()),
        (_, BareDigits::AsInC) if text.starts_with('0') => (UNSIZED, 8, untyped(&text).into()),
        (_, BareDigits::Radix(10)) if is_float(&text) => (
            UNSIZED,
            10,
            digits_of_float(&text).map_err(|cause| format!("{} {cause}", excerpt(token)))?,
        ),
        (_, BareDigits::Radix(radix)) if is_declared || radix != 10 => {
            (UNSIZED, radix, text.clone())
        }
        _ => (UNSIZED, 10, untyped(&text).into()),
    };
    if let Some(bad) = digits.chars().find(|digit| !digit.is_digit(radix)) {
        let fix = match text.parse::<f64>() {
            _ if bad == char::REPLACEMENT_CHARACTER => NO_TEXT,
            _ if "#-".contains(bad) && !text.contains(char::is_numeric) => {
                "a placeholder or a spreadsheet's error stands here, so put a value there"
            }
            _ if is_declared && "xzuXZU".contains(bad) => {
                "some of its bits are unknown, so leave that row out, as with --where"
            }
            _ if is_declared => &format!("the file declares its numbers to be in base {radix}"),
            _ if text == "uncorrectable" => "for the messages in decode's output, pass --column 1",
            Ok(0.0 | 1.0) if bad == '.' => "for bits, pass --input-format bits",
            _ if as_hex.is_some() && !bare.is_hex() => "for hex, pass --input-format hex",
            Ok(_) => "for decimal numbers pass --input-format dec, and for soft values --soft",
            _ => "correct it, or begin a comment with #, or for a header pass --header yes",
        };
        return refuse(format!("has the bad digit {bad:?}; {fix}"));
    }
    let is_bare_hex = bare.is_hex() && digits == text;
    let fix = match Word::from_str_radix(&digits, radix) {
        _ if digits.is_empty() => {
            return refuse("has no digits; write it with no space in it".into());
        }
        Ok(value) if value > mask(size) => {
            return refuse(format!("overflows its own size of {size} bits; correct it"));
        }
        Ok(value) if value <= mask(width) => return Ok(value),
        _ if is_declared || !is_bare_hex && !is_binary(&text) => "check --code",
        _ if is_binary(&text) => "if it is binary, pass --input-format bits",
        _ if text.parse().is_ok_and(|value: Word| value <= mask(width)) => {
            "if it is decimal, pass --input-format dec"
        }
        _ => "check --code, or for a stream of bytes pass --input-format hex-bytes",
    };
    refuse(format!("is too wide: a {noun} of this code has {width} bits; {fix}"))
}

/// Returns the size, the radix and the digits of a literal that says its own radix. `0b` does so only
/// if it `may_be_binary`, since it is hex too.
fn literal(text: &str, may_be_binary: bool) -> Option<(usize, u32, &str)> {
    let radix =
        |letter: u8| Some([16, 16, 10, 8, 2]["xhdob".find(letter.to_ascii_lowercase() as char)?]);
    match text.as_bytes() {
        _ if let Some((size, based)) = text.split_once('\'') => {
            let size = if size.is_empty() { UNSIZED } else { size.parse().ok()? };
            Some((size, radix(*based.as_bytes().first()?)?, &based[1..]))
        }
        [b'0', b'b' | b'B', ..] if !may_be_binary => {
            text.strip_suffix(['h', 'H']).map(|digits| (UNSIZED, 16, digits))
        }
        [b'0', letter @ (b'x' | b'X' | b'o' | b'b' | b'B'), ..] => {
            Some((UNSIZED, radix(*letter)?, untyped(&text[2..])))
        }
        _ => text
            .strip_prefix('$')
            .or(text.strip_suffix(['h', 'H']))
            .map(|digits| (UNSIZED, 16, digits)),
    }
}

/// Returns digits without the suffix of a type in C or Rust. A lone `l` is likelier a mistyped 1.
fn untyped(text: &str) -> &str {
    let Some(at) = text.find(['u', 'U', 'l', 'L', 'i']) else { return text };
    let is_type = regex!("^([uU]|[uU]?(L|ll|LL)[uU]?|[uU]l|[ui](8|16|32|64|128|size))$")
        .is_match(&text[at..]);
    if is_type { &text[..at] } else { text }
}

/// Returns whether a token is hex digits that are no decimal number, as they have a letter or a
/// leading zero.
pub(super) fn is_bare_hex(token: &str) -> bool {
    token.bytes().all(|byte| byte.is_ascii_hexdigit())
        && !token.parse().is_ok_and(|value: Word| value.to_string() == token)
}

/// Returns whether the text is a float as NumPy and spreadsheets write it. `1e5` is not, because it
/// could be hex.
fn is_float(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.contains(['.', '+'])
        && text.parse::<f64>().is_ok()
}

/// Returns the decimal digits of a float that spells out a whole number.
fn digits_of_float(text: &str) -> Result<String, &'static str> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let split = exponent.parse().ok().and_then(|shift| fraction.split_at_checked(shift));
    match split {
        None if !exponent.starts_with('-') => {
            Err("has lost digits to rounding; save the numbers in full, or as text")
        }
        Some((moved, rest)) if rest.bytes().all(|digit| digit == b'0') => {
            let digits = format!("{whole}{moved}");
            let is_exact =
                digits.parse().is_ok_and(|value: u64| value <= 1 << f64::MANTISSA_DIGITS);
            is_exact.then_some(digits).ok_or("is too large for a float to be exact; save integers")
        }
        _ => Err("is no whole number; for soft values, pass --soft"),
    }
}

/// Parses a token that is one bit, such as `1`, `1.000e+00` or `True`.
pub(super) fn bit(token: &str) -> Option<u8> {
    match token {
        "0" | "False" | "FALSE" | "false" => Some(0),
        "1" | "True" | "TRUE" | "true" => Some(1),
        _ if !is_float(token) => None,
        _ => [0, 1].into_iter().find(|&bit| token.parse() == Ok(f64::from(bit))),
    }
}
