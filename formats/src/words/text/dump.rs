//! Parses the dumps of `xxd`, of `hexdump -C` and of `od -t x1`.

use super::cell::{Notation, Row};
use super::lines::{Line, Lines};
use super::token::Request;
use crate::error::{Cause, Place};
use crate::words::feed::{Feed, feed};
use crate::words::reading::{Format, Reading};
use crate::words::spelling::excerpt;
use regex::regex;

/// The most bytes that a `*` may stand for.
const MAX_REPEATED: u64 = 1 << 32;

#[derive(Default)]
struct Dump {
    /// The offset that the next line must have, unless it follows a `*`.
    next: Option<u64>,
    /// The bytes of the last line.
    last: Vec<u8>,
    follows_star: bool,
    /// Whether this is `xxd -b`, and whether characters stand beside the bytes, as the first line shows.
    style: Option<(bool, bool)>,
    /// The first line with a group that `xxd -e` would write too.
    could_be_little_endian: Option<u64>,
    /// Whether the characters beside some group have shown the order of its bytes.
    is_order_shown: bool,
}

/// A line of a dump.
struct Parts<'a> {
    offset: &'a str,
    has_colon: bool,
    groups: Vec<&'a str>,
    characters: &'a str,
}

fn parts(line: &str) -> Option<Parts<'_>> {
    let pattern = regex!(
        r"^ *([[:xdigit:]]{4,})(?:(:)((?: [[:xdigit:]]+)*)(  .*|) *|()((?: +[[:xdigit:]]+)*) *(?:[|>](.*?)[|<]? *|()))$"
    );
    let (_, [offset, colon, groups, characters]) = pattern.captures(line)?.extract();
    let (has_colon, groups) = (colon == ":", groups.split_whitespace().collect());
    Some(Parts { offset, has_colon, groups, characters: characters.trim() })
}

/// Returns whether a dump starts at this line. Without a colon or characters, the line could as
/// well be a list of words. It is then a dump only if the user has said that the file holds bytes.
pub(super) fn starts_at(line: &str, reading: &Reading) -> bool {
    let holds_bytes = reading.format == Some(Format::HexBytes);
    let may_be_dump = holds_bytes
        || reading.format.is_none() && !reading.is_soft() && line.contains([':', '|', '>']);
    may_be_dump
        && parts(line).is_some_and(|Parts { offset, has_colon, groups, .. }| {
            let all_have = |digits: usize| groups.iter().all(|group| group.len() == digits);
            // `xxd` writes offsets of at least seven digits, and `od` of at least six.
            let is_marked = if has_colon {
                offset.len() >= 7 || all_have(2)
            } else {
                line.contains(['|', '>']) && all_have(2)
            };
            let could_be_od =
                offset.len() >= 6 && offset.trim_matches('0').is_empty() && !all_have(offset.len());
            !groups.is_empty() && (is_marked || holds_bytes && could_be_od)
        })
}

pub(super) fn rows(mut lines: Lines, request: &Request) -> Feed<Row> {
    let (mut dump, is_meant) =
        (Dump::default(), request.reading.as_is || request.reading.format.is_some());
    feed(move || {
        while let Some(line) = lines.next()? {
            let (number, bytes) =
                (line.number, dump.line(&line).map_err(|cause| lines.error(line.number, cause))?);
            if dump.follows_star && !bytes.is_empty() {
                lines.put_back(line);
            }
            if !bytes.is_empty() {
                let digits = String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")));
                return Ok(Some(Row::of(
                    [&digits[..]],
                    Place::Line(number),
                    Notation::declared(16),
                )));
            }
        }
        match dump.could_be_little_endian.filter(|_| !dump.is_order_shown && !is_meant) {
            _ if dump.follows_star => Err(lines.lacks("nothing says how far the last * reaches")),
            None => Ok(None),
            Some(number) => Err(lines.error(number, "nothing shows the order of the bytes in these groups; if xxd -e wrote them, dump the file again without -e, and else pass --as-is")),
        }
    })
}

impl Dump {
    /// Returns the next bytes: those of the line, or a repeat that a `*` above it stands for.
    fn line(&mut self, line: &Line) -> Result<Vec<u8>, Cause> {
        if matches!(line.text.trim(), "" | "*") {
            self.follows_star |= line.text.contains('*');
            return Ok(Vec::new());
        }
        let parts = parts(&line.text)
            .ok_or_else(|| format!("{} is no line of a dump; remove it", excerpt(&line.text)))?;
        if !parts.has_colon && parts.groups.iter().any(|group| group.len() != 2) {
            return Err("this dump has groups of bytes in the machine's own order; make it with hexdump -C or xxd".into());
        }
        // `od` counts in octal, in seven digits.
        let radix = if parts.offset.len() == 7 && !parts.has_colon { 8 } else { 16 };
        let offset = u64::from_str_radix(parts.offset, radix).unwrap_or(u64::MAX);
        let next = *self.next.get_or_insert(offset);
        let max_missing = if self.follows_star && !self.last.is_empty() { MAX_REPEATED } else { 0 };
        let missing = offset
            .checked_sub(next)
            .filter(|&missing| missing <= max_missing)
            .ok_or_else(|| {
                format!(
                    "the offset {} does not follow the bytes above; dump the file again, whole",
                    excerpt(parts.offset)
                )
            })?;
        self.follows_star = missing > 0;
        match missing {
            0 => self.last = self.bytes(&parts, line)?,
            _ => self.last.truncate(missing.min(self.last.len() as u64) as usize),
        }
        self.next = Some(next.saturating_add(self.last.len() as u64));
        Ok(self.last.clone())
    }

    /// Returns the bytes of a line's groups, and refuses them if the characters beside them disagree.
    fn bytes(
        &mut self,
        Parts { groups, characters, .. }: &Parts,
        line: &Line,
    ) -> Result<Vec<u8>, Cause> {
        // With eight digits to a group, binary has one character for each, and hex has four.
        let is_byte = |group: &&str| group.len() == 8 && group.bytes().all(|digit| digit <= b'1');
        let style = (
            groups.iter().all(is_byte) && characters.len() <= groups.len(),
            !characters.is_empty(),
        );
        let (is_binary, has_characters) = *self.style.get_or_insert(style);
        let (digits, radix) = if is_binary { (8, 2) } else { (2, 16) };
        let bytes = |group: &&str| -> Option<Vec<u8>> {
            let byte = |start| u8::from_str_radix(group.get(start..start + digits)?, radix).ok();
            (0..group.len()).step_by(digits).map(byte).collect()
        };
        let groups: Vec<Vec<u8>> = groups
            .iter()
            .map(bytes)
            .collect::<Option<_>>()
            .ok_or("a byte has only one digit; dump the file again")?;
        let (straight, swapped) = (
            groups.concat(),
            Vec::from_iter(groups.iter().flat_map(|group| group.iter().rev().copied())),
        );
        let shown = |&byte: &u8| {
            if byte.is_ascii_graphic() || byte == b' ' { char::from(byte) } else { '.' }
        };
        let [is_straight, is_swapped] = [&straight, &swapped]
            .map(|bytes| String::from_iter(bytes.iter().map(shown)).trim() == *characters);
        if swapped != straight && groups.iter().any(|group| group.len() >= 4) {
            self.could_be_little_endian.get_or_insert(line.number);
        }
        self.is_order_shown |= is_straight != is_swapped;
        // `xxd -e` pushes a last short group to the right, among the characters.
        if is_swapped && !is_straight || characters.chars().count() > straight.len() {
            return Err("a byte is missing, or the groups are little-endian; dump the file again, with no -e".into());
        } else if line.is_unended && has_characters && characters.is_empty() && !is_straight {
            return Err(
                "the dump ends inside this line; it is cut short, so dump the file again".into()
            );
        }
        Ok(straight)
    }
}
