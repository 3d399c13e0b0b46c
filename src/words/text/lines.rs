//! Lines as people save them: any line ending, in UTF-8 or UTF-16. What is neither, such as a
//! comment in a legacy code page, becomes replacement characters.

use crate::words::source::{Source, cannot_read};
use anyhow::{Context, Result, anyhow};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{BufRead, BufReader, Read};

const MOST_LINE_BYTES: usize = 1 << 20;

#[derive(Clone, Default)]
pub(super) struct Line {
    pub number: u64,
    pub text: String,
}

pub(super) struct Lines {
    pub name: String,
    pub current: Line,
    /// Whether a line past the limit comes in pieces, as is right for a stream.
    pub cuts_long_lines: bool,
    /// Whether `current` is such a piece, and more of its line follows.
    pub is_cut: bool,
    bytes: BufReader<Box<dyn Read + Send>>,
    raw: Vec<u8>,
    number: u64,
    after_carriage_return: bool,
    put_back: VecDeque<Line>,
}

impl Lines {
    pub fn new(mut source: Source) -> Result<Self> {
        // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
        let encoding = match *source.peek(2)? {
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(UTF_16BE),
            _ => None,
        };
        let (name, mut bytes) = (source.name.clone(), source.into_reader());
        if encoding.is_some() {
            bytes = Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(bytes));
        }
        Ok(Self {
            name,
            current: Line::default(),
            cuts_long_lines: false,
            is_cut: false,
            bytes: BufReader::with_capacity(1 << 16, bytes),
            raw: Vec::new(),
            number: 0,
            after_carriage_return: false,
            put_back: VecDeque::new(),
        })
    }

    /// An error at the current line.
    pub fn error(&self, cause: impl Display) -> anyhow::Error {
        self.error_at(self.current.number, cause)
    }

    pub fn error_at(&self, number: u64, cause: impl Display) -> anyhow::Error {
        anyhow!("{}, line {number}: {cause}", self.name)
    }

    /// Makes this the next line.
    pub fn put_back(&mut self, line: Line) {
        self.put_back.push_front(line);
    }

    /// Moves on to the next line. Returns false at the end.
    pub fn advance(&mut self) -> Result<bool> {
        if let Some(line) = self.put_back.pop_front() {
            self.current = line;
            return Ok(true);
        }
        self.number += u64::from(!self.is_cut);
        self.current.number = self.number;
        let Some(length) = self.read_raw()? else { return Ok(false) };
        let text = String::from_utf8_lossy(&self.raw[..length]);
        text.trim_start_matches('\u{feff}').clone_into(&mut self.current.text);
        self.raw.drain(..length);
        Ok(true)
    }

    /// See [`Text::take_simple_lines`](super::Text::take_simple_lines).
    #[inline]
    pub fn take_simple<Value>(
        &mut self,
        parse: impl Fn(&[u8]) -> Option<(Value, usize)>,
        most: usize,
    ) -> Vec<Value> {
        let (buffer, mut values) = (self.bytes.buffer(), Vec::new());
        if !self.put_back.is_empty() || !self.raw.is_empty() || self.is_cut {
            return values;
        }
        let mut rest =
            buffer.strip_prefix(b"\n").filter(|_| self.after_carriage_return).unwrap_or(buffer);
        while let Some((value, length)) = parse(rest).filter(|_| values.len() < most) {
            let ([b'\n', next @ ..] | [b'\r', b'\n', next @ ..]) = &rest[length..] else { break };
            values.push(value);
            rest = next;
        }
        if !values.is_empty() {
            self.bytes.consume(buffer.len() - rest.len());
            self.number += values.len() as u64;
            self.after_carriage_return = false;
        }
        values
    }

    /// Reads on into `raw`. Returns how much of it is the line.
    fn read_raw(&mut self) -> Result<Option<usize>> {
        self.is_cut = false;
        loop {
            let buffer = self.bytes.fill_buf().with_context(|| cannot_read(&self.name))?;
            if buffer.is_empty() {
                return Ok(Some(self.raw.len()).filter(|&length| length > 0));
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.bytes.consume(1);
                continue;
            }
            let room = MOST_LINE_BYTES + 1 - self.raw.len();
            let buffer = &buffer[..buffer.len().min(room)];
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            self.raw.extend(&buffer[..end.unwrap_or(buffer.len())]);
            self.after_carriage_return = end.is_some_and(|end| buffer[end] == b'\r');
            let taken = end.map_or(buffer.len(), |end| end + 1);
            self.bytes.consume(taken);
            if end.is_some() {
                return Ok(Some(self.raw.len()));
            } else if self.raw.len() > MOST_LINE_BYTES {
                return self.cut().map(Some);
            }
        }
    }

    /// After the last separator, or else after an even number of digits.
    fn cut(&mut self) -> Result<usize> {
        let piece = &self.raw[..MOST_LINE_BYTES];
        if !self.cuts_long_lines || piece.iter().any(|byte| b"#/".contains(byte)) {
            return Err(self.error(format_args!(
                "the line is longer than the limit of {MOST_LINE_BYTES} bytes; break it up, or for \
                 a stream pass --input-format raw, hex-bytes or bits"
            )));
        }
        self.is_cut = true;
        Ok(piece.iter().rposition(|byte| b" \t,;".contains(byte)).map_or(piece.len(), |at| at + 1))
    }
}
