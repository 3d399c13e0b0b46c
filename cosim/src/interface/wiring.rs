//! Connects the ports of a netlist, and refuses what only a simulation cannot do with.

use super::{Connection, Declared, Interface, Roles, Selection, refuse};
use crate::{Error, ReferenceModel};
use qrfec_codec::bits::mask;
use qrfec_hdl::Role;
use qrfec_sim::{Netlist, Slice, Wiring};

/// A design in which each role has a whole port.
pub(crate) struct Wired {
    pub netlist: Netlist,
    pub connection: Connection,
    /// The outputs that have a role, and a bit that nothing drives.
    pub undriven: Vec<String>,
}

/// The ports of a netlist, and what the interface makes of them.
struct Assignment<'a> {
    netlist: &'a Netlist,
    signals: Vec<Declared<'a>>,
    is_input: Vec<bool>,
    roles: Roles,
    ties: Vec<(Selection, u128)>,
    ignored: Vec<Selection>,
}

impl Interface {
    pub(crate) fn wire(&self, netlist: Netlist, model: &ReferenceModel) -> Result<Wired, Error> {
        let declare = |(port, (name, _, _))| Declared { name, indices: netlist.indices(port) };
        let signals = Vec::from_iter(netlist.ports().enumerate().map(declare));
        let assignment = Assignment {
            netlist: &netlist,
            is_input: netlist.ports().map(|(.., is_input)| is_input).collect(),
            roles: self.roles(&signals, model)?,
            ties: self.tied(&signals)?,
            ignored: self.ignored(&signals)?,
            signals,
        };
        let mut connection =
            self.connect(&assignment.roles, netlist.clock_slice().is_some(), model)?;
        assignment.check_directions()?;
        assignment.check_clock()?;
        assignment.check_drivers()?;
        if connection.comparison.status_mask & 1 == 0 && model.has_uncorrectable_words() {
            assignment.check_that_no_output_may_be_the_flag()?;
        }
        let is_undriven =
            |output: &&Selection| output.slices().any(|slice| netlist.is_undriven(slice));
        let undriven = assignment
            .roles
            .values()
            .filter(is_undriven)
            .map(|output| output.text.clone())
            .collect();
        let netlist = netlist.rewired(&assignment.wiring(&mut connection));
        // A long reset lets a pipeline run empty, which would hide that its reset does nothing.
        if self.reset_cycles.is_none() && ignores_its_reset(&netlist, &connection) {
            connection.later_reset_cycles = 1;
        }
        Ok(Wired { netlist, connection, undriven })
    }
}

fn ignores_its_reset(netlist: &Netlist, connection: &Connection) -> bool {
    let name = |role| connection.ports.get(&role).map(|(name, _)| &name[..]);
    let mut resets = [Role::Reset, Role::ResetLow].into_iter().filter_map(name);
    name(Role::OutValid).is_some_and(|valid| !resets.any(|reset| netlist.depends_on(valid, reset)))
}

impl Assignment<'_> {
    fn check_directions(&self) -> Result<(), Error> {
        let against = |selection: &Selection, is_input: bool| {
            let wrong = selection.slices().find(|slice| self.is_input[slice.port] != is_input)?;
            let direction = if is_input { "an output" } else { "an input" };
            Some(format!("{} is {direction}", self.signals[wrong.port].name))
        };
        for (role, selection) in &self.roles {
            if let Some(cause) = against(selection, role.is_input()) {
                return refuse(format!("{cause}, so it cannot be {role}; check --port"));
            }
        }
        for (tie @ Selection { text, width, .. }, value) in &self.ties {
            if let Some(cause) = against(tie, true) {
                return refuse(format!("{cause}, so it cannot be tied; check --tie"));
            } else if tie.alternatives.len() > 1 {
                return refuse(format!("{text} cannot be tied; give --tie for each of them"));
            } else if *value > mask(*width.min(&128)) {
                return refuse(format!("{text} has {width} bits, too few to tie it to {value}"));
            }
        }
        match self.ignored.iter().find_map(|ignored| against(ignored, false)) {
            Some(cause) => refuse(format!("{cause}, so it cannot be ignored; hold it with --tie")),
            None => Ok(()),
        }
    }

    fn check_clock(&self) -> Result<(), Error> {
        let named = self.roles.get(&Role::Clock).and_then(|clock| clock.slices().next());
        let Some(clock) = self.netlist.clock_slice().filter(|clock| Some(clock) != named) else {
            return Ok(());
        };
        let name = self.signals[clock.port].spell_bit(clock.bits.start);
        refuse(match clock.is_inverted {
            true => {
                format!("the falling edge of {name} clocks the design; give --port 'clk=~{name}'")
            }
            false if name.contains('[') => {
                format!("{name} clocks the design; give --port 'clk={name}'")
            }
            false => format!("{name} clocks the design; give --port clk={name}"),
        })
    }

    /// Each bit of an input needs one driver: a role, or a tie.
    fn check_drivers(&self) -> Result<(), Error> {
        let drivers = || self.roles.values().chain(self.ties.iter().map(|(tie, _)| tie));
        for (port, signal) in
            self.signals.iter().enumerate().filter(|(port, _)| self.is_input[*port])
        {
            let counts = uses(drivers(), port, signal.width());
            let Some(bit) = counts.iter().position(|&count| count != 1) else { continue };
            let is_whole = counts.iter().all(|&count| count == counts[0]);
            let name = if is_whole { signal.name.into() } else { signal.spell_bit(bit) };
            return refuse(match counts[bit] {
                0 => format!(
                    "the input {name} has no role; give it one with --port ROLE={name}, or hold it with --tie {name}=VALUE"
                ),
                _ => format!("{name} has more than one role or tie; give it one of them"),
            });
        }
        Ok(())
    }

    fn check_that_no_output_may_be_the_flag(&self) -> Result<(), Error> {
        let is_free = |&(port, signal): &(usize, &Declared)| {
            !self.is_input[port]
                && uses(self.roles.values().chain(&self.ignored), port, signal.width()).contains(&0)
        };
        let free = Vec::from_iter(
            self.signals.iter().enumerate().filter(is_free).map(|(_, signal)| signal.name.into()),
        );
        if free.is_empty() { Ok(()) } else { Err(Error::MayBeTheFlag(free)) }
    }

    /// Returns a new port for each role that is no whole one, and gives the connection their names.
    fn wiring(&self, connection: &mut Connection) -> Wiring {
        let ties = self.ties.iter().map(|(tie, value)| (tie.alternatives.concat(), *value));
        let mut wiring = Wiring { ties: ties.collect(), ..Wiring::default() };
        for (&role, selection) in self.roles.iter().filter(|(_, selection)| !selection.is_whole) {
            let mut name = role.to_string();
            while self.netlist.has_signal(&name) {
                name += "_wired";
            }
            connection.ports.insert(role, (name.clone(), selection.width));
            match role.is_input() {
                true => wiring.inputs.push((name, selection.alternatives.concat())),
                false => wiring.outputs.push((name, selection.alternatives.clone())),
            }
        }
        wiring
    }
}

/// Returns how many of the selections have each bit of a port.
fn uses<'a>(
    selections: impl Iterator<Item = &'a Selection>,
    port: usize,
    width: usize,
) -> Vec<usize> {
    let mut counts = vec![0; width];
    for Slice { bits, .. } in
        selections.flat_map(Selection::slices).filter(|slice| slice.port == port)
    {
        counts[bits.clone()].iter_mut().for_each(|count| *count += 1);
    }
    counts
}
