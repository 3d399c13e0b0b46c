//! Where a program's values lie in memory.

use crate::program::{Program, Value};

/// The 64-bit words in a slot, which is one cache line.
pub(crate) const GROUPS: usize = 8;

/// Where values lie in memory, and when they are read. Scratch slots are reused newest first, so
/// that the working set stays in cache.
pub(super) struct Homes {
    fixed: usize,
    pub slots: usize,
    free: Vec<Value>,
    home: Vec<Option<Value>>,
    /// For each value, the operations that have yet to read it, last first.
    pub reads: Vec<Vec<u32>>,
}

impl Homes {
    pub fn new(program: &Program) -> Self {
        let mut reads = vec![Vec::new(); program.values];
        for (index, op) in program.ops.iter().enumerate().rev() {
            op.reads().iter().for_each(|&value| reads[value as usize].push(index as u32));
        }
        let home = (0..program.values).map(|v| (v < program.slots).then_some(v as Value)).collect();
        Self { fixed: program.slots, slots: program.slots, free: Vec::new(), home, reads }
    }

    pub fn of(&self, value: Value) -> Option<Value> {
        self.home[value as usize]
    }

    pub fn next_read(&self, value: Value) -> Option<u32> {
        self.reads[value as usize].last().copied()
    }

    pub fn assign(&mut self, value: Value) -> Value {
        let slot = self.free.pop().unwrap_or(self.slots as Value);
        self.slots = self.slots.max(slot as usize + 1);
        self.home[value as usize] = Some(slot);
        slot
    }

    /// Ticks off one read. Returns whether it was the last.
    pub fn read(&mut self, value: Value) -> bool {
        self.reads[value as usize].pop();
        let dead = self.next_read(value).is_none();
        self.free.extend(self.of(value).filter(|&slot| dead && slot as usize >= self.fixed));
        dead
    }
}
