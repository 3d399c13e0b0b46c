//! Reads a file from memory, under options that are spelled as the command takes them.

use qrfec_codec::{Code, Word};
use qrfec_formats::Error;
use qrfec_formats::words::{
    Contents, Format, Header, OptionValue, Reading, SoftReader, Source, Verdicts, WordReader,
};
use std::io::Cursor;

/// What was read before the end of a file, or before its first error.
#[derive(Debug)]
pub struct Outcome<Item> {
    pub items: Vec<Item>,
    pub error: Option<Error>,
    pub warning: Option<String>,
}

impl<Item: std::fmt::Debug> Outcome<Item> {
    /// Returns the items of a file that must draw neither an error nor a warning.
    #[track_caller]
    pub fn clean(self) -> Vec<Item> {
        assert!(self.error.is_none() && self.warning.is_none(), "{self:x?}");
        self.items
    }

    /// Returns the message of the error that there must be.
    #[track_caller]
    pub fn refusal(&self) -> String {
        self.error.as_ref().unwrap_or_else(|| panic!("no error in {self:x?}")).to_string()
    }

    fn of(read: impl FnOnce(&mut Vec<Item>) -> Result<Option<String>, Error>) -> Self {
        let mut items = Vec::new();
        match read(&mut items) {
            Ok(warning) => Self { items, error: None, warning },
            Err(error) => Self { items, error: Some(error), warning: None },
        }
    }
}

pub fn source(file: impl AsRef<[u8]>) -> Source {
    let mut source = Source::new("capture.txt", Cursor::new(file.as_ref().to_vec()));
    source.is_live = false;
    source
}

fn reading(options: &str) -> Reading {
    let mut reading = Reading::default();
    for option in options.split("--").skip(1).map(str::trim) {
        let (name, value) = option.split_once(' ').unwrap_or((option, ""));
        match name {
            "input-format" => reading.format = Some(Format::from_name(value).unwrap()),
            "header" => reading.header = Some(Header::from_name(value).unwrap()),
            "column" => reading.column = Some(value.into()),
            "where" => reading.conditions.push(value.into()),
            "clock" => reading.clock = Some(value.into()),
            "offset" => reading.offset = Some(value.parse().unwrap()),
            "word-bytes" => reading.word_bytes = Some(value.parse().unwrap()),
            "as-is" => reading.as_is = true,
            "soft" => reading.soft.is_on = true,
            "soft-bits" => reading = reading.as_soft(Some(value.parse().unwrap())),
            "positive" => reading.soft.positive = Some(value.parse().unwrap()),
            "unsigned" => reading.soft.unsigned = Some(value.parse().unwrap()),
            "decimal-comma" => reading.soft.decimal_comma = true,
            _ => panic!("--{name} is unknown"),
        }
    }
    reading
}

/// Reads hard words of `width` bits.
pub fn words(width: usize, options: &str, file: impl AsRef<[u8]>) -> Outcome<Word> {
    values(Contents::words_of(width), options, file)
}

/// Reads messages of `width` bits.
pub fn messages(width: usize, options: &str, file: impl AsRef<[u8]>) -> Outcome<Word> {
    values(Contents { width, are_messages: true }, options, file)
}

fn values(contents: Contents, options: &str, file: impl AsRef<[u8]>) -> Outcome<Word> {
    Outcome::of(|words| {
        let mut reader = WordReader::new(source(file), contents, &reading(options))?;
        while let Some(word) = reader.read()? {
            words.push(word);
        }
        Ok(reader.warning(&Code::new(7).unwrap(), Verdicts::default()))
    })
}

/// Reads the soft words of a code.
pub fn soft_words(code: &Code, options: &str, file: impl AsRef<[u8]>) -> Outcome<Vec<f32>> {
    Outcome::of(|rows| {
        let mut reader = SoftReader::of_code(source(file), code, &reading(options))?;
        while let Some(row) = reader.read()? {
            rows.push(row.to_vec());
        }
        Ok(reader.warning())
    })
}
