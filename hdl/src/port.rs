//! The ports of a top, and the role that each plays in its streams.

use crate::{Error, Reset};
use qrfec_circuit::{Module, SignalRole};
use std::{fmt, str::FromStr};

/// One port of a top.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    /// The port's name in Verilog and in VHDL.
    pub name: String,
    /// The number of its bits.
    pub width: usize,
    /// Whether it is an input, not an output.
    pub is_input: bool,
    /// What it carries, if its name does not say.
    pub about: String,
    /// What the port is for. This is `None` for a component's ports, but for its clock and its
    /// reset.
    pub role: Option<Role>,
}

impl Port {
    pub(crate) fn new(role: Role, name: &str, width: usize, about: &str) -> Self {
        Self {
            name: name.into(),
            width,
            is_input: role.is_input(),
            about: about.into(),
            role: Some(role),
        }
    }
}

/// What a port of an encoder or a decoder is for, whatever its name.
///
/// ```
/// use qrfec_hdl::Role;
///
/// assert_eq!(Role::of_port("s_axis_tvalid"), Some(Role::InValid));
/// assert_eq!("in_valid".parse(), Ok(Role::InValid));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The clock, whose rising edge counts.
    Clock,
    /// A reset that is active high.
    Reset,
    /// A reset that is active low.
    ResetLow,
    /// The message for an encoder, or the received word for a decoder.
    InData,
    /// The source offers a transfer.
    InValid,
    /// The design can take the transfer that is on offer.
    InReady,
    /// The incoming transfer ends a packet.
    InLast,
    /// The codeword from an encoder, or the answer of a decoder.
    OutData,
    /// [`OutUncorrectable`](Self::OutUncorrectable) in bit 0, and [`OutCount`](Self::OutCount) above.
    OutStatus,
    /// The number of errors that were corrected.
    OutCount,
    /// No codeword is near enough.
    OutUncorrectable,
    /// The design offers a result.
    OutValid,
    /// The sink can take the result that is on offer.
    OutReady,
    /// The outgoing transfer ends a packet.
    OutLast,
}

/// The names and the direction of one role.
struct RoleRow {
    role: Role,
    name: &'static str,
    /// The name of its port in AXI4-Stream, if that differs.
    axis_name: Option<&'static str>,
    is_input: bool,
}

const fn input(role: Role, name: &'static str, axis_name: Option<&'static str>) -> RoleRow {
    RoleRow { role, name, axis_name, is_input: true }
}

const fn output(role: Role, name: &'static str, axis_name: Option<&'static str>) -> RoleRow {
    RoleRow { role, name, axis_name, is_input: false }
}

/// A row for each role, in the order of the enum.
const ROLES: [RoleRow; 14] = [
    input(Role::Clock, "clk", Some("aclk")),
    input(Role::Reset, "rst", None),
    input(Role::ResetLow, "rst_n", Some("aresetn")),
    input(Role::InData, "in_data", Some("s_axis_tdata")),
    input(Role::InValid, "in_valid", Some("s_axis_tvalid")),
    output(Role::InReady, "in_ready", Some("s_axis_tready")),
    input(Role::InLast, "in_last", Some("s_axis_tlast")),
    output(Role::OutData, "out_data", Some("m_axis_tdata")),
    output(Role::OutStatus, "out_status", Some("m_axis_tuser")),
    output(Role::OutCount, "out_count", None),
    output(Role::OutUncorrectable, "out_uncorrectable", None),
    output(Role::OutValid, "out_valid", Some("m_axis_tvalid")),
    input(Role::OutReady, "out_ready", Some("m_axis_tready")),
    output(Role::OutLast, "out_last", Some("m_axis_tlast")),
];

impl Role {
    /// Returns every role.
    pub fn all() -> impl Iterator<Item = Self> {
        ROLES.iter().map(|row| row.role)
    }

    /// Returns the role of a port that has the role's own name, or its name in AXI4-Stream.
    pub fn of_port(name: &str) -> Option<Self> {
        let names = |role: &Self| [role.name(), role.axis_name()];
        Self::all().find(|role| names(role).iter().any(|known| known.eq_ignore_ascii_case(name)))
    }

    /// Returns whether the role's port is an input.
    pub fn is_input(self) -> bool {
        ROLES[self as usize].is_input
    }

    pub(crate) fn name(self) -> &'static str {
        ROLES[self as usize].name
    }

    pub(crate) fn axis_name(self) -> &'static str {
        ROLES[self as usize].axis_name.unwrap_or(self.name())
    }

    pub(crate) fn of_reset(reset: Reset) -> Self {
        if reset == Reset::ActiveLow { Self::ResetLow } else { Self::Reset }
    }
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::of_port(name).ok_or_else(|| Error::UnknownRole {
            name: name.to_owned(),
            roles: Vec::from_iter(Self::all().map(Self::name)).join(", "),
        })
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

pub(crate) fn ports_of(top: &Module) -> Vec<Port> {
    let ports = top.ports().map(|port| Port {
        name: port.name.clone(),
        width: port.width,
        is_input: port.role == SignalRole::Input,
        about: port.about.clone(),
        role: Role::of_port(&port.name),
    });
    ports.collect()
}
