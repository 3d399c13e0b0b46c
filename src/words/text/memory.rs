//! The vendors' files of memory contents: Vivado's COE and Quartus's MIF.

use super::token::tokens;
use crate::words::spelling::excerpt;

/// The most words that one range of a MIF may fill.
const MOST_FILLED: u64 = 1 << 24;

/// The key, in lower case, and the rest of a line such as `WIDTH = 24;`.
fn setting(line: &str) -> Option<(String, &str)> {
    line.split_once('=').map(|(key, value)| (key.trim().to_ascii_lowercase(), value))
}

#[derive(Default)]
pub(super) struct Coe {
    pub radix: Option<u32>,
    is_in_vector: bool,
}

impl Coe {
    pub fn starts_at(line: &str) -> bool {
        let keys = ["memory_initialization_radix", "memory_initialization_vector", "radix"];
        setting(line).is_some_and(|(key, _)| keys.contains(&&key[..]))
    }

    /// Appends the values of a line to `out`.
    pub fn filter(&mut self, line: &str, out: &mut String) -> Result<(), String> {
        // A semicolon ends a statement, and what follows it is a comment, or the next statement.
        for (index, statement) in line.split(';').enumerate() {
            let is_comment =
                index > 0 && (line.trim_start().starts_with(';') || !Self::starts_at(statement));
            if is_comment {
                self.is_in_vector &= line.trim_start().starts_with(';');
                break;
            }
            let values = match setting(statement) {
                None if self.is_in_vector || statement.trim().is_empty() => statement,
                None => {
                    return Err(format!(
                        "{} stands outside the vector; end only the last value with a semicolon",
                        excerpt(statement.trim())
                    ));
                }
                Some((key, value)) if key.ends_with("radix") => {
                    let radix =
                        value.trim().parse().ok().filter(|radix| [2, 10, 16].contains(radix));
                    self.radix =
                        Some(radix.ok_or("the radix of a COE file is 2, 10 or 16; correct it")?);
                    ""
                }
                Some((key, values)) if key.ends_with("vector") || key == "coefdata" => {
                    self.radix.ok_or(
                        "the vector has no radix; put memory_initialization_radix above it",
                    )?;
                    self.is_in_vector = true;
                    values
                }
                Some(_) => "",
            };
            out.push_str(values);
        }
        Ok(())
    }
}

pub(super) struct Mif {
    pub radix: u32,
    address_radix: u32,
    next_address: u64,
    place: Place,
    is_in_comment: bool,
}

#[derive(PartialEq, Eq)]
enum Place {
    Settings,
    Content,
    /// After an address, and before the semicolon.
    Entry,
    End,
}

/// Values, and how many of them to give. More than there are go round again.
pub(super) type Entry = (String, u64);

impl Mif {
    pub fn starts_at(line: &str) -> bool {
        let keys = ["depth", "width", "address_radix", "data_radix"];
        setting(line).is_some_and(|(key, value)| keys.contains(&&key[..]) && value.contains(';'))
    }

    pub fn new() -> Self {
        Self {
            radix: 16,
            address_radix: 16,
            next_address: 0,
            place: Place::Settings,
            is_in_comment: false,
        }
    }

    pub fn has_ended(&self) -> bool {
        self.place == Place::End
    }

    pub fn entries(&mut self, line: &str) -> Result<Vec<Entry>, String> {
        let mut text = String::new();
        for (index, part) in line.split('%').enumerate() {
            self.is_in_comment ^= index > 0;
            text += if self.is_in_comment { " " } else { part };
        }
        let mut entries = Vec::new();
        for statement in text.to_ascii_lowercase().split_inclusive(';') {
            entries.extend(self.statement(statement.trim_end_matches(';').trim())?);
            if statement.ends_with(';') && self.place == Place::Entry {
                self.place = Place::Content;
            }
        }
        Ok(entries)
    }

    fn statement(&mut self, mut text: &str) -> Result<Option<Entry>, String> {
        if self.place == Place::Settings {
            if let Some((key, value)) = setting(text) {
                match &key[..] {
                    "data_radix" => self.radix = radix(value)?,
                    "address_radix" => self.address_radix = radix(value)?,
                    _ => {}
                }
                return Ok(None);
            }
            text = text.trim_start_matches("content").trim_start();
            if let Some(rest) = text.strip_prefix("begin") {
                (self.place, text) = (Place::Content, rest.trim_start());
            }
        }
        let (filled, values) = match (&self.place, text.split_once(':')) {
            _ if text.is_empty() => return Ok(None),
            (Place::Content, Some((address, values))) => (self.address(address)?, values),
            (Place::Entry, None) => (None, text),
            (Place::Content, None) if text == "end" => {
                self.place = Place::End;
                return Ok(None);
            }
            _ => {
                return Err(format!(
                    "{} is out of place in a MIF; write each entry like 0 : d7880f;",
                    excerpt(text)
                ));
            }
        };
        let count = filled.unwrap_or(tokens(values).count() as u64);
        (self.place, self.next_address) = (Place::Entry, self.next_address + count);
        Ok(Some((values.to_owned(), count)))
    }

    /// Checks an address. Returns the size of a range.
    fn address(&self, text: &str) -> Result<Option<u64>, String> {
        let number = |text: &str| u64::from_str_radix(text.trim(), self.address_radix).ok();
        let inner = text.trim().trim_matches(['[', ']']);
        let (first, last) =
            inner.split_once("..").map_or((inner, None), |(first, last)| (first, Some(last)));
        if number(first) != Some(self.next_address) {
            return Err(format!(
                "the address {} is not the next one, {} in decimal; list the words in order, with no gaps",
                excerpt(text.trim()),
                self.next_address
            ));
        }
        let size =
            |last| number(last)?.checked_sub(self.next_address).filter(|&more| more < MOST_FILLED);
        let bad = || {
            format!(
                "{} is no range of up to {MOST_FILLED} words; write it like [0..7]",
                excerpt(text)
            )
        };
        last.map(|last| size(last).map(|more| more + 1).ok_or_else(bad)).transpose()
    }
}

fn radix(name: &str) -> Result<u32, String> {
    match name.trim() {
        "bin" => Ok(2),
        "oct" => Ok(8),
        "dec" | "uns" => Ok(10),
        "hex" => Ok(16),
        other => {
            Err(format!("{} is no radix of a MIF; use BIN, OCT, DEC, UNS or HEX", excerpt(other)))
        }
    }
}
