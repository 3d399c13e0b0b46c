//! Reads VCD, as in IEEE 1364-2005, clause 18, and with VHDL's nine values as GHDL writes them.

use super::changes::{OnChange, Stop, TraceEnd};
use super::declarations::{Declarations, TooLarge};
use crate::error::{Error, Place, Result};
use rustc_hash::FxHashMap;
use std::fmt::Display;
use std::io::{ErrorKind, Read};

/// The size of the input buffer, and so the limit on a token's length.
const BUFFER_BYTES: usize = 4 << 20;
/// The most tokens of a declaration that are kept. Only a comment has more.
const MAX_FIELDS: usize = 16;

/// Splits the input into tokens at white space.
struct Tokens {
    name: String,
    input: Box<dyn Read>,
    buffer: Vec<u8>,
    /// The bytes that have been read and not yet used.
    unused: std::ops::Range<usize>,
    line: u64,
    is_cut_off: bool,
}

impl Tokens {
    fn error_at(&self, line: u64, cause: impl Display) -> Error {
        let prefix = format!("{}: line {line}: ", self.name);
        Error::with_prefix(prefix, &self.name, Some(Place::Line(line)), cause)
    }
    /// Returns the next token. One that touches the end of the file may be incomplete, and is
    /// dropped.
    fn next(&mut self) -> Result<Option<&[u8]>> {
        loop {
            while let Some(&byte) =
                self.buffer[self.unused.clone()].first().filter(|byte| byte.is_ascii_whitespace())
            {
                self.line += u64::from(byte == b'\n');
                self.unused.start += 1;
            }
            let start = self.unused.start;
            if let Some(length) =
                self.buffer[self.unused.clone()].iter().position(u8::is_ascii_whitespace)
            {
                self.unused.start += length;
                return Ok(Some(&self.buffer[start..start + length]));
            }
            let kept = self.unused.len();
            if kept >= BUFFER_BYTES {
                let cause = format!("a value is longer than {BUFFER_BYTES} bytes");
                return Err(self.error_at(self.line, cause));
            }
            self.buffer.copy_within(self.unused.clone(), 0);
            self.unused = 0..kept;
            match self.input.read(&mut self.buffer[kept..]) {
                Ok(0) if &self.buffer[..kept] == b"$end" => {
                    self.unused = 0..0;
                    return Ok(Some(b"$end"));
                }
                Ok(0) => self.is_cut_off |= kept > 0,
                Ok(count) => {
                    self.unused.end += count;
                    continue;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                // A gzip stream that was cut off ends in this error.
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => self.is_cut_off = true,
                Err(error) => {
                    let context = format!("{}: cannot read on", self.name);
                    return Err(Error::io(&self.name, context, error));
                }
            }
            return Ok(None);
        }
    }

    /// Returns the first tokens before the next `$end`, or `None` if the file ends first.
    fn fields(&mut self) -> Result<Option<Vec<String>>> {
        let mut fields = Vec::new();
        while let Some(token) = self.next()? {
            if token == b"$end" {
                return Ok(Some(fields));
            }
            fields.extend(
                (fields.len() < MAX_FIELDS).then(|| String::from_utf8_lossy(token).into_owned()),
            );
        }
        self.is_cut_off = true;
        Ok(None)
    }
}

/// A VCD file whose declarations have been read.
pub(super) struct VcdChanges {
    tokens: Tokens,
    /// The number of the variable that each identifier code stands for.
    variables: FxHashMap<Vec<u8>, usize>,
}

impl VcdChanges {
    pub fn open(name: &str, input: Box<dyn Read>) -> Result<(Declarations, Self)> {
        let mut tokens = Tokens {
            name: name.into(),
            input,
            buffer: vec![0; BUFFER_BYTES],
            unused: 0..0,
            line: 1,
            is_cut_off: false,
        };
        let (mut declarations, mut variables) = (Declarations::new(), FxHashMap::default());
        let cut_off = || {
            let cause =
                "it ends before its first value; was it cut off, or is it no VCD or FST trace?";
            Error::remark(name, Some(Place::End), cause)
        };
        let mut meta_line = None;
        let too_large = |TooLarge(cause)| Error::remark(name, None, cause);
        loop {
            let token = tokens.next()?.ok_or_else(cut_off)?;
            let (keyword, line) =
                (token.strip_prefix(b"\xef\xbb\xbf").unwrap_or(token).to_vec(), tokens.line);
            // sigrok-cli prints a line such as `META samplerate: 1000` before its output.
            if keyword == b"META" || meta_line == Some(line) {
                meta_line = Some(line);
                continue;
            } else if !keyword.starts_with(b"$") {
                let prefix = format!("{name}: line {line} ");
                let cause = "is no declaration, so this is no VCD or FST trace";
                return Err(Error::with_prefix(prefix, name, Some(Place::Line(line)), cause));
            }
            match (&keyword[..], &tokens.fields()?.ok_or_else(cut_off)?[..]) {
                (b"$enddefinitions", _) => return Ok((declarations, Self { tokens, variables })),
                (b"$scope", [.., scope]) => declarations.enter(scope).map_err(too_large)?,
                (b"$upscope", _) => declarations.leave(),
                (b"$timescale", fields) => {
                    let text = fields.concat();
                    let (factor, unit) = text
                        .split_at(text.find(|digit: char| !digit.is_ascii_digit()).unwrap_or(0));
                    declarations.timescale =
                        (factor.parse().unwrap_or(1), unit.escape_debug().collect());
                }
                (b"$var", [kind, width, code, reference @ ..]) => {
                    let width: u32 = width.parse().map_err(|error| {
                        tokens.error_at(line, format_args!("a variable has no width: {error}"))
                    })?;
                    let count = variables.len();
                    let variable = *variables.entry(code.clone().into_bytes()).or_insert(count);
                    if width > 0 && !kind.contains("real") && kind != "string" {
                        declarations
                            .declare(&reference.join(" "), width, variable)
                            .map_err(too_large)?;
                    }
                }
                (b"$var" | b"$scope", _) => {
                    return Err(tokens.error_at(line, "a declaration is incomplete"));
                }
                _ => {}
            }
        }
    }

    /// Calls `on_change` for each change of a wanted variable, in the order of time. `wanted` is sorted.
    pub fn read(mut self, wanted: &[usize], on_change: OnChange) -> Result<TraceEnd, Stop> {
        self.variables.retain(|_, variable| wanted.binary_search(variable).is_ok());
        let (mut time, mut digits, mut may_have_paused) = (0, Vec::new(), false);
        while let Some(token) = self.tokens.next()? {
            let problem = match token {
                [b'#', number @ ..] => {
                    match std::str::from_utf8(number).ok().and_then(|number| number.parse().ok()) {
                        Some(next) if next >= time => {
                            time = next;
                            continue;
                        }
                        Some(_) => "the time goes back",
                        None => "the time is no whole number",
                    }
                }
                b"$comment" => {
                    self.tokens.fields()?;
                    continue;
                }
                b"$dumpoff" => {
                    may_have_paused = true;
                    wanted.iter().try_for_each(|&variable| on_change(time, variable, b"x"))?;
                    continue;
                }
                [b'$', ..] => continue,
                [kind @ (b'b' | b'B' | b'r' | b'R' | b's' | b'S'), value @ ..] => {
                    let is_vector = kind.eq_ignore_ascii_case(&b'b');
                    value.clone_into(&mut digits);
                    let Some(code) = self.tokens.next()? else {
                        return Ok(TraceEnd { last_time: time, is_cut_off: true, may_have_paused });
                    };
                    match self.variables.get(code) {
                        Some(_)
                            if !is_vector || digits.is_empty() || !digits.iter().all(is_digit) =>
                        {
                            "a value is no row of bits"
                        }
                        variable => {
                            variable
                                .into_iter()
                                .try_for_each(|&variable| on_change(time, variable, &digits))?;
                            continue;
                        }
                    }
                }
                [digit, code @ ..] if is_digit(digit) && !code.is_empty() => {
                    self.variables
                        .get(code)
                        .into_iter()
                        .try_for_each(|&variable| on_change(time, variable, &[*digit]))?;
                    continue;
                }
                _ => "this is no time and no value",
            };
            let cause = format!("{problem}; the trace is damaged");
            return Err(self.tokens.error_at(self.tokens.line, cause).into());
        }
        Ok(TraceEnd { last_time: time, is_cut_off: self.tokens.is_cut_off, may_have_paused })
    }
}

fn is_digit(digit: &u8) -> bool {
    b"01xzuwlh-".contains(&digit.to_ascii_lowercase())
}
