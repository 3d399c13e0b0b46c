//! Reads lines as people save them: with any line ending, in UTF-8, or in UTF-16 with its byte-order
//! mark. Other bytes, such as a comment in a legacy code page, become replacement characters.

use crate::error::{Error, Place, Result};
use crate::words::feed::Batches;
use crate::words::number::NO_TEXT;
use crate::words::source::Source;
use encoding_rs::{Decoder, UTF_8};
use std::collections::VecDeque;
use std::{fmt::Display, io};

const MAX_LINE_BYTES: usize = 1 << 20;
/// The most lines that are looked at before they are read, and the most bytes in those.
const MAX_LINES_AHEAD: usize = 1024;
const MAX_BYTES_AHEAD: usize = 1 << 20;

/// So long a run of digits, or of numbers and blanks, is no title, no single number and no row of a table.
const MIN_RUN_BYTES: usize = 64;

/// What becomes of a long line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LongLines {
    /// It is refused if it is past the limit.
    Refused,
    /// It then comes in pieces, as is right for a stream.
    Cut,
    /// It may never end, so it also gives its whole numbers whenever the input pauses.
    NumbersAtPauses,
    /// It does the same, and a run of bits can be cut anywhere.
    BitsAtPauses,
}

#[derive(Clone, Default)]
pub struct Line {
    pub number: u64,
    pub text: String,
    /// Whether the file ends inside this line.
    pub is_unended: bool,
}

pub struct Lines {
    pub name: String,
    chunks: Batches<u8>,
    /// The decoder, until the bytes have ended.
    decoder: Option<Decoder>,
    /// The decoded text, of which the first `used` bytes have been fetched.
    text: String,
    used: usize,
    /// The number of line endings in what has been fetched.
    count: u64,
    follows_carriage_return: bool,
    long_lines: LongLines,
    /// The last character so far of the line that is fetched next, if that has been cut at a pause.
    cut_after: Option<char>,
    /// The lines that are fetched, and not yet taken.
    ahead: VecDeque<Line>,
}

impl Lines {
    pub fn new(source: Source, long_lines: LongLines) -> Self {
        let (text, used, count, follows_carriage_return, ahead) = Default::default();
        let (name, chunks, decoder) =
            (source.name.clone(), source.into_batches(), Some(UTF_8.new_decoder()));
        Self {
            name,
            chunks,
            decoder,
            text,
            used,
            count,
            follows_carriage_return,
            long_lines,
            cut_after: None,
            ahead,
        }
    }

    pub fn error(&self, number: u64, cause: impl Display) -> Error {
        Error::at(&self.name, Place::Line(number), cause)
    }

    /// Returns an error at the end of a file that is cut short.
    pub fn lacks(&self, what: &str) -> Error {
        self.error(self.count.max(1), format_args!("{what}; it is cut short, so save it again"))
    }

    /// Takes the next line, or gives `None` at the end.
    pub fn next(&mut self) -> Result<Option<Line>> {
        self.ahead.pop_front().map_or_else(|| self.fetch(), |line| Ok(Some(line)))
    }

    /// Makes this the next line.
    pub fn put_back(&mut self, line: Line) {
        self.ahead.push_front(line);
    }

    /// Returns the first answer that `look` gives for one of the next lines that are not blank. It
    /// gives up at the limit of looking ahead, and takes no line.
    pub fn find_ahead<Answer>(
        &mut self,
        mut look: impl FnMut(&Line) -> Option<Answer>,
    ) -> Result<Option<Answer>> {
        let mut bytes = 0;
        for index in 0..MAX_LINES_AHEAD {
            if index == self.ahead.len() {
                let Some(line) = self.fetch()? else { break };
                self.ahead.push_back(line);
            }
            let line = &self.ahead[index];
            bytes += line.text.len();
            match Some(line).filter(|line| !line.text.trim().is_empty()).and_then(&mut look) {
                None if bytes < MAX_BYTES_AHEAD => {}
                answer => return Ok(answer),
            }
        }
        Ok(None)
    }

    /// Returns the next line that is not blank, and takes none.
    pub fn peek(&mut self) -> Result<Option<Line>> {
        self.find_ahead(|line| Some(line.clone()))
    }

    /// Takes the following lines, as long as they are in memory and each is one value and nothing
    /// else. `parse` gives the value that a text starts with, and its length.
    #[inline]
    pub fn take_simple<Value>(
        &mut self,
        mut parse: impl FnMut(&str) -> Option<(Value, usize)>,
        max_values: usize,
    ) -> Vec<Value> {
        self.skip_line_feed();
        let (mut rest, mut values) = (&self.text[self.used..], Vec::new());
        while values.len() < max_values
            && self.ahead.is_empty()
            && let Some((value, length)) = parse(rest)
        {
            let ending = match rest.as_bytes()[length..] {
                [b'\n', ..] => 1,
                [b'\r', b'\n', ..] => 2,
                _ => break,
            };
            values.push(value);
            rest = &rest[length + ending..];
        }
        (self.used, self.count) = (self.text.len() - rest.len(), self.count + values.len() as u64);
        values
    }

    /// Decodes the next bytes, and returns false if the text had ended already.
    fn decode_more(&mut self) -> Result<bool> {
        let Some(decoder) = &mut self.decoder else { return Ok(false) };
        let bytes = self.chunks.next().transpose()?.unwrap_or_default();
        self.text.drain(..std::mem::take(&mut self.used));
        self.text.reserve(decoder.max_utf8_buffer_length(bytes.len()).expect("a chunk is small"));
        _ = decoder.decode_to_string(&bytes, &mut self.text, bytes.is_empty());
        self.decoder.take_if(|_| bytes.is_empty());
        Ok(true)
    }

    fn skip_line_feed(&mut self) {
        if self.used < self.text.len() && std::mem::take(&mut self.follows_carriage_return) {
            self.used += usize::from(self.text.as_bytes()[self.used] == b'\n');
        }
    }

    fn fetch(&mut self) -> Result<Option<Line>> {
        let (number, mut searched) = (self.count + 1, 0);
        let end = loop {
            self.skip_line_feed();
            let rest = &self.text.as_bytes()[self.used..];
            // Any control character but white space, an escape and DOS's end mark ends the search.
            let found = rest[searched..]
                .iter()
                .position(|byte| matches!(byte, 0..=8 | b'\n' | b'\r' | 0x0e..=0x19));
            let end = found.map(|at| searched + at);
            searched = rest.len();
            if end.unwrap_or(searched) > MAX_LINE_BYTES {
                return self.piece(number).map(Some);
            } else if end.is_none()
                && let Some(length) = self.run_at_hand()
            {
                let text = self.text[self.used..][..length].to_owned();
                (self.used, self.cut_after) = (self.used + length, text.chars().last());
                return Ok(Some(Line { number, text, is_unended: false }));
            } else if end.is_some() || !self.decode_more()? {
                break end;
            }
        };
        self.cut_after = None;
        let rest = &self.text[self.used..];
        let text = &rest[..end.unwrap_or(rest.len())];
        match end.map(|end| rest.as_bytes()[end]) {
            None if text.is_empty() => return Ok(None),
            None | Some(b'\n') => {}
            Some(b'\r') => self.follows_carriage_return = true,
            Some(_) => return Err(self.error(number, NO_TEXT)),
        }
        (self.used, self.count) = (self.used + text.len() + usize::from(end.is_some()), number);
        // These are a byte-order mark, a zero-width space, and DOS's end mark.
        let is_odd_space = |c: char| {
            matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
                || c.is_whitespace() && c != '\t' && c != ' '
        };
        Ok(Some(Line { number, text: text.replace(is_odd_space, " "), is_unended: end.is_none() }))
    }

    /// Returns the length of the whole symbols that a line with no end yet begins with, if it may be cut
    /// behind them: a run of bits, or numbers with blanks between them.
    fn run_at_hand(&self) -> Option<usize> {
        let rest = &self.text[self.used..];
        let is_long = rest.len() >= MIN_RUN_BYTES;
        let is_in_run = matches!(self.cut_after, Some('0' | '1')) && !rest.is_empty();
        let has_only = |allowed: &str| rest.chars().all(|c| allowed.contains(c));
        match self.long_lines {
            LongLines::BitsAtPauses if (is_long || is_in_run) && has_only("01") => Some(rest.len()),
            LongLines::BitsAtPauses | LongLines::NumbersAtPauses
                if (is_long || self.cut_after.is_some()) && has_only("0123456789+-.eE \t") =>
            {
                rest.rfind([' ', '\t']).map(|blank| blank + 1)
            }
            _ => None,
        }
    }

    /// Takes the start of a line that is too long: up to the last separator, or else an even number
    /// of digits.
    fn piece(&mut self, number: u64) -> Result<Line> {
        let start = self.text.get(self.used..self.used + MAX_LINE_BYTES);
        let Some(start) = start
            .filter(|start| self.long_lines != LongLines::Refused && !start.contains(['#', '/']))
        else {
            let cause = format!(
                "the line is longer than the limit of {MAX_LINE_BYTES} bytes; break it up, or for \
                 a stream pass --input-format raw, hex-bytes or bits"
            );
            return Err(self.error(number, cause));
        };
        let text = start.rfind([' ', '\t', ',', ';']).map_or(start, |at| &start[..=at]).to_owned();
        self.used += text.len();
        Ok(Line { number, text, is_unended: false })
    }
}

/// This gives the text as UTF-8, whatever its lines, to a parser that takes none.
impl io::Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.used == self.text.len() && self.decode_more().map_err(io::Error::other)? {}
        (&self.text.as_bytes()[self.used..]).read(buffer).inspect(|count| self.used += count)
    }
}
