//! One number as text: bare digits, or a literal of C or Verilog.

use super::contents::Contents;
use super::spelling::excerpt;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;

pub(super) const WHICH_FORMAT: &str = "say which with --input-format hex, bits or bits-lsb";

/// What digits without a prefix mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bare {
    /// Nobody has said. They are hex, but what could as well be binary is refused.
    #[default]
    Unstated,
    Radix(u32),
    /// Decimal, or octal after a zero.
    AsInC,
}

fn is_binary(digits: &str) -> bool {
    !digits.is_empty() && digits.bytes().all(|digit| matches!(digit, b'0' | b'1'))
}

/// `is_declared` says that the file itself gives the radix, so that no option could change it.
pub(super) fn parse(
    token: &str,
    contents: Contents,
    bare: Bare,
    is_declared: bool,
) -> Result<Word, String> {
    let refuse = |cause: String| Err(format!("{} {cause}", excerpt(token)));
    let (width, noun) = (contents.width, contents.noun());
    let text: String =
        token.chars().filter(|&c| c != '_').map(|c| c.to_ascii_lowercase()).collect();
    let is_hex = matches!(bare, Bare::Unstated | Bare::Radix(16));
    let without_suffix = text.trim_end_matches(['u', 'l']);
    let whole_number;

    let (size, radix, digits) = if let Some((size, based)) = text.split_once('\'') {
        let radix = [("h", 16), ("d", 10), ("o", 8), ("b", 2)]
            .into_iter()
            .find(|base| based.starts_with(base.0));
        match (if size.is_empty() { Ok(128) } else { size.parse() }, radix) {
            (Ok(size), Some((_, radix))) => (size, radix, &based[1..]),
            _ => return refuse("is no Verilog literal; write it like 24'hd7_880e".into()),
        }
    } else if let Some(digits) = without_suffix.strip_prefix("0x") {
        (128, 16, digits)
    } else if let Some(digits) = text.strip_prefix('$').or(text.strip_suffix('h')) {
        (128, 16, digits)
    } else if let Some(digits) = text.strip_prefix("0o") {
        (128, 8, digits)
    } else if let Some(digits) = without_suffix.strip_prefix("0b").filter(|digits| {
        !is_hex
            || bare == Bare::Unstated && is_binary(digits) && text.len() != contents.hex_digits()
    }) {
        if is_hex && Word::from_str_radix(&text, 16).is_ok_and(|as_hex| as_hex <= mask(width)) {
            return refuse(format!("could be hex or binary; {WHICH_FORMAT}"));
        }
        (128, 2, digits)
    } else {
        match bare {
            Bare::Unstated if is_binary(&text) && text.len() == width && width > 1 => {
                return refuse(format!("could be hex or binary; {WHICH_FORMAT}"));
            }
            Bare::Unstated => (128, 16, &text[..]),
            Bare::AsInC => (128, if text.starts_with('0') { 8 } else { 10 }, without_suffix),
            Bare::Radix(10) if is_float(&text) => {
                whole_number = digits_of_float(&text)
                    .map_err(|cause| format!("{} {cause}", excerpt(token)))?;
                (128, 10, &whole_number[..])
            }
            Bare::Radix(radix) => (128, radix, &text[..]),
        }
    };

    if let Some(bad) = digits.chars().find(|digit| !digit.is_digit(radix)) {
        let fix = match text.parse::<f64>() {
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
            _ => format!("a {noun} is a number in base {radix}, and a comment starts with # or //"),
        };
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

/// Whether it is written as NumPy and spreadsheets write floats. `1e5` is not: it could be hex.
fn is_float(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.contains(['.', '+'])
        && text.parse::<f64>().is_ok()
}

/// The decimal digits of a float that spells out a whole number.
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

/// A bit as a token of its own: `1`, `1.000e+00` or `True`.
pub(super) fn bit(token: &str) -> Option<u8> {
    match token {
        "0" | "False" | "FALSE" | "false" => Some(0),
        "1" | "True" | "TRUE" | "true" => Some(1),
        _ if !is_float(token) => None,
        _ => [0, 1].into_iter().find(|&bit| token.parse() == Ok(f64::from(bit))),
    }
}

/// A value on the command line: hex or any literal, or all its bits in a list.
pub fn parse_value(text: &str, contents: Contents) -> Result<Word, String> {
    let items = text.split(|c| ", ()[]{}".contains(c)).filter(|item| !item.is_empty());
    match items.clone().map(bit).collect::<Option<Vec<u8>>>() {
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
            parse(text.trim(), contents, Bare::Radix(if is_binary_literal { 2 } else { 16 }), false)
        }
    }
}

/// A count on the command line: `1000000`, `1_000_000`, `1,000,000`, `1e6`, `2.5e3`, `10k` or `1M`.
pub fn parse_count<const LEAST: u64, const MOST: u64>(text: &str) -> Result<u64, String> {
    let is_grouped = text.split(',').skip(1).all(|group| group.len() == 3);
    let text = text.trim().replace(if is_grouped { &['_', ','][..] } else { &['_'] }, "");
    let suffixes = [("k", "e3"), ("K", "e3"), ("M", "e6"), ("G", "e9")];
    let suffixed =
        suffixes.iter().find_map(|(s, power)| Some(text.strip_suffix(s)?.to_owned() + power));
    let text = suffixed.unwrap_or(text);
    let as_float = || {
        let value: f64 = text.parse().ok()?;
        (value.fract() == 0.0 && (0.0..=1e19).contains(&value)).then_some(value as u64)
    };
    text.parse().ok().or_else(as_float).filter(|count| (LEAST..=MOST).contains(count)).ok_or_else(
        || {
            let most = if MOST == u64::MAX { "up".to_owned() } else { format!("to {MOST}") };
            format!("give a whole number from {LEAST} {most}, such as 5000 or 1e6")
        },
    )
}
