//! Logic as a graph: a vertex for each named wire, with an estimate of its depth and its size
//! in LUTs of four inputs.

use crate::module::{Instance, Item, Module, SignalRole};
use crate::name::instance_port;
use crate::wire::{Node, Op, Wire};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Delays are in quarters of a LUT, since two small gates in a row may share one.
pub(super) const LUT_DELAY: usize = 4;
/// The delay from the clock to a block RAM's data, beyond what a flip-flop takes.
const ROM_DELAY: usize = 5;

pub(super) enum Kind {
    /// A signal from outside, which lies in the first stage.
    Input,
    Wire(Wire),
    /// A ROM, and the values that drive its inputs.
    Address(Instance, Vec<(String, Wire)>),
    /// The data of the ROM in the vertex before, one stage later.
    Data,
    /// A result of the logic, which lies in the last stage.
    Output(Wire),
}

pub(super) struct Vertex {
    pub name: String,
    pub width: usize,
    pub kind: Kind,
    pub notes: Vec<String>,
    pub delay: usize,
    pub luts: usize,
    /// The later vertices that read each bit.
    pub readers: Vec<BTreeSet<usize>>,
}

impl Vertex {
    pub fn all_readers(&self) -> BTreeSet<usize> {
        self.readers.iter().flatten().copied().collect()
    }
}

/// The vertices that an output depends on. Each comes after those that it reads.
pub(super) struct Graph {
    pub vertices: Vec<Vertex>,
}

/// A signal's name and width, and one of its bits.
type Source = (Arc<str>, usize, usize);

impl Graph {
    pub fn new(logic: &Module, outputs: &[Wire]) -> Self {
        assert!(logic.with_role(SignalRole::Register).next().is_none(), "logic has no registers");
        let is_constant = |name: &str| {
            logic
                .signals
                .iter()
                .any(|signal| signal.name == name && matches!(signal.role, SignalRole::Constant(_)))
        };
        // The walk goes from the outputs back, so that only what is read is kept. Until it ends,
        // vertices are numbered from the last.
        let mut unread: BTreeMap<Arc<str>, Vec<BTreeSet<usize>>> = BTreeMap::new();
        let mut vertices: Vec<Vertex> = Vec::new();
        let add = |vertices: &mut Vec<Vertex>,
                   unread: &mut BTreeMap<_, Vec<BTreeSet<_>>>,
                   mut vertex: Vertex| {
            let (values, is_whole) = match &vertex.kind {
                Kind::Wire(value) => (vec![value], false),
                Kind::Output(value) => (vec![value], true),
                Kind::Address(_, inputs) => (
                    inputs
                        .iter()
                        .filter(|(port, _)| port != "clk")
                        .map(|(_, value)| value)
                        .collect(),
                    true,
                ),
                Kind::Input | Kind::Data => (Vec::new(), false),
            };
            for (value, bit) in
                values.iter().flat_map(|value| (0..value.width).map(move |bit| (value, bit)))
            {
                let mut sources = BTreeSet::new();
                gather(value, bit, &mut sources);
                sources.retain(|(name, ..)| !is_constant(name));
                if is_whole || !vertex.readers[bit].is_empty() {
                    vertex.delay = vertex.delay.max(delay_of(sources.len()));
                    vertex.luts += sources.len().saturating_sub(1).div_ceil(3);
                }
                for (name, width, bit) in sources {
                    unread.entry(name).or_insert_with(|| vec![BTreeSet::new(); width])[bit]
                        .insert(vertices.len());
                }
            }
            // A signal whose bits a mask hides is still named in the text, and so must be in this
            // stage.
            for value in values {
                for (name, width) in named(value).into_iter().filter(|(name, _)| !is_constant(name))
                {
                    let readers =
                        unread.entry(name).or_insert_with(|| vec![BTreeSet::new(); width]);
                    if readers.iter().all(|readers| !readers.contains(&vertices.len())) {
                        readers[0].insert(vertices.len());
                    }
                }
            }
            vertices.push(vertex);
        };
        let vertex = |name: &str, kind, readers: Vec<BTreeSet<usize>>| {
            let delay = if matches!(kind, Kind::Data) { ROM_DELAY } else { 0 };
            Vertex {
                name: name.into(),
                width: readers.len(),
                kind,
                notes: Vec::new(),
                delay,
                luts: 0,
                readers,
            }
        };
        for output in outputs.iter().rev() {
            add(&mut vertices, &mut unread, vertex("", Kind::Output(output.clone()), Vec::new()));
        }
        let mut noted = vertices.len();
        for item in logic.items.iter().rev() {
            match item {
                Item::Comment(text) => {
                    // A note goes with the first vertex below it, if any is left.
                    if std::mem::replace(&mut noted, vertices.len()) < vertices.len() {
                        vertices
                            .last_mut()
                            .into_iter()
                            .for_each(|vertex| vertex.notes.push(text.clone()));
                    }
                }
                Item::Assign(name, value) => {
                    let Some(readers) = unread.remove(&name[..]) else { continue };
                    add(
                        &mut vertices,
                        &mut unread,
                        vertex(name, Kind::Wire(value.clone()), readers),
                    );
                }
                Item::Connect(rom, inputs) => {
                    let data = instance_port(&rom.name, "data");
                    let Some(readers) = unread.remove(&data[..]) else { continue };
                    add(&mut vertices, &mut unread, vertex(&data, Kind::Data, readers));
                    add(
                        &mut vertices,
                        &mut unread,
                        vertex(&rom.name, Kind::Address(rom.clone(), inputs.clone()), Vec::new()),
                    );
                }
                Item::Update(..) => unreachable!("there are no registers"),
            }
        }
        vertices
            .extend(unread.into_iter().map(|(name, readers)| vertex(&name, Kind::Input, readers)));
        vertices.reverse();
        let last = vertices.len() - 1;
        for readers in vertices.iter_mut().flat_map(|vertex| &mut vertex.readers) {
            *readers = readers.iter().map(|reader| last - reader).collect();
        }
        Self { vertices }
    }
}

/// Returns the delay of a tree of LUTs with this many inputs.
fn delay_of(inputs: usize) -> usize {
    match inputs {
        ..=1 => 0,
        2..=4 => inputs,
        5..=8 => 6,
        _ => LUT_DELAY + delay_of(inputs.div_ceil(4)),
    }
}

/// Returns the signals in an expression, with their widths.
fn named(wire: &Wire) -> Vec<(Arc<str>, usize)> {
    let parts: Vec<&Wire> = match &*wire.node {
        Node::Constant(_) => Vec::new(),
        Node::Signal { name, whole, .. } => return vec![(Arc::clone(name), *whole)],
        Node::Widen(a) | Node::Not(a) | Node::Reduce(_, a) => vec![a],
        Node::Binary(a, _, b) => vec![a, b],
        Node::Concat(parts) => parts.iter().collect(),
        Node::Mux { select, one, zero } => vec![select, one, zero],
        Node::Select { selector, arms } => {
            arms.iter().map(|arm| &arm.1).chain([selector]).collect()
        }
    };
    BTreeSet::from_iter(parts.into_iter().flat_map(named)).into_iter().collect()
}

/// Adds the bits that one bit of a value depends on to `sources`.
fn gather(wire: &Wire, bit: usize, sources: &mut BTreeSet<Source>) {
    let mut up_to = |wire: &Wire, end: usize| (0..end).for_each(|bit| gather(wire, bit, sources));
    match &*wire.node {
        Node::Constant(_) => {}
        Node::Signal { name, whole, low } => {
            _ = sources.insert((Arc::clone(name), *whole, low + bit))
        }
        Node::Widen(a) if bit >= a.width => {}
        Node::Widen(a) | Node::Not(a) => gather(a, bit, sources),
        Node::Reduce(_, a) => up_to(a, a.width),
        Node::Binary(a, Op::Equal | Op::Less, b) => {
            [a, b].into_iter().for_each(|side| up_to(side, a.width))
        }
        Node::Binary(a, Op::Add | Op::Subtract, b) => {
            [a, b].into_iter().for_each(|side| up_to(side, bit + 1))
        }
        Node::Binary(_, Op::And, mask) if mask.value().is_some_and(|mask| mask >> bit & 1 == 0) => {
        }
        Node::Binary(a, _, b) => [a, b].into_iter().for_each(|side| gather(side, bit, sources)),
        Node::Concat(parts) => {
            let mut bit = bit;
            for part in parts {
                if bit < part.width {
                    return gather(part, bit, sources);
                }
                bit -= part.width;
            }
        }
        Node::Mux { select, one, zero } => {
            up_to(select, 1);
            [one, zero].into_iter().for_each(|arm| gather(arm, bit, sources));
        }
        Node::Select { selector, arms } => {
            up_to(selector, selector.width);
            arms.iter().for_each(|(_, arm)| gather(arm, bit, sources));
        }
    }
}
