//! The interpreter, for any processor.

use super::homes::{GROUPS, Homes};
use crate::program::{AND, AND_NOT, COPY, OR, Op, Program, Value, XOR};

/// result = a·x ^ b·y ^ a·b·z, where x, y and z are all ones or all zeros. That covers every
/// gate of a program without a branch.
struct Instruction {
    result: Value,
    inputs: [Value; 2],
    terms: [i8; 3],
}

pub(crate) struct Interpreter {
    instructions: Vec<Instruction>,
    pub slots: usize,
}

impl Interpreter {
    pub fn new(program: &Program) -> Self {
        let mut homes = Homes::new(program);
        let translate = |op: &Op| {
            let reads = op.reads();
            let inputs = [reads[0], reads[reads.len() - 1]]
                .map(|v| homes.of(v).expect("computed before it is read"));
            reads.iter().for_each(|&value| _ = homes.read(value));
            let (result, table) = match *op {
                Op::Compute { result, table, .. } => (homes.assign(result), table),
                Op::Store { slot, .. } => (slot, COPY),
            };
            let terms = match table {
                COPY => [-1, 0, 0],
                AND => [0, 0, -1],
                AND_NOT => [0, -1, -1],
                OR => [-1, -1, -1],
                XOR => [-1, -1, 0],
                _ => unreachable!("only AVX-512 programs are fused"),
            };
            Instruction { result, inputs, terms }
        };
        Self { instructions: program.ops.iter().map(translate).collect(), slots: homes.slots }
    }

    pub fn run(&self, memory: &mut [u64]) {
        let (slots, _) = memory.as_chunks_mut::<GROUPS>();
        for Instruction { result, inputs, terms } in &self.instructions {
            let [a, b] = inputs.map(|slot| slots[slot as usize]);
            let [x, y, z] = terms.map(|term| term as u64);
            slots[*result as usize] = std::array::from_fn(|i| (a[i] & (x ^ b[i] & z)) ^ (b[i] & y));
        }
    }
}
