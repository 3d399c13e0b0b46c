//! Parses the dumps of `xxd`, of `hexdump -C` and of `od -t x1`.

use super::cell::{Notation, Parser, Request, Row};
use super::lines::Lines;
use crate::error::{Cause, Result};
use crate::words::spelling::excerpt;
use crate::words::warnings::Warnings;
use std::fmt::Write;

/// The most bytes that a `*` may stand for.
const MAX_REPEATED: u64 = 1 << 32;

pub(super) struct Dump {
    lines: Lines,
    warnings: Warnings,
    /// The offset of the first line, and the number of bytes since.
    start: Option<u64>,
    count: u64,
    /// The bytes of the last line.
    last: Vec<u8>,
    /// Whether those bytes were just repeated for a `*`, so that the line below it is still to be
    /// read.
    is_repeating: bool,
    /// Whether a `*` still waits for the offset that says how far it reaches.
    follows_star: bool,
    /// Whether this is `xxd -b`, as its first line shows.
    is_binary: Option<bool>,
    /// Whether some group is one that `xxd -e` would write too.
    could_be_little_endian: bool,
    /// Whether the characters beside some group have shown the order of its bytes.
    is_order_shown: bool,
}

/// Splits a line into its offset, its groups of digits, and the same bytes as characters.
fn parts(line: &str) -> Option<(&str, &str, &str)> {
    let line = line.trim_start();
    let (offset, rest) = line.split_at(line.bytes().take_while(u8::is_ascii_hexdigit).count());
    let (groups, characters) = match rest.strip_prefix(':') {
        Some(rest) => rest.split_once("  ").unwrap_or((rest, "")),
        None if rest.is_empty() || rest.starts_with(' ') => {
            rest.split_once(['|', '>']).unwrap_or((rest, ""))
        }
        None => return None,
    };
    let is_hex = groups.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b' ');
    (offset.len() >= 4 && is_hex).then_some((offset, groups, characters))
}

/// Returns whether a dump starts at this line. Without a colon or characters, the line could as
/// well be a list of words. It is then a dump only if the user has said that the file holds bytes.
pub(super) fn starts_at(line: &str, holds_bytes: bool) -> bool {
    parts(line).is_some_and(|(offset, groups, characters)| {
        let lengths = || groups.split_whitespace().map(str::len);
        let has_colon = line.trim_start()[offset.len()..].starts_with(':');
        // `xxd` writes offsets of at least seven digits, and `od` of at least six.
        let is_marked = if has_colon {
            offset.len() >= 7 || lengths().all(|length| length == 2)
        } else {
            !characters.is_empty()
        };
        let could_be_od = offset.len() >= 6
            && offset.bytes().all(|digit| digit == b'0')
            && lengths().all(|length| length != offset.len());
        lengths().next().is_some() && (is_marked || holds_bytes && could_be_od)
    })
}

impl Parser for Dump {
    fn row(&mut self) -> Result<Option<Row>> {
        loop {
            let Some(line) = self.lines.next()? else { return self.end().map(|()| None) };
            let bytes =
                self.line(&line.text).map_err(|cause| self.lines.error_at(line.number, cause))?;
            let digits = bytes.iter().fold(String::new(), |mut digits, byte| {
                _ = write!(digits, "{byte:02x}");
                digits
            });
            let row = Row::of([&digits[..]], line.number, Notation::declared(16));
            if self.is_repeating {
                self.lines.put_back(line);
            }
            if !bytes.is_empty() {
                return Ok(Some(row));
            }
        }
    }
}

impl Dump {
    pub fn new(lines: Lines, request: Request) -> Self {
        Self {
            lines,
            warnings: request.warnings,
            start: None,
            count: 0,
            last: Vec::new(),
            is_repeating: false,
            follows_star: false,
            is_binary: None,
            could_be_little_endian: false,
            is_order_shown: false,
        }
    }

    /// Returns the next bytes: those of the line, or a repeat that a `*` stands for.
    fn line(&mut self, line: &str) -> Result<Vec<u8>, Cause> {
        if matches!(line.trim(), "" | "*" | "\u{1a}") {
            self.follows_star |= line.contains('*');
            return Ok(Vec::new());
        }
        let (offset, groups, characters) = parts(line)
            .ok_or_else(|| format!("{} is no line of a dump; remove it", excerpt(line)))?;
        let has_colon = line.trim_start()[offset.len()..].starts_with(':');
        if !has_colon && groups.split_whitespace().any(|group| group.len() != 2) {
            return Err("this dump has groups of bytes in the machine's own order; make it with hexdump -C or xxd".into());
        }
        let missing = self.missing(offset, has_colon)?;
        (self.is_repeating, self.follows_star) = (missing > 0, missing > 0);
        if self.is_repeating {
            self.last.truncate(missing.min(self.last.len() as u64) as usize);
        } else {
            self.last = self.bytes(groups, characters.trim(), has_colon)?;
        }
        self.count += self.last.len() as u64;
        Ok(self.last.clone())
    }

    fn end(&self) -> Result<()> {
        if self.could_be_little_endian && !self.is_order_shown {
            self.warnings.warn(
                "nothing shows the order of the bytes in this dump's groups. If xxd -e wrote it, dump the \
                 file again without -e".into(),
            );
        }
        match self.follows_star {
            true => Err(self
                .lines
                .error("nothing says how far the last * reaches; dump the file again, whole")),
            false => Ok(()),
        }
    }

    /// Checks a line's offset. Returns how many bytes a `*` above it has yet to stand for.
    fn missing(&mut self, offset: &str, has_colon: bool) -> Result<u64, Cause> {
        // `od` counts in octal, in seven digits.
        let radix = if offset.len() == 7 && !has_colon { 8 } else { 16 };
        let found = u64::from_str_radix(offset, radix).ok();
        self.start = self.start.or(found);
        let missing = found
            .zip(self.start)
            .and_then(|(found, start)| found.checked_sub(start)?.checked_sub(self.count));
        let max_missing = if self.follows_star && !self.last.is_empty() { MAX_REPEATED } else { 0 };
        missing.filter(|&missing| missing <= max_missing).ok_or_else(|| {
            format!(
                "the offset {} does not follow the {} bytes above; dump the file again, whole",
                excerpt(offset),
                self.count
            )
        })
    }

    /// Returns the bytes of a line's groups, and refuses groups that are visibly little-endian.
    fn bytes(&mut self, groups: &str, characters: &str, has_colon: bool) -> Result<Vec<u8>, Cause> {
        // With eight digits to a group, binary has one character for each, and hex has four.
        let is_binary = *self.is_binary.get_or_insert_with(|| {
            let is_byte =
                |group: &str| group.len() == 8 && group.bytes().all(|digit| digit <= b'1');
            groups.split_whitespace().all(is_byte)
                && characters.len() <= groups.split_whitespace().count()
        });
        let (digits, radix) = if is_binary { (8, 2) } else { (2, 16) };
        let group = |group: &str| -> Option<Vec<u8>> {
            let byte = |start| u8::from_str_radix(group.get(start..start + digits)?, radix).ok();
            (0..group.len()).step_by(digits).map(byte).collect()
        };
        let groups: Vec<Vec<u8>> = groups
            .split_whitespace()
            .map(group)
            .collect::<Option<_>>()
            .ok_or("a byte has only one digit; dump the file again")?;
        let swapped: Vec<u8> =
            groups.iter().flat_map(|group| group.iter().rev().copied()).collect();
        let straight = groups.concat();
        let shows = |bytes: &[u8]| {
            let shown = bytes
                .iter()
                .map(|&byte| if (32..127).contains(&byte) { char::from(byte) } else { '.' });
            shown.collect::<String>().trim() == characters
        };
        // `xxd -e` pushes a last short group to the right, among the characters.
        let has_more_groups = has_colon && characters.chars().count() > straight.len() && {
            let first = characters.split(' ').next().unwrap_or("");
            first.len() > 1 && first.bytes().all(|digit| digit.is_ascii_hexdigit())
        };
        self.could_be_little_endian |=
            swapped != straight && groups.iter().any(|group| group.len() >= 4);
        self.is_order_shown |= shows(&straight) != shows(&swapped);
        if shows(&swapped) && !shows(&straight) || has_more_groups {
            return Err(
                "the groups of this dump are little-endian; make it with xxd, without -e".into()
            );
        }
        Ok(straight)
    }
}
