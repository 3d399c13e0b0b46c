//! A netlist that is being built from Yosys's cells, and the ways to read and drive its wires.

use super::json::{self, Bit, Cell, Module};
use crate::gates::{Bits, Gate, Net};
use crate::netlist::FlipFlop;
use crate::{Error, Netlist};
use rustc_hash::FxHashMap;

pub(super) const REGISTERS: [&str; 2] = ["$dff", "$dffe"];

pub(super) struct Import<'a> {
    pub module: &'a Module,
    pub netlist: Netlist,
    pub aliases: FxHashMap<usize, Net>,
    /// For each alias that a cell drives, that cell.
    pub drivers: FxHashMap<usize, &'a Cell>,
    /// For each wire, the register whose input it is, unless anything else reads it too.
    pub readers: FxHashMap<usize, Option<&'a Cell>>,
    pub initial: FxHashMap<usize, bool>,
    pub undefined: Bits,
    /// For each of the netlist's clocks, the cell that it clocks, and the name of what that holds.
    pub clocked: Vec<(&'a Cell, String)>,
}

pub(super) fn refusal(cell: &Cell, what: String) -> Error {
    Error::Refused(format!("{}: {what}", cell.attributes.lines()))
}

pub(super) fn wires(bits: &[Bit]) -> impl Iterator<Item = usize> {
    bits.iter().filter_map(|bit| if let Bit::Wire(wire) = bit { Some(*wire) } else { None })
}

impl<'a> Import<'a> {
    pub(super) fn new(name: &str, module: &'a Module) -> Self {
        let (mut readers, mut initial) = (FxHashMap::default(), FxHashMap::default());
        for cell in module.cells.values() {
            for (port, bits) in cell.ports().filter(|port| !["Y", "Q", "RD_DATA"].contains(&port.0))
            {
                let register =
                    Some(cell).filter(|_| port == "D" && REGISTERS.contains(&&cell.kind[..]));
                wires(bits).for_each(|wire| {
                    _ = readers.entry(wire).and_modify(|reader| *reader = None).or_insert(register)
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

    pub(super) fn undefined(&mut self) -> Net {
        self.undefined.push(self.netlist.gates.source());
        self.undefined[self.undefined.len() - 1]
    }

    pub(super) fn nets(&mut self, bits: &[Bit]) -> Bits {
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

    pub(super) fn is_driven(&self, alias: Net) -> bool {
        self.drivers.contains_key(&alias.gate())
            || self.netlist.gates.list[alias.gate()] != Gate::Alias([alias])
    }

    pub(super) fn drive(
        &mut self,
        cell: &'a Cell,
        bits: &[Bit],
        value: &[Net],
    ) -> Result<(), Error> {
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

    /// Adds a flip-flop. One that starts at one is stored inverted, so that all with an initial
    /// value start at zero.
    pub(super) fn flip_flop(&mut self, d: Net, initial: Option<bool>) -> Net {
        let (q, is_inverted) = (self.netlist.gates.source(), initial == Some(true));
        self.netlist.flip_flops.push(FlipFlop {
            d: d.inverted_if(is_inverted),
            q,
            is_zeroed: initial.is_some(),
        });
        q.inverted_if(is_inverted)
    }

    pub(super) fn register_enable(&mut self, register: &Cell) -> Net {
        let enable = self.nets(register.port("EN")).pop();
        enable.map_or(Net::ONE, |net| net.inverted_if(register.number("EN_POLARITY") == 0))
    }

    /// Returns the register whose whole input these bits are, if nothing else reads them, and it
    /// has no initial value.
    pub(super) fn only_reader(&self, bits: &[Bit]) -> Option<&'a Cell> {
        let reader = |wire| self.readers.get(&wire).copied().flatten();
        let register = reader(wires(bits).next()?)?;
        let is_whole = register.port("D") == bits && wires(bits).all(|wire| reader(wire).is_some());
        (is_whole && wires(register.port("Q")).all(|wire| !self.initial.contains_key(&wire)))
            .then_some(register)
    }

    pub(super) fn clocked(&mut self, cell: &'a Cell, name: String, clock: &[Bit], is_rising: bool) {
        let clock = self.nets(clock).pop().unwrap_or(Net::ZERO);
        self.netlist.clocks.push(clock.inverted_if(!is_rising));
        self.clocked.push((cell, name));
    }

    /// Returns the shortest name that the user gave to one of these bits.
    pub(super) fn name_of(&self, bits: &[Bit]) -> String {
        let has =
            |wire: &json::Wire| wires(bits).any(|number| wire.bits.contains(&Bit::Wire(number)));
        let names =
            self.module.netnames.iter().filter(|(name, wire)| !name.contains('$') && has(wire));
        names.map(|(name, _)| &name[..]).min_by_key(|name| name.len()).unwrap_or("a signal").into()
    }
}
