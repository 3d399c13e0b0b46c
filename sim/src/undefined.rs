//! Follows undefined values through a netlist. Each net that one can reach gets a second net, its
//! marker, which is one while the first is undefined.

use crate::gates::{Bits, Gate, Gates, Net};
use crate::netlist::{FlipFlop, Memory, Netlist, Role, Signal, UNDEFINED, WritePort};

/// The markers of what a memory remembers.
struct MemoryMarkers {
    /// The last read had an undefined address or enable.
    read: Net,
    /// Some write had, so any word may be spoiled.
    written: Net,
    /// For a RAM, what a second RAM gives that holds the markers of the words.
    data: Bits,
}

struct Tracker<'a> {
    netlist: &'a Netlist,
    gates: Gates,
    markers: Vec<Net>,
    memories: Vec<Option<MemoryMarkers>>,
}

impl Netlist {
    /// The signal [`UNDEFINED`] lists the undefined sources.
    ///
    /// Gives each output that can be undefined a second one with its markers. An undefined bit's own
    /// value is then zero. The gates must be in order, as [`rebuild`](Self::rebuild) leaves them.
    pub(crate) fn with_undefined_bits_marked(mut self) -> Self {
        let place = self.signals.iter().position(|signal| signal.path == UNDEFINED);
        let sources = place.map(|place| self.signals.remove(place).nets).unwrap_or_default();
        let mut markers = vec![Net::ZERO; self.gates.list.len()];
        sources.iter().for_each(|net| markers[net.gate()] = Net::ONE);
        let is_source: Vec<bool> = markers.iter().map(|&marker| marker == Net::ONE).collect();
        let memories = self.memories.iter().map(|_| None).collect();
        let mut tracker = Tracker { netlist: &self, gates: self.gates.clone(), markers, memories };
        while tracker.propagate() {}

        let (flip_flops, memories) = tracker.storage();
        let marked = self.with_role(Role::Output).map(|output| Signal {
            path: format!("{}{UNDEFINED}", output.path),
            nets: tracker.of_each(&output.nets),
            ..output.clone()
        });
        let marked =
            Vec::from_iter(marked.filter(|output| output.nets.iter().any(|&net| net != Net::ZERO)));
        self.gates = tracker.gates;
        if !marked.is_empty() {
            self.signals.extend(marked);
            self.flip_flops.extend(flip_flops);
            self.memories.extend(memories);
        }
        let define = |_: &mut Gates, gate, net| {
            if is_source.get(gate) == Some(&true) { Net::ZERO } else { net }
        };
        self.rebuild(define).expect("a netlist has no loops")
    }
}

impl Tracker<'_> {
    fn of(&self, net: Net) -> Net {
        self.markers[net.gate()]
    }

    fn of_each(&self, nets: &[Net]) -> Bits {
        nets.iter().map(|&net| self.of(net)).collect()
    }

    /// Returns whether an access with this enable and address may go to the wrong word.
    fn of_access(&mut self, enable: Net, address: &[Net]) -> Net {
        let address = self.gates.reduce(&self.of_each(address), Gates::or);
        let enabled = self.gates.and(enable, address);
        self.gates.or(self.of(enable), enabled)
    }

    /// Marks the gates, and then what they can make undefined in the next cycle. False if that is nothing new.
    fn propagate(&mut self) -> bool {
        let netlist = self.netlist;
        for (index, gate) in netlist.gates.list.iter().enumerate() {
            let marker = |net: Net| self.markers[net.gate()];
            if gate.inputs().iter().all(|&input| marker(input) == Net::ZERO) {
                continue;
            }
            let gates = &mut self.gates;
            self.markers[index] = match *gate {
                // A defined zero on one input decides.
                Gate::And([a, b]) => {
                    let may_be_one = [a, b].map(|net| gates.or(net, marker(net)));
                    let either = gates.or(marker(a), marker(b));
                    gates.reduce(&[may_be_one[0], may_be_one[1], either], Gates::and)
                }
                Gate::Xor([a, b]) => gates.or(marker(a), marker(b)),
                Gate::Mux([select, one, zero]) => {
                    let (differ, chosen) =
                        (gates.xor(one, zero), gates.mux(select, marker(one), marker(zero)));
                    let matters = gates.reduce(&[differ, marker(one), marker(zero)], Gates::or);
                    gates.mux(marker(select), matters, chosen)
                }
                Gate::Zero | Gate::Source | Gate::Alias(_) => continue,
            };
        }
        let mut has_grown = false;
        for FlipFlop { d, q, .. } in &netlist.flip_flops {
            if self.of(*d) != Net::ZERO && self.of(*q) == Net::ZERO {
                (self.markers[q.gate()], has_grown) = (self.gates.source(), true);
            }
        }
        for (index, memory) in netlist.memories.iter().enumerate() {
            if self.memories[index].is_some()
                || self.inputs_of(memory).iter().all(|&marker| marker == Net::ZERO)
            {
                continue;
            }
            let [read, written] = [(); 2].map(|()| self.gates.source());
            let stored = |_| if memory.write.is_some() { self.gates.source() } else { Net::ZERO };
            let data: Bits = memory.data.iter().map(stored).collect();
            for (net, &stored) in memory.data.iter().zip(&data) {
                self.markers[net.gate()] = self.gates.or(read, stored);
            }
            (self.memories[index], has_grown) = (Some(MemoryMarkers { read, written, data }), true);
        }
        has_grown
    }

    /// Returns the markers of a memory's read, of its write, and of each bit that it writes.
    fn inputs_of(&mut self, memory: &Memory) -> Bits {
        let mut markers = vec![self.of_access(memory.enable, &memory.address), Net::ZERO];
        if let Some(WritePort { enable, address, data }) = &memory.write {
            markers[1] = self.of_access(*enable, address);
            markers.extend(
                self.of_each(data).into_iter().map(|marker| self.gates.and(*enable, marker)),
            );
        }
        markers
    }

    /// Returns the flip-flops and the RAMs that hold markers.
    fn storage(&mut self) -> (Vec<FlipFlop>, Vec<Memory>) {
        let (netlist, zeroed) = (self.netlist, |d, q| FlipFlop { d, q, is_zeroed: true });
        let marked =
            netlist.flip_flops.iter().filter(|flip_flop| self.of(flip_flop.q) != Net::ZERO);
        let mut flip_flops = Vec::from_iter(
            marked.map(|flip_flop| zeroed(self.of(flip_flop.d), self.of(flip_flop.q))),
        );
        let mut rams = Vec::new();
        for (memory, markers) in netlist.memories.iter().zip(std::mem::take(&mut self.memories)) {
            let Some(MemoryMarkers { read, written, data }) = markers else { continue };
            let inputs = self.inputs_of(memory);
            let stays = self.gates.mux(memory.enable, written, read);
            flip_flops.push(zeroed(self.gates.or(inputs[0], stays), read));
            flip_flops.push(zeroed(self.gates.or(inputs[1], written), written));
            if let Some(port) = &memory.write {
                let write = Some(WritePort { data: inputs[2..].to_vec(), ..port.clone() });
                rams.push(Memory { data, write, is_zeroed: true, ..memory.clone() });
            }
        }
        (flip_flops, rams)
    }
}
