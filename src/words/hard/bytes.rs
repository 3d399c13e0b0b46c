//! Streams that come in bytes: spelled as text, or with a bit in each.

use crate::words::contents::Contents;
use crate::words::number::{self, Bare};
use crate::words::source::{Source, convert, feed};
use crate::words::spelling::excerpt;
use crate::words::stream::Stream;
use crate::words::text::Text;
use anyhow::ensure;

pub(super) fn unpacked(source: Source) -> Stream {
    let (name, own_name) = (source.name.clone(), source.name.clone());
    let bits = convert(source.into_blocks(), move |byte, offset| {
        let fix = if b"01".contains(&byte) {
            "for digits, pass --input-format bits"
        } else {
            "for packed bytes, pass --input-format raw"
        };
        ensure!(byte <= 1, "{own_name}, byte {offset}: {byte:#04x} is neither 0 nor 1; {fix}");
        Ok(byte)
    });
    Stream { name, items: bits, bits_per_item: 1 }
}

pub(super) fn of_text(mut text: Text) -> Stream {
    let (name, mut count) = (text.name().to_owned(), 0);
    let items = feed(move || {
        let (Some(range), mut bytes) = (text.any_token(count)?, Vec::new()) else {
            return Ok(None);
        };
        spell(&text.line()[range], text.bare(), &mut bytes).map_err(|cause| text.error(cause))?;
        count += bytes.len() as u64;
        Ok(Some(bytes))
    });
    Stream { name, items, bits_per_item: 8 }
}

/// The bytes of `d7`, `0xd7`, `d7880f`, `d7:88:0f`, `D7-88-0F` or `\xd7\x88`.
fn spell(token: &str, bare: Option<Bare>, bytes: &mut Vec<u8>) -> Result<(), String> {
    if let Some(bare) = bare
        .filter(|&bare| bare != Bare::Radix(16))
        .or(token.contains("'h").then_some(Bare::Radix(16)))
    {
        let byte = number::parse(token, Contents::words_of(8), bare);
        bytes.push(byte.map_err(|_| {
            format!("{} is no byte; for whole words, leave out --input-format", excerpt(token))
        })? as u8);
        return Ok(());
    }
    let groups = token.split([':', '-']).flat_map(|group| group.split("\\x"));
    for digits in groups.map(|group| group.trim_start_matches("0x").trim_start_matches("0X")) {
        if let Some(bad) = digits.chars().find(|digit| !digit.is_ascii_hexdigit()) {
            return Err(format!(
                "{} has the bad digit {bad:?}; a byte is two hex digits",
                excerpt(token)
            ));
        } else if digits.len() > 1 && digits.len() % 2 == 1 {
            return Err(format!(
                "{} has an odd number of digits; for whole words, pass --input-format hex",
                excerpt(token)
            ));
        }
        // Some terminals drop a byte's leading zero.
        let value = |digit: &u8| char::from(*digit).to_digit(16).unwrap_or(0) as u8;
        bytes.extend(
            digits
                .as_bytes()
                .chunks(2)
                .map(|pair| pair.iter().map(value).fold(0, |byte, digit| byte << 4 | digit)),
        );
    }
    Ok(())
}
