//! Register allocation. The code is one straight line, so the best value to evict is known: the
//! one whose next read is furthest away.

use super::encode::{Assembler, Operand, Register};
use super::homes::{GROUPS, Homes};
use crate::Isa;
use crate::program::{AND_NOT, COPY, Op, Program, Value, retable};

/// A large design's code overflows the processor's instruction caches, and fetching it is what
/// takes the time. So for AVX2 it is cut into functions of this size: each runs on one half of the
/// lanes, and then from the cache on the other.
const FUNCTION_BYTES: usize = 12_000;

pub(super) struct MachineCode {
    pub bytes: Vec<u8>,
    /// The calls that make one cycle: where a function starts, and the word of memory to pass it.
    pub calls: Vec<(usize, usize)>,
    /// How many slots it touches.
    pub slots: usize,
}

pub(super) fn compile(program: &Program, isa: Isa) -> MachineCode {
    let assembler = Assembler::new(isa);
    let mut allocator = Allocator {
        holds: vec![None; assembler.registers()],
        register_of: vec![None; program.values],
        homes: Homes::new(program),
        assembler,
    };
    let mut starts = vec![0];
    for op in &program.ops {
        if isa == Isa::Avx2
            && allocator.assembler.code.len() > starts[starts.len() - 1] + FUNCTION_BYTES
        {
            (0..allocator.holds.len()).for_each(|register| allocator.evict(register));
            allocator.assembler.end_function();
            starts.push(allocator.assembler.code.len());
        }
        match *op {
            Op::Store { slot, value } => allocator.store(slot, value),
            Op::Compute { result, table, ref inputs } => {
                let register = match inputs[..] {
                    [a] if table == COPY => allocator.copy(a),
                    _ if isa == Isa::Avx512 => allocator.ternary(table, inputs),
                    [a, b] => allocator.binary(table, a, b),
                    _ => unreachable!("only AVX-512 programs are fused"),
                };
                allocator.bind(result, register);
            }
        }
    }
    allocator.assembler.end_function();
    let words: &[usize] = if isa == Isa::Avx2 { &[0, GROUPS / 2] } else { &[0] };
    let calls =
        starts.iter().flat_map(|&start| words.iter().map(move |&word| (start, word))).collect();
    MachineCode { bytes: allocator.assembler.code, calls, slots: allocator.homes.slots }
}

struct Allocator {
    assembler: Assembler,
    homes: Homes,
    holds: Vec<Option<Value>>,
    register_of: Vec<Option<Register>>,
}

impl Allocator {
    fn bind(&mut self, value: Value, register: Register) {
        self.holds[register as usize] = Some(value);
        self.register_of[value as usize] = Some(register);
    }

    fn release(&mut self, value: Value) {
        if let Some(register) = self.register_of[value as usize].take() {
            self.holds[register as usize] = None;
        }
    }

    fn retire(&mut self, inputs: &[Value]) {
        for &value in inputs {
            if self.homes.read(value) {
                self.release(value);
            }
        }
    }

    /// Returns an empty register. The inputs of the current operation are read soonest, so they
    /// stay.
    fn vacancy(&mut self) -> Register {
        let distance = |&register: &usize| {
            self.holds[register].map_or(Some(u32::MAX), |v| self.homes.next_read(v))
        };
        let register = (0..self.holds.len()).rev().max_by_key(distance).unwrap_or(0);
        self.evict(register);
        register as Register
    }

    fn evict(&mut self, register: usize) {
        if let Some(evicted) = self.holds[register] {
            if self.homes.of(evicted).is_none() {
                self.assembler.store(self.homes.assign(evicted), register as Register);
            }
            self.release(evicted);
        }
    }

    fn operand(&self, value: Value) -> Operand {
        match self.register_of[value as usize] {
            Some(register) => Operand::Register(register),
            None => Operand::Slot(self.homes.of(value).expect("computed before it is read")),
        }
    }

    fn in_register(&mut self, value: Value) -> Register {
        self.register_of[value as usize].unwrap_or_else(|| {
            let register = self.vacancy();
            self.assembler.load(register, self.operand(value));
            self.bind(value, register);
            register
        })
    }

    /// Returns a register with this value in it that may be overwritten.
    fn scratch_copy(&mut self, value: Value) -> Register {
        let is_last_read = self.homes.reads[value as usize].len() == 1;
        self.register_of[value as usize].filter(|_| is_last_read).unwrap_or_else(|| {
            let register = self.vacancy();
            self.assembler.load(register, self.operand(value));
            register
        })
    }

    fn store(&mut self, slot: Value, value: Value) {
        let register = self.in_register(value);
        self.assembler.store(slot, register);
        self.retire(&[value]);
    }

    fn copy(&mut self, value: Value) -> Register {
        let register = self.scratch_copy(value);
        self.retire(&[value]);
        register
    }

    fn binary(&mut self, table: u8, mut a: Value, mut b: Value) -> Register {
        // Only the second input can come straight from memory.
        let wants_register = |v: Value| {
            let read_again = self.homes.reads[v as usize].iter().rev().nth(1);
            (self.register_of[v as usize].is_some(), read_again.map(|&index| !index))
        };
        if table != AND_NOT && wants_register(b) > wants_register(a) {
            (a, b) = (b, a);
        }
        let (first, second) = (self.in_register(a), self.operand(b));
        // The inputs' slots are not freed yet, so a spill for the result cannot overwrite them.
        let dying = [a, b].into_iter().filter(|&v| self.homes.reads[v as usize].len() == 1);
        let reused = dying.filter_map(|v| self.register_of[v as usize]).next();
        let result = reused.unwrap_or_else(|| self.vacancy());
        self.assembler.binary(table, result, first, second);
        self.retire(&[a, b]);
        result
    }

    /// `vpternlog` overwrites its first input, and can take its last from memory.
    fn ternary(&mut self, table: u8, inputs: &[Value]) -> Register {
        let mut order = inputs.to_vec();
        order.sort_by_key(|&v| {
            (self.register_of[v as usize].is_none(), self.homes.reads[v as usize].len() > 1)
        });
        let second = (order.len() == 3).then(|| self.in_register(order[1]));
        let result = self.scratch_copy(order[0]);
        let last = order[order.len() - 1];
        let table = retable(table, inputs, &[order[0], order[order.len() / 3], last], 0);
        self.assembler.ternary(table, result, second.unwrap_or(result), self.operand(last));
        self.retire(inputs);
        result
    }
}
