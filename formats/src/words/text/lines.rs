//! Reads lines as people save them: with any line ending, in UTF-8 or UTF-16. Bytes that are
//! neither, such as a comment in a legacy code page, become replacement characters.

use crate::error::{Error, Place, Result};
use crate::words::source::{BUFFER_BYTES, Source};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{BufRead, BufReader, Read};

const MAX_LINE_BYTES: usize = 1 << 20;

/// The most lines that are looked at before they are read, and the most bytes in those.
const MAX_LINES_AHEAD: usize = 1024;
const MAX_BYTES_AHEAD: usize = 1 << 20;

#[derive(Clone, Default)]
pub struct Line {
    pub number: u64,
    pub text: String,
}

pub struct Lines {
    pub name: String,
    /// Whether a line past the limit comes in pieces, as is right for a stream.
    cuts_long_lines: bool,
    /// Whether the last line that was fetched is only a piece, and more of it follows.
    is_cut: bool,
    bytes: BufReader<Box<dyn Read + Send>>,
    /// The bytes of the line that is being read.
    raw: Vec<u8>,
    number: u64,
    after_carriage_return: bool,
    /// The number of the last line, if the file ends inside it.
    unended: Option<u64>,
    /// The lines that are fetched, and not yet taken.
    ahead: VecDeque<Line>,
}

impl Lines {
    pub fn new(mut source: Source, cuts_long_lines: bool) -> Result<Self> {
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
            cuts_long_lines,
            is_cut: false,
            bytes: BufReader::with_capacity(BUFFER_BYTES, bytes),
            raw: Vec::new(),
            number: 0,
            after_carriage_return: false,
            unended: None,
            ahead: VecDeque::new(),
        })
    }

    /// Returns an error at the line that was fetched last.
    pub fn error(&self, cause: impl Display) -> Error {
        self.error_at(self.number.max(1), cause)
    }

    pub fn error_at(&self, number: u64, cause: impl Display) -> Error {
        Error::at(&self.name, Place::Line(number), cause)
    }

    /// Takes the next line, or gives `None` at the end.
    pub fn next(&mut self) -> Result<Option<Line>> {
        self.ahead.pop_front().map_or_else(|| self.fetch(), |line| Ok(Some(line)))
    }

    /// Returns the line that comes after the next `skipped` ones. No line is taken.
    pub fn peek(&mut self, skipped: usize) -> Result<Option<&Line>> {
        while self.ahead.len() <= skipped {
            let Some(line) = self.fetch()? else { return Ok(None) };
            self.ahead.push_back(line);
        }
        Ok(self.ahead.get(skipped))
    }

    /// Returns the first answer that `look` gives for a line after the next `skipped` ones. It
    /// gives up at the limit of looking ahead, and takes no line.
    pub fn find_ahead<Answer>(
        &mut self,
        skipped: usize,
        mut look: impl FnMut(&Line) -> Option<Answer>,
    ) -> Result<Option<Answer>> {
        let mut bytes = 0;
        for index in skipped..MAX_LINES_AHEAD {
            let Some(line) = self.peek(index)? else { break };
            bytes += line.text.len();
            match look(line) {
                None if bytes < MAX_BYTES_AHEAD => {}
                answer => return Ok(answer),
            }
        }
        Ok(None)
    }

    /// Returns whether this line is the last one, and has no line ending.
    pub fn ends_inside(&self, line: &Line) -> bool {
        self.unended == Some(line.number)
    }

    /// Makes this the next line.
    pub fn put_back(&mut self, line: Line) {
        self.ahead.push_front(line);
    }

    /// Replaces the next line, which must have been peeked at.
    pub fn replace_next(&mut self, line: Line) {
        self.ahead[0] = line;
    }

    fn fetch(&mut self) -> Result<Option<Line>> {
        let step = u64::from(!self.is_cut);
        self.number += step;
        let Some(length) = self.read_raw()? else {
            self.number -= step;
            return Ok(None);
        };
        let text =
            String::from_utf8_lossy(&self.raw[..length]).trim_start_matches('\u{feff}').into();
        self.raw.drain(..length);
        Ok(Some(Line { number: self.number, text }))
    }

    /// Takes the following lines, as long as they are in memory and each is one value and nothing
    /// else. `parse` gives the value that some bytes start with, and its length.
    #[inline]
    pub fn take_simple<Value>(
        &mut self,
        parse: impl Fn(&[u8]) -> Option<(Value, usize)>,
        max_values: usize,
    ) -> Vec<Value> {
        let (buffer, mut values) = (self.bytes.buffer(), Vec::new());
        if !self.ahead.is_empty() || !self.raw.is_empty() || self.is_cut {
            return values;
        }
        let mut rest =
            buffer.strip_prefix(b"\n").filter(|_| self.after_carriage_return).unwrap_or(buffer);
        while let Some((value, length)) = parse(rest).filter(|_| values.len() < max_values) {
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

    /// Reads on into `raw`, and returns how many of its bytes are the line.
    fn read_raw(&mut self) -> Result<Option<usize>> {
        self.is_cut = false;
        loop {
            let buffer =
                self.bytes.fill_buf().map_err(|error| Error::cannot_read(&self.name, error))?;
            if buffer.is_empty() {
                self.unended = self.unended.or((!self.raw.is_empty()).then_some(self.number));
                return Ok(Some(self.raw.len()).filter(|&length| length > 0));
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.bytes.consume(1);
                continue;
            }
            let room = MAX_LINE_BYTES + 1 - self.raw.len();
            let buffer = &buffer[..buffer.len().min(room)];
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            self.raw.extend(&buffer[..end.unwrap_or(buffer.len())]);
            self.after_carriage_return = end.is_some_and(|end| buffer[end] == b'\r');
            let taken = end.map_or(buffer.len(), |end| end + 1);
            self.bytes.consume(taken);
            if end.is_some() {
                return Ok(Some(self.raw.len()));
            } else if self.raw.len() > MAX_LINE_BYTES {
                return self.cut().map(Some);
            }
        }
    }

    /// Returns where to cut a line that is too long: after the last separator, or else after an
    /// even number of digits.
    fn cut(&mut self) -> Result<usize> {
        let piece = &self.raw[..MAX_LINE_BYTES];
        if !self.cuts_long_lines || piece.iter().any(|byte| b"#/".contains(byte)) {
            return Err(self.error(format_args!(
                "the line is longer than the limit of {MAX_LINE_BYTES} bytes; break it up, or for \
                 a stream pass --input-format raw, hex-bytes or bits"
            )));
        }
        self.is_cut = true;
        Ok(piece.iter().rposition(|byte| b" \t,;".contains(byte)).map_or(piece.len(), |at| at + 1))
    }
}
