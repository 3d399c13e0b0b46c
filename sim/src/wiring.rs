//! Gives a design other ports, which are made of slices of its own.

use crate::Netlist;
use crate::gates::{Bits, Gates, Net};
use crate::netlist::{DeclaredPort, Role, Signal, UNDEFINED};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Some adjacent bits of a port, perhaps inverted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slice {
    /// The place of the port among the [ports](Netlist::ports).
    pub port: usize,
    /// The bits, counted from the port's lowest.
    pub bits: Range<usize>,
    /// Whether each bit stands for its inverse.
    pub is_inverted: bool,
}

/// New ports around a design. Each is a name, and slices from the lowest bit up.
#[derive(Clone, Debug, Default)]
pub struct Wiring {
    /// Each of these drives its slices of the design's inputs.
    pub inputs: Vec<(String, Vec<Slice>)>,
    /// Each of these slices of the design's inputs is held at a value.
    pub ties: Vec<(Vec<Slice>, u128)>,
    /// Each of these is the OR of some lists of slices of the design's outputs.
    pub outputs: Vec<(String, Vec<Vec<Slice>>)>,
}

impl Netlist {
    /// Returns the indices of a port's highest and of its lowest bit, as the design declares them.
    pub fn indices(&self, port: usize) -> [i64; 2] {
        let from_zero = [self.port_signal(port).nets.len() as i64 - 1, 0];
        self.declared(port).map_or(from_zero, |declared| declared.indices)
    }

    /// Returns whether nothing in the design drives some bit of a slice.
    pub fn is_undriven(&self, slice: &Slice) -> bool {
        let undriven = self.declared(slice.port).map_or(&[][..], |declared| &declared.undriven);
        undriven.iter().any(|bit| slice.bits.contains(bit))
    }

    /// Returns the bit of an input whose rising edge clocks the registers, if there are any.
    pub fn clock_slice(&self) -> Option<Slice> {
        self.input_slice(*self.clocks.first()?)
    }

    /// Returns whether any signal has this path.
    pub fn has_signal(&self, path: &str) -> bool {
        self.signals.iter().any(|signal| signal.path == path)
    }

    /// Returns the design with new ports. An input that the wiring touches is no longer a port, so the
    /// wiring must give each of its bits one driver.
    ///
    /// # Panics
    ///
    /// Panics if a slice is not within a port.
    pub fn rewired(&self, wiring: &Wiring) -> Self {
        let mut netlist = self.clone();
        let mut add = |path: String, role, nets| {
            netlist.signals.push(Signal { path, role, nets, labels: Vec::new() });
        };
        // A new input takes over the sources of the old ones, whose readers then see what is listed here.
        let mut replaced = FxHashMap::default();
        for (name, slices) in &wiring.inputs {
            let nets = self.nets_of(slices);
            replaced.extend(nets.iter().map(|net| (net.gate(), Driver::Source(net.is_inverted()))));
            add(name.clone(), Role::Input, nets.iter().map(|net| Net::of(net.gate())).collect());
        }
        for (slices, value) in &wiring.ties {
            for (net, bit) in self.nets_of(slices).into_iter().zip(0..) {
                let is_one = value.unbounded_shr(bit) & 1 == 1;
                replaced.insert(net.gate(), Driver::Constant(is_one != net.is_inverted()));
            }
        }
        for (name, alternatives) in &wiring.outputs {
            let [value, markers] = self.either(&mut netlist.gates, alternatives);
            add(name.clone(), Role::Output, value);
            if markers.iter().any(|&marker| marker != Net::ZERO) {
                add(format!("{name}{UNDEFINED}"), Role::Output, markers);
            }
        }
        for signal in &mut netlist.signals[..self.signals.len()] {
            let is_replaced = signal.nets.iter().any(|net| replaced.contains_key(&net.gate()));
            if signal.role == Role::Input && is_replaced {
                signal.role = Role::Wire;
            }
        }
        for clock in &mut netlist.clocks {
            *clock = clock.inverted_if(replaced.get(&clock.gate()) == Some(&Driver::Source(true)));
        }
        let tap = |_: &mut Gates, gate, net: Net| match replaced.get(&gate) {
            Some(&Driver::Source(is_inverted)) => net.inverted_if(is_inverted),
            Some(&Driver::Constant(is_one)) => Net::ZERO.inverted_if(is_one),
            None => net,
        };
        netlist.rebuild(tap).expect("a netlist has no loops")
    }

    /// Returns the bit of an input that a net is, or is the inverse of.
    pub(crate) fn input_slice(&self, net: Net) -> Option<Slice> {
        let inputs = self.port_signals().enumerate().filter(|(_, port)| port.role == Role::Input);
        inputs.into_iter().find_map(|(port, input)| {
            let bit = input.nets.iter().position(|source| source.gate() == net.gate())?;
            Some(Slice { port, bits: bit..bit + 1, is_inverted: net.is_inverted() })
        })
    }

    pub(crate) fn port_signal(&self, port: usize) -> &Signal {
        self.port_signals().nth(port).expect("there is such a port")
    }

    fn declared(&self, port: usize) -> Option<&DeclaredPort> {
        let name = &self.port_signal(port).path;
        self.declared_ports.iter().find(|declared| declared.name == *name)
    }

    fn nets_of(&self, slices: &[Slice]) -> Bits {
        let nets = |slice: &Slice| {
            let nets = &self.port_signal(slice.port).nets[slice.bits.clone()];
            Vec::from_iter(nets.iter().map(|net| net.inverted_if(slice.is_inverted)))
        };
        slices.iter().flat_map(nets).collect()
    }

    /// Returns the nets that are one while the bits of a slice are undefined.
    fn markers_of(&self, slice: &Slice) -> Bits {
        let path = format!("{}{UNDEFINED}", self.port_signal(slice.port).path);
        let markers = self.signals.iter().find(|signal| signal.path == path);
        slice.bits.clone().map(|bit| markers.map_or(Net::ZERO, |all| all.nets[bit])).collect()
    }

    /// Returns the OR of some outputs, and the markers of its undefined bits. A defined one decides.
    fn either(&self, gates: &mut Gates, alternatives: &[Vec<Slice>]) -> [Bits; 2] {
        let (mut ones, mut markers) = (Vec::new(), Vec::new());
        for slices in alternatives {
            let undefined = Vec::from_iter(slices.iter().flat_map(|slice| self.markers_of(slice)));
            let is_one = gates.bitwise(&self.nets_of(slices), &undefined, |gates, net, marker| {
                gates.and(net, !marker)
            });
            ones = gates.bitwise(&ones, &is_one, Gates::or);
            markers = gates.bitwise(&markers, &undefined, Gates::or);
        }
        let markers =
            gates.bitwise(&markers, &ones, |gates, marker, is_one| gates.and(marker, !is_one));
        [ones, markers]
    }
}

/// What drives a bit of an old input.
#[derive(PartialEq)]
enum Driver {
    /// Its own source does, through an inverter if this is true.
    Source(bool),
    Constant(bool),
}
