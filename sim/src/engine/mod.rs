//! Runs a [`Program`]: as x86 machine code where the processor allows, else interpreted.

mod allocate;
mod encode;
mod homes;
mod native;
mod portable;
#[cfg(test)]
mod tests;

pub(crate) use homes::GROUPS;

use crate::Error;
use crate::isa::{Isa, NAMES};
use crate::program::Program;
use std::str::FromStr;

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

    /// Returns the slots that [`run`](Self::run) needs: the program's own, then scratch.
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
