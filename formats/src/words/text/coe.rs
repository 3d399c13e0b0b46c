//! Parses Vivado's COE files, as in its guide UG896. They hold settings of the form
//! `keyword = value;`, of which the last is the vector. What follows a semicolon in its line is a
//! comment.

use super::cell::{Notation, Parser, Row};
use super::comments::{CommentSyntax, Comments};
use super::lines::{Line, Lines};
use super::settings::{lead_to, setting};
use super::token::{Commas, tokens};
use crate::error::{Cause, Result};
use crate::words::spelling::excerpt;

/// COE's own comments, and those of a list that cannot be mistaken for a value.
const COMMENTS: CommentSyntax = CommentSyntax {
    anywhere: &[";", "# ", "##", "//"],
    between_values: &["--"],
    blocks: &[("/*", "*/")],
};
const RADIX_KEYS: [&str; 2] = ["memory_initialization_radix", "radix"];
const VECTOR_KEYS: [&str; 5] =
    ["memory_initialization_vector", "coefdata", "memdata", "pattern", "branch_length_vector"];
const WIDTH_KEYS: [&str; 3] = ["width", "coefficient_width", "coef_width"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum CoeSection {
    Settings,
    Vector,
    /// A semicolon has begun a line. It may have ended the vector, or only begun a comment.
    Pause,
    End,
}

pub(super) struct Coe {
    lines: Lines,
    comments: Comments,
    commas: Commas,
    section: CoeSection,
    notation: Option<Notation>,
    width: Option<usize>,
    /// A setting whose value is yet to come.
    unfinished: String,
}

/// Returns whether the next lines begin a COE file.
pub(super) fn starts(lines: &mut Lines) -> Result<bool> {
    // The last two keys of a vector are too common as names to show the format.
    let is_coe_key = |key: &str| RADIX_KEYS.contains(&key) || VECTOR_KEYS[..3].contains(&key);
    lead_to(lines, &COMMENTS, |text| setting(text).is_some_and(|(key, _)| is_coe_key(&key)))
}

fn is_vector(text: &str) -> bool {
    setting(text).is_some_and(|(key, _)| VECTOR_KEYS.contains(&&key[..]))
}

impl Coe {
    pub fn new(lines: Lines) -> Self {
        let (comments, unfinished) = (Comments::new(&COMMENTS), String::new());
        let (commas, section) = (Commas::default(), CoeSection::Settings);
        Self { lines, comments, commas, section, notation: None, width: None, unfinished }
    }

    /// Returns the part of a line that holds values, and acts on a setting. `is_ended` says that a
    /// semicolon follows the text.
    fn values<'a>(&mut self, text: &'a str, is_ended: bool) -> Result<&'a str, Cause> {
        let values = match (self.section, setting(text)) {
            (CoeSection::Vector, _) if text.trim().is_empty() && is_ended => {
                self.section = CoeSection::Pause;
                return Ok("");
            }
            _ if text.trim().is_empty() => return Ok(""),
            (CoeSection::Vector | CoeSection::Pause, None) => text,
            (CoeSection::Settings, Some((_, values))) if is_vector(text) => {
                self.notation
                    .ok_or("the vector has no radix; put memory_initialization_radix above it")?;
                values
            }
            (CoeSection::Settings, Some((_, ""))) if !is_ended => {
                self.unfinished = text.into();
                return Ok("");
            }
            (CoeSection::Settings, Some((key, value))) => {
                return self.set(&key, value).map(|()| "");
            }
            (CoeSection::Pause | CoeSection::End, Some(_)) if !is_vector(text) => {
                self.section = CoeSection::End;
                return Ok("");
            }
            _ => {
                return Err(format!(
                    "{} stands outside the vector; a file has one, and only its last value ends in a semicolon",
                    excerpt(text.trim())
                ));
            }
        };
        self.section = if is_ended { CoeSection::End } else { CoeSection::Vector };
        self.commas.check(values).map(|()| values)
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Cause> {
        if RADIX_KEYS.contains(&key) {
            self.notation = Some(match value.parse() {
                Ok(10) => Notation::signed_decimal(),
                Ok(radix @ (2 | 16)) => Notation::declared(radix),
                _ => return Err("the radix of a COE file is 2, 10 or 16; correct it".into()),
            });
        } else if WIDTH_KEYS.contains(&key) {
            self.width = value.parse().ok().filter(|&width| width > 0);
        }
        Ok(())
    }

    /// Some scripts put the vector behind the radix, where it is a comment. It counts if no other
    /// setting follows.
    fn take_vector_in_comment(&mut self, number: u64, comment: &str) -> Result<()> {
        let is_setting = |line: &Line| {
            let text = line.text.split(';').next().unwrap_or("");
            (!text.trim().is_empty()).then(|| setting(text).is_some())
        };
        let starts = comment.match_indices(';').map(|(at, _)| &comment[at + 1..]);
        let vector = starts.take_while(|text| setting(text).is_some()).find(|text| is_vector(text));
        if let Some(text) = vector
            && self.lines.find_ahead(0, is_setting)? != Some(true)
        {
            self.lines.put_back(Line { number, text: text.into() });
        }
        Ok(())
    }

    fn end(&self) -> Result<()> {
        self.comments.check_end(&self.lines)?;
        Err(self.lines.error(match self.section {
            CoeSection::Settings => {
                "the COE file has no memory_initialization_vector; save it again, whole"
            }
            CoeSection::Vector => {
                "the vector has no closing semicolon; it is cut short, so save it again"
            }
            CoeSection::Pause | CoeSection::End => return Ok(()),
        }))
    }
}

impl Parser for Coe {
    fn row(&mut self) -> Result<Option<Row>> {
        while let Some(line) = self.lines.next()? {
            let stripped = self
                .comments
                .strip(&line)
                .map_err(|cause| self.lines.error_at(line.number, cause))?;
            let text = std::mem::take(&mut self.unfinished) + &stripped.text;
            let values = self.values(&text, stripped.comment.starts_with(';'));
            let values = values.map_err(|cause| self.lines.error_at(line.number, cause))?;
            if self.section == CoeSection::Settings && !text.trim().is_empty() {
                self.take_vector_in_comment(line.number, stripped.comment)?;
            } else if self.section == CoeSection::Vector && self.lines.peek(0)?.is_none() {
                // The file ends inside the vector, so the last value may be only the start of one.
                break;
            }
            let notation = Notation { width: self.width, ..self.notation.unwrap_or_default() };
            let row = Row::of(tokens(values), line.number, notation);
            if !row.cells.is_empty() {
                return Ok(Some(row));
            }
        }
        self.end().map(|()| None)
    }
}
