//! The errors of this crate.

/// Why an analysis could not be made. Each message names the cause and the fix.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A fade is longer than the frame that it is to lie in.
    #[error("a fade of {fade} symbols is longer than the frame; give --fade up to {frame}")]
    FadeTooLong {
        /// The symbols of the fade.
        fade: usize,
        /// The symbols of the frame.
        frame: usize,
    },
    /// The reports count different things.
    #[error(
        "these reports differ in --frame, so their rates mean different things; merge each kind by itself"
    )]
    MixedReports,
    /// The file of this name holds no words to identify.
    #[error("{0} holds no words; give a file with some")]
    NoWords(String),
    /// The file of this name holds no report.
    #[error("{0} is empty; run that shard again with --json")]
    EmptyReport(String),
    /// A report is cut off, too long, or has counts that cannot be.
    #[error(
        "{file} is no whole report of `ber --json`, of up to 256 MiB and with `first_word`; run that shard again"
    )]
    BrokenReport {
        /// The name of its file.
        file: String,
        /// Where the text stops being JSON, if it does.
        source: Option<serde_json::Error>,
    },
    /// Two reports cover the same words of a point.
    #[error(
        "{first} and {second} have the same words of {point}, which would count twice; leave one out, or run it with another --seed"
    )]
    CountedTwice {
        /// The file that was read first.
        first: String,
        /// The other file.
        second: String,
        /// The curve and the Eb/N0.
        point: String,
    },
    /// The sum of a point's words is too large to be true.
    #[error("{point} has more than 2^50 words; check {file}")]
    TooManyWords {
        /// The curve and the Eb/N0.
        point: String,
        /// The file that took the sum over the limit.
        file: String,
    },
    /// No report has a finished point.
    #[error("the reports hold no words; merge those of runs that have finished")]
    NothingToMerge,
    /// The plotting library refused to draw.
    #[error("cannot draw the plot: {0}")]
    Plot(String),
    /// An error was asked for at a position outside the word.
    #[error("there is no bit {position}; positions run from 0 to {last}")]
    NoSuchBit {
        /// The position that was asked for.
        position: usize,
        /// The highest position of a word.
        last: usize,
    },
    /// An error was asked for twice at this position.
    #[error("position {0} is listed twice; list each once")]
    RepeatedPosition(usize),
    /// A file could not be read.
    #[error(transparent)]
    Formats(#[from] qrfec_formats::Error),
    /// There is no such code or decoder.
    #[error(transparent)]
    Codec(#[from] qrfec_codec::Error),
}
