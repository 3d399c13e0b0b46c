//! Parses Vivado's COE files, as in its guide UG896. They hold settings of the form
//! `keyword = value;`, of which the last is the vector. What follows a semicolon in its line is a
//! comment.

use super::cell::{Notation, Row};
use super::comments::{CommentSyntax, Comments};
use super::lines::{Line, Lines};
use super::settings::{lead_to, setting};
use super::token::tokens;
use crate::error::{Cause, Place, Result};
use crate::words::feed::{Feed, feed};
use crate::words::spelling::excerpt;

/// COE's own comments, and those of a list that cannot be mistaken for a value.
const COMMENTS: CommentSyntax =
    &[(";", ""), ("# ", ""), ("##", ""), ("//", ""), ("-- ", ""), ("/*", "*/")];
const RADIX_KEYS: [&str; 2] = ["memory_initialization_radix", "radix"];
const VECTOR_KEYS: [&str; 5] =
    ["memory_initialization_vector", "coefdata", "memdata", "pattern", "branch_length_vector"];
const WIDTH_KEYS: [&str; 3] = ["width", "coefficient_width", "coef_width"];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Section {
    #[default]
    Settings,
    Vector,
    /// A semicolon has begun a line. It may have ended the vector, or only begun a comment.
    Pause,
    End,
}

#[derive(Default)]
struct Coe {
    section: Section,
    notation: Notation,
    /// A setting whose value is yet to come.
    unfinished: String,
    follows_comma: bool,
}

/// Returns whether the next lines begin a COE file.
pub(super) fn starts(lines: &mut Lines) -> Result<bool> {
    // The last two keys of a vector are too common as names to show the format.
    let is_coe_key = |key: &str| RADIX_KEYS.contains(&key) || VECTOR_KEYS[..3].contains(&key);
    lead_to(lines, COMMENTS, |text| setting(text).is_some_and(|(key, _)| is_coe_key(&key)))
}

fn is_vector(text: &str) -> bool {
    setting(text).is_some_and(|(key, _)| VECTOR_KEYS.contains(&&key[..]))
}

pub(super) fn rows(mut lines: Lines) -> Feed<Row> {
    let (mut comments, mut coe) = (Comments::new(COMMENTS), Coe::default());
    feed(move || {
        while let Some(line) = lines.next()? {
            let (text, comment) = comments.strip(&line);
            let text = std::mem::take(&mut coe.unfinished) + &text;
            let values = coe.values(&text, comment.starts_with(';'));
            let values = values.map_err(|cause| lines.error(line.number, cause))?;
            let mut row = Row::of(tokens(values), Place::Line(line.number), coe.notation);
            // Some scripts put the vector behind the radix.
            if let Some(rest) =
                comment.strip_prefix(';').filter(|rest| is_vector(rest) && setting(&text).is_some())
            {
                lines.put_back(Line { text: rest.into(), ..line.clone() });
            }
            if !row.cells.is_empty() {
                row.is_unended = coe.section == Section::Vector && lines.peek()?.is_none();
                return Ok(Some(row));
            }
        }
        match coe.section {
            Section::Settings => {
                Err(lines.lacks("the COE file has no memory_initialization_vector"))
            }
            Section::Vector if coe.follows_comma => {
                Err(lines.lacks("the vector has no last value and no semicolon"))
            }
            _ if comments.open.is_some() => Err(lines.lacks("a comment never ends")),
            _ => Ok(None),
        }
    })
}

impl Coe {
    /// Returns the part of a line that holds values, and acts on a setting. `is_ended` says that a
    /// semicolon follows the text.
    fn values<'a>(&mut self, text: &'a str, is_ended: bool) -> Result<&'a str, Cause> {
        let values = match (self.section, setting(text)) {
            (section, _) if text.trim().is_empty() => {
                self.section =
                    if section == Section::Vector && is_ended { Section::Pause } else { section };
                return Ok("");
            }
            (Section::Vector | Section::Pause, None) => text,
            (Section::Settings, Some((_, values)))
                if is_vector(text) && self.notation.is_declared =>
            {
                self.follows_comma = true;
                values
            }
            (Section::Settings, _) if is_vector(text) => {
                return Err(
                    "the vector has no radix; put memory_initialization_radix above it".into()
                );
            }
            (Section::Settings, Some((_, ""))) if !is_ended => {
                self.unfinished = text.into();
                return Ok("");
            }
            (Section::Settings | Section::Pause | Section::End, Some((key, value)))
                if !is_vector(text) =>
            {
                return self.set(&key, value).map(|()| "");
            }
            _ => {
                let text = excerpt(text.trim());
                return Err(format!(
                    "{text} stands outside the vector; a file has one, and only its last value ends in a semicolon"
                ));
            }
        };
        self.section = if is_ended { Section::End } else { Section::Vector };
        for is_comma in values.chars().filter(|c| !c.is_whitespace()).map(|c| c == ',') {
            if std::mem::replace(&mut self.follows_comma, is_comma) && is_comma {
                return Err(
                    "a value is missing before a comma; put it there, or remove the comma".into()
                );
            }
        }
        Ok(values)
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Cause> {
        let width = self.notation.width;
        if RADIX_KEYS.contains(&key) {
            self.notation = match value.parse() {
                _ if self.section != Section::Settings => {
                    return Err("the radix stands below the vector; put it above".into());
                }
                Ok(10) => Notation { width, ..Notation::signed_decimal() },
                Ok(radix @ (2 | 16)) => Notation { width, ..Notation::declared(radix) },
                _ => return Err("the radix of a COE file is 2, 10 or 16; correct it".into()),
            };
        } else if WIDTH_KEYS.contains(&key) {
            self.notation.width = value.parse().ok().filter(|&width| width > 0);
        }
        Ok(())
    }
}
