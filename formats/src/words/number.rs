//! Parses one number: bare digits, or a literal of C or Verilog.

use super::contents::Contents;
use super::spelling::excerpt;
use crate::error::Cause;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;

pub(super) const WHICH_FORMAT: &str = "say which with --input-format hex, bits or bits-lsb";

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
    let refuse = |cause: String| Err(format!("{} {cause}", excerpt(token)));
    let (width, noun) = (contents.width, contents.noun());
    let text: String =
        token.chars().filter(|&c| c != '_').map(|c| c.to_ascii_lowercase()).collect();
    let is_hex = matches!(bare, BareDigits::Unstated | BareDigits::Radix(16));
    let without_suffix = text.trim_end_matches(['u', 'l']);
    let whole_number;

    let (size, radix, digits) = if let Some((size, based)) = text.split_once('\'') {
        let radix = [("h", 16), ("d", 10), ("o", 8), ("b", 2)]
            .into_iter()
            .find(|(letter, _)| based.starts_with(letter));
        match (if size.is_empty() { Ok(UNSIZED) } else { size.parse() }, radix) {
            (Ok(size), Some((_, radix))) => (size, radix, &based[1..]),
            _ => return refuse("is no Verilog literal; write it like 24'hd7_880e".into()),
        }
    } else if let Some(digits) = without_suffix.strip_prefix("0x") {
        (UNSIZED, 16, digits)
    } else if let Some(digits) = text.strip_prefix('$').or(text.strip_suffix('h')) {
        (UNSIZED, 16, digits)
    } else if let Some(digits) = text.strip_prefix("0o") {
        (UNSIZED, 8, digits)
    } else if let Some(digits) = without_suffix.strip_prefix("0b").filter(|digits| {
        !is_hex
            || bare == BareDigits::Unstated
                && is_binary(digits)
                && text.len() != contents.hex_digits()
    }) {
        if is_hex && Word::from_str_radix(&text, 16).is_ok_and(|as_hex| as_hex <= mask(width)) {
            return refuse(format!("could be hex or binary; {WHICH_FORMAT}"));
        }
        (UNSIZED, 2, digits)
    } else {
        match bare {
            BareDigits::Unstated if is_binary(&text) && text.len() == width && width > 1 => {
                return refuse(format!("could be hex or binary; {WHICH_FORMAT}"));
            }
            BareDigits::Unstated => (UNSIZED, 16, &text[..]),
            BareDigits::AsInC => {
                (UNSIZED, if text.starts_with('0') { 8 } else { 10 }, without_suffix)
            }
            BareDigits::Radix(10) if is_float(&text) => {
                whole_number = digits_of_float(&text)
                    .map_err(|cause| format!("{} {cause}", excerpt(token)))?;
                (UNSIZED, 10, &whole_number[..])
            }
            BareDigits::Radix(radix) => (UNSIZED, radix, &text[..]),
        }
    };

    if let Some(bad) = digits.chars().find(|digit| !digit.is_digit(radix)) {
        let fix = fix_for_bad_digit(&text, bad, radix, contents, is_hex, is_declared);
        return refuse(format!("has the bad digit {bad:?}; {fix}"));
    }
    match Word::from_str_radix(digits, radix) {
        _ if digits.is_empty() => {
            refuse(format!("has no digits; write the {noun} without a space in it"))
        }
        Ok(value) if value > mask(size) => {
            refuse(format!("overflows its own size of {size} bits; correct one or the other"))
        }
        Ok(value) if value <= mask(width) => Ok(value),
        _ => {
            let is_bare_hex = is_hex && digits == text;
            let fix = if is_declared {
                "check --code"
            } else if is_binary(&text) {
                "if it is binary, pass --input-format bits"
            } else if is_bare_hex && text.parse().is_ok_and(|value: Word| value <= mask(width)) {
                "if it is decimal, pass --input-format dec"
            } else if is_bare_hex && text.len() >= 2 * contents.hex_digits() {
                "check --code, or for a stream of bytes pass --input-format hex-bytes"
            } else {
                "check --code"
            };
            refuse(format!("is too wide: a {noun} of this code has {width} bits; {fix}"))
        }
    }
}

/// Returns the advice for a number in which `bad` is no digit of `radix`.
fn fix_for_bad_digit(
    text: &str,
    bad: char,
    radix: u32,
    contents: Contents,
    is_hex: bool,
    is_declared: bool,
) -> String {
    match text.parse::<f64>() {
        _ if is_declared && text.chars().all(|c| "xzu".contains(c) || c.is_digit(radix)) => {
            "some of its bits are unknown, so leave that row out, as with --where".into()
        }
        _ if is_declared => format!("the file declares its numbers to be in base {radix}"),
        _ if text == "uncorrectable" => {
            "for the messages in decode's output, pass --column 1".into()
        }
        Ok(0.0 | 1.0) if bad == '.' => "for bits, pass --input-format bits".into(),
        Ok(value) if bad == '.' && value > 1.0 && value.fract() == 0.0 => {
            "for decimal numbers pass --input-format dec, and for soft values --soft".into()
        }
        Ok(_) if !contents.are_messages => "for soft values, pass --soft".into(),
        _ if !is_hex && text.chars().all(|c| c.is_ascii_hexdigit()) => {
            "for hex, pass --input-format hex".into()
        }
        _ => format!(
            "a {} is a number in base {radix}, and a comment starts with # or //",
            contents.noun()
        ),
    }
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
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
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
