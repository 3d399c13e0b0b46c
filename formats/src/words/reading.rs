//! The options that say how a file is to be read.

use super::option_value::{OptionValue, option_values};
use super::padding::Padding;
use super::spelling::quoted;
use crate::error::{Error, Result};
use std::fmt;

option_values! {
    /// How the words of a file are spelled. It is the value of `--input-format`.
    pub enum Format {
        Hex, "hex", "Hexadecimal";
        Dec, "dec", "Decimal";
        Bits, "bits", "Zeros and ones, highest bit first";
        BitsLsb, "bits-lsb", "Zeros and ones, lowest bit first";
        Raw, "raw", "A stream of packed bytes, highest bit first";
        HexBytes, "hex-bytes", "The same, spelled in hex";
        Unpacked, "unpacked", "A stream of bits, one in each byte";
        F32, "f32", "A stream of soft values: little-endian floats";
        I8, "i8", "A stream of soft values: signed bytes";
        U8, "u8", "A stream of soft values: bytes from 0 (surely 0) to 255 (surely 1)";
        I16, "i16", "A stream of soft values: little-endian signed 16-bit numbers";
        U16, "u16", "A stream of soft values: the same, from 0 (surely 0) to 65535 (surely 1)";
        Cf32, "cf32", "A stream of soft values: the real parts of little-endian complex floats";
    }
}

impl Format {
    /// Returns whether the format is a binary stream of soft values.
    pub fn is_soft(self) -> bool {
        matches!(self, Self::F32 | Self::I8 | Self::U8 | Self::I16 | Self::U16 | Self::Cf32)
    }

    pub(super) fn is_bits(self) -> bool {
        matches!(self, Self::Bits | Self::BitsLsb)
    }

    fn is_text(self) -> bool {
        !self.is_soft() && !matches!(self, Self::Raw | Self::Unpacked)
    }
}

option_values! {
    /// Whether the first row names the columns. It is the value of `--header`.
    pub enum Header {
        Yes, "yes", "The first row names the columns";
        No, "no", "The first row holds values";
    }
}

/// A condition that a row of a table must meet. It converts from `NAME` or `NAME=TEXT`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    /// The column to test, by its name or its number from 1.
    pub column: String,
    /// The text or the number that the column must hold. Without one, the column must be 1.
    pub text: Option<String>,
}

impl From<&str> for Condition {
    fn from(argument: &str) -> Self {
        let (column, text) = argument
            .split_once('=')
            .map_or((argument, None), |(column, text)| (column, Some(text)));
        Self { column: column.trim().into(), text: text.map(|text| text.trim().into()) }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.column)?;
        self.text.iter().try_for_each(|text| write!(f, "={text}"))
    }
}

/// How a file is to be read. The default reads hard words, in the format that the file shows.
///
/// Errors and warnings call each field by its option in the `qrfec` command, which is given here.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// The format (`--input-format`). Without one, it is what the file declares, or else hex.
    pub format: Option<Format>,
    /// The one column of a table to read, by its name or its number from 1 (`--column`).
    pub column: Option<String>,
    /// The conditions that a row of a table must all meet to be read (`--where`).
    pub conditions: Vec<Condition>,
    /// The signal whose rising edges make the rows of a VCD or FST trace (`--clock`).
    pub clock: Option<String>,
    /// Whether the first row names the columns (`--header`). By default it does if it holds a name.
    pub header: Option<Header>,
    /// The number of bits or soft values to skip at the start of a stream (`--offset`).
    pub offset: Option<u64>,
    /// Whether each byte of a stream has its lowest bit first (`--lsb-first`).
    pub lsb_first: bool,
    /// The number of bytes, from 1 to 16, in whose low bits each word lies (`--word-bytes`).
    pub word_bytes: Option<u8>,
    /// Whether each word lies in whole bytes, the lowest first (`--little-endian`).
    pub little_endian: bool,
    /// What ends raw messages (`--no-padding`, `--bit-padding`).
    pub padding: Padding,
    /// Whether the file is read as these options say, although it looks like something else
    /// (`--as-is`).
    pub as_is: bool,
    /// The options for soft values.
    pub soft: SoftReading,
}

/// The part of a [`Reading`] that concerns soft values.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SoftReading {
    /// Whether the file holds a log-likelihood ratio for each bit of a word (`--soft`).
    pub is_on: bool,
    /// The bit that a positive value stands for, which is 0 by default (`--positive`).
    pub positive: Option<u8>,
    /// The value that means surely 1, if values run up from 0, which means surely 0 (`--unsigned`).
    pub unsigned: Option<u64>,
    /// Whether values are written like `-1,5` (`--decimal-comma`).
    pub decimal_comma: bool,
    /// The width of values in hex or binary, if the file does not declare it (`--soft-bits`).
    pub bits: Option<usize>,
}

impl From<Format> for Reading {
    fn from(format: Format) -> Self {
        Self { format: Some(format), ..Self::default() }
    }
}

impl Reading {
    /// Returns whether soft values are read, by `--soft` or by the format.
    pub fn is_soft(&self) -> bool {
        self.soft.is_on || self.format.is_some_and(Format::is_soft)
    }

    /// Returns this reading with `--soft` given, and with `bits` as its `--soft-bits`.
    pub fn as_soft(&self, bits: Option<usize>) -> Self {
        Self { soft: SoftReading { is_on: true, bits, ..self.soft.clone() }, ..self.clone() }
    }

    /// Returns whether each value of a list is a word, whatever the list looks like.
    pub(super) fn takes_every_value(&self) -> bool {
        self.as_is || self.format == Some(Format::Hex)
    }

    /// Returns whether a column or some rows are asked for.
    pub(super) fn picks_from_a_table(&self) -> bool {
        self.column.is_some() || !self.conditions.is_empty()
    }

    /// Refuses options that contradict each other, or could have no effect. The readers call it
    /// too.
    pub fn check(&self) -> Result<()> {
        let format = format!("--input-format {}", self.format.map_or("", Format::name));
        if self.is_soft() {
            let fix = "use f32, cf32, i8, u8, i16 or u16, or no format for text and npy";
            if self.format.is_some_and(|format| !format.is_soft()) {
                return Err(Error::option(
                    "--input-format",
                    format!("{format} holds no soft values; {fix}"),
                ));
            }
            self.refuse_any(
                &["--lsb-first", "--little-endian", "--word-bytes"],
                "it is for hard words",
            )?;
        } else {
            self.refuse_any(&["--positive", "--unsigned", "--decimal-comma"], "it needs --soft")?;
        }
        if self.format.is_some_and(|format| !format.is_text()) {
            let options = ["--column", "--where", "--clock", "--header"];
            self.refuse_any(&options, format!("{format} has no rows or columns"))?;
        }
        Ok(())
    }

    /// Refuses the first of these options that is given, for this reason.
    pub(super) fn refuse_any(
        &self,
        options: &[&'static str],
        reason: impl fmt::Display,
    ) -> Result<()> {
        let given = self.arguments();
        match options.iter().find(|&option| given.iter().any(|text| text.starts_with(option))) {
            Some(option) => Err(Error::option(option, format!("leave out {option}: {reason}"))),
            None => Ok(()),
        }
    }

    /// Returns the options of the `qrfec` command that give this reading, safe to paste into a
    /// shell.
    pub fn arguments(&self) -> Vec<String> {
        let flag = |is_set: bool, flag: &str| is_set.then(|| flag.to_owned());
        let all = [
            flag(self.soft.is_on, "--soft"),
            self.format.map(|format| format!("--input-format {}", format.name())),
            self.column.as_ref().map(|column| format!("--column {}", quoted(column))),
            self.clock.as_ref().map(|clock| format!("--clock {}", quoted(clock))),
            self.header.map(|header| format!("--header {}", header.name())),
            self.offset.map(|offset| format!("--offset {offset}")),
            flag(self.lsb_first, "--lsb-first"),
            self.word_bytes.map(|bytes| format!("--word-bytes {bytes}")),
            flag(self.little_endian, "--little-endian"),
            flag(self.padding == Padding::None, "--no-padding"),
            flag(self.padding == Padding::OneBit, "--bit-padding"),
            flag(self.as_is, "--as-is"),
            self.soft.positive.map(|bit| format!("--positive {bit}")),
            self.soft.unsigned.map(|max| format!("--unsigned {max}")),
            flag(self.soft.decimal_comma, "--decimal-comma"),
        ];
        let conditions = self
            .conditions
            .iter()
            .map(|condition| format!("--where {}", quoted(&condition.to_string())));
        all.into_iter().flatten().chain(conditions).collect()
    }
}
