//! How a file is to be read: the options that `encode`, `decode`, `sim` and `identify` share.

use super::number::parse_count;
use super::spelling::quoted;
use anyhow::{Result, ensure};
use clap::{ValueEnum, value_parser};
use std::fmt;

/// How words are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Hexadecimal
    Hex,
    /// Decimal
    Dec,
    /// Zeros and ones, highest bit first
    Bits,
    /// Zeros and ones, lowest bit first
    BitsLsb,
    /// A stream of packed bytes, highest bit first
    Raw,
    /// The same, spelled in hex
    HexBytes,
    /// A stream of bits, one in each byte
    Unpacked,
    /// A stream of soft values: little-endian floats
    F32,
    /// A stream of soft values: signed bytes
    I8,
    /// A stream of soft values: bytes from 0 (surely 0) to 255 (surely 1)
    U8,
    /// A stream of soft values: little-endian signed 16-bit numbers
    I16,
    /// A stream of soft values: the real parts of little-endian complex floats
    Cf32,
}

impl Format {
    pub fn is_soft(self) -> bool {
        matches!(self, Self::F32 | Self::I8 | Self::U8 | Self::I16 | Self::Cf32)
    }

    pub(super) fn is_bits(self) -> bool {
        matches!(self, Self::Bits | Self::BitsLsb)
    }

    pub(super) fn is_text(self) -> bool {
        !self.is_soft() && !matches!(self, Self::Raw | Self::Unpacked)
    }
}

/// Whether the first row names the columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Header {
    Yes,
    No,
}

/// What a row of a table must meet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub column: String,
    /// Without one, the column must be 1.
    pub text: Option<String>,
}

impl From<&str> for Condition {
    fn from(argument: &str) -> Self {
        let (column, text) =
            argument.split_once('=').map_or((argument, None), |own| (own.0, Some(own.1)));
        Self { column: column.trim().into(), text: text.map(|text| text.trim().into()) }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.column)?;
        self.text.iter().try_for_each(|text| write!(f, "={text}"))
    }
}

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// [default: what the file says it is, or else hex]
    #[arg(long = "input-format", value_name = "FORMAT")]
    pub format: Option<Format>,
    /// Read one column of a table: its name, or its number from 1
    #[arg(long, value_name = "NAME")]
    pub column: Option<String>,
    /// Read only the rows in which this column is 1, or holds TEXT. If repeated, all must hold
    #[arg(long = "where", value_name = "NAME[=TEXT]")]
    pub conditions: Vec<Condition>,
    /// Read a VCD or FST trace as a table, with a row for each rising edge of this signal
    #[arg(long, value_name = "NAME")]
    pub clock: Option<String>,
    /// Whether the first row names the columns [default: if it holds a name]
    #[arg(long)]
    pub header: Option<Header>,
    /// Read a stream from its bit, or soft value, N on
    #[arg(long, value_name = "N", value_parser = parse_count::<0, { u64::MAX }>)]
    pub offset: Option<u64>,
    /// Each byte of a stream has its lowest bit first
    #[arg(long)]
    pub lsb_first: bool,
    /// Each word lies in the low bits of N whole bytes
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=16))]
    pub word_bytes: Option<u8>,
    /// Each word lies in whole bytes, the lowest first
    #[arg(long)]
    pub little_endian: bool,
    /// Raw messages, read or written, do not end in a one and zeros
    #[arg(long)]
    pub no_padding: bool,
    #[arg(skip)]
    pub soft: SoftReading,
}

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Soft input")]
pub struct SoftReading {
    /// Read n log-likelihood ratios for each word: highest bit first, positive meaning 0
    #[arg(long = "soft", id = "soft")]
    pub is_on: bool,
    /// The bit that a positive soft value stands for [default: 0]
    #[arg(long, value_name = "0|1", value_parser = value_parser!(u8).range(0..=1))]
    pub positive: Option<u8>,
    /// Soft values run from 0 (surely 0) to MAX (surely 1)
    #[arg(long, value_name = "MAX", value_parser = parse_count::<1, { u32::MAX as u64 }>)]
    pub unsigned: Option<u64>,
    /// Soft values are written like -1,5
    #[arg(long)]
    pub decimal_comma: bool,
    /// The `--soft-bits` of the command, for values in hex whose width the file does not give.
    #[arg(skip)]
    pub bits: Option<usize>,
}

impl From<Format> for Reading {
    fn from(format: Format) -> Self {
        Self { format: Some(format), ..Self::default() }
    }
}

impl Reading {
    pub fn is_soft(&self) -> bool {
        self.soft.is_on || self.format.is_some_and(Format::is_soft)
    }

    /// The same, as if `--soft` had been given.
    pub fn as_soft(&self, bits: Option<usize>) -> Self {
        Self { soft: SoftReading { is_on: true, bits, ..self.soft.clone() }, ..self.clone() }
    }

    /// Whether it asks for a column or for some rows.
    pub(super) fn picks_from_a_table(&self) -> bool {
        self.column.is_some() || !self.conditions.is_empty()
    }

    /// Refuses options that could have no effect.
    pub fn check(&self) -> Result<()> {
        let format = self.format.map(name).unwrap_or_default();
        if self.is_soft() {
            ensure!(
                self.format.is_none_or(Format::is_soft),
                "--input-format {format} holds no soft values; use f32, cf32, i8, u8 or i16, or no format for text and npy"
            );
            ensure!(
                !self.lsb_first && !self.little_endian && self.word_bytes.is_none(),
                "--lsb-first, --little-endian and --word-bytes are for hard words; leave them out"
            );
        } else {
            ensure!(
                self.soft == SoftReading::default(),
                "--positive, --unsigned and --decimal-comma are for soft values; pass --soft too"
            );
        }
        ensure!(
            self.format.is_none_or(Format::is_text)
                || !self.picks_from_a_table() && self.header.is_none() && self.clock.is_none(),
            "--input-format {format} has no rows or columns; leave out --column, --where, --clock and --header"
        );
        Ok(())
    }

    /// The options that give this reading, safe to paste into a shell.
    pub fn arguments(&self) -> Vec<String> {
        let flag = |is_set: bool, flag: &str| is_set.then(|| flag.to_owned());
        let all = [
            flag(self.soft.is_on, "--soft"),
            self.format.map(|format| format!("--input-format {}", name(format))),
            self.column.as_ref().map(|column| format!("--column {}", quoted(column))),
            self.clock.as_ref().map(|clock| format!("--clock {}", quoted(clock))),
            self.header.map(|header| format!("--header {}", name(header))),
            self.offset.map(|offset| format!("--offset {offset}")),
            flag(self.lsb_first, "--lsb-first"),
            self.word_bytes.map(|bytes| format!("--word-bytes {bytes}")),
            flag(self.little_endian, "--little-endian"),
            flag(self.no_padding, "--no-padding"),
            self.soft.positive.map(|bit| format!("--positive {bit}")),
            self.soft.unsigned.map(|most| format!("--unsigned {most}")),
            flag(self.soft.decimal_comma, "--decimal-comma"),
        ];
        let conditions =
            self.conditions.iter().map(|own| format!("--where {}", quoted(&own.to_string())));
        all.into_iter().flatten().chain(conditions).collect()
    }
}

fn name(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
