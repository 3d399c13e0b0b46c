//! Why a file or an argument could not be read.

use std::fmt::{self, Display};
use std::io;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// What is wrong with a value, and how to mend it. The caller adds the file and the place.
pub(crate) type Cause = String;

/// Why a file or an argument could not be read. Each message names the cause and the fix.
///
/// The details are boxed, because the readers pass a `Result` for each value.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be opened or read. The `source()` is the [`io::Error`].
    #[error(transparent)]
    Io(Box<IoFailure>),
    /// The file is damaged or ambiguous, or it holds something else than was asked for.
    #[error(transparent)]
    BadInput(Box<BadInput>),
    /// An option does not fit the other options, or the file.
    #[error(transparent)]
    BadOption(Box<BadOption>),
    /// An argument is not a value or a count of the kind that was asked for.
    #[error(transparent)]
    BadArgument(Box<BadArgument>),
}

/// The details of [`Error::Io`].
#[derive(Debug, thiserror::Error)]
#[error("{context}")]
pub struct IoFailure {
    /// The name of the file.
    pub file: String,
    /// The error of the underlying reader. The message leaves it out, since it is the `source()`.
    pub source: io::Error,
    pub(crate) context: String,
}

/// The details of [`Error::BadInput`].
#[derive(Debug, thiserror::Error)]
#[error("{prefix}{cause}")]
pub struct BadInput {
    /// The name of the file.
    pub file: String,
    /// Where the fault is, or `None` if it concerns the file as a whole.
    pub place: Option<Place>,
    /// What is wrong, and how to mend it.
    pub cause: String,
    /// The kind of fault, where a program can act on it.
    pub fault: Option<Fault>,
    /// The start of the message, which names the file and the place.
    prefix: String,
}

/// The faults of a file that a program can act on, such as by trying another reading.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The words could be in any of these columns. Each is a value for `--column`.
    Columns(Vec<String>),
    /// Some rows are no transfers. Each of these columns is a value for `--where`.
    IdleRows(Vec<String>),
    /// The first line could be a header.
    Header,
    /// The table has more columns than any reading takes.
    TooManyColumns,
}

/// The details of [`Error::BadOption`].
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct BadOption {
    /// The option to change, such as `--offset`. [`Reading`](crate::words::Reading) gives each
    /// field's option.
    pub option: &'static str,
    /// Why the option does not fit, and what to give in its place.
    pub cause: String,
}

/// The details of [`Error::BadArgument`].
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct BadArgument {
    /// The text that was given.
    pub argument: String,
    /// What is wrong, and how to mend it.
    pub cause: String,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A line of text, counted from 1. In a matrix from an `.npy` file, it is a row.
    Line(u64),
    /// A time in a trace, with its unit, such as `5 ns`.
    Time(String),
    /// A byte, counted from 0.
    Byte(u64),
    /// A soft value of a binary file, counted from 0.
    Value(u64),
    /// An element of an array, counted from 0 and row by row.
    Element(u64),
    /// A word, counted from 1.
    Word(u64),
    /// A message, counted from 1.
    Message(u64),
    /// The end of the file, which comes too early or too late.
    End,
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(number) => write!(f, "line {number}"),
            Self::Time(time) => write!(f, "at {time}"),
            Self::Byte(offset) => write!(f, "byte {offset}"),
            Self::Value(index) => write!(f, "value {index}"),
            Self::Element(index) => write!(f, "element {index}"),
            Self::Word(number) => write!(f, "word {number}"),
            Self::Message(number) => write!(f, "message {number}"),
            Self::End => f.write_str("at the end"),
        }
    }
}

impl Error {
    /// Returns the kind of fault, if it is one that a program can act on.
    pub fn fault(&self) -> Option<&Fault> {
        if let Self::BadInput(input) = self { input.fault.as_ref() } else { None }
    }

    pub(crate) fn with_fault(mut self, fault: Fault) -> Self {
        if let Self::BadInput(input) = &mut self {
            input.fault = Some(fault);
        }
        self
    }

    /// Returns a failure of I/O whose message is `context`.
    #[cold]
    pub(crate) fn io(file: &str, context: String, source: io::Error) -> Self {
        Self::Io(Box::new(IoFailure { file: file.into(), source, context }))
    }

    #[cold]
    pub(crate) fn cannot_read(file: &str, source: io::Error) -> Self {
        Self::io(file, format!("cannot read {file}"), source)
    }

    /// Returns an error that reads like `words.hex, line 3: CAUSE`.
    pub(crate) fn at(file: &str, place: Place, cause: impl Display) -> Self {
        let prefix = format!("{file}, {place}: ");
        Self::with_prefix(prefix, file, Some(place), cause)
    }

    /// Returns an error that reads like `words.hex is a folder`, where the cause starts with a verb.
    pub(crate) fn whole_file(file: &str, cause: impl Display) -> Self {
        Self::with_prefix(format!("{file} "), file, None, cause)
    }

    /// Returns an error that reads like `words.bin ends inside a value`.
    pub(crate) fn at_end(file: &str, cause: impl Display) -> Self {
        Self::with_prefix(format!("{file} "), file, Some(Place::End), cause)
    }

    /// Returns an error that reads like `run.fst: it is damaged`, where the cause is a sentence.
    pub(crate) fn remark(file: &str, place: Option<Place>, cause: impl Display) -> Self {
        Self::with_prefix(format!("{file}: "), file, place, cause)
    }

    /// Returns an error of bad input whose message is `prefix` and then the cause.
    #[cold]
    pub(crate) fn with_prefix(
        prefix: String,
        file: &str,
        place: Option<Place>,
        cause: impl Display,
    ) -> Self {
        let (file, cause) = (file.into(), cause.to_string());
        Self::BadInput(Box::new(BadInput { file, place, cause, prefix, fault: None }))
    }

    #[cold]
    pub(crate) fn option(option: &'static str, cause: impl Into<String>) -> Self {
        Self::BadOption(Box::new(BadOption { option, cause: cause.into() }))
    }

    #[cold]
    pub(crate) fn argument(argument: &str, cause: Cause) -> Self {
        Self::BadArgument(Box::new(BadArgument { argument: argument.into(), cause }))
    }
}
