//! One word as text: bare hex, or a literal of C or Verilog.

use super::{Contents, excerpt};
use qrfec_codec::Word;
use qrfec_codec::internal::mask;

pub(super) const WHICH_FORMAT: &str = "say which with --input-format hex, bits or bits-lsb";

/// With `in_doubt`, the user has not said that the file is hex, so what could be binary is refused.
pub(super) fn parse(token: &str, contents: Contents, in_doubt: bool) -> Result<Word, String> {
    let refuse = |cause: String| Err(format!("{} {cause}", excerpt(token)));
    let (width, noun) = (contents.width, contents.noun());
    let text: String =
        token.chars().filter(|&c| c != '_').map(|c| c.to_ascii_lowercase()).collect();
    let is_binary = |digits: &str| {
        !digits.is_empty() && digits.bytes().all(|digit| matches!(digit, b'0' | b'1'))
    };
    let hex_digits = width.div_ceil(4);

    let (size, radix, digits) = if let Some((size, based)) = text.split_once('\'') {
        let radix = [("h", 16), ("d", 10), ("o", 8), ("b", 2)]
            .into_iter()
            .find(|base| based.starts_with(base.0));
        match (if size.is_empty() { Ok(128) } else { size.parse() }, radix) {
            (Ok(size), Some((_, radix))) => (size, radix, &based[1..]),
            _ => return refuse("is no Verilog literal; write it like 24'hd7_880e".into()),
        }
    } else if let Some(digits) = text.strip_prefix("0x") {
        (128, 16, digits.trim_end_matches(['u', 'l']))
    } else if let Some(digits) = text
        .strip_prefix("0b")
        .filter(|digits| in_doubt && is_binary(digits) && text.len() != hex_digits)
    {
        if Word::from_str_radix(&text, 16).is_ok_and(|as_hex| as_hex <= mask(width)) {
            return refuse(format!("could be hex or binary; {WHICH_FORMAT}"));
        }
        (128, 2, digits)
    } else if in_doubt && is_binary(&text) && text.len() == width && width > 1 {
        return refuse(format!("could be hex or binary; {WHICH_FORMAT}"));
    } else {
        (128, 16, &text[..])
    };

    if let Some(bad) = digits.chars().find(|digit| !digit.is_digit(radix)) {
        return refuse(format!(
            "has the bad digit {bad:?}; a {noun} is a number in base {radix}, and a comment starts with # or //"
        ));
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
            let fix = if is_binary(&text) {
                "if it is binary, pass --input-format bits"
            } else {
                "check --code"
            };
            refuse(format!("is too wide: a {noun} of this code has {width} bits; {fix}"))
        }
    }
}
