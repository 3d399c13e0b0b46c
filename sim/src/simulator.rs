//! A compiled netlist and the state of all its lanes.

use crate::engine::{Engine, GROUPS};
use crate::gates::Net;
use crate::memory::Memory;
use crate::netlist::{Role, Signal, UNDEFINED};
use crate::path::find_by_path;
use crate::program::{ONES, Program, Value};
use crate::transpose::{from_planes, to_planes};
use crate::{Error, Isa, Netlist, Port};
use std::sync::Arc;

/// What clones of a simulator share.
struct Compiled {
    engine: Engine,
    ports: Vec<(String, Port)>,
    /// All flip-flops, and the outputs of memories.
    state: Port,
    /// The parts of the state that have an initial value.
    zeroed: Vec<Port>,
    isa: Isa,
}

/// The slots that have been handed out, and the nets that they hold.
struct SlotMap {
    slots: usize,
    sources: Vec<(Net, Value)>,
    stores: Vec<(Net, Value)>,
}

impl SlotMap {
    fn place(&mut self, nets: impl IntoIterator<Item = Net>, is_source: bool) -> Port {
        let list = if is_source { &mut self.sources } else { &mut self.stores };
        let (slot, before) = (self.slots, list.len());
        list.extend(nets.into_iter().zip(slot as Value..));
        self.slots += list.len() - before;
        Port { slot, width: self.slots - slot }
    }
}

/// Many copies of a design, run one clock cycle at a time. All registers and RAMs start at zero.
///
/// Lanes come in groups of 64, which share a machine word. A clone shares the compiled code, so
/// each thread can have one.
pub struct Simulator {
    compiled: Arc<Compiled>,
    storage: Vec<u64>,
    /// Where the slots begin in `storage`: at a cache line.
    start: usize,
    memories: Vec<Memory>,
}

impl Simulator {
    /// Compiles a netlist. The [ports](Self::port) are those of the top block.
    pub fn new(netlist: &Netlist, isa: Isa) -> Result<Self, Error> {
        Self::compile(netlist, isa, |signal| signal.role == Role::Output)
    }

    /// Slower, but every signal is a [port](Self::port) that can be read, such as `engine.state`.
    pub fn with_all_signals(netlist: &Netlist, isa: Isa) -> Result<Self, Error> {
        Self::compile(netlist, isa, |signal| signal.role != Role::Input)
    }

    fn compile(
        netlist: &Netlist,
        isa: Isa,
        is_observed: fn(&Signal) -> bool,
    ) -> Result<Self, Error> {
        let mut layout =
            SlotMap { slots: ONES as usize + 1, sources: Vec::new(), stores: Vec::new() };
        let flip_flops = layout.place(netlist.flip_flops.iter().map(|f| f.q), true);
        layout
            .stores
            .extend(netlist.flip_flops.iter().map(|f| f.d).zip(flip_flops.slot as Value..));
        let memory_data: Vec<Port> =
            netlist.memories.iter().map(|memory| layout.place(memory.data.clone(), true)).collect();
        let state = Port { slot: flip_flops.slot, width: layout.slots - flip_flops.slot };
        let bits = netlist
            .flip_flops
            .iter()
            .enumerate()
            .map(|(bit, f)| (f.is_zeroed, flip_flops.bits(bit, 1)));
        let outputs =
            netlist.memories.iter().map(|memory| memory.is_zeroed).zip(memory_data.clone());
        let zeroed = bits.chain(outputs).filter(|part| part.0).map(|part| part.1).collect();
        let memories = netlist.memories.iter().zip(memory_data).map(|(memory, data)| {
            let read = [
                layout.place([memory.enable], false),
                layout.place(memory.address.clone(), false),
                data,
            ];
            let write = memory.write.as_ref().map(|port| {
                [vec![port.enable], port.address.clone(), port.data.clone()]
                    .map(|nets| layout.place(nets, false))
            });
            Memory::new(read, write, &memory.contents, isa)
        });
        let memories = memories.collect();
        let ports = netlist
            .signals
            .iter()
            .filter(|signal| signal.role == Role::Input || is_observed(signal));
        let ports = ports
            .map(|s| (s.path.clone(), layout.place(s.nets.clone(), s.role == Role::Input)))
            .collect();

        let program = Program::new(
            netlist,
            layout.slots,
            &layout.sources,
            &layout.stores,
            isa == Isa::Avx512,
        );
        let compiled = Compiled { engine: Engine::new(&program, isa)?, ports, state, zeroed, isa };
        let mut simulator = Self::blank(Arc::new(compiled), memories);
        simulator.planes_mut(Port { slot: ONES as usize, width: 1 }).fill(u64::MAX);
        Ok(simulator)
    }

    fn blank(compiled: Arc<Compiled>, memories: Vec<Memory>) -> Self {
        let storage = vec![0; compiled.engine.slots() * GROUPS + 7];
        Self { compiled, start: storage.as_ptr().align_offset(64) % 8, storage, memories }
    }

    /// Returns the number of lanes: a multiple of 64.
    pub fn lanes(&self) -> usize {
        64 * GROUPS
    }

    /// Returns the instructions that it runs on.
    pub fn isa(&self) -> Isa {
        self.compiled.isa
    }

    /// Looks a signal up by name. A register's suffix `_reg` may be left out.
    pub fn port(&self, name: &str) -> Result<Port, Error> {
        let found = find_by_path(&self.compiled.ports, name, |port| &port.0);
        found.map(|port| port.1).ok_or_else(|| Error::UnknownSignal(name.to_owned()))
    }

    /// Returns all that the design remembers outside its RAMs, as one signal. Fill it at random to
    /// model power-up.
    pub fn state(&self) -> Port {
        self.compiled.state
    }

    /// Gives every word of each RAM the value that its output has, so that a random
    /// [state](Self::state) reaches the RAMs too.
    pub fn spread_state_to_rams(&mut self) {
        let slots = self.storage[self.start..].as_chunks().0;
        self.memories.iter_mut().for_each(|memory| memory.spread_output(slots));
    }

    /// Fills the [state](Self::state) and the RAMs from `random`, which gives a bit for 64 lanes.
    /// What has an initial value gets that.
    pub fn power_up(&mut self, random: impl FnMut() -> u64) {
        self.planes_mut(self.state()).fill_with(random);
        Arc::clone(&self.compiled).zeroed.iter().for_each(|&port| self.planes_mut(port).fill(0));
        self.spread_state_to_rams();
    }

    /// Returns a signal with a one for each undefined bit of an output, if the output can have any.
    pub fn undefined_bits(&self, output: &str) -> Option<Port> {
        self.port(&format!("{output}{UNDEFINED}")).ok()
    }

    pub(crate) fn ports(&self) -> &[(String, Port)] {
        &self.compiled.ports
    }

    /// Runs one cycle: the logic settles on the inputs, the outputs are sampled, the clock rises.
    #[inline]
    pub fn step(&mut self) {
        self.compiled.engine.run(&mut self.storage[self.start..]);
        if !self.memories.is_empty() {
            self.clock_memories();
        }
    }

    #[inline(never)]
    fn clock_memories(&mut self) {
        let slots = self.storage[self.start..].as_chunks_mut().0;
        self.compiled.isa.vectorized(
            #[inline(always)]
            || {
                for memory in &mut self.memories {
                    memory.clock(slots);
                }
            },
        );
    }

    /// Returns the low 128 bits of a signal in one lane, as they were in the last cycle.
    pub fn get(&self, port: Port, lane: usize) -> u128 {
        let words = self.planes(port.bits(0, 128)).chunks_exact(GROUPS).rev();
        words.fold(0, |value, plane| value << 1 | u128::from(plane[lane / 64] >> (lane % 64) & 1))
    }

    /// Sets the low 128 bits of an input in one lane, until they are set again.
    pub fn set(&mut self, port: Port, lane: usize, value: u128) {
        self.set_lane(port.bits(0, 64), lane, value as u64);
        self.set_lane(port.bits(64, 64), lane, (value >> 64) as u64);
    }

    #[inline]
    fn set_lane(&mut self, port: Port, lane: usize, mut value: u64) {
        let bit = 1 << (lane % 64);
        for plane in self.planes_mut(port).chunks_exact_mut(GROUPS) {
            plane[lane / 64] = plane[lane / 64] & !bit | bit & (value & 1).wrapping_neg();
            value >>= 1;
        }
    }

    /// Returns a signal in all lanes: bit 0 of each group in turn, then bit 1, and so on.
    #[inline]
    pub fn planes(&self, port: Port) -> &[u64] {
        &self.storage[self.start + port.slot * GROUPS..][..port.width * GROUPS]
    }

    /// Returns the [planes](Self::planes) of an input, to write them.
    #[inline]
    pub fn planes_mut(&mut self, port: Port) -> &mut [u64] {
        &mut self.storage[self.start + port.slot * GROUPS..][..port.width * GROUPS]
    }

    /// Reads the low 64 bits of a signal in the `lanes` of one group. The other `values` may
    /// change too.
    #[inline]
    pub fn get_group(&self, port: Port, group: usize, lanes: u64, values: &mut [u64; 64]) {
        let port = port.bits(0, 64);
        if is_sparse(lanes) {
            return each_lane(lanes, |lane| {
                values[lane] = self.get(port, 64 * group + lane) as u64
            });
        }
        let planes = self.planes(port);
        from_planes(values, port.width, |bit| planes[bit * GROUPS + group]);
    }

    /// Sets the low 64 bits of an input in the `lanes` of one group.
    #[inline]
    pub fn set_group(&mut self, port: Port, group: usize, lanes: u64, values: &[u64; 64]) {
        let port = port.bits(0, 64);
        if is_sparse(lanes) {
            return each_lane(lanes, |lane| self.set_lane(port, 64 * group + lane, values[lane]));
        }
        let planes = self.planes_mut(port);
        to_planes(values, port.width, |bit, new| {
            let word = &mut planes[bit * GROUPS + group];
            *word = *word & !lanes | new & lanes;
        });
    }
}

/// Returns whether moving these lanes one by one beats transposing all 64: three at most.
#[inline]
fn is_sparse(lanes: u64) -> bool {
    (0..3).fold(lanes, |left, _| left & left.wrapping_sub(1)) == 0
}

/// Visits the lanes of a group whose bits are set, lowest first.
#[inline(always)]
pub fn each_lane(mut lanes: u64, mut visit: impl FnMut(usize)) {
    while lanes != 0 {
        visit(lanes.trailing_zeros() as usize % 64);
        lanes &= lanes - 1;
    }
}

impl Clone for Simulator {
    fn clone(&self) -> Self {
        let mut copy = Self::blank(Arc::clone(&self.compiled), self.memories.clone());
        let all = Port { slot: 0, width: self.compiled.engine.slots() };
        copy.planes_mut(all).copy_from_slice(self.planes(all));
        copy
    }
}
