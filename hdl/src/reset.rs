//! The clock and the reset of a top.

use crate::Error;
use qrfec_circuit::Module;
use std::{fmt, str::FromStr};

/// The polarity of the synchronous reset, which also names the clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Reset {
    /// The ports `clk` and `rst`.
    #[default]
    ActiveHigh,
    /// The ports `aclk` and `aresetn`, as AXI names them.
    ActiveLow,
}

impl Reset {
    /// Returns the name of the reset's port.
    pub fn port(self) -> &'static str {
        if self == Self::ActiveLow { "aresetn" } else { "rst" }
    }

    /// Returns the name of the clock's port.
    pub fn clock_port(self) -> &'static str {
        if self == Self::ActiveLow { "aclk" } else { "clk" }
    }

    /// Gives a top the ports of this polarity, in place of the `clk` and `rst` with which every
    /// module is described.
    pub(crate) fn apply(self, mut top: Module) -> Module {
        let level = if self == Self::ActiveLow { "low" } else { "high" };
        top.describe(&[("rst", &format!("synchronous, active {level}"))]);
        if self == Self::ActiveLow {
            top.with_inverted_reset(self.clock_port(), self.port())
        } else {
            top
        }
    }
}

impl FromStr for Reset {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = [Self::ActiveHigh, Self::ActiveLow]
            .into_iter()
            .find(|reset| reset.to_string().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::UnknownReset(name.to_owned()))
    }
}

impl fmt::Display for Reset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::ActiveLow { "active-low" } else { "active-high" })
    }
}
