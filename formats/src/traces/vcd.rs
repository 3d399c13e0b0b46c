//! VCD, as in IEEE 1364-2005, clause 18, and with VHDL's nine values as GHDL writes them.

use super::signals::Header;
use super::{Body, OnChange};
use anyhow::{Context, Result, bail, ensure};
use rustc_hash::FxHashMap;
use std::io::{ErrorKind, Read};

/// A token must fit in here.
const BUFFER_BYTES: usize = 4 << 20;
/// The most tokens of a declaration that are kept. Only a comment has more.
const MAX_FIELDS: usize = 16;

/// The words between white space.
struct Tokens {
    input: Box<dyn Read>,
    buffer: Vec<u8>,
    /// The bytes that have been read and not yet used.
    unused: std::ops::Range<usize>,
    line: u64,
    is_cut_off: bool,
}

impl Tokens {
    /// A token that the end of the file follows at once may be incomplete, and is dropped.
    fn next(&mut self) -> Result<Option<&[u8]>> {
        loop {
            while let Some(&byte) =
                self.buffer[self.unused.clone()].first().filter(|own| own.is_ascii_whitespace())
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
            ensure!(
                kept < BUFFER_BYTES,
                "line {}: a value is longer than {BUFFER_BYTES} bytes",
                self.line
            );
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
                // That is how a gzip stream ends that was cut off.
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => self.is_cut_off = true,
                Err(error) => return Err(error).context("cannot read on"),
            }
            return Ok(None);
        }
    }

    /// The first tokens up to `$end`, unless the file ends first.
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

pub(super) struct Reader {
    tokens: Tokens,
    /// The number of each identifier code.
    variables: FxHashMap<Vec<u8>, usize>,
}

impl Reader {
    pub fn open(input: Box<dyn Read>) -> Result<(Header, Self)> {
        let mut tokens = Tokens {
            input,
            buffer: vec![0; BUFFER_BYTES],
            unused: 0..0,
            line: 1,
            is_cut_off: false,
        };
        let (mut header, mut variables) = (Header::new(), FxHashMap::default());
        let cut_off =
            "it ends before its first value; was it cut off, or is it no VCD or FST trace?";
        loop {
            let token = tokens.next()?.context(cut_off)?;
            let (keyword, line) =
                (token.strip_prefix(b"\xef\xbb\xbf").unwrap_or(token).to_vec(), tokens.line);
            ensure!(
                keyword.starts_with(b"$"),
                "line {line} is no declaration, so this is no VCD or FST trace"
            );
            match (&keyword[..], &tokens.fields()?.context(cut_off)?[..]) {
                (b"$enddefinitions", _) => return Ok((header, Self { tokens, variables })),
                (b"$scope", [.., name]) => header.enter(name),
                (b"$upscope", _) => header.leave(),
                (b"$timescale", fields) => {
                    let text = fields.concat();
                    let (factor, unit) =
                        text.split_at(text.find(|own: char| !own.is_ascii_digit()).unwrap_or(0));
                    header.timescale = (factor.parse().unwrap_or(1), unit.escape_debug().collect());
                }
                (b"$var", [kind, width, code, reference @ ..]) => {
                    let width: usize = width
                        .parse()
                        .with_context(|| format!("line {line}: a variable has no width"))?;
                    let count = variables.len();
                    let variable = *variables.entry(code.clone().into_bytes()).or_insert(count);
                    if width > 0 && !kind.contains("real") && kind != "string" {
                        header.declare(&reference.join(" "), width, variable);
                    }
                }
                (b"$var" | b"$scope", _) => bail!("line {line}: a declaration is incomplete"),
                _ => {}
            }
        }
    }

    pub fn read(mut self, wanted: &[usize], on_change: OnChange) -> Result<Body> {
        self.variables.retain(|_, variable| wanted.contains(variable));
        let (mut time, mut digits) = (0, Vec::new());
        while let Some(token) = self.tokens.next()? {
            let problem = match token {
                [b'#', number @ ..] => {
                    match std::str::from_utf8(number).ok().and_then(|own| own.parse().ok()) {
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
                [b'$', ..] => continue,
                [kind @ (b'b' | b'B' | b'r' | b'R' | b's' | b'S'), value @ ..] => {
                    let is_vector = kind.eq_ignore_ascii_case(&b'b');
                    value.clone_into(&mut digits);
                    let Some(code) = self.tokens.next()? else {
                        return Ok(Body { last_time: time, is_cut_off: true });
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
            bail!("line {}: {problem}; the trace is damaged", self.tokens.line);
        }
        Ok(Body { last_time: time, is_cut_off: self.tokens.is_cut_off })
    }
}

fn is_digit(digit: &u8) -> bool {
    b"01xzuwlh-".contains(&digit.to_ascii_lowercase())
}
