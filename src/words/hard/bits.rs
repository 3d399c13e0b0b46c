//! Words written as zeros and ones: whole on their lines, or as a stream.

use crate::words::contents::Contents;
use crate::words::number::{self, Bare};
use crate::words::order::reversed;
use crate::words::reading::{Format, Reading};
use crate::words::source::feed;
use crate::words::spelling::excerpt;
use crate::words::stream::{Body, Stream};
use crate::words::text::{Text, check_length, tokens};
use anyhow::Result;
use qrfec_codec::Word;

/// A first line that no code has a word for, one bit or a run of more than 128, starts a stream.
/// Elsewhere a word must end on its line, so that a wrong `--code` shows.
pub(super) fn body(mut text: Text, contents: Contents, reading: &Reading) -> Body {
    let is_one_bit = tokens(text.line()).map(number::bit).map(|bit| bit.is_some()).eq([true]);
    let is_run = text.is_cut()
        || tokens(text.line())
            .next()
            .is_some_and(|first| first.len() > 128 && !first.contains(['_', '\'', 'b']));
    if reading.offset.is_some() || is_one_bit || is_run {
        return Body::Stream(stream(text));
    }
    let (is_lsb_first, mut count) = (reading.format == Some(Format::BitsLsb), 0);
    Body::Words(feed(move || {
        count += 1;
        Ok(word(&mut text, contents, is_lsb_first, count - 1)?.map(|word| vec![word]))
    }))
}

/// Appends the bits of a token.
fn spell(token: &str, bits: &mut Vec<u8>) -> Result<(), String> {
    if let Some(bit) = number::bit(token) {
        bits.push(bit);
    } else if let Some(bad) = token.chars().find(|c| !matches!(c, '0' | '1' | '_')) {
        let fix = if token.contains(['.', '-']) {
            "for soft values, pass --soft"
        } else {
            "for hex, pass --input-format hex"
        };
        return Err(format!("{} has the bad digit {bad:?}; {fix}", excerpt(token)));
    } else {
        bits.extend(token.bytes().filter(|&digit| digit != b'_').map(|digit| digit - b'0'));
    }
    Ok(())
}

fn stream(mut text: Text) -> Stream {
    let (name, mut count) = (text.name().to_owned(), 0);
    let items = feed(move || {
        let (Some(range), mut bits) = (text.any_token(count)?, Vec::new()) else { return Ok(None) };
        spell(&text.line()[range], &mut bits).map_err(|cause| text.error(cause))?;
        count += 1;
        Ok(Some(bits))
    });
    Stream { name, items, bits_per_item: 1 }
}

/// The bits of a word may have spaces or commas between them.
fn word(
    text: &mut Text,
    contents: Contents,
    is_lsb_first: bool,
    count: u64,
) -> Result<Option<Word>> {
    let (width, mut bits) = (contents.width, Vec::new());
    while bits.len() < width {
        let Some(range) = if bits.is_empty() { text.any_token(count) } else { text.token(count) }?
        else {
            break;
        };
        let token = &text.line()[range];
        check_length(token).map_err(|cause| text.error(cause))?;
        if bits.is_empty() && (token.contains('\'') || token.starts_with("0b")) {
            // A literal says its own base and order.
            return number::parse(token, contents, Bare::Radix(2))
                .map(Some)
                .map_err(|cause| text.error(cause));
        }
        spell(token, &mut bits).map_err(|cause| text.error(cause))?;
    }
    if !bits.is_empty() && bits.len() != width {
        return Err(text.error(format_args!(
            "found {} bits where a {} of this code has {width}; check --code, or for a stream pass --offset 0",
            bits.len(),
            contents.noun()
        )));
    }
    let word = bits.iter().map(|&bit| Word::from(bit)).reduce(|word, bit| word << 1 | bit);
    Ok(word.map(|word| if is_lsb_first { reversed(word, width) } else { word }))
}
