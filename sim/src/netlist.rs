//! A flattened design: gates, the registers and memories between them, and the names of its signals.

use crate::Error;
use crate::gates::{Gate, Gates, Net, Seen};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Ends the name of the signal that marks the undefined bits of an output.
pub(crate) const UNDEFINED: &str = "$undefined";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Input,
    Output,
    Register,
    Wire,
    Constant,
}

#[derive(Clone, Debug)]
pub(crate) struct Signal {
    /// The signal's path below the top block, with dots between the levels.
    pub path: String,
    pub role: Role,
    /// The signal's nets, the lowest bit first.
    pub nets: Vec<Net>,
    /// The names of an enum's values.
    pub labels: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct FlipFlop {
    pub d: Net,
    pub q: Net,
    /// It powers up as zero, and not at random.
    pub is_zeroed: bool,
}

/// A ROM or a RAM. It is read on the clock edge, when enabled, and before it is written.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    pub enable: Net,
    pub address: Vec<Net>,
    pub data: Vec<Net>,
    /// What it starts with.
    pub contents: Arc<[u64]>,
    pub write: Option<WritePort>,
    /// Whether the output, and each word of a RAM, power up as zero.
    pub is_zeroed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct WritePort {
    pub enable: Net,
    pub address: Vec<Net>,
    pub data: Vec<Net>,
}

impl Memory {
    pub fn inputs(&self) -> Vec<Net> {
        let written = self
            .write
            .iter()
            .flat_map(|port| [&port.address[..], &port.data, &[port.enable]].concat());
        self.address.iter().copied().chain([self.enable]).chain(written).collect()
    }
}

/// What the source of a design says of a port, beside its nets.
#[derive(Clone, Debug)]
pub(crate) struct DeclaredPort {
    pub name: String,
    /// The indices of its highest and of its lowest bit.
    pub indices: [i64; 2],
    /// The bits that nothing drives, counted from the lowest.
    pub undriven: Vec<usize>,
}

/// A block, lowered to one-bit gates.
#[derive(Clone, Debug)]
pub struct Netlist {
    pub(crate) name: String,
    pub(crate) gates: Gates,
    pub(crate) signals: Vec<Signal>,
    pub(crate) flip_flops: Vec<FlipFlop>,
    pub(crate) memories: Vec<Memory>,
    /// The clock of each register and memory. They are all the same once lowering is done.
    pub(crate) clocks: Vec<Net>,
    /// This is empty unless the design was read from Verilog.
    pub(crate) declared_ports: Vec<DeclaredPort>,
}

impl Netlist {
    pub(crate) fn empty(name: &str) -> Self {
        let (signals, flip_flops, memories, clocks, declared_ports) = Default::default();
        Self {
            name: name.to_owned(),
            gates: Gates::new(),
            signals,
            flip_flops,
            memories,
            clocks,
            declared_ports,
        }
    }

    /// Returns the number of gates, flip-flops and inputs, which the time for a cycle grows with.
    pub fn size(&self) -> usize {
        self.gates.list.len()
    }

    /// Returns the paths of the registers below the top block, such as `engine.state`.
    pub fn registers(&self) -> impl Iterator<Item = &str> {
        self.with_role(Role::Register).map(|signal| &signal.path[..])
    }

    /// Returns the name and the width of each port of the top block, and whether it is an input.
    pub fn ports(&self) -> impl Iterator<Item = (&str, usize, bool)> {
        self.port_signals().map(|port| (&port.path[..], port.nets.len(), port.role == Role::Input))
    }

    pub(crate) fn port_signals(&self) -> impl Iterator<Item = &Signal> {
        let is_port = |signal: &&Signal| matches!(signal.role, Role::Input | Role::Output);
        self.signals.iter().filter(is_port).filter(|port| !port.path.ends_with(UNDEFINED))
    }

    /// Returns whether the design has a RAM or a ROM.
    pub fn has_memories(&self) -> bool {
        !self.memories.is_empty()
    }

    /// Returns whether an output depends on an input, at once or through registers and memories.
    pub fn depends_on(&self, output: &str, input: &str) -> bool {
        let nets = |name: &str| {
            let port = self.port_signals().find(|port| port.path == name);
            port.map(|port| port.nets.clone()).unwrap_or_default()
        };
        let cone = self.cone(nets(output), &[]);
        nets(input).iter().any(|net| cone[net.gate()])
    }

    /// Marks each gate that these nets depend on. The flip-flops in `cut` are taken for inputs.
    pub(crate) fn cone(&self, mut pending: Vec<Net>, cut: &[Net]) -> Vec<bool> {
        let mut drivers: FxHashMap<usize, Vec<Net>> = FxHashMap::default();
        let flip_flops = self.flip_flops.iter().filter(|f| !cut.contains(&f.q));
        drivers.extend(flip_flops.map(|f| (f.q.gate(), vec![f.d])));
        for memory in &self.memories {
            drivers.extend(memory.data.iter().map(|q| (q.gate(), memory.inputs())));
        }
        let mut seen = Seen::nothing(&self.gates);
        while let Some(root) = pending.pop() {
            let follow = |gate| pending.extend(drivers.get(&gate).into_iter().flatten());
            self.gates.walk(root, &mut seen, follow).expect("a netlist has no loops");
        }
        seen.done
    }

    /// Returns the input that clocks the registers, if there are any.
    pub fn clock(&self) -> Option<&str> {
        let is_clock =
            |input: &&Signal| self.clocks.first().is_some_and(|&net| input.nets == [net]);
        self.with_role(Role::Input).find(is_clock).map(|input| &input.path[..])
    }

    pub(crate) fn with_role(&self, role: Role) -> impl Iterator<Item = &Signal> {
        self.signals.iter().filter(move |signal| signal.role == role)
    }

    /// Builds all gates anew, inputs first, which resolves aliases and folds constants across the
    /// hierarchy. Readers of each old gate see what `tap` makes of the new one.
    pub(crate) fn rebuild(
        &self,
        mut tap: impl FnMut(&mut Gates, usize, Net) -> Net,
    ) -> Result<Self, Error> {
        let mut gates = Gates::new();
        let mut seen = Seen::nothing(&self.gates);
        let mut built = vec![Net::ZERO; self.gates.list.len()];
        let mut tapped = built.clone();
        let lookup = |map: &[Net], net: Net| map[net.gate()].inverted_if(net.is_inverted());
        for root in
            self.signals.iter().flat_map(|signal| &signal.nets).copied().chain(self.storage())
        {
            let copy = |old: usize| {
                let new = |net| lookup(&tapped, net);
                built[old] = match self.gates.list[old] {
                    Gate::Zero => Net::ZERO,
                    Gate::Source => gates.source(),
                    Gate::Alias([a]) => new(a),
                    Gate::And([a, b]) => gates.and(new(a), new(b)),
                    Gate::Xor([a, b]) => gates.xor(new(a), new(b)),
                    Gate::Mux([s, a, b]) => gates.mux(new(s), new(a), new(b)),
                };
                tapped[old] = tap(&mut gates, old, built[old]);
            };
            self.gates.walk(root, &mut seen, copy).map_err(|path| self.blame(&path))?;
        }

        let read = |net: &Net| lookup(&tapped, *net);
        let source = |net: &Net| lookup(&built, *net);
        let signal = |signal: &Signal| {
            let map = if signal.role == Role::Input { &built } else { &tapped };
            Signal {
                nets: signal.nets.iter().map(|&net| lookup(map, net)).collect(),
                ..signal.clone()
            }
        };
        let memory = |memory: &Memory| Memory {
            enable: read(&memory.enable),
            address: memory.address.iter().map(read).collect(),
            data: memory.data.iter().map(source).collect(),
            contents: Arc::clone(&memory.contents),
            is_zeroed: memory.is_zeroed,
            write: memory.write.as_ref().map(|port| WritePort {
                enable: read(&port.enable),
                address: port.address.iter().map(read).collect(),
                data: port.data.iter().map(read).collect(),
            }),
        };
        Ok(Self {
            name: self.name.clone(),
            gates,
            signals: self.signals.iter().map(signal).collect(),
            flip_flops: self
                .flip_flops
                .iter()
                .map(|f| FlipFlop { d: read(&f.d), q: source(&f.q), ..*f })
                .collect(),
            memories: self.memories.iter().map(memory).collect(),
            clocks: self.clocks.iter().map(source).collect(),
            declared_ports: self.declared_ports.clone(),
        })
    }

    /// Returns all that registers and memories take and give, even what nothing reads.
    fn storage(&self) -> impl Iterator<Item = Net> {
        let flip_flops = self.flip_flops.iter().flat_map(|f| [f.d, f.q]);
        let memories =
            self.memories.iter().flat_map(|memory| [memory.inputs(), memory.data.clone()].concat());
        flip_flops.chain(memories).chain(self.clocks.iter().copied())
    }

    /// Names the signal nearest to a loop.
    fn blame(&self, path: &[usize]) -> Error {
        let named = |&gate: &usize| self.signals.iter().find(|s| s.nets.contains(&Net::of(gate)));
        let signal = path.iter().rev().find_map(named);
        Error::Loop(signal.map_or("the input of a register", |signal| &signal.path).to_owned())
    }
}
