//! Dumps of bytes: those of `xxd`, of `hexdump -C` and of `od -t x1`.

use super::memory::Entry;
use crate::words::spelling::excerpt;
use std::fmt::Write;

/// The most bytes that a `*` may stand for.
const MOST_REPEATED: u64 = 1 << 32;

#[derive(Default)]
pub(super) struct Dump {
    /// The first line's offset, and the bytes since.
    start: Option<u64>,
    count: u64,
    last: Entry,
    repeats: bool,
    /// Whether this is `xxd -b`, as its first line shows.
    is_binary: Option<bool>,
}

/// A line's offset, its groups of digits, and the same bytes as characters.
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

impl Dump {
    /// Without a colon or characters, a line could as well be a list of words. Then it is a dump
    /// only if the user has said that the file holds bytes.
    pub fn starts_at(line: &str, holds_bytes: bool) -> bool {
        parts(line).is_some_and(|(offset, groups, characters)| {
            let lengths = || groups.split_whitespace().map(str::len);
            let has_colon = line.trim_start()[offset.len()..].starts_with(':');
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

    pub fn entries(&mut self, line: &str) -> Result<Vec<Entry>, String> {
        if matches!(line.trim(), "" | "*") {
            self.repeats |= line.contains('*');
            return Ok(Vec::new());
        }
        let (offset, groups, characters) = parts(line)
            .ok_or_else(|| format!("{} is no line of a dump; remove it", excerpt(line)))?;
        let has_colon = line.trim_start()[offset.len()..].starts_with(':');
        if !has_colon && groups.split_whitespace().any(|group| group.len() != 2) {
            return Err("this dump has groups of bytes in the machine's own order; make it with hexdump -C or xxd".into());
        }
        let repeated = self.reach(offset, has_colon)?;
        let bytes = self.bytes(groups, characters.trim())?;
        let text = bytes.iter().fold(String::new(), |mut text, byte| {
            _ = write!(text, "{byte:02x} ");
            text
        });
        self.count += repeated + bytes.len() as u64;
        let before = std::mem::replace(&mut self.last, (text, bytes.len() as u64));
        Ok(vec![(before.0, repeated), self.last.clone()])
    }

    pub fn has_ended(&self) -> bool {
        !self.repeats
    }

    /// Checks a line's offset. Returns how many bytes a `*` above it stands for.
    fn reach(&mut self, offset: &str, has_colon: bool) -> Result<u64, String> {
        // `od` counts in octal, in seven digits.
        let radix = if offset.len() == 7 && !has_colon { 8 } else { 16 };
        let found = u64::from_str_radix(offset, radix).ok();
        self.start = self.start.or(found);
        let missing = found
            .zip(self.start)
            .and_then(|(found, start)| found.checked_sub(start)?.checked_sub(self.count));
        let most =
            if std::mem::take(&mut self.repeats) && self.last.1 > 0 { MOST_REPEATED } else { 0 };
        missing.filter(|&missing| missing <= most).ok_or_else(|| {
            format!(
                "the offset {} does not follow the {} bytes above; dump the file again, whole",
                excerpt(offset),
                self.count
            )
        })
    }

    fn bytes(&mut self, groups: &str, characters: &str) -> Result<Vec<u8>, String> {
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
        if shows(&swapped) && !shows(&straight) {
            return Err(
                "the groups of this dump are little-endian; make it with xxd, without -e".into()
            );
        }
        Ok(straight)
    }
}
