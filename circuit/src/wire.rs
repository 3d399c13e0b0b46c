//! Expressions of a fixed width.

use crate::bits::mask;
use crate::name::Name;
use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Range, Sub};
use std::sync::Arc;

/// The widest operand of an operator, which the evaluator holds in one `u128`.
pub(crate) const MAX_OPERAND_BITS: usize = u128::BITS as usize;
/// Up to this many terms, a sum is printed as XORs. A longer one is the parity of a masked value.
const MAX_LISTED_TAPS: usize = 4;
/// Neighbouring constants are joined into one literal of up to this many bits.
const MAX_JOINED_BITS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    And,
    Or,
    Xor,
    Add,
    Subtract,
    Equal,
    Less,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Constant(u128),
    /// Bits of the signal `name`, which has `whole` bits, from bit `low` up.
    Signal {
        name: Arc<str>,
        whole: usize,
        low: usize,
    },
    /// A signal with zeros above.
    Widen(Wire),
    Not(Wire),
    /// All bits combined by `Or` or `Xor`.
    Reduce(Op, Wire),
    Binary(Wire, Op, Wire),
    /// Parts side by side, the lowest first.
    Concat(Vec<Wire>),
    Mux {
        select: Wire,
        one: Wire,
        zero: Wire,
    },
    /// Each arm is a constant and a value. The last also takes all other values of the selector.
    Select {
        selector: Wire,
        arms: Vec<(Wire, Wire)>,
    },
}

/// An unsigned value of a fixed width: a signal, a constant, or an expression of those.
///
/// The operators are `!`, `&`, `|`, `^`, and `+` and `-`, which wrap. They panic unless both sides
/// have the same width, of up to 128 bits. A wider value can only be moved.
///
/// Bits can be selected only from a signal or a constant, so give an expression a
/// [name](crate::Module::wire) first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Wire {
    pub(crate) node: Arc<Node>,
    /// The number of its bits.
    pub width: usize,
}

/// Returns the width of a register that holds values up to `max`, which is at least 1.
pub fn bits_for(max: usize) -> usize {
    (max.max(1).ilog2() + 1) as usize
}

impl Wire {
    pub(crate) fn new(width: usize, node: Node) -> Self {
        let is_moved = !matches!(node, Node::Not(_) | Node::Binary(..));
        assert!(width >= 1 && (width <= MAX_OPERAND_BITS || is_moved), "a wire of {width} bits");
        Self { node: Arc::new(node), width }
    }

    pub(crate) fn signal(name: &str, width: usize) -> Self {
        Self::new(width, Node::Signal { name: name.into(), whole: width, low: 0 })
    }

    /// Returns a constant of this width.
    ///
    /// # Panics
    ///
    /// Panics if the value does not fit.
    pub fn constant(width: usize, value: u128) -> Self {
        assert!(value <= mask(width), "{value} does not fit {width} bits");
        Self::new(width, Node::Constant(value))
    }

    /// Returns a constant of one bit.
    pub fn flag(value: bool) -> Self {
        Self::constant(1, value.into())
    }

    /// Returns a constant of this wire's width.
    pub fn like(&self, value: usize) -> Self {
        Self::constant(self.width, value as u128)
    }

    pub(crate) fn value(&self) -> Option<u128> {
        if let Node::Constant(value) = *self.node { Some(value) } else { None }
    }

    /// Returns the name of the register that this wire is, with its suffix `_reg`.
    ///
    /// # Panics
    ///
    /// Panics if it is no register.
    pub fn register_name(&self) -> &str {
        match &*self.node {
            Node::Signal { name, .. } if let Name::Register { name, .. } = Name::of(name) => name,
            _ => panic!("{self:?} is no register"),
        }
    }

    /// Returns the same expression, with each part of a signal replaced by what `replace` makes of
    /// it.
    pub(crate) fn map_signals(
        &self,
        replace: &impl Fn(&str, Range<usize>) -> Option<Self>,
    ) -> Self {
        let inner = |wire: &Self| wire.map_signals(replace);
        let node = match &*self.node {
            Node::Constant(_) => return self.clone(),
            Node::Signal { name, low, .. } => {
                return replace(name, *low..low + self.width).unwrap_or_else(|| self.clone());
            }
            Node::Widen(a) => Node::Widen(inner(a)),
            Node::Not(a) => Node::Not(inner(a)),
            Node::Reduce(op, a) => Node::Reduce(*op, inner(a)),
            Node::Binary(a, op, b) => Node::Binary(inner(a), *op, inner(b)),
            Node::Concat(parts) => Node::Concat(parts.iter().map(inner).collect()),
            Node::Mux { select, one, zero } => {
                Node::Mux { select: inner(select), one: inner(one), zero: inner(zero) }
            }
            Node::Select { selector, arms } => Node::Select {
                selector: inner(selector),
                arms: arms.iter().map(|(label, arm)| (label.clone(), inner(arm))).collect(),
            },
        };
        Self::new(self.width, node)
    }

    /// Returns whether the outermost operator is an inversion.
    pub fn is_inverted(&self) -> bool {
        matches!(*self.node, Node::Not(_))
    }

    /// Returns whether the value needs no gate but an inverter.
    pub(crate) fn is_literal(&self) -> bool {
        match &*self.node {
            Node::Not(a) => a.is_literal(),
            node => matches!(node, Node::Constant(_) | Node::Signal { .. }),
        }
    }

    /// If the value is a multiplexer, returns its condition and its values for one and for zero.
    pub(crate) fn as_mux(&self) -> Option<[&Self; 3]> {
        if let Node::Mux { select, one, zero } = &*self.node {
            Some([select, one, zero])
        } else {
            None
        }
    }

    /// Returns a range of the bits, where bit 0 is the lowest.
    ///
    /// # Panics
    ///
    /// Panics if the range is too wide, or is a part of anything but a signal or a constant.
    pub fn bits(&self, range: Range<usize>) -> Self {
        assert!(range.end <= self.width, "bits {range:?} of {self:?}");
        match &*self.node {
            _ if range.len() == self.width => self.clone(),
            Node::Constant(value) => Self::constant(
                range.len(),
                value.unbounded_shr(range.start as u32) & mask(range.len()),
            ),
            Node::Signal { name, whole, low } => Self::new(
                range.len(),
                Node::Signal { name: Arc::clone(name), whole: *whole, low: low + range.start },
            ),
            _ => panic!("only a named value has bits to select: {self:?}"),
        }
    }

    /// Returns one of the [bits](Self::bits).
    pub fn bit(&self, index: usize) -> Self {
        self.bits(index..index + 1)
    }

    /// Returns each bit of a concatenation, or `None` if the value cannot be split without a name.
    pub(crate) fn taken_apart(&self) -> Option<Vec<Self>> {
        let Node::Concat(parts) = &*self.node else { return None };
        let can_split = |part: &Self| {
            part.width == 1 || matches!(*part.node, Node::Signal { .. } | Node::Constant(_))
        };
        parts.iter().all(can_split).then(|| parts.iter().flat_map(Self::split).collect())
    }

    /// Returns each bit, the lowest first.
    pub fn split(&self) -> Vec<Self> {
        (0..self.width).map(|index| self.bit(index)).collect()
    }

    /// Returns the value in pieces of `width` bits, the highest first.
    pub fn elements(&self, width: usize) -> Vec<Self> {
        (0..self.width / width)
            .rev()
            .map(|index| self.bits(index * width..(index + 1) * width))
            .collect()
    }

    /// Returns the value with zeros above it, up to this width.
    pub fn widened(&self, width: usize) -> Self {
        if width == self.width {
            self.clone()
        } else {
            concat([self.clone(), Self::constant(width - self.width, 0)])
        }
    }

    /// Moves bit i to `destination(i)`.
    pub fn permuted(&self, destination: impl Fn(usize) -> usize) -> Self {
        let mut order: Vec<usize> = (0..self.width).collect();
        order.sort_by_key(|&index| destination(index));
        concat(order.into_iter().map(|index| self.bit(index)))
    }

    /// Returns the value shifted up, with `lowest` coming in and as many bits falling out at the
    /// top.
    pub fn shifted_in(&self, lowest: &Self) -> Self {
        let kept = (self.width > lowest.width).then(|| self.bits(0..self.width - lowest.width));
        concat([lowest.clone()].into_iter().chain(kept))
    }

    /// Returns the value shifted down by so many bits, with zeros coming in at the top.
    pub fn shifted_out(&self, bits: usize) -> Self {
        match bits < self.width {
            true => self.bits(bits..self.width).widened(self.width),
            false => self.like(0),
        }
    }

    /// Returns the product with a matrix over GF(2) that has `width` rows, and sends bit i to
    /// `column(i)`.
    pub fn linear_map<Column: Into<u128>>(
        &self,
        width: usize,
        column: impl Fn(usize) -> Column,
    ) -> Self {
        let columns: Vec<u128> = (0..self.width).map(|bit| column(bit).into()).collect();
        concat((0..width).map(|row| {
            let taps: Vec<usize> =
                (0..self.width).filter(|&i| columns[i] >> row & 1 == 1).collect();
            if taps.len() <= MAX_LISTED_TAPS {
                return parity(taps.into_iter().map(|i| self.bit(i)));
            }
            (self & Self::constant(self.width, taps.iter().map(|i| 1 << i).sum())).parity()
        }))
    }

    /// Returns this value if `enable` is set, and zero otherwise.
    pub fn when(&self, enable: &Self) -> Self {
        if self.width == 1 { enable & self } else { mux(enable, self, &self.like(0)) }
    }

    /// Returns the inverse if `invert` is true, and the value itself otherwise.
    pub fn inverted_if(&self, invert: bool) -> Self {
        if invert { !self } else { self.clone() }
    }

    /// Returns whether any bit is set.
    pub fn any(&self) -> Self {
        self.reduce(Op::Or)
    }

    /// Returns the XOR of all bits.
    pub fn parity(&self) -> Self {
        self.reduce(Op::Xor)
    }

    /// Returns whether both values are equal.
    pub fn equals(&self, other: &Self) -> Self {
        self.binary(Op::Equal, other)
    }

    /// Returns whether the value equals this number.
    pub fn is(&self, value: usize) -> Self {
        self.equals(&self.like(value))
    }

    /// Returns whether the value is less than `other`. Synthesis makes a carry chain of that.
    pub fn less_than(&self, other: &Self) -> Self {
        let is_never = self.value() == Some(mask(self.width)) || other.value() == Some(0);
        if is_never { Self::flag(false) } else { self.binary(Op::Less, other) }
    }

    /// Does what [`less_than`](Self::less_than) does with gates, which for up to a byte are smaller
    /// and faster than a carry chain.
    pub fn less_in_gates(&self, other: &Self) -> Self {
        if self.width == 1 {
            return !self & other;
        }
        let middle = self.width.next_power_of_two() / 2;
        let [[low, high], [other_low, other_high]] =
            [self, other].map(|side| [side.bits(0..middle), side.bits(middle..side.width)]);
        high.less_in_gates(&other_high) | (high.equals(&other_high) & low.less_in_gates(&other_low))
    }

    /// Returns whether the value is less than `bound`, which need not fit its width.
    pub fn is_below(&self, bound: usize) -> Self {
        if bound as u128 > mask(self.width) {
            Self::flag(true)
        } else {
            self.less_than(&self.like(bound))
        }
    }

    /// Returns whether the value is at least `bound`, which need not fit its width. It is a chain of gates,
    /// which takes a third of the logic cells of a carry chain.
    pub fn reaches(&self, bound: usize) -> Self {
        if bound as u128 > mask(self.width) {
            return Self::flag(false);
        }
        let is_needed = |bit: usize| (bound as u128) >> bit & 1 == 1;
        let places = Vec::from_iter(0..self.width);
        let runs = places.chunk_by(|&low, &high| !is_needed(low) && !is_needed(high));
        runs.fold(Self::flag(true), |below, run| match is_needed(run[0]) {
            true => self.bit(run[0]) & below,
            false => self.bits(run[0]..run[0] + run.len()).any() | below,
        })
    }

    /// Returns the sum with a number, which wraps.
    pub fn plus(&self, value: usize) -> Self {
        self + self.like(value)
    }

    /// Returns the sum with one bit. It is built of gates, which for a few bits beat a carry chain.
    pub fn plus_bit(&self, carry: &Self) -> Self {
        let bits = self.split();
        let sum = |index: usize| &bits[index] ^ all(bits[..index].iter().chain([carry]).cloned());
        concat((0..bits.len()).map(sum))
    }

    /// Returns the value less one, which wraps. It is built of gates too.
    pub fn minus_one(&self) -> Self {
        let borrows = |index: usize| all((0..index).map(|below| !self.bit(below)));
        concat((0..self.width).map(|index| match index {
            0 => !self.bit(0),
            _ => self.bit(index) ^ borrows(index),
        }))
    }

    fn reduce(&self, op: Op) -> Self {
        match self.value() {
            Some(value) if op == Op::Or => Self::flag(value != 0),
            Some(value) => Self::flag(value.count_ones() % 2 == 1),
            None if self.width == 1 => self.clone(),
            None => Self::new(1, Node::Reduce(op, self.clone())),
        }
    }

    pub(crate) fn binary(&self, op: Op, other: &Self) -> Self {
        assert_eq!(self.width, other.width, "{self:?} {op:?} {other:?}");
        let ones = mask(self.width);
        if let (Op::Xor, Some(a), Some(b)) = (op, self.value(), other.value()) {
            return Self::constant(self.width, a ^ b);
        }
        for (constant, rest) in [(self, other), (other, self)] {
            match (op, constant.value()) {
                (Op::And, Some(0)) => return constant.clone(),
                (Op::Or | Op::Xor | Op::Add, Some(0)) => return rest.clone(),
                (Op::And, Some(value)) if value == ones => return rest.clone(),
                (Op::Or, Some(value)) if value == ones => return constant.clone(),
                _ => {}
            }
        }
        let width = if matches!(op, Op::Equal | Op::Less) { 1 } else { self.width };
        Self::new(width, Node::Binary(self.clone(), op, other.clone()))
    }

    /// Returns both values as one, if they are constants or neighbours in one signal.
    fn joined(&self, above: &Self) -> Option<Self> {
        let node = match (&*self.node, &*above.node) {
            (Node::Constant(low), Node::Constant(0)) => Node::Constant(*low),
            (Node::Constant(low), Node::Constant(high))
                if self.width + above.width <= MAX_JOINED_BITS =>
            {
                Node::Constant(high << self.width | low)
            }
            (Node::Signal { name, whole, low }, Node::Signal { name: other, low: high, .. })
                if name == other && *high == low + self.width =>
            {
                Node::Signal { name: Arc::clone(name), whole: *whole, low: *low }
            }
            _ => return None,
        };
        Some(Self::new(self.width + above.width, node))
    }
}

/// Returns the parts side by side, the lowest first.
pub fn concat(parts: impl IntoIterator<Item = Wire>) -> Wire {
    let mut flat: Vec<Wire> = Vec::new();
    for part in parts {
        let pieces =
            if let Node::Concat(pieces) = &*part.node { pieces.clone() } else { vec![part] };
        for piece in pieces {
            match flat.last_mut().and_then(|last| Some((last.joined(&piece)?, last))) {
                Some((joined, last)) => *last = joined,
                None => flat.push(piece),
            }
        }
    }
    match &flat[..] {
        [only] => only.clone(),
        _ => Wire::new(flat.iter().map(|part| part.width).sum(), Node::Concat(flat)),
    }
}

/// Returns `one` if `select` is set, and `zero` otherwise.
///
/// # Panics
///
/// Panics if `select` is wider than a bit, or if the other two differ in width.
pub fn mux(select: &Wire, one: &Wire, zero: &Wire) -> Wire {
    assert!(select.width == 1 && one.width == zero.width, "{select:?} ? {one:?} : {zero:?}");
    match select.value() {
        Some(0) => zero.clone(),
        None if one.width == 1 && (one.value(), zero.value()) == (Some(1), Some(0)) => {
            select.clone()
        }
        None if one != zero => Wire::new(
            one.width,
            Node::Mux { select: select.clone(), one: one.clone(), zero: zero.clone() },
        ),
        _ => one.clone(),
    }
}

/// Returns the value of the arm whose constant equals the selector, or else that of the last arm.
/// Each arm is a constant and a value.
pub fn select(selector: &Wire, arms: Vec<(Wire, Wire)>) -> Wire {
    match &arms[..] {
        [(_, only)] => only.clone(),
        _ => Wire::new(arms[0].1.width, Node::Select { selector: selector.clone(), arms }),
    }
}

/// Combines the wires in a balanced tree, which keeps both the logic and the recursion over it
/// shallow.
fn tree(wires: &[Wire], op: Op) -> Wire {
    match wires {
        [] => Wire::flag(op == Op::And),
        [only] => only.clone(),
        _ => tree(&wires[..wires.len() / 2], op).binary(op, &tree(&wires[wires.len() / 2..], op)),
    }
}

/// Returns the bitwise OR of the wires, or a zero bit if there are none.
pub fn any(wires: impl IntoIterator<Item = Wire>) -> Wire {
    tree(&Vec::from_iter(wires), Op::Or)
}

/// Returns the bitwise AND of the wires, or a one bit if there are none.
pub fn all(wires: impl IntoIterator<Item = Wire>) -> Wire {
    tree(&Vec::from_iter(wires), Op::And)
}

/// Returns the bitwise XOR of the wires, or a zero bit if there are none.
pub fn parity(wires: impl IntoIterator<Item = Wire>) -> Wire {
    tree(&Vec::from_iter(wires), Op::Xor)
}

impl Not for &Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        match &*self.node {
            Node::Constant(value) => Wire::constant(self.width, !value & mask(self.width)),
            Node::Not(inner) => inner.clone(),
            _ => Wire::new(self.width, Node::Not(self.clone())),
        }
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        !&self
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $op:ident),*) => {$(
        impl<Other: std::borrow::Borrow<Wire>> $trait<Other> for &Wire {
            type Output = Wire;

            fn $method(self, other: Other) -> Wire {
                self.binary(Op::$op, other.borrow())
            }
        }

        impl<Other: std::borrow::Borrow<Self>> $trait<Other> for Wire {
            type Output = Self;

            fn $method(self, other: Other) -> Self {
                self.binary(Op::$op, other.borrow())
            }
        }
    )*};
}

operators!(BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor, Add add Add, Sub sub Subtract);
