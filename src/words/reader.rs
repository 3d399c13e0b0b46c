//! Hard words, one at a time, in constant memory.

use super::lines::{Lines, Source, check_length};
use super::number::{self, WHICH_FORMAT};
use super::raw::Unpacker;
use super::{Contents, Format, excerpt};
use anyhow::Result;
use qrfec_codec::Word;

pub struct WordReader(Kind);

enum Kind {
    Text(Text),
    Raw(Unpacker),
}

impl WordReader {
    /// With no format, the file is hex, and whatever could as well be binary is an error.
    pub fn new(source: Source, contents: Contents, format: Option<Format>) -> Result<Self> {
        Ok(Self(match format {
            Some(Format::Raw) => Kind::Raw(Unpacker::new(source, contents)),
            _ => Kind::Text(Text {
                lines: Lines::new(source)?,
                line: String::new(),
                position: 0,
                count: 0,
                contents,
                format,
            }),
        }))
    }

    /// The next word, or `None` at the end.
    pub fn read(&mut self) -> Result<Option<Word>> {
        match &mut self.0 {
            Kind::Text(text) => text.read(),
            Kind::Raw(raw) => raw.read(),
        }
    }

    /// Whether the next `read` may have to wait, so that output should be flushed now.
    pub fn is_drained(&self) -> bool {
        match &self.0 {
            Kind::Text(text) => {
                text.lines.is_drained() && tokens(&text.line[text.position..]).next().is_none()
            }
            Kind::Raw(raw) => raw.is_drained(),
        }
    }
}

struct Text {
    lines: Lines,
    line: String,
    position: usize,
    count: u128,
    contents: Contents,
    format: Option<Format>,
}

fn is_separator(character: char) -> bool {
    matches!(character, ' ' | '\t' | ',' | ';' | '{' | '}' | '[' | ']' | '"')
}

fn tokens(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_separator).filter(|token| !token.is_empty())
}

impl Text {
    fn read(&mut self) -> Result<Option<Word>> {
        loop {
            let word = match self.format {
                Some(Format::Bits | Format::BitsLsb) => self.bit_string(),
                _ => self.number(),
            };
            if let Some(word) = word.map_err(|cause| self.lines.error(cause))? {
                self.count += 1;
                return Ok(Some(word));
            }
            self.position = 0;
            if !self.lines.next(&mut self.line)? {
                return Ok(None);
            }
            self.begin_line().map_err(|cause| self.lines.error(cause))?;
        }
    }

    fn begin_line(&mut self) -> Result<(), String> {
        // Pass over the declaration of an array, as in `const uint32_t words[4] = {`.
        if let Some((declaration, values)) = self.line.split_once('=') {
            let opens = values.trim_start().starts_with(['{', '[']);
            if opens || values.trim().is_empty() && declaration.contains('[') {
                self.position = declaration.len() + 1;
            }
        }
        let (line, width) = (&self.line[self.position..], self.contents.width);
        let is_bit_row = || {
            tokens(line).all(|token| token == "0" || token == "1") && tokens(line).count() == width
        };
        if self.format.is_none() && width >= 4 && is_bit_row() {
            return Err(format!(
                "this could be {width} hex {}s or the bits of one; {WHICH_FORMAT}",
                self.contents.noun()
            ));
        }
        Ok(())
    }

    /// The next token of the line. An `@address` of `$readmemh` is checked and passed over.
    fn token(&mut self) -> Result<Option<String>, String> {
        loop {
            let rest = self.line[self.position..].trim_start_matches(is_separator);
            let Some(token) = tokens(rest).next() else { return Ok(None) };
            self.position = self.line.len() - rest.len() + token.len();
            check_length(token)?;
            match token.strip_prefix('@') {
                None => return Ok(Some(token.to_owned())),
                Some(address) if u128::from_str_radix(address, 16) == Ok(self.count) => {}
                Some(_) => {
                    let next = self.count;
                    return Err(format!(
                        "the address {} is not the next one, @{next:x}; list the words in order, with no gaps",
                        excerpt(token)
                    ));
                }
            }
        }
    }

    fn number(&mut self) -> Result<Option<Word>, String> {
        self.token()?
            .map(|token| number::parse(&token, self.contents, self.format.is_none()))
            .transpose()
    }

    /// The bits of a word may have spaces or commas between them.
    fn bit_string(&mut self) -> Result<Option<Word>, String> {
        let (width, noun) = (self.contents.width, self.contents.noun());
        let mut bits = String::new();
        while bits.len() < width {
            let Some(token) = self.token()? else { break };
            if bits.is_empty() && (token.contains('\'') || token.starts_with("0b")) {
                // A literal says its own base and order.
                return number::parse(
                    &token.replacen("0b", "'b", usize::from(!token.contains('\''))),
                    self.contents,
                    false,
                )
                .map(Some);
            }
            if let Some(bad) = token.chars().find(|c| !matches!(c, '0' | '1' | '_')) {
                return Err(format!(
                    "{} has the bad digit {bad:?}; for hex, pass --input-format hex",
                    excerpt(&token)
                ));
            }
            bits.extend(token.chars().filter(|&c| c != '_'));
        }
        match Word::from_str_radix(&bits, 2) {
            _ if bits.is_empty() => Ok(None),
            Ok(word) if bits.len() == width && self.format == Some(Format::Bits) => Ok(Some(word)),
            Ok(word) if bits.len() == width => Ok(Some(word.reverse_bits() >> (128 - width))),
            _ => Err(format!(
                "found {} bits where a {noun} of this code has {width}; check --code",
                bits.len()
            )),
        }
    }
}
