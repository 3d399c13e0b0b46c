//! Stuck-at faults, to measure how much a check can see.

use crate::gates::{Gate, Net};
use crate::netlist::{Role, Signal};
use crate::path::find_by_path;
use crate::{Error, Netlist};
use rustc_hash::{FxHashMap, FxHashSet};

/// The output of one gate, flip-flop or ROM, stuck at a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The net that is stuck at zero.
    pub(crate) net: Net,
}
/// Stuck-at faults.
impl Netlist {
    /// Both faults of everything that an output depends on, at once or through registers.
    pub fn faults(&self) -> Vec<Fault> {
        self.faults_outside(&[])
    }

    /// Returns the faults of a register, if there is one of that name, and of all that only it
    /// depends on.
    pub fn faults_behind(&self, register: &str) -> Vec<Fault> {
        let signal = find_by_path(&self.signals, register, |signal| &signal.path);
        let outside = self.faults_outside(signal.map_or(&[], |signal| &signal.nets));
        let outside = FxHashSet::from_iter(outside.iter().map(|fault| fault.net.gate()));
        self.faults().into_iter().filter(|fault| !outside.contains(&fault.net.gate())).collect()
    }

    /// The flip-flops in `cut` are taken for inputs.
    fn faults_outside(&self, cut: &[Net]) -> Vec<Fault> {
        let outputs = self.with_role(Role::Output).flat_map(|output| output.nets.clone());
        let cone = self.cone(outputs.collect(), cut);
        let flip_flops = self.flip_flops.iter().map(|f| &f.q).filter(|q| !cut.contains(q));
        let stored = flip_flops.chain(self.memories.iter().flat_map(|memory| &memory.data));
        let stored = FxHashSet::from_iter(stored.map(|net| net.gate()));
        let is_site = |&gate: &usize| {
            cone[gate] && (self.gates.list[gate] != Gate::Source || stored.contains(&gate))
        };
        let sites = (1..self.gates.list.len()).filter(is_site).map(Net::of);
        sites.flat_map(|net| [Fault { net }, Fault { net: !net }]).collect()
    }

    /// Returns the fault that holds a bit of a named signal at `value`.
    pub fn fault_at(&self, path: &str, bit: usize, value: bool) -> Result<Fault, Error> {
        let nets =
            find_by_path(&self.signals, path, |signal| &signal.path).map(|signal| &signal.nets);
        let net = nets.and_then(|nets| nets.get(bit)).filter(|net| net.constant().is_none());
        let net = net.ok_or_else(|| Error::UnknownSignal(format!("{path}[{bit}]")))?;
        Ok(Fault { net: net.inverted_if(value) })
    }

    /// Returns where a fault lies: in a named signal, or in the logic that drives one.
    pub fn describe(&self, fault: Fault) -> String {
        let named = |gate: usize| {
            self.signals.iter().rev().find_map(|signal| {
                let bit = signal.nets.iter().position(|net| net.gate() == gate)?;
                Some((format!("{}[{bit}]", signal.path), signal.nets[bit]))
            })
        };
        let mut gate = fault.net.gate();
        if let Some((name, net)) = named(gate) {
            return format!("{name} stuck at {}", u8::from(net != fault.net));
        }
        loop {
            let flip_flop = self.flip_flops.iter().find(|f| f.d.gate() == gate);
            if let Some((name, _)) = named(flip_flop.map_or(gate, |f| f.q.gate())) {
                return format!("a gate in front of {name}");
            }
            let reads = |reader: &Gate| reader.inputs().iter().any(|input| input.gate() == gate);
            match self.gates.list.iter().position(reads) {
                Some(reader) => gate = reader,
                None => return "a gate in front of a memory".to_owned(),
            }
        }
    }

    /// Returns the design with a fault built in.
    pub fn with_stuck(&self, fault: Fault) -> Self {
        let stuck = Net::ZERO.inverted_if(fault.net.is_inverted());
        self.rebuild(|_, gate, net| if gate == fault.net.gate() { stuck } else { net })
            .expect("a netlist has no loops")
    }

    /// Returns the design with one more input, `faults`, whose bit i switches on `faults[i]`.
    pub fn with_faults(&self, faults: &[Fault]) -> Self {
        let mut at_gate: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for (index, fault) in faults.iter().enumerate() {
            at_gate.entry(fault.net.gate()).or_default().push(index);
        }
        let mut switches = vec![Net::ZERO; faults.len()];
        let rebuilt = self.rebuild(|gates, gate, net| {
            at_gate.get(&gate).into_iter().flatten().fold(net, |net, &index| {
                switches[index] = gates.source();
                gates.mux(
                    switches[index],
                    Net::ZERO.inverted_if(faults[index].net.is_inverted()),
                    net,
                )
            })
        });
        let mut netlist = rebuilt.expect("a netlist has no loops");
        netlist.signals.push(Signal {
            path: "faults".into(),
            role: Role::Input,
            nets: switches,
            labels: Vec::new(),
        });
        netlist
    }
}
