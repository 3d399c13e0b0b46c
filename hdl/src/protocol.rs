//! The kinds of ports that a top can have.

use crate::Error;
use std::{fmt, str::FromStr};

/// How words pass a top's ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Protocol {
    /// AXI4-Stream.
    #[default]
    Axis,
    /// Ports of exact widths, with no back-pressure from the sink.
    Plain,
}

impl FromStr for Protocol {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = [Self::Axis, Self::Plain]
            .into_iter()
            .find(|protocol| protocol.to_string().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::UnknownProtocol(name.to_owned()))
    }
}

impl fmt::Display for Protocol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Plain { "plain" } else { "axis" })
    }
}
