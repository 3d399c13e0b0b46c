//! From a design that Yosys has flattened to a netlist.
//!
//! Each of Yosys's wires starts as an alias, which its cell then drives. One that nothing drives is
//! undefined, as an x or a z is.

mod json;
mod logic;
mod memory;

use crate::gates::{Bits, Gate, Gates, Net, Seen};
use crate::netlist::{FlipFlop, Role, Signal, UNDEFINED};
use crate::{Error, Netlist};
use json::{Bit, Cell, Design, Module};
use rustc_hash::FxHashMap;

const LATCHES: [&str; 4] = ["$dlatch", "$adlatch", "$dlatchsr", "$sr"];
const REGISTERS: [&str; 2] = ["$dff", "$dffe"];
/// These have no effect on the ports.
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

#[doc(hidden)]
impl Netlist {
    /// What Yosys must do after `hierarchy -top`, for [`from_yosys`](Self::from_yosys). None of it
    /// chooses a value for an x.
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

struct Import<'a> {
    module: &'a Module,
    netlist: Netlist,
    aliases: FxHashMap<usize, Net>,
    /// For each alias that a cell drives, that cell.
    drivers: FxHashMap<usize, &'a Cell>,
    /// For each wire, the register whose input it is, unless anything else reads it too.
    readers: FxHashMap<usize, Option<&'a Cell>>,
    initial: FxHashMap<usize, bool>,
    undefined: Bits,
    /// For each of the netlist's clocks, the cell that it clocks, and the name of what that holds.
    clocked: Vec<(&'a Cell, String)>,
}

fn refusal(cell: &Cell, what: String) -> Error {
    Error::Refused(format!("{}: {what}", cell.attributes.lines()))
}

fn wires(bits: &[Bit]) -> impl Iterator<Item = usize> {
    bits.iter().filter_map(|bit| if let Bit::Wire(wire) = bit { Some(*wire) } else { None })
}

impl<'a> Import<'a> {
    fn new(name: &str, module: &'a Module) -> Self {
        let (mut readers, mut initial) = (FxHashMap::default(), FxHashMap::default());
        for cell in module.cells.values() {
            for (port, bits) in cell.ports().filter(|port| !["Y", "Q", "RD_DATA"].contains(&port.0))
            {
                let register =
                    Some(cell).filter(|_| port == "D" && REGISTERS.contains(&&cell.kind[..]));
                wires(bits).for_each(|wire| {
                    _ = readers.entry(wire).and_modify(|own| *own = None).or_insert(register)
                });
            }
        }
        readers.extend(
            module.ports.values().flat_map(|port| wires(&port.bits)).map(|wire| (wire, None)),
        );
        for wire in module.netnames.values() {
            for (&bit, digit) in wire.bits.iter().zip(wire.attributes.init.chars().rev()) {
                initial.extend(wires(&[bit]).zip(digit.to_digit(2).map(|value| value == 1)));
            }
        }
        let (netlist, aliases, drivers) =
            (Netlist::empty(name), FxHashMap::default(), FxHashMap::default());
        Self {
            module,
            netlist,
            aliases,
            drivers,
            readers,
            initial,
            undefined: Vec::new(),
            clocked: Vec::new(),
        }
    }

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

    fn cell(&mut self, cell: &'a Cell) -> Result<(), Error> {
        let (kind, q) = (&cell.kind[..], cell.port("Q"));
        if REGISTERS.contains(&kind) {
            self.clocked(cell, String::new(), cell.port("CLK"), cell.number("CLK_POLARITY") == 1);
            let [d, now] = [cell.port("D"), q].map(|bits| self.nets(bits));
            let is_own = |net: &Net| {
                self.drivers.get(&net.gate()).is_some_and(|own| std::ptr::eq(*own, cell))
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

    fn undefined(&mut self) -> Net {
        self.undefined.push(self.netlist.gates.source());
        self.undefined[self.undefined.len() - 1]
    }

    fn nets(&mut self, bits: &[Bit]) -> Bits {
        let net = |bit: &Bit| match *bit {
            Bit::Wire(wire) => {
                *self.aliases.entry(wire).or_insert_with(|| self.netlist.gates.alias())
            }
            Bit::Constant('0') => Net::ZERO,
            Bit::Constant('1') => Net::ONE,
            Bit::Constant(_) => self.undefined(),
        };
        bits.iter().map(net).collect()
    }

    fn is_driven(&self, alias: Net) -> bool {
        self.drivers.contains_key(&alias.gate())
            || self.netlist.gates.list[alias.gate()] != Gate::Alias([alias])
    }

    fn drive(&mut self, cell: &'a Cell, bits: &[Bit], value: &[Net]) -> Result<(), Error> {
        for (&bit, &net) in bits.iter().zip(value) {
            let alias = self.nets(&[bit])[0];
            if matches!(bit, Bit::Constant(_)) || self.is_driven(alias) {
                return Err(refusal(
                    cell,
                    format!(
                        "{} has more than one driver; assign it in one place",
                        self.name_of(&[bit])
                    ),
                ));
            }
            self.netlist.gates.drive(alias, net);
            self.drivers.insert(alias.gate(), cell);
        }
        Ok(())
    }

    /// One that starts at one is stored inverted, so that all with an initial value start at zero.
    fn flip_flop(&mut self, d: Net, initial: Option<bool>) -> Net {
        let (q, is_inverted) = (self.netlist.gates.source(), initial == Some(true));
        self.netlist.flip_flops.push(FlipFlop {
            d: d.inverted_if(is_inverted),
            q,
            is_zeroed: initial.is_some(),
        });
        q.inverted_if(is_inverted)
    }

    fn register_enable(&mut self, register: &Cell) -> Net {
        let enable = self.nets(register.port("EN")).pop();
        enable.map_or(Net::ONE, |net| net.inverted_if(register.number("EN_POLARITY") == 0))
    }

    /// The register whose whole input these bits are, if nothing else reads them, and it has no initial value.
    fn only_reader(&self, bits: &[Bit]) -> Option<&'a Cell> {
        let reader = |wire| self.readers.get(&wire).copied().flatten();
        let register = reader(wires(bits).next()?)?;
        let is_whole = register.port("D") == bits && wires(bits).all(|wire| reader(wire).is_some());
        (is_whole && wires(register.port("Q")).all(|wire| !self.initial.contains_key(&wire)))
            .then_some(register)
    }

    fn clocked(&mut self, cell: &'a Cell, name: String, clock: &[Bit], is_rising: bool) {
        let clock = self.nets(clock).pop().unwrap_or(Net::ZERO);
        self.netlist.clocks.push(clock.inverted_if(!is_rising));
        self.clocked.push((cell, name));
    }

    /// The shortest name that the user gave to one of these bits.
    fn name_of(&self, bits: &[Bit]) -> String {
        let has = |wire: &json::Wire| wires(bits).any(|own| wire.bits.contains(&Bit::Wire(own)));
        let names =
            self.module.netnames.iter().filter(|(name, wire)| !name.contains('$') && has(wire));
        names.map(|(name, _)| &name[..]).min_by_key(|name| name.len()).unwrap_or("a signal").into()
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
        let input = |net: Net| netlist.with_role(Role::Input).find(|input| input.nets == [net]);
        let users =
            |input: &&Signal| netlist.clocks.iter().filter(|&&net| input.nets == [net]).count();
        let main = netlist
            .with_role(Role::Input)
            .max_by_key(|own| (users(own), own.path.ends_with("clk")));
        for (&clock, (cell, name)) in netlist.clocks.iter().zip(&self.clocked) {
            let cause = match (input(clock), input(!clock), main) {
                (Some(own), _, Some(main)) if own.path == main.path => continue,
                (Some(own), _, Some(main)) => {
                    format!("{}, a second clock beside {}", own.path, main.path)
                }
                (_, Some(own), _) => {
                    format!("the falling edge of {}, which is a second clock", own.path)
                }
                _ => format!(
                    "{}, a second clock that is no input",
                    self.name_of(&[cell.port("CLK"), cell.port("WR_CLK")].concat())
                ),
            };
            let name = if name.is_empty() { self.name_of(cell.port("Q")) } else { name.clone() };
            return Err(refusal(
                cell,
                format!(
                    "{name} is clocked by {cause}; the simulator takes the rising edge of one input"
                ),
            ));
        }
        Ok(())
    }
}
