//! Parses Quartus's memory initialization files, as its help defines them. Settings come first.
//! Between `CONTENT BEGIN` and `END` follow entries of the forms `A : D D …;` and
//! `[A..A] : D D …;`. The values of a range repeat until it is full, and a later entry overwrites
//! an earlier one.

use super::cell::{Cell, Notation, Row};
use super::comments::{CommentSyntax, Comments};
use super::image::{Image, MAX_HELD};
use super::lines::Lines;
use super::settings::{lead_to, setting};
use super::token::Request;
use crate::error::{Cause, Error, Place, Result};
use crate::words::feed::{Feed, feed};
use crate::words::spelling::excerpt;
use std::collections::VecDeque;

/// MIF's own comments, and those of a list that cannot be mistaken for a value.
const COMMENTS: CommentSyntax =
    &[("--", ""), ("# ", ""), ("##", ""), ("//", ""), ("%", "%"), ("/*", "*/")];
const KEYS: [&str; 4] = ["depth", "width", "address_radix", "data_radix"];
const MARKS: [&str; 6] = ["=", ";", ":", "[", "]", ".."];
const RADIXES: [(&str, u32); 5] = [("bin", 2), ("oct", 8), ("dec", 10), ("uns", 10), ("hex", 16)];
/// The most words that one range may fill.
const MAX_RANGE_WORDS: u64 = 1 << 24;

struct Mif {
    has_begun: bool,
    has_ended: bool,
    notation: Notation,
    address_radix: u32,
    depth: Option<u64>,
    image: Image,
}

/// Returns whether the next lines begin a MIF.
pub(super) fn starts(lines: &mut Lines) -> Result<bool> {
    let is_mif_setting = |text: &str| {
        text.ends_with(';') && setting(text).is_some_and(|(key, _)| KEYS.contains(&&key[..]))
    };
    lead_to(lines, COMMENTS, is_mif_setting)
}

pub(super) fn rows(lines: Lines, request: &Request) -> Feed<Row> {
    let (file, notes, mut statements) =
        (lines.name.clone(), request.notes.clone(), statements(lines));
    let (notation, mut image) = (Notation::declared(16), Image::default());
    image.next = Some(0);
    let mut mif =
        Mif { has_begun: false, has_ended: false, notation, address_radix: 16, depth: None, image };
    feed(move || {
        while !mif.image.is_full()
            && let Some(statement) = statements.next().transpose()?
        {
            mif.take(&statement)
                .map_err(|cause| Error::at(&file, statement.cells[0].place.clone(), cause))?;
        }
        let (row, listed) = (mif.image.take(&file)?, mif.image.next.unwrap_or(0));
        if let Some(depth) = mif.depth.filter(|&depth| row.is_none() && listed < depth) {
            notes.warn(format!("the MIF has a DEPTH of {depth}, but lists only {listed} words. Only those were read"));
        }
        Ok(row)
    })
}

/// Returns the statements, each as its tokens in lower case. One ends with `;`, `BEGIN` or `END`.
fn statements(mut lines: Lines) -> Feed<Row> {
    let (mut comments, mut tokens, mut has_ended) =
        (Comments::new(COMMENTS), VecDeque::<Cell>::new(), false);
    feed(move || {
        let mut statement = Row::default();
        loop {
            match tokens.pop_front() {
                Some(token) if token.text == ";" && statement.cells.is_empty() => {}
                Some(token) if token.text == ";" => return Ok(Some(statement)),
                Some(token) if statement.cells.len() > MAX_HELD => {
                    let cause = format!(
                        "this entry has more than the limit of {MAX_HELD} values; split it"
                    );
                    return Err(Error::at(&lines.name, token.place, cause));
                }
                Some(token) => {
                    has_ended |= token.text == "end";
                    let is_last = has_ended || token.text == "begin";
                    statement.cells.push(token);
                    if is_last {
                        return Ok(Some(statement));
                    }
                }
                None => {
                    let Some((text, line)) = comments.next_line(&mut lines)? else {
                        return if has_ended {
                            Ok(None)
                        } else {
                            Err(lines.lacks("the MIF has no END"))
                        };
                    };
                    let spaced = MARKS.iter().fold(text.to_ascii_lowercase(), |text, mark| {
                        text.replace(mark, &format!(" {mark} "))
                    });
                    let texts = spaced.split([' ', '\t', ',']).filter(|text| !text.is_empty());
                    tokens =
                        Row::of(texts, Place::Line(line.number), Notation::default()).cells.into();
                }
            }
        }
    })
}

impl Mif {
    fn take(&mut self, statement: &Row) -> Result<(), Cause> {
        let texts = Vec::from_iter(statement.texts());
        let misplaced = |example: &str| {
            format!("{} is out of place in a MIF; {example}", excerpt(&texts.join(" ")))
        };
        let no_entry = || misplaced("write each entry like 0 : d7880f; or [0..7] : 0;");
        let address = |text| {
            u32::from_str_radix(text, self.address_radix).map(u64::from).map_err(|_| no_entry())
        };
        let (addresses, values) = match (self.has_begun, &texts[..]) {
            _ if self.has_ended => return Err(misplaced("nothing may follow END")),
            (false, [key, "=", value]) => {
                return self.set(key, value).ok_or_else(|| misplaced("set DEPTH or WIDTH to a number, and ADDRESS_RADIX or DATA_RADIX to BIN, OCT, DEC, UNS or HEX"));
            }
            (false, ["content", "begin"] | ["begin"]) | (true, ["end"]) => {
                (self.has_ended, self.has_begun) = (self.has_begun, true);
                return Ok(());
            }
            (false, _) => return Err(misplaced("write each setting like WIDTH = 24;")),
            (true, [first, ":", values @ ..]) => {
                (address(first)?..address(first)? + values.len() as u64, values)
            }
            (true, ["[", first, "..", last, "]", ":", values @ ..]) => {
                (address(first)?..address(last)? + 1, values)
            }
            (true, _) => return Err(no_entry()),
        };
        let count = addresses.end.saturating_sub(addresses.start);
        if !(1..=count).contains(&(values.len() as u64))
            || values.iter().any(|text| MARKS.contains(text) || *text == "end")
        {
            return Err(no_entry());
        } else if count > MAX_RANGE_WORDS {
            return Err(format!("this is no range of up to {MAX_RANGE_WORDS} words; split it"));
        } else if let Some(depth) = self.depth.filter(|&depth| addresses.end > depth) {
            return Err(format!(
                "this entry reaches past the DEPTH of {depth} words; correct that, or ADDRESS_RADIX"
            ));
        }
        let cells = statement.cells[texts.len() - values.len()..].iter();
        self.image.write(
            addresses,
            cells.map(|cell| Cell { notation: self.notation, ..cell.clone() }).collect(),
        )
    }

    /// Acts on a setting, or returns `None` if there is no such setting or value.
    fn set(&mut self, key: &str, value: &str) -> Option<()> {
        let number = value.parse::<u32>().ok().filter(|&number| number > 0);
        let radix = RADIXES.iter().find(|(name, _)| *name == value).map(|&(_, radix)| radix);
        let (width, is_signed) = (self.notation.width, value == "dec");
        match key {
            "depth" => self.depth = Some(number?.into()),
            "width" => self.notation.width = Some(number? as usize),
            "data_radix" => {
                self.notation = Notation { width, is_signed, ..Notation::declared(radix?) }
            }
            "address_radix" => self.address_radix = radix?,
            _ => return None,
        }
        Some(())
    }
}
