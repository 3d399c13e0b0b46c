//! One clock cycle of a netlist as straight-line code, before any choice of instructions.
//!
//! Memory is a row of *slots*, each one bit of all lanes. A value is a slot's content at the
//! start of the cycle, or the result of an operation.

use crate::gates::{Gate, Net, Seen};
use crate::netlist::Netlist;

/// A value below [`Program::slots`] is that slot's content. Any other is the result of an
/// operation.
pub(crate) type Value = u32;

/// Slots 0 and 1 hold these constants.
pub(crate) const ZEROS: Value = 0;
pub(crate) const ONES: Value = 1;

/// Truth tables of the inputs a, b and c. Any expression in them is the table of that expression.
pub(crate) const INPUT_TABLES: [u8; 3] = [0xf0, 0xcc, 0xaa];
pub(crate) const COPY: u8 = 0xf0;
pub(crate) const AND: u8 = 0xf0 & 0xcc;
pub(crate) const AND_NOT: u8 = !0xf0 & 0xcc;
pub(crate) const OR: u8 = 0xf0 | 0xcc;
pub(crate) const XOR: u8 = 0xf0 ^ 0xcc;

/// Applies a truth table to each bit position of its inputs.
pub(crate) fn apply(table: u8, inputs: [u8; 3]) -> u8 {
    (0..8).fold(0, |result, bit| {
        let row = inputs.iter().fold(0, |row, input| row << 1 | input >> bit & 1);
        result | (table >> row & 1) << bit
    })
}

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Compute { result: Value, table: u8, inputs: Vec<Value> },
    Store { slot: Value, value: Value },
}

impl Op {
    pub fn reads(&self) -> &[Value] {
        match self {
            Self::Compute { inputs, .. } => inputs,
            Self::Store { value, .. } => std::slice::from_ref(value),
        }
    }
}

pub(crate) struct Program {
    pub ops: Vec<Op>,
    pub slots: usize,
    pub values: usize,
}

impl Program {
    /// Code that reads each net of `sources` from its slot, and leaves each of `stores` in its
    /// slot. With `ternary`, operations take up to three inputs; without, only the five tables
    /// named above appear.
    pub fn new(
        netlist: &Netlist,
        slots: usize,
        sources: &[(Net, Value)],
        stores: &[(Net, Value)],
        ternary: bool,
    ) -> Self {
        // Registers are updated in place, so results wait until the old value's last reader. Shift
        // registers wait least in the order of declaration, and pipelines in the reverse.
        let in_order = |stores: &mut dyn Iterator<Item = &(Net, Value)>| {
            let mut builder = Builder::new(netlist, slots, sources);
            stores.for_each(|&(net, slot)| builder.store(net, slot));
            if ternary {
                builder.program.fuse();
            }
            (builder.program.postpone_stores(), builder.program)
        };
        let (forward, backward) =
            (in_order(&mut stores.iter()), in_order(&mut stores.iter().rev()));
        if forward.0 <= backward.0 { forward.1 } else { backward.1 }
    }

    /// Merges each operation that is read once into its reader, if three inputs are enough.
    fn fuse(&mut self) {
        let mut readers = vec![0u32; self.values];
        self.ops.iter().flat_map(Op::reads).for_each(|&value| readers[value as usize] += 1);
        let mut defined_at = vec![None; self.values];
        let mut ops: Vec<Option<Op>> = Vec::with_capacity(self.ops.len());
        for mut op in self.ops.drain(..) {
            if let Op::Compute { result, table, inputs } = &mut op {
                for input in
                    inputs.clone().into_iter().filter(|&input| readers[input as usize] == 1)
                {
                    let Some(index): Option<usize> = defined_at[input as usize] else { continue };
                    let Some(Op::Compute { table: inner_table, inputs: inner, .. }) = &ops[index]
                    else {
                        continue;
                    };
                    let mut leaves: Vec<Value> =
                        inputs.iter().chain(inner).copied().filter(|&v| v != input).collect();
                    leaves.sort_unstable();
                    leaves.dedup();
                    if leaves.len() <= 3 {
                        let inner_value = retable(*inner_table, inner, &leaves, 0);
                        *table = retable(*table, inputs, &leaves, inner_value);
                        *inputs = leaves;
                        ops[index] = None;
                    }
                }
                defined_at[*result as usize] = Some(ops.len());
            }
            ops.push(Some(op));
        }
        self.ops = ops.into_iter().flatten().collect();
    }

    /// Moves each store behind the last read of its slot. Returns how many had to wait long.
    fn postpone_stores(&mut self) -> usize {
        let mut last_read = vec![0; self.values];
        for (index, op) in self.ops.iter().enumerate() {
            op.reads().iter().for_each(|&value| last_read[value as usize] = index);
        }
        let due = |index: usize, op: &Op| match op {
            Op::Store { slot, .. } => (index.max(last_read[*slot as usize]), true),
            Op::Compute { .. } => (index, false),
        };
        let mut timed: Vec<_> =
            self.ops.drain(..).enumerate().map(|(i, op)| (due(i, &op), i, op)).collect();
        let waiting = timed.iter().filter(|((due, _), index, _)| due - index > 16).count();
        timed.sort_by_key(|&(due, ..)| due);
        self.ops = timed.into_iter().map(|(.., op)| op).collect();
        waiting
    }
}

/// Returns the table of an operation on `inputs`, as a function of `leaves`. An input that is no
/// leaf has the table `other`.
pub(crate) fn retable(table: u8, inputs: &[Value], leaves: &[Value], other: u8) -> u8 {
    let of =
        |input| leaves.iter().position(|leaf| leaf == input).map_or(other, |i| INPUT_TABLES[i]);
    apply(table, std::array::from_fn(|i| inputs.get(i).map_or(0, of)))
}

/// A value, and whether the net is its inverse. Inversions are pushed on until they cost nothing.
type Operand = (Value, bool);

struct Builder<'a> {
    netlist: &'a Netlist,
    program: Program,
    seen: Seen,
    operands: Vec<Operand>,
}

impl<'a> Builder<'a> {
    fn new(netlist: &'a Netlist, slots: usize, sources: &[(Net, Value)]) -> Self {
        let mut operands = vec![(ZEROS, false); netlist.gates.list.len()];
        sources.iter().for_each(|&(net, slot)| operands[net.gate()] = (slot, false));
        let program = Program { ops: Vec::new(), slots, values: slots };
        Self { netlist, program, seen: Seen::nothing(&netlist.gates), operands }
    }

    fn store(&mut self, net: Net, slot: Value) {
        let (gates, mut order) = (&self.netlist.gates, Vec::new());
        gates.walk(net, &mut self.seen, |gate| order.push(gate)).expect("a netlist has no loops");
        for gate in order {
            self.operands[gate] = match gates.list[gate] {
                Gate::And([a, b]) => self.and(self.operand(a), self.operand(b)),
                Gate::Xor([a, b]) => self.xor(self.operand(a), self.operand(b)),
                Gate::Mux([select, one, zero]) => {
                    self.mux([select, one, zero].map(|net| self.operand(net)))
                }
                _ => continue,
            };
        }
        let value = match self.operand(net) {
            (value, true) => self.compute(XOR, &[value, ONES]),
            // The slot may be overwritten before this store is due.
            (value, false) if (value as usize) < self.program.slots => self.compute(COPY, &[value]),
            (value, false) => value,
        };
        self.program.ops.push(Op::Store { slot, value });
    }

    fn operand(&self, net: Net) -> Operand {
        let (value, inverted) = self.operands[net.gate()];
        (value, inverted != net.is_inverted())
    }

    fn compute(&mut self, table: u8, inputs: &[Value]) -> Value {
        let result = self.program.values as Value;
        self.program.values += 1;
        self.program.ops.push(Op::Compute { result, table, inputs: inputs.to_vec() });
        result
    }

    fn and(&mut self, a: Operand, b: Operand) -> Operand {
        match (a, b) {
            ((a, false), (b, false)) => (self.compute(AND, &[a, b]), false),
            ((a, true), (b, true)) => (self.compute(OR, &[a, b]), true),
            ((a, true), (b, false)) | ((b, false), (a, true)) => {
                (self.compute(AND_NOT, &[a, b]), false)
            }
        }
    }

    fn xor(&mut self, a: Operand, b: Operand) -> Operand {
        (self.compute(XOR, &[a.0, b.0]), a.1 != b.1)
    }

    fn mux(&mut self, [select, one, zero]: [Operand; 3]) -> Operand {
        let difference = self.xor(one, zero);
        let change = self.and(difference, select);
        self.xor(change, zero)
    }
}
