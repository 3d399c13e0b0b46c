//! Text as people save it: any line ending, UTF-8 or UTF-16, with comments in any encoding.

use anyhow::{Context, Result, anyhow, ensure};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

pub const MOST_LINE_BYTES: usize = 1 << 20;
pub(super) const MOST_TOKEN_BYTES: usize = 256;

/// Bytes, and what to call them in a message.
pub struct Source {
    pub(super) name: String,
    pub(super) bytes: Box<dyn Read + Send>,
}

impl Source {
    pub fn new(name: &str, bytes: impl Read + Send + 'static) -> Self {
        Self { name: name.to_owned(), bytes: Box::new(bytes) }
    }

    /// No path, or `-`, is standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::new("standard input", io::stdin()));
        };
        let name = path.display().to_string();
        ensure!(!path.is_dir(), "{name} is a folder; name a file, or - for standard input");
        Ok(Self::new(
            &name,
            File::open(path).with_context(|| format!("cannot open {name}; check the path"))?,
        ))
    }
}

pub(super) struct Lines {
    name: String,
    bytes: BufReader<Box<dyn Read + Send>>,
    raw: Vec<u8>,
    number: u64,
    after_carriage_return: bool,
    /// The line on which a `/*` that is still open began.
    comment_since: Option<u64>,
}

impl Lines {
    pub fn new(Source { name, mut bytes }: Source) -> Result<Self> {
        let mut start = Vec::new();
        bytes
            .by_ref()
            .take(2)
            .read_to_end(&mut start)
            .with_context(|| format!("cannot read {name}"))?;
        // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
        let encoding = match start[..] {
            [0xff, 0xfe] | [1..=0x7f, 0] => Some(UTF_16LE),
            [0xfe, 0xff] | [0, 1..=0x7f] => Some(UTF_16BE),
            _ => None,
        };
        let mut bytes: Box<dyn Read + Send> = Box::new(Cursor::new(start).chain(bytes));
        if encoding.is_some() {
            bytes = Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(bytes));
        }
        let bytes = BufReader::with_capacity(1 << 16, bytes);
        Ok(Self {
            name,
            bytes,
            raw: Vec::new(),
            number: 0,
            after_carriage_return: false,
            comment_since: None,
        })
    }

    /// An error at the current line.
    pub fn error(&self, cause: impl Display) -> anyhow::Error {
        anyhow!("{}, line {}: {cause}", self.name, self.number)
    }

    /// Whether the next word has yet to arrive.
    pub fn is_drained(&self) -> bool {
        self.bytes.buffer().iter().all(u8::is_ascii_whitespace)
    }

    /// Puts the next line into `line`, with its comments and odd spaces as plain spaces. Returns
    /// false at the end.
    pub fn next(&mut self, line: &mut String) -> Result<bool> {
        line.clear();
        if !self.read_raw()? {
            return self.comment_since.map_or(Ok(false), |number| {
                self.number = number;
                Err(self.error("this /* comment never ends; close it with */"))
            });
        }
        let text = String::from_utf8_lossy(&self.raw);
        let mut characters = text.chars().peekable();
        while let Some(character) = characters.next() {
            line.push(match (self.comment_since, character, characters.peek().copied()) {
                (Some(_), '*', Some('/')) | (None, '/', Some('*')) => {
                    self.comment_since = self.comment_since.xor(Some(self.number));
                    characters.next();
                    ' '
                }
                (None, '#', _) if is_spreadsheet_error(characters.clone()) => {
                    return Err(self.error("a cell holds a spreadsheet's error, such as #N/A; put a value there"));
                }
                (None, '#', _) | (None, '/', Some('/')) => break,
                // A byte-order mark, a zero-width space, and the end-of-file mark of DOS.
                (Some(_), ..) | (_, '\u{feff}' | '\u{200b}' | '\u{1a}', _) => ' ',
                (_, '\0', _) => {
                    return Err(self.error("this is no UTF-8 or UTF-16 text; for packed bytes, pass --input-format raw"));
                }
                _ if character.is_whitespace() && character != '\t' => ' ',
                _ => character,
            });
        }
        Ok(true)
    }

    fn read_raw(&mut self) -> Result<bool> {
        self.raw.clear();
        self.number += 1;
        loop {
            let buffer =
                self.bytes.fill_buf().with_context(|| format!("cannot read {}", self.name))?;
            if buffer.is_empty() {
                return Ok(!self.raw.is_empty());
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.bytes.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            self.raw.extend(&buffer[..end.unwrap_or(buffer.len())]);
            self.after_carriage_return = end.is_some_and(|end| buffer[end] == b'\r');
            let taken = end.map_or(buffer.len(), |end| end + 1);
            self.bytes.consume(taken);
            if self.raw.len() > MOST_LINE_BYTES {
                return Err(self.error(format_args!(
                    "the line is longer than the limit of {MOST_LINE_BYTES} bytes; break it up, or for \
                     packed bytes pass --input-format raw"
                )));
            }
            if end.is_some() {
                return Ok(true);
            }
        }
    }
}

/// Taken for a comment, such a cell would drop its row without a word.
fn is_spreadsheet_error(after_hash: impl Iterator<Item = char>) -> bool {
    let start: String = after_hash.take(6).collect();
    ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"]
        .iter()
        .any(|name| start.starts_with(name))
}

pub(super) fn check_length(token: &str) -> Result<(), String> {
    if token.len() <= MOST_TOKEN_BYTES {
        return Ok(());
    }
    Err(format!(
        "{} is longer than the limit of {MOST_TOKEN_BYTES} bytes; put spaces or commas between values",
        super::excerpt(token)
    ))
}
