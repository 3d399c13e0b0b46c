//! Which port of a design plays which role.

mod connection;

pub(crate) use connection::Connection;

use crate::{Error, ReferenceModel};
use connection::{Roles, comparison};
use qrfec_codec::bits::mask;
use qrfec_hdl::Role;
use qrfec_sim::Netlist;

/// How a design is connected. By default a port has the [`Role`] that its name says, and only the
/// two data roles are needed.
#[derive(Clone, Debug, Default)]
pub struct Interface {
    names: Vec<(Role, String)>,
    ties: Vec<(String, u128)>,
    latency: Option<u64>,
    timeout: Option<u64>,
}

impl Interface {
    /// The most cycles that [`latency`](Self::latency) may be.
    pub const MOST_LATENCY: u64 = 100_000;

    /// Gives a port a role.
    #[must_use]
    pub fn port(mut self, role: Role, name: &str) -> Self {
        self.names.push((role, name.to_owned()));
        self
    }

    /// Holds an input at a value.
    #[must_use]
    pub fn tie(mut self, name: &str, value: u128) -> Self {
        self.ties.push((name.to_owned(), value));
        self
    }

    /// A result is due exactly this many cycles after its word. A design with registers needs this,
    /// or a port for [`Role::OutValid`].
    #[must_use]
    pub fn latency(self, cycles: u64) -> Self {
        Self { latency: Some(cycles), ..self }
    }

    /// The design may keep both sides waiting for this many cycles. By default that is 100,000, or ten
    /// million above length 73.
    #[must_use]
    pub fn timeout(self, cycles: u64) -> Self {
        Self { timeout: Some(cycles), ..self }
    }

    /// Finds the roles among signals, each a name and a width. A design that is not `clocked` answers at once.
    pub(crate) fn connect(
        &self,
        signals: &[(&str, usize)],
        is_clocked: impl FnOnce(&Roles) -> bool,
        model: &ReferenceModel,
    ) -> Result<Connection, Error> {
        let ports = self.assign(signals, model)?;
        let latency = match self.latency {
            Some(cycles @ ..=Self::MOST_LATENCY) => cycles..=cycles,
            Some(_) => return refuse(format!("--latency can be {} at most", Self::MOST_LATENCY)),
            None if ports.contains_key(&Role::OutValid) => 0..=u64::MAX,
            None if !is_clocked(&ports) => 0..=0,
            None => {
                return refuse(
                    "nothing says when a result is due; give --port out_valid=NAME, or --latency N"
                        .into(),
                );
            }
        };
        let default = if model.code().plain_length() > 73 { 10_000_000 } else { 100_000 };
        Ok(Connection {
            comparison: comparison(&ports, model.streams()[1].transfer_bits, false),
            ports,
            ties: self.ties.clone(),
            timeout: self.timeout.unwrap_or(default).max(*latency.start()),
            latency,
            is_own: false,
        })
    }

    pub(crate) fn assign(
        &self,
        signals: &[(&str, usize)],
        model: &ReferenceModel,
    ) -> Result<Roles, Error> {
        let mut ports = Roles::new();
        let listed = || Vec::from_iter(signals.iter().take(40).map(|signal| signal.0)).join(", ");
        for (role, name) in &self.names {
            // VHDL's names have no case, and GHDL writes them in lower case.
            let exact = signals.iter().find(|signal| signal.0 == name);
            let found = exact.or(signals.iter().find(|signal| signal.0.eq_ignore_ascii_case(name)));
            let Some(&(name, width)) = found else {
                return refuse(format!(
                    "there is no port '{name}' for {role}; there are {}",
                    listed()
                ));
            };
            if ports.insert(*role, (name.to_owned(), width)).is_some() {
                return refuse(format!("two ports have the role {role}; give it once"));
            }
        }
        let is_free = |name: &str| {
            !self.ties.iter().any(|tie| tie.0 == name)
                && !self.names.iter().any(|named| named.1.eq_ignore_ascii_case(name))
        };
        // Inside a design with AXI4-Stream ports, a wire may have a role's plain name.
        let mut unnamed: Vec<_> = signals.iter().filter(|signal| is_free(signal.0)).collect();
        unnamed.sort_by_key(|signal| !signal.0.contains("_axis_"));
        for &(name, width) in unnamed {
            let is_in_status = |role| matches!(role, Role::OutCount | Role::OutUncorrectable);
            let role = Role::of_port(name)
                .filter(|&role| !is_in_status(role) || !ports.contains_key(&Role::OutStatus));
            role.into_iter().for_each(|role| _ = ports.entry(role).or_insert((name.into(), width)));
        }

        for (role, stream) in [Role::InData, Role::OutData].into_iter().zip(model.streams()) {
            let (bits, side, code) = (stream.transfer_bits, model.side(), model.code());
            match ports.get(&role) {
                None => {
                    return refuse(format!(
                        "no port has the role {role}; give --port {role}=NAME, with one of {}",
                        listed()
                    ));
                }
                Some((name, width)) if *width < bits => {
                    return refuse(format!(
                        "{name} has {width} bits, but the {role} of the {code} {side} has {bits}; check --code, \
                         --encoder, --emit and the widths"
                    ));
                }
                _ => {}
            }
        }
        let is_wide =
            |role| matches!(role, Role::InData | Role::OutData | Role::OutStatus | Role::OutCount);
        if let Some((role, (name, width))) =
            ports.iter().find(|(role, port)| !is_wide(**role) && port.1 > 1)
        {
            return refuse(format!(
                "{name} has {width} bits, but {role} is one bit; give --port {role}=NAME"
            ));
        } else if ports.contains_key(&Role::OutReady) && !ports.contains_key(&Role::OutValid) {
            return refuse(
                "out_ready needs a port for out_valid; give --port out_valid=NAME".into(),
            );
        }
        Ok(ports)
    }
}

fn refuse<T>(message: String) -> Result<T, Error> {
    Err(Error::Ports(message))
}

/// Refuses what only a simulation cannot do with: a port that points the wrong way, or an input
/// that nothing drives.
pub(crate) fn check_ports(netlist: &Netlist, connection: &Connection) -> Result<(), Error> {
    let role_of = |name: &str| {
        connection.ports.iter().find(|(_, port)| port.0 == name).map(|(role, _)| *role)
    };
    for (name, value) in &connection.ties {
        match netlist.ports().find(|port| port.0 == name && port.2) {
            None => return refuse(format!("there is no input '{name}' to tie")),
            Some((_, width, _)) if *value > mask(width.min(128)) => {
                return refuse(format!("{name} has {width} bits, too few to tie it to {value}"));
            }
            _ if role_of(name).is_some() => {
                return refuse(format!("{name} has a role and is tied; give it one of them"));
            }
            _ => {}
        }
    }
    for (name, _, is_input) in netlist.ports() {
        let direction = if is_input { "an input" } else { "an output" };
        match role_of(name) {
            Some(role) if role.is_input() != is_input => {
                return refuse(format!(
                    "{name} is {direction}, so it cannot be {role}; check --port"
                ));
            }
            role if netlist.clock() == Some(name) && role != Some(Role::Clock) => {
                return refuse(format!("{name} clocks the design; give --port clk={name}"));
            }
            None if is_input && !connection.ties.iter().any(|tie| tie.0 == name) => {
                return refuse(format!(
                    "the input {name} has no role; give it one with --port ROLE={name}, or hold it with --tie {name}=VALUE"
                ));
            }
            _ => {}
        }
    }
    Ok(())
}
