//! Writes the bits of a vector that have one formula as one operation on vectors, so that a reader
//! meets the formula once.

use crate::module::{Item, Module, SignalRole};
use crate::name::REGISTER_SUFFIX;
use crate::wire::{MAX_OPERAND_BITS, Node, Op, Wire, concat};
use std::collections::HashSet;

/// Fewer bits than this are as clear one by one.
const MIN_BITS: usize = 6;
/// A formula with more operands than this is not looked at for a name.
const MAX_NAMED_OPERANDS: usize = 4;

/// Gates on numbered operands.
#[derive(PartialEq)]
enum Formula {
    Operand(usize),
    Not(Box<Self>),
    Gate(Box<Self>, Op, Box<Self>),
}

impl Formula {
    /// Returns the formula of one bit, and adds its distinct operands to `operands`.
    fn of(bit: &Wire, operands: &mut Vec<Wire>) -> Option<Self> {
        match &*bit.node {
            _ if bit.width > 1 => None,
            _ if bit.is_literal() => {
                operands.extend((!operands.contains(bit)).then(|| bit.clone()));
                operands.iter().position(|operand| operand == bit).map(Self::Operand)
            }
            Node::Not(a) => Some(Self::Not(Self::of(a, operands)?.into())),
            Node::Binary(a, op @ (Op::And | Op::Or | Op::Xor), b) => {
                Some(Self::Gate(Self::of(a, operands)?.into(), *op, Self::of(b, operands)?.into()))
            }
            _ => None,
        }
    }

    /// Returns how often the formula names an operand.
    fn length(&self) -> usize {
        match self {
            Self::Operand(_) => 1,
            Self::Not(a) => a.length(),
            Self::Gate(a, _, b) => a.length() + b.length(),
        }
    }

    /// Returns what the formula says of so many operands, if that is their parity or their least count.
    fn name(&self, operands: usize) -> Option<String> {
        let holds = |ones: u32| {
            let flags = (0..operands).map(|index| Wire::flag(ones >> index & 1 == 1));
            self.on(&Vec::from_iter(flags)).value() == Some(1)
        };
        let is = |of_count: &dyn Fn(u32) -> bool| {
            operands <= MAX_NAMED_OPERANDS
                && (0..1 << operands).all(|ones| holds(ones) == of_count(ones.count_ones()))
        };
        if is(&|count| count % 2 == 1) {
            return Some(format!("parity_of_{operands}"));
        }
        let least = (1..=operands as u32).find(|&least| is(&|count| count >= least))?;
        Some(format!("at_least_{least}_of_{operands}"))
    }

    fn on(&self, operands: &[Wire]) -> Wire {
        match self {
            Self::Operand(index) => operands[*index].clone(),
            Self::Not(a) => !a.on(operands),
            Self::Gate(a, op, b) => a.on(operands).binary(*op, &b.on(operands)),
        }
    }
}

/// The parts of a vector that have one formula: their places, and the operands of each.
struct Group {
    formula: Formula,
    places: Vec<usize>,
    operands: Vec<Vec<Wire>>,
}

impl Group {
    fn all(parts: &[Wire]) -> Vec<Self> {
        let mut groups: Vec<Self> = Vec::new();
        for (place, part) in parts.iter().enumerate() {
            let mut operands = Vec::new();
            let Some(formula) = Formula::of(part, &mut operands) else { continue };
            match groups
                .iter_mut()
                .find(|group| group.formula == formula && group.places.len() < MAX_OPERAND_BITS)
            {
                Some(group) => {
                    group.places.push(place);
                    group.operands.push(operands);
                }
                None => {
                    groups.push(Self { formula, places: vec![place], operands: vec![operands] })
                }
            }
        }
        groups
    }

    /// Returns the lowest bit of the vector of these parts that belongs to the group.
    fn first_bit(&self, parts: &[Wire]) -> usize {
        parts[..self.places[0]].iter().map(|part| part.width).sum()
    }

    /// Returns each operand of the formula as a vector over the group's bits.
    fn vectors(&self) -> Vec<Wire> {
        (0..self.operands[0].len())
            .map(|index| concat(self.operands.iter().map(|operands| operands[index].clone())))
            .collect()
    }

    /// Returns whether vectors make the group's text shorter by a quarter. The vectors in `known`
    /// are written already.
    fn is_shorter(&self, known: &[(Wire, Wire)]) -> bool {
        let pieces = |vector: Wire| match &*vector.node {
            Node::Concat(pieces) if known.iter().all(|(written, _)| *written != vector) => {
                pieces.len()
            }
            _ => 0,
        };
        let runs = self.places.chunk_by(|a, b| a + 1 == *b).count();
        let length =
            self.vectors().into_iter().map(pieces).sum::<usize>() + self.formula.length() + runs;
        self.places.len() >= MIN_BITS && 4 * length <= 3 * self.places.len() * self.formula.length()
    }
}

/// Returns the places of these bits, in an order that puts those of one formula side by side.
pub(crate) fn order_by_formula(bits: &[Wire]) -> Vec<usize> {
    let mut order = Vec::from_iter(Group::all(bits).into_iter().flat_map(|group| group.places));
    let grouped: HashSet<usize> = order.iter().copied().collect();
    order.extend((0..bits.len()).filter(|place| !grouped.contains(place)));
    order
}

/// Rewrites one signal's value with vectors, and declares the wires that this needs.
struct VectorWriter<'a> {
    m: &'a mut Module,
    name: String,
    /// Each operand, and its wire.
    operands: Vec<(Wire, Wire)>,
    /// The names that the formulas of the signal's parts have taken.
    formula_names: HashSet<String>,
    items: &'a mut Vec<Item>,
}

impl VectorWriter<'_> {
    fn wire(&mut self, suffix: String, value: Wire) -> Wire {
        let (name, width) = (format!("{}_{suffix}", self.name), value.width);
        self.m.declare(&name, width, SignalRole::Wire);
        self.items.push(Item::Assign(name.clone(), value));
        Wire::signal(&name, width)
    }

    fn operand(&mut self, vector: Wire) -> Wire {
        if !matches!(*vector.node, Node::Concat(_)) {
            return vector;
        } else if let Some((_, wire)) = self.operands.iter().find(|(written, _)| *written == vector)
        {
            return wire.clone();
        }
        let (round, letter) = (self.operands.len() / 26, b'a' + (self.operands.len() % 26) as u8);
        let wire = self.wire(char::from(letter).to_string().repeat(round + 1), vector.clone());
        self.operands.push((vector, wire.clone()));
        wire
    }

    fn value(&mut self, value: &Wire) -> Wire {
        let mut parts = match &*value.node {
            Node::Concat(parts) => parts.clone(),
            Node::Mux { select, one, zero } => {
                let (one, zero) = (self.value(one), self.value(zero));
                return Wire::new(value.width, Node::Mux { select: select.clone(), one, zero });
            }
            _ => return value.clone(),
        };
        let mut groups = Group::all(&parts);
        // A long formula pays for operands that a short one can share.
        groups.sort_by_key(|group| std::cmp::Reverse(group.formula.length()));
        for group in groups {
            if !group.is_shorter(&self.operands) {
                continue;
            }
            let operands =
                Vec::from_iter(group.vectors().into_iter().map(|vector| self.operand(vector)));
            let result = group.formula.on(&operands);
            if result.width == value.width {
                return result;
            }
            let name = group.formula.name(operands.len());
            let name = name.filter(|name| self.formula_names.insert(name.clone()));
            let result = self.wire(
                name.unwrap_or_else(|| format!("from_bit_{}", group.first_bit(&parts))),
                result,
            );
            group.places.iter().zip(result.split()).for_each(|(&place, bit)| parts[place] = bit);
        }
        concat(parts)
    }
}

impl Module {
    pub(crate) fn vectorize(&mut self) {
        let is_update = |item: &Item| matches!(item, Item::Update(..));
        let mut items = Vec::new();
        // Registers that are updated together stay together, behind the wires of them all.
        for run in std::mem::take(&mut self.items).chunk_by_mut(|a, b| is_update(a) && is_update(b))
        {
            for item in run.iter_mut() {
                if let Item::Assign(name, value) | Item::Update(name, value) = item {
                    let name = name.trim_end_matches(REGISTER_SUFFIX).into();
                    *value = VectorWriter {
                        m: self,
                        name,
                        operands: Vec::new(),
                        formula_names: HashSet::new(),
                        items: &mut items,
                    }
                    .value(value);
                }
            }
            items.extend_from_slice(run);
        }
        self.items = items;
    }
}
