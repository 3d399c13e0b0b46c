//! Runs a [`Program`]: as x86 machine code where the processor allows, else interpreted.

mod allocate;
mod encode;
mod native;
mod portable;
#[cfg(test)]
mod tests;

use crate::Error;
use crate::program::{Program, Value};
use std::{fmt, str::FromStr};

/// The 64-bit words in a slot, which is one cache line.
pub(crate) const GROUPS: usize = 8;

/// The instructions that a [`Simulator`](crate::Simulator) runs on. All give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Isa {
    /// An interpreter in plain Rust.
    Portable,
    /// Machine code that takes 256 lanes at a time.
    Avx2,
    /// Machine code that takes all 512 lanes at once, with three-input gates.
    Avx512,
}

const NAMES: [(Isa, &str); 3] =
    [(Isa::Portable, "portable"), (Isa::Avx2, "avx2"), (Isa::Avx512, "avx512")];

impl Isa {
    /// The sets that this machine can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|row| row.0).filter(|&isa| isa == Self::Portable || native::can_run(isa))
    }

    /// The fastest set that this machine can run.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }
}

impl FromStr for Isa {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        NAMES
            .iter()
            .find(|row| row.1 == name)
            .map(|row| row.0)
            .ok_or_else(|| Error::UnknownIsa(name.into()))
    }
}

impl fmt::Display for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES[*self as usize].1)
    }
}

pub(crate) enum Engine {
    Portable(portable::Interpreter),
    Native(native::Kernel),
}

impl Engine {
    pub fn new(program: &Program, isa: Isa) -> Result<Self, Error> {
        Ok(match isa {
            Isa::Portable => Self::Portable(portable::Interpreter::new(program)),
            _ => Self::Native(native::Kernel::new(program, isa).ok_or(Error::IsaUnavailable(isa))?),
        })
    }

    /// The slots that [`run`](Self::run) needs: the program's own, then scratch.
    pub fn slots(&self) -> usize {
        match self {
            Self::Portable(interpreter) => interpreter.slots,
            Self::Native(kernel) => kernel.slots(),
        }
    }

    #[inline]
    pub fn run(&self, memory: &mut [u64]) {
        match self {
            Self::Portable(interpreter) => interpreter.run(memory),
            Self::Native(kernel) => kernel.run(memory),
        }
    }
}

/// Where values lie in memory, and when they are read. Scratch slots are reused newest first, so
/// that the working set stays in cache.
struct Homes {
    fixed: usize,
    slots: usize,
    free: Vec<Value>,
    home: Vec<Option<Value>>,
    /// For each value, the operations that have yet to read it, last first.
    reads: Vec<Vec<u32>>,
}

impl Homes {
    fn new(program: &Program) -> Self {
        let mut reads = vec![Vec::new(); program.values];
        for (index, op) in program.ops.iter().enumerate().rev() {
            op.reads().iter().for_each(|&value| reads[value as usize].push(index as u32));
        }
        let home = (0..program.values).map(|v| (v < program.slots).then_some(v as Value)).collect();
        Self { fixed: program.slots, slots: program.slots, free: Vec::new(), home, reads }
    }

    fn of(&self, value: Value) -> Option<Value> {
        self.home[value as usize]
    }

    fn next_read(&self, value: Value) -> Option<u32> {
        self.reads[value as usize].last().copied()
    }

    fn assign(&mut self, value: Value) -> Value {
        let slot = self.free.pop().unwrap_or(self.slots as Value);
        self.slots = self.slots.max(slot as usize + 1);
        self.home[value as usize] = Some(slot);
        slot
    }

    /// Ticks off one read. Returns whether it was the last.
    fn read(&mut self, value: Value) -> bool {
        self.reads[value as usize].pop();
        let dead = self.next_read(value).is_none();
        self.free.extend(self.of(value).filter(|&slot| dead && slot as usize >= self.fixed));
        dead
    }
}
