//! Writes scheduled logic out, stage by stage, with its registers.

use super::graph::{Graph, Kind, Vertex};
use super::schedule::Schedule;
use crate::module::{Module, SignalRole};
use crate::name::{Name, REGISTER_SUFFIX};
use crate::wire::{Wire, concat};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// More registers in a row than this are one wide shift.
const MAX_CHAIN: usize = 2;

/// Adds the pipeline to `m`, and returns its outputs.
pub(super) fn into(
    m: &mut Module,
    logic: &Module,
    graph: &Graph,
    schedule: &Schedule,
    advance: &Wire,
) -> Vec<Wire> {
    for signal in &logic.signals {
        if let SignalRole::Constant(value) = signal.role {
            m.constant(&signal.name, signal.width, value as usize);
        }
    }
    let reads = reads(graph, schedule);
    let mut writer = StageWriter { m, reads, advance, values: HashMap::new(), lines: Vec::new() };
    let mut outputs = Vec::new();
    for stage in 0..=schedule.stages {
        let vertices = || {
            graph
                .vertices
                .iter()
                .zip(&schedule.stage_of)
                .filter(|&(_, &scheduled)| scheduled == stage)
                .map(|(vertex, _)| vertex)
        };
        if schedule.stages > 1 && stage < schedule.stages {
            writer.m.note(&format!("---- Stage {} of {} ----", stage + 1, schedule.stages));
        }
        writer.tap_lines(stage);
        for vertex in vertices() {
            outputs.extend(writer.vertex(vertex, stage));
        }
        if stage < schedule.stages {
            graph.vertices.iter().for_each(|vertex| writer.carry(vertex, stage));
        }
    }
    outputs
}

/// For each signal and each stage that reads it, the bits that are read there.
type Reads = HashMap<String, BTreeMap<usize, BTreeSet<usize>>>;

/// Finds the reads from the outputs back, so that a bit which nothing reads also reads nothing.
fn reads(graph: &Graph, schedule: &Schedule) -> Reads {
    let reads = RefCell::new(Reads::new());
    for (vertex, &stage) in graph.vertices.iter().zip(&schedule.stage_of).rev() {
        let values = match &vertex.kind {
            Kind::Wire(value) => {
                Vec::from_iter(without_unread_bits(&reads.borrow(), vertex, value))
            }
            Kind::Output(value) => vec![value.clone()],
            Kind::Address(_, inputs) => inputs.iter().map(|input| input.1.clone()).collect(),
            Kind::Input | Kind::Data => Vec::new(),
        };
        for value in values {
            value.map_signals(&|name, bits| {
                reads
                    .borrow_mut()
                    .entry(name.into())
                    .or_default()
                    .entry(stage)
                    .or_default()
                    .extend(bits);
                None
            });
        }
    }
    reads.into_inner()
}

/// Returns a vertex's value with zeros in the bits that are not read, where it can be taken apart.
/// Returns `None` if no bit is read.
fn without_unread_bits(reads: &Reads, vertex: &Vertex, value: &Wire) -> Option<Wire> {
    let stages = reads.get(&vertex.name)?;
    let is_read = |bit: usize| stages.values().any(|bits| bits.contains(&bit));
    let Some(bits) = value.taken_apart() else { return Some(value.clone()) };
    Some(concat(
        bits.into_iter()
            .enumerate()
            .map(|(bit, wire)| if is_read(bit) { wire } else { Wire::flag(false) }),
    ))
}

/// Some bits of a signal of the logic, side by side.
#[derive(Clone)]
struct Held {
    wire: Wire,
    bits: Vec<usize>,
}

impl Held {
    fn select(&self, bits: impl IntoIterator<Item = usize>) -> Wire {
        concat(
            bits.into_iter()
                .map(|bit| self.wire.bit(self.bits.binary_search(&bit).expect("it is held"))),
        )
    }
}

struct StageWriter<'a> {
    m: &'a mut Module,
    reads: Reads,
    advance: &'a Wire,
    /// Each signal of the logic, as each stage reads it.
    values: HashMap<(&'a str, usize), Held>,
    /// The places in shift registers that stages will read: the stage, the signal and its bits.
    lines: Vec<(usize, &'a Vertex, Held)>,
}

impl<'a> StageWriter<'a> {
    fn in_stage(&self, value: &Wire, stage: usize) -> Wire {
        value.map_signals(&|name, bits| {
            let found = self.values.iter().find(|(key, _)| **key == (name, stage));
            found.map(|(_, held)| held.select(bits))
        })
    }

    /// Returns the stages from this one on that read a vertex, each with the bits that it reads.
    fn reads_from(
        &self,
        vertex: &Vertex,
        stage: usize,
    ) -> impl Iterator<Item = (&usize, &BTreeSet<usize>)> {
        self.reads.get(&vertex.name).into_iter().flat_map(move |stages| stages.range(stage..))
    }

    fn bits_read_from(&self, vertex: &Vertex, stage: usize) -> Vec<usize> {
        BTreeSet::from_iter(self.reads_from(vertex, stage).flat_map(|(_, bits)| bits).copied())
            .into_iter()
            .collect()
    }

    /// Writes a vertex, and returns its value if it is an output.
    fn vertex(&mut self, vertex: &'a Vertex, stage: usize) -> Option<Wire> {
        vertex.notes.iter().for_each(|note| self.m.note(note));
        let whole = |wire| Held { wire, bits: (0..vertex.width).collect() };
        let (stage, held) = match &vertex.kind {
            Kind::Input | Kind::Data => (stage, whole(Wire::signal(&vertex.name, vertex.width))),
            Kind::Output(value) => return Some(self.in_stage(value, stage)),
            Kind::Address(rom, inputs) => {
                let input = |port: &str| {
                    let found = inputs.iter().find(|input| input.0 == port);
                    self.in_stage(&found.expect("a ROM has this port").1, stage)
                };
                let (enable, address) = (self.advance & input("enable"), input("address"));
                self.m.connect(rom, &[("enable", &enable), ("address", &address)]);
                return None;
            }
            Kind::Wire(value) => {
                let value = self.in_stage(&without_unread_bits(&self.reads, vertex, value)?, stage);
                // A value that only later stages read needs no wire, so its register takes its
                // name.
                if self.reads[&vertex.name].contains_key(&stage) {
                    (stage, whole(self.m.wire(&vertex.name, &value)))
                } else {
                    let bits = self.bits_read_from(vertex, stage);
                    let Held { wire, bits } = match value.taken_apart() {
                        Some(all) => {
                            Held { wire: concat(bits.iter().map(|&bit| all[bit].clone())), bits }
                        }
                        None => whole(value),
                    };
                    let wire = self.m.stage(&vertex.name, &wire, self.advance);
                    self.describe_part(&vertex.name, vertex, &bits, stage);
                    (stage + 1, Held { wire, bits })
                }
            }
        };
        self.values.insert((&vertex.name, stage), held);
        None
    }

    /// Takes the bits of a signal that later stages need on to the next stage, unless a shift
    /// register has them already.
    fn carry(&mut self, vertex: &'a Vertex, stage: usize) {
        let bits = self.bits_read_from(vertex, stage + 1);
        let is_on_its_way =
            self.lines.iter().any(|(at, carried, _)| carried.name == vertex.name && *at > stage);
        let Some(held) = self
            .values
            .get(&(&vertex.name[..], stage))
            .filter(|_| !bits.is_empty() && !is_on_its_way)
        else {
            return;
        };
        let (value, width) = (held.select(bits.iter().copied()), bits.len());
        let stages = self.reads_from(vertex, stage + 1).map(|(&stage, _)| stage);
        let taps = Vec::from_iter(stages.take_while(|&at| self.bits_read_from(vertex, at) == bits));
        let last = taps[taps.len() - 1];
        let name = match last - stage <= MAX_CHAIN {
            true => name_in(vertex, stage + 1),
            false => format!("{}_line", name_in(vertex, last)),
        };
        if last - stage <= MAX_CHAIN {
            let wire = self.m.stage(&name, &value, self.advance);
            self.values.insert((&vertex.name, stage + 1), Held { wire, bits: bits.clone() });
        } else {
            let line = self.m.register(&name, (last - stage) * width);
            self.m.update(&line, &[(self.advance, &line.shifted_in(&value))]);
            let tap = |at: usize| {
                let wire = line.bits((at - stage - 1) * width..(at - stage) * width);
                (at, vertex, Held { wire, bits: bits.clone() })
            };
            self.lines.extend(taps.into_iter().map(tap));
        }
        self.describe_part(&name, vertex, &bits, stage);
    }

    /// Says which bits a register takes at the end of a stage, unless it takes all.
    fn describe_part(&mut self, register: &str, vertex: &Vertex, bits: &[usize], stage: usize) {
        if bits.len() < vertex.width {
            let about =
                format!("{}[{}] from stage {}", plain_name(vertex), ranges(bits), stage + 1);
            self.m.describe(&[(register, &about)]);
        }
    }

    fn tap_lines(&mut self, stage: usize) {
        for (_, vertex, Held { wire, bits }) in self.lines.iter().filter(|(at, ..)| *at == stage) {
            let wire = self.m.wire(&name_in(vertex, stage), wire);
            self.values.insert((&vertex.name, stage), Held { wire, bits: bits.clone() });
        }
    }
}

/// Spells bit positions in the form `7:4, 2`.
fn ranges(bits: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [low, .., high] => format!("{high}:{low}"),
        _ => run[0].to_string(),
    };
    Vec::from_iter(bits.chunk_by(|a, b| a + 1 == *b).rev().map(range)).join(", ")
}

fn plain_name(vertex: &Vertex) -> String {
    match Name::of(&vertex.name) {
        Name::Register { name, .. } => name.trim_end_matches(REGISTER_SUFFIX).into(),
        Name::Port { instance, port } => format!("{instance}_{port}"),
        _ => vertex.name.clone(),
    }
}

/// Returns the name of a vertex's copy, which tells the stage that the copy leaves.
fn name_in(vertex: &Vertex, stage: usize) -> String {
    format!("{}_s{stage}", plain_name(vertex))
}
