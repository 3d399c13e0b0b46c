//! The options that select a core. The command, the Python module, the tests and the header of each
//! generated file all read the one table here.

use crate::{Architecture, Error, Parallel, Part, Reset, Shape};
use qrfec_codec::SoftOptions;
use qrfec_codec::frame::FrameOptions;
use std::fmt::{self, Display};
use std::str::FromStr;

/// All that a user can say about a core but its code. What is left out gets a default when the
/// core is [built](Self::build).
///
/// It prints as the options of the `qrfec` command, and is parsed from them.
///
/// ```
/// use qrfec_hdl::CoreOptions;
///
/// let mut options: CoreOptions = "--fixed-latency --arch trap".parse()?;
/// options.set("reset", "active-low")?;
/// assert_eq!(options.to_string(), "--arch trap --fixed-latency --reset active-low");
/// assert!(options.core(&"golay24".parse()?)?.has_fixed_latency());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CoreOptions {
    /// One component by itself, in place of an encoder and a decoder.
    pub module: Option<Part>,
    /// How the decoder works.
    pub architecture: Option<Architecture>,
    /// The bits of each value, for a decoder of soft values.
    pub soft_bits: Option<usize>,
    /// The effort of a decoder of soft values, and when it flags a word.
    pub soft: SoftOptions,
    /// How much area is spent on speed.
    pub parallel: Option<Parallel>,
    /// The ports and the timing.
    pub shape: Shape,
    /// The polarity of the reset.
    pub reset: Reset,
    /// The frames of a transmitter and a receiver, if the core is to have those.
    pub frames: FrameOptions,
    /// What the name of every module starts with.
    pub name: Option<String>,
}

/// What an option is about. A command that takes the options of one scope takes the earlier ones too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    /// What goes through the ports, which matters for anyone's design.
    Streams,
    /// How our own cores are built.
    Core,
    /// The frames that they send and receive.
    Frames,
    /// Which component stands in their place.
    Component,
}

/// The description of one option.
#[derive(Debug)]
#[non_exhaustive]
pub struct CoreOption {
    /// The name, without the two dashes before it.
    pub name: &'static str,
    /// What help calls the value. A flag has none, and is set to `true` or `false`.
    pub value_name: Option<&'static str>,
    /// What the option is about.
    pub scope: Scope,
    /// The option without which this one means nothing.
    pub requires: Option<&'static str>,
    /// The text of the command's help.
    pub help: &'static str,
    set: fn(&mut CoreOptions, &str) -> Result<(), Error>,
    /// Returns the value as text, unless it is the default.
    get: fn(&CoreOptions) -> Option<String>,
}

/// Makes a row of the table from the field that holds the option's value.
macro_rules! row {
    ($name:literal, $value_name:expr, $scope:ident, $($field:ident).+, $help:literal) => {
        CoreOption {
            name: $name,
            value_name: $value_name,
            scope: Scope::$scope,
            requires: None,
            help: $help,
            set: |options, text| Value::parse(text).map(|value| options.$($field).+ = value),
            get: |options| options.$($field).+.text(),
        }
    };
}

/// The options stand in the order in which they are printed.
#[rustfmt::skip]
static TABLE: [CoreOption; 18] = [
    row!("module", Some("B"), Component, module,
        "One component of the euclid or the gao core by itself: gf-multiplier, syndromes, solver, \
         datapath or chien"),
    row!("arch", Some("ARCH"), Core, architecture,
        "euclid, gao, table, ltd, trap, coset or kasami [default: the best core for the code]"),
    row!("soft-bits", Some("B"), Streams, soft_bits,
        "The decoder takes a soft value of 2 to 8 bits in each transfer"),
    CoreOption { requires: Some("soft-bits"), ..row!("order", Some("N"), Streams, soft.order,
        "The effort of a soft decoder: 2^N test words up to length 23, and every set of up to N flips \
         above [default: t + 1; the likeliest sets]") },
    CoreOption { requires: Some("soft-bits"), ..row!("candidates", Some("N"), Streams, soft.candidates,
        "The most codewords that a soft decoder weighs for a word, which bounds its worst case \
         [default: enough to come near maximum likelihood]") },
    CoreOption { requires: Some("soft-bits"), ..row!("min-confidence", Some("BITS"), Streams, soft.min_confidence,
        "A soft decoder flags a word whose answer has less confidence. Noise alone reaches BITS in \
         fewer than about 2^-BITS of its words [default: no word is flagged for that]") },
    row!("parallel", Some("P"), Core, parallel,
        "From 1, the smallest core, to `full`, the fastest [default: 1, if --arch is given without \
         --latency]"),
    row!("interface", Some("KIND"), Core, shape.interface,
        "The ports: axis (AXI4-Stream), or plain (exact widths, and no back-pressure from the sink) \
         [default: axis]"),
    row!("emit", Some("WHAT"), Streams, shape.emit,
        "What the decoder gives: message, codeword or error [default: message]"),
    row!("latency", Some("N"), Core, shape.latency,
        "The cycles of latency, from 0 up, of the encoder and of a decoder that takes a word on every \
         clock [default: 1, and the most words a second for each logic cell]"),
    row!("fixed-latency", None, Core, shape.has_fixed_latency,
        "A decoder that takes one word at a time takes as long for every word"),
    row!("channel-width", Some("W"), Streams, shape.channel_width,
        "1 or 8 bits in each transfer of the encoder's output and the decoder's input"),
    row!("message-width", Some("W"), Streams, shape.message_width,
        "1 or 8 bits in each transfer of the encoder's input and the decoder's output"),
    row!("reset", Some("POLARITY"), Core, reset,
        "active-high (the ports clk and rst) or active-low (aclk and aresetn) [default: active-high]"),
    row!("frame", Some("BYTES"), Frames, frames.payload_bytes,
        "Send payloads of 1 to 256 bytes in frames, with a sync word, a CRC, an interleaver and a scrambler"),
    CoreOption { requires: Some("frame"), ..row!("crc", Some("BITS"), Frames, frames.crc,
        "The CRC of a frame: 16 or 32 [default: 32]") },
    CoreOption { requires: Some("frame"), ..row!("sync", Some("HEX"), Frames, frames.sync,
        "The sync word of a frame, with four bits for each digit [default: 034776c7272895b0]") },
    row!("name", Some("NAME"), Core, name,
        "What every module's name starts with [default: qr and the word length]"),
];

/// The type of an option's field.
trait Value: Sized {
    fn parse(text: &str) -> Result<Self, Error>;

    /// Returns the value as text, unless it is the default.
    fn text(&self) -> Option<String>;
}

fn parsed<T: FromStr<Err: Display>>(text: &str) -> Result<T, Error> {
    text.parse().map_err(|error: T::Err| Error::BadValue(error.to_string()))
}

impl<T: FromStr<Err: Display> + Display> Value for Option<T> {
    fn parse(text: &str) -> Result<Self, Error> {
        parsed(text).map(Some)
    }

    fn text(&self) -> Option<String> {
        self.as_ref().map(T::to_string)
    }
}

macro_rules! values_with_a_default {
    ($($kind:ty),*) => {$(
        impl Value for $kind {
            fn parse(text: &str) -> Result<Self, Error> {
                parsed(text)
            }

            fn text(&self) -> Option<String> {
                (*self != Self::default()).then(|| self.to_string())
            }
        }
    )*};
}

values_with_a_default!(Reset, crate::Protocol, qrfec_codec::Emit);

impl Value for bool {
    /// Python spells its truth values with a capital.
    fn parse(text: &str) -> Result<Self, Error> {
        parsed(&text.to_ascii_lowercase())
    }

    fn text(&self) -> Option<String> {
        self.then(|| self.to_string())
    }
}

impl CoreOption {
    /// Returns every option, in the order in which they are printed.
    pub fn all() -> &'static [Self] {
        &TABLE
    }

    /// Returns the option of this name.
    pub fn named(name: &str) -> Result<&'static Self, Error> {
        let found = TABLE.iter().find(|option| option.name == name);
        found.ok_or_else(|| Error::UnknownOption(name.into()))
    }
}

impl CoreOptions {
    /// Sets the option `name` from the text of its value.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), Error> {
        (CoreOption::named(name)?.set)(self, text)
    }

    /// Returns each option that differs from its default, with the text of its value.
    pub fn given(&self) -> impl Iterator<Item = (&'static CoreOption, String)> {
        TABLE.iter().filter_map(|option| Some((option, (option.get)(self)?)))
    }
}

impl Display for CoreOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |(option, value): (&CoreOption, String)| match option.value_name {
            Some(_) => format!("--{} {value}", option.name),
            None => format!("--{}", option.name),
        };
        f.pad(&Vec::from_iter(self.given().map(spell)).join(" "))
    }
}

impl FromStr for CoreOptions {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (mut options, mut words) = (Self::default(), text.split_whitespace());
        while let Some(word) = words.next() {
            let option = CoreOption::named(word.trim_start_matches("--"))?;
            let value = option.value_name.map_or(Some("true"), |_| words.next());
            let missing = || Error::BadValue(format!("{word} needs a value"));
            (option.set)(&mut options, value.ok_or_else(missing)?)?;
        }
        Ok(options)
    }
}

#[test]
fn each_option_prints_as_it_was_given_and_touches_no_other() {
    let all = "--module chien --arch gao --soft-bits 4 --order 2 --candidates 99 \
        --min-confidence 6.5 --parallel full --interface plain --emit error --latency 3 --fixed-latency --channel-width 1 --message-width 8 \
        --reset active-low --frame 8 --crc 16 --sync 01ac --name link";
    assert_eq!(all.parse::<CoreOptions>().unwrap().to_string(), all);
    let each = Vec::from_iter(all.split("--").skip(1).map(|option| format!("--{}", option.trim())));
    assert_eq!(each.len(), CoreOption::all().len());
    for option in each {
        assert_eq!(option.parse::<CoreOptions>().unwrap().to_string(), option);
    }
    assert_eq!("--emit message --reset active-high".parse(), Ok(CoreOptions::default()));
    assert_eq!("--speed 4".parse::<CoreOptions>(), Err(Error::UnknownOption("speed".into())));
    assert!(matches!("--arch".parse::<CoreOptions>(), Err(Error::BadValue(_))));
}
