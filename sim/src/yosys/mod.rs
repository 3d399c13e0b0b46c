//! From a design that Yosys has flattened to a netlist.
//!
//! Each of Yosys's wires starts as an alias, which its cell then drives. One that nothing drives is
//! undefined, as an x or a z is.

mod import;
mod json;
mod logic;
mod memory;

use crate::gates::{Bits, Gates, Net, Seen};
use crate::netlist::{DeclaredPort, Role, Signal, UNDEFINED};
use crate::{Error, Netlist};
use import::{Import, REGISTERS, refusal, wires};
use json::{Bit, Cell, Design, Port};
use std::collections::BTreeMap;

const LATCHES: [&str; 4] = ["$dlatch", "$adlatch", "$dlatchsr", "$sr"];
/// Cells of these kinds have no effect on the ports.
const IGNORED: [&str; 9] = [
    "$assert",
    "$assume",
    "$cover",
    "$check",
    "$print",
    "$scopeinfo",
    "$specify2",
    "$specify3",
    "$specrule",
];
impl Netlist {
    /// Returns what Yosys must do after `hierarchy -top`, for [`from_yosys`](Self::from_yosys).
    /// None of it chooses a value for an x.
    pub fn yosys_passes() -> String {
        let except =
            |kinds: &[&str]| String::from_iter(kinds.iter().map(|kind| format!(" t:{kind} %d")));
        let logic = Vec::from_iter(logic::KINDS.split_whitespace());
        // The first `techmap` makes adders of a product, and the second makes gates of those.
        format!(
            "proc; setattr -unset keep_hierarchy; setattr -mod -unset keep_hierarchy; flatten -wb; \
             opt_expr -keepdc -fine; opt_clean; opt_reduce; opt_merge -keepdc; opt_dff -keepdc -nosdff; \
             async2sync t:$*ff*; dffunmap -srst-only; opt_clean; memory_collect; memory_narrow; \
             techmap t:$*{0}; techmap t:$*{0}; opt_clean",
            except(&[&logic[..], &LATCHES, &REGISTERS, &["$mem_v2"]].concat())
        )
    }

    /// Reads the module `top` from what Yosys's `write_json` wrote after [those passes](Self::yosys_passes).
    ///
    /// Registers keep their initial values. An output that an x can reach gets
    /// [a second signal](crate::Simulator::undefined_bits) that tells when it does.
    pub fn from_yosys(json: &[u8], top: &str) -> Result<Self, Error> {
        let unreadable =
            |cause: String| Error::Refused(format!("Yosys's netlist cannot be read: {cause}"));
        let design: Design =
            serde_json::from_slice(json).map_err(|error| unreadable(error.to_string()))?;
        let module =
            design.modules.get(top).ok_or_else(|| unreadable(format!("it has no module {top}")))?;
        Import::new(top, module).finish()
    }
}

impl<'a> Import<'a> {
    /// Imports the ports, the cells and the named wires.
    fn finish(mut self) -> Result<Netlist, Error> {
        let module = self.module;
        for (name, port) in &module.ports {
            let (role, mut nets) = (
                if port.direction == "input" { Role::Input } else { Role::Output },
                self.nets(&port.bits),
            );
            if port.direction == "inout" {
                let lines = module
                    .netnames
                    .get(name)
                    .map(|wire| wire.attributes.lines())
                    .unwrap_or_default();
                return Err(Error::Refused(format!(
                    "{lines}: {name} is an inout port; use an input or an output"
                )));
            }
            for (net, bit) in nets.iter_mut().zip(&port.bits).filter(|_| role == Role::Input) {
                let source = self.netlist.gates.source();
                if matches!(bit, Bit::Wire(_)) {
                    self.netlist.gates.drive(*net, source);
                }
                *net = source;
            }
            self.netlist.signals.push(Signal {
                path: name.clone(),
                role,
                nets,
                labels: Vec::new(),
            });
        }
        // A memory may take in the register behind it.
        let (memories, others): (Vec<&Cell>, Vec<&Cell>) =
            module.cells.values().partition(|cell| cell.kind == "$mem_v2");
        memories.into_iter().try_for_each(|cell| self.memory(cell))?;
        others.into_iter().try_for_each(|cell| self.cell(cell))?;
        let is_named = |name: &String| !name.contains('$') && !module.ports.contains_key(name);
        for (name, wire) in
            module.netnames.iter().filter(|(name, wire)| is_named(name) && !wire.bits.is_empty())
        {
            let nets = self.nets(&wire.bits);
            self.netlist.signals.push(Signal {
                path: name.clone(),
                role: Role::Wire,
                nets,
                labels: Vec::new(),
            });
        }
        self.netlist.declared_ports =
            module.ports.iter().map(|(name, port)| self.declared(name, port)).collect();
        let mut aliases = Vec::from_iter(self.aliases.values().copied());
        aliases.sort_unstable();
        for &alias in &aliases {
            if !self.is_driven(alias) {
                let undefined = self.undefined();
                self.netlist.gates.drive(alias, undefined);
            }
        }
        self.refuse_loops(&aliases)?;
        let nets = std::mem::take(&mut self.undefined);
        self.netlist.signals.push(Signal {
            path: UNDEFINED.into(),
            role: Role::Constant,
            nets,
            labels: Vec::new(),
        });
        let mut netlist = self.netlist.rebuild(|_, _, net| net)?;
        self.refuse_other_clocks(&netlist)?;
        netlist.clocks.truncate(1);
        Ok(netlist.with_undefined_bits_marked())
    }

    fn declared(&self, name: &str, port: &Port) -> DeclaredPort {
        let is_undriven = |&bit: &usize| match port.bits[bit] {
            Bit::Wire(wire) => !self.is_driven(self.aliases[&wire]),
            Bit::Constant(digit) => !digit.is_ascii_digit(),
        };
        let undriven = (0..port.bits.len()).filter(is_undriven).collect();
        DeclaredPort { name: name.into(), indices: port.indices(), undriven }
    }

    fn cell(&mut self, cell: &'a Cell) -> Result<(), Error> {
        let (kind, q) = (&cell.kind[..], cell.port("Q"));
        if REGISTERS.contains(&kind) {
            self.clocked(cell, String::new(), cell.port("CLK"), cell.number("CLK_POLARITY") == 1);
            let [d, now] = [cell.port("D"), q].map(|bits| self.nets(bits));
            let is_own = |net: &Net| {
                self.drivers.get(&net.gate()).is_some_and(|driver| std::ptr::eq(*driver, cell))
            };
            if !now.iter().any(is_own) {
                let enable = self.register_enable(cell);
                let next = self.netlist.gates.choose(enable, &d, &now);
                let initial = Vec::from_iter(wires(q).map(|wire| self.initial.get(&wire).copied()));
                let stored =
                    next.into_iter().zip(initial).map(|(d, initial)| self.flip_flop(d, initial));
                let stored: Bits = stored.collect();
                self.drive(cell, q, &stored)?;
            }
            Ok(())
        } else if LATCHES.contains(&kind) {
            let fix = "assign it on every path, or on a clock edge";
            Err(refusal(cell, format!("{} is a latch; {fix}", self.name_of(q))))
        } else if let Some(value) = self.logic(cell) {
            self.drive(cell, cell.port("Y"), &value)
        } else if IGNORED.contains(&kind) {
            Ok(())
        } else if kind.starts_with('$') && !kind.starts_with("$_") && !kind.starts_with("$paramod")
        {
            Err(refusal(
                cell,
                format!("Yosys makes a cell {kind} of this, which the simulator does not model"),
            ))
        } else {
            let module =
                kind.split('\\').find(|part| !part.is_empty() && !part.starts_with("$paramod"));
            Err(Error::MissingModule {
                name: module.unwrap_or(kind).into(),
                lines: cell.attributes.lines(),
            })
        }
    }

    fn refuse_loops(&self, aliases: &[Net]) -> Result<(), Error> {
        let (gates, mut seen): (&Gates, _) =
            (&self.netlist.gates, Seen::nothing(&self.netlist.gates));
        let Err(path) = aliases.iter().try_for_each(|&alias| gates.walk(alias, &mut seen, |_| ()))
        else {
            return Ok(());
        };
        // The path leads into the loop, which its last gate closes.
        let closing = gates.list[path[path.len() - 1]].inputs();
        let start = path.iter().rposition(|gate| closing.iter().any(|net| net.gate() == *gate));
        let cycle = &path[start.unwrap_or(0)..];
        let in_cycle = self.aliases.iter().filter(|(_, net)| cycle.contains(&net.gate()));
        let name = self.name_of(&Vec::from_iter(in_cycle.map(|(&wire, _)| Bit::Wire(wire))));
        let cell =
            cycle.iter().find_map(|gate| self.drivers.get(gate)).expect("only cells make loops");
        Err(refusal(
            cell,
            format!("{name} depends on itself through a loop of logic; put a register in the loop"),
        ))
    }

    /// `netlist` is this one without its aliases.
    fn refuse_other_clocks(&self, netlist: &Netlist) -> Result<(), Error> {
        let input_name = |net: Net| Some(&netlist.port_signal(netlist.input_slice(net)?.port).path);
        let mut users = BTreeMap::new();
        netlist.clocks.iter().for_each(|&clock| *users.entry(clock).or_insert(0) += 1);
        let inputs =
            users.into_iter().filter_map(|(clock, users)| Some((clock, users, input_name(clock)?)));
        let main = inputs.max_by_key(|&(clock, users, name)| {
            (users, !clock.is_inverted(), name.ends_with("clk"))
        });
        for (&clock, (cell, name)) in netlist.clocks.iter().zip(&self.clocked) {
            let cause = match (input_name(clock), main) {
                (_, Some((main, ..))) if clock == main => continue,
                (Some(input), Some((main, ..))) if clock == !main => {
                    let edge = if clock.is_inverted() { "falling" } else { "rising" };
                    format!("the {edge} edge of {input}, which is a second clock")
                }
                (Some(input), Some((.., main))) => format!("{input}, a second clock beside {main}"),
                _ => format!(
                    "{}, a second clock that is no input",
                    self.name_of(&[cell.port("CLK"), cell.port("WR_CLK")].concat())
                ),
            };
            let name = if name.is_empty() { self.name_of(cell.port("Q")) } else { name.clone() };
            return Err(refusal(
                cell,
                format!("{name} is clocked by {cause}; the simulator takes one edge of one input"),
            ));
        }
        Ok(())
    }
}
