//! Which port of a design plays which role.

mod connection;
mod selection;
mod wiring;

pub(crate) use connection::{Connection, has_reset};
pub use selection::{Declared, Selection};
pub(crate) use wiring::Wired;

use crate::{Error, ReferenceModel};
use connection::{PortNames, comparison};
use qrfec_hdl::Role;
use selection::listed;
use std::collections::BTreeMap;

/// The bits that have each role.
pub type Roles = BTreeMap<Role, Selection>;

/// Another's design may need a longer reset than ours, or time to flush what no reset clears.
const DEFAULT_RESET_CYCLES: u64 = 32;

/// How a design is connected. By default a port has the [`Role`] that its name says, and only the
/// two data roles are needed.
///
/// Where a method takes a name, it also takes a slice `a[7:0]`, a concatenation `{a,b}` and an inverse
/// `~a`. An output of one bit may be either of several, as in `good|lost`.
#[derive(Clone, Debug, Default)]
pub struct Interface {
    names: Vec<(Role, String)>,
    ties: Vec<(String, u128)>,
    ignored: Vec<String>,
    latency: Option<u64>,
    timeout: Option<u64>,
    reset_cycles: Option<u64>,
    is_one_at_a_time: bool,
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

    /// Says that an output has no role, and so is not the flag for an uncorrectable word.
    #[must_use]
    pub fn ignore(mut self, name: &str) -> Self {
        self.ignored.push(name.to_owned());
        self
    }

    /// The design gets no word until it has answered the last, as one with `start` and `done` needs.
    #[must_use]
    pub fn one_at_a_time(self) -> Self {
        Self { is_one_at_a_time: true, ..self }
    }

    /// Each reset of a simulation lasts this many cycles. By default that is 32.
    #[must_use]
    pub fn reset_cycles(self, cycles: u64) -> Self {
        Self { reset_cycles: Some(cycles), ..self }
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

    /// Returns what a design with these roles is held to. One that is not clocked answers at once.
    pub(crate) fn connect(
        &self,
        roles: &Roles,
        is_clocked: bool,
        model: &ReferenceModel,
    ) -> Result<Connection, Error> {
        let named = |(&role, selection): (&Role, &Selection)| {
            (role, (selection.text.clone(), selection.width))
        };
        let ports: PortNames = roles.iter().map(named).collect();
        let latency = match self.latency {
            Some(cycles @ ..=Self::MOST_LATENCY) => cycles..=cycles,
            Some(_) => return refuse(format!("--latency can be {} at most", Self::MOST_LATENCY)),
            None if ports.contains_key(&Role::OutValid) => 0..=u64::MAX,
            None if !is_clocked => 0..=0,
            None => {
                return refuse(
                    "nothing says when a result is due; give --port out_valid=NAME, or --latency N"
                        .into(),
                );
            }
        };
        let default = if model.code().plain_length() > 73 { 10_000_000 } else { 100_000 };
        let has_reset = has_reset(&ports);
        let reset_cycles = self.reset_cycles.unwrap_or(DEFAULT_RESET_CYCLES);
        Ok(Connection {
            one_error_latency: None,
            comparison: comparison(&ports, model.streams()[1].transfer_bits, false),
            first_reset_cycles: if has_reset || ports.contains_key(&Role::Clock) {
                reset_cycles
            } else {
                0
            },
            later_reset_cycles: reset_cycles,
            ports,
            timeout: self.timeout.unwrap_or(default).max(*latency.start()),
            is_timeout_stated: self.timeout.is_some(),
            latency,
            is_one_at_a_time: self.is_one_at_a_time,
            is_own: false,
        })
    }

    /// Finds the bits of each role among these signals.
    pub fn roles(&self, signals: &[Declared], model: &ReferenceModel) -> Result<Roles, Error> {
        let mut roles = Roles::new();
        for (role, name) in &self.names {
            if roles.insert(*role, select(&format!("--port {role}="), name, signals)?).is_some() {
                return refuse(format!("two ports have the role {role}; give it once"));
            }
        }
        // A handshake may be made of outputs that keep their own roles, as in `done|out_uncorrectable`.
        let is_derived = |role, selection: &Selection| {
            matches!(role, Role::InReady | Role::OutValid) && !selection.is_whole
        };
        let claiming = roles.iter().filter(|(role, selection)| !is_derived(**role, selection));
        let mut claims = Vec::from_iter(claiming.map(|(_, selection)| selection.clone()));
        claims.extend(self.tied(signals)?.into_iter().map(|(selection, _)| selection));
        claims.extend(self.ignored(signals)?);
        let is_free = |&port: &usize| !claims.iter().any(|claim| claim.touches(port));
        // Inside a design with AXI4-Stream ports, a wire may have a role's plain name.
        let mut unnamed = Vec::from_iter((0..signals.len()).filter(is_free));
        unnamed.sort_by_key(|&port| !signals[port].name.contains("_axis_"));
        for port in unnamed {
            let is_in_status = |role| matches!(role, Role::OutCount | Role::OutUncorrectable);
            let role = Role::of_port(signals[port].name)
                .filter(|&role| !is_in_status(role) || !roles.contains_key(&Role::OutStatus));
            role.into_iter()
                .for_each(|role| _ = roles.entry(role).or_insert(Selection::whole(signals, port)));
        }
        check_widths(&roles, signals, model)?;
        Ok(roles)
    }

    /// Returns what is said to have no role among these signals.
    pub fn ignored(&self, signals: &[Declared]) -> Result<Vec<Selection>, Error> {
        self.ignored.iter().map(|name| select("--ignore ", name, signals)).collect()
    }

    fn tied(&self, signals: &[Declared]) -> Result<Vec<(Selection, u128)>, Error> {
        self.ties
            .iter()
            .map(|(name, value)| Ok((select("--tie ", name, signals)?, *value)))
            .collect()
    }
}

fn select(option: &str, text: &str, signals: &[Declared]) -> Result<Selection, Error> {
    Selection::parse(text, signals).or_else(|cause| refuse(format!("{option}{text}: {cause}")))
}

fn check_widths(roles: &Roles, signals: &[Declared], model: &ReferenceModel) -> Result<(), Error> {
    for (role, stream) in [Role::InData, Role::OutData].into_iter().zip(model.streams()) {
        let (bits, side, code) = (stream.transfer_bits, model.side(), model.code());
        match roles.get(&role) {
            None => {
                return refuse(format!(
                    "no port has the role {role}; give --port {role}=NAME, with one of {}",
                    listed(signals)
                ));
            }
            Some(Selection { text, width, .. }) if *width < bits => {
                return refuse(format!(
                    "{text} has {width} bits, but the {role} of the {code} {side} has {bits}; check --code, \
                     --encoder, --emit and the widths"
                ));
            }
            _ => {}
        }
    }
    for (role, Selection { text, width, alternatives, .. }) in roles {
        let is_wide =
            matches!(role, Role::InData | Role::OutData | Role::OutStatus | Role::OutCount);
        if *width > 1 && !is_wide {
            return refuse(format!(
                "{text} has {width} bits, but {role} is one bit; give --port {role}=NAME or NAME[BIT]"
            ));
        } else if alternatives.len() > 1 && role.is_input() {
            return refuse(format!("{role} is an input, so it cannot be {text}; name one bit"));
        }
    }
    if roles.contains_key(&Role::OutReady) && !roles.contains_key(&Role::OutValid) {
        return refuse("out_ready needs a port for out_valid; give --port out_valid=NAME".into());
    }
    Ok(())
}

fn refuse<T>(message: String) -> Result<T, Error> {
    Err(Error::Ports(message))
}
