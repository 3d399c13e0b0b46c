//! The options that say how word files are read and written.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::value_parser;
use qrfec_formats::words::{
    Condition, Format, Header, OptionValue, OutputFormat, Padding, Reading, SoftReading,
    parse_count,
};

/// How to read hard words or messages.
#[derive(clap::Args)]
#[command(next_help_heading = "How to read the input")]
pub struct ReadingOptions {
    /// [default: what the file says it is, or else hex]
    #[arg(long = "input-format", value_name = "FORMAT", value_parser = one_of(explained::<Format>))]
    format: Option<Format>,
    /// Read one column of a table: its name, or its number from 1
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// Read only the rows in which this column is 1, or holds TEXT. If repeated, all must hold
    #[arg(long = "where", value_name = "NAME[=TEXT]")]
    conditions: Vec<Condition>,
    /// Read a VCD or FST trace as a table, with a row for each rising edge of this signal
    #[arg(long, value_name = "NAME")]
    clock: Option<String>,
    /// Whether the first row names the columns [default: if it holds a name]
    #[arg(long, value_parser = one_of(|header: Header| header.name().into()))]
    header: Option<Header>,
    /// Read the input as the other options say, although it looks like something else
    #[arg(long)]
    as_is: bool,
    /// Read a stream from its bit, or soft value, N on
    #[arg(long, value_name = "N", value_parser = parse_count::<0, { u64::MAX }>)]
    offset: Option<u64>,
    /// Each byte of a stream has its lowest bit first
    #[arg(long)]
    lsb_first: bool,
    /// Each word lies in the low bits of N whole bytes
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=16))]
    word_bytes: Option<u8>,
    /// Each word lies in whole bytes, the lowest first
    #[arg(long)]
    little_endian: bool,
    /// Raw messages, read or written, have nothing in place of qrfec's end mark
    #[arg(long)]
    no_padding: bool,
    /// Raw messages, read or written, end in a one and zeros in place of that mark
    #[arg(long, conflicts_with = "no_padding")]
    bit_padding: bool,
}

impl ReadingOptions {
    pub fn reading(&self) -> Reading {
        Reading {
            format: self.format,
            column: self.column.clone(),
            conditions: self.conditions.clone(),
            clock: self.clock.clone(),
            header: self.header,
            as_is: self.as_is,
            offset: self.offset,
            lsb_first: self.lsb_first,
            word_bytes: self.word_bytes,
            little_endian: self.little_endian,
            padding: match (self.no_padding, self.bit_padding) {
                (true, _) => Padding::None,
                (_, true) => Padding::OneBit,
                _ => Padding::Mark,
            },
            soft: SoftReading::default(),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "How to read soft values")]
struct SoftReadingOptions {
    /// Read n log-likelihood ratios for each word: highest bit first, positive meaning 0
    #[arg(long)]
    soft: bool,
    /// The bit that a positive soft value stands for [default: 0]
    #[arg(long, value_name = "0|1", value_parser = value_parser!(u8).range(0..=1))]
    positive: Option<u8>,
    /// Soft values run from 0 (surely 0) to MAX (surely 1)
    #[arg(long, value_name = "MAX", value_parser = parse_count::<1, { u32::MAX as u64 }>)]
    unsigned: Option<u64>,
    /// Soft values are written like -1,5
    #[arg(long)]
    decimal_comma: bool,
}

/// How to read received words, hard or soft.
#[derive(clap::Args)]
pub struct CaptureOptions {
    #[command(flatten)]
    hard: ReadingOptions,
    #[command(flatten)]
    soft: SoftReadingOptions,
}

impl CaptureOptions {
    pub fn reading(&self) -> Reading {
        let SoftReadingOptions { soft: is_on, positive, unsigned, decimal_comma } = self.soft;
        let soft = SoftReading { is_on, positive, unsigned, decimal_comma, bits: None };
        Reading { soft, ..self.hard.reading() }
    }
}

/// Returns the parser of `--output-format`.
pub fn output_format() -> impl TypedValueParser<Value = OutputFormat> {
    one_of(explained::<OutputFormat>)
}

/// Returns a parser of the names in the library's table. `list` gives a value's entry in the help.
fn one_of<Value: OptionValue>(
    list: fn(Value) -> PossibleValue,
) -> impl TypedValueParser<Value = Value> {
    PossibleValuesParser::new(Value::ALL.iter().copied().map(list))
        .map(|name| Value::from_name(&name).expect("clap takes only the names of the table"))
}

fn explained<Value: OptionValue>(value: Value) -> PossibleValue {
    PossibleValue::new(value.name()).help(value.help())
}
