//! Runs a program as a SIMD kernel of machine code.
#![allow(unsafe_code)]

use super::allocate::{self, MachineCode};
use super::homes::GROUPS;
use crate::isa::{Isa, can_run, executable};
use crate::program::Program;
use memmap2::Mmap;

pub(crate) struct Kernel {
    code: Mmap,
    calls: Vec<(usize, usize)>,
    slots: usize,
}

impl Kernel {
    pub fn new(program: &Program, isa: Isa) -> Option<Self> {
        let MachineCode { bytes, calls, slots } =
            can_run(isa).then(|| allocate::compile(program, isa))?;
        // Slots are addressed by signed 32-bit displacements.
        i32::try_from(8 * GROUPS * slots).ok()?;
        Some(Self { code: executable(&bytes)?, calls, slots })
    }

    pub fn slots(&self) -> usize {
        self.slots
    }

    #[inline]
    pub fn run(&self, memory: &mut [u64]) {
        assert!(memory.len() >= GROUPS * self.slots);
        for &(start, word) in &self.calls {
            let (function, memory) = (self.code[start..].as_ptr(), memory[word..].as_mut_ptr());
            #[cfg(not(target_arch = "x86_64"))]
            unreachable!("no kernel is made here, yet {function:?} would run on {memory:?}");
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `function` is a whole function from `allocate::compile`, in instructions that
            // `new` found the processor to have. It has no branches, and changes only vector
            // registers, which this calling convention leaves to the caller. Its accesses need no
            // alignment, and from `word` on stay within slots that we borrow and have measured.
            unsafe {
                type Function = unsafe extern "sysv64" fn(*mut u64);
                std::mem::transmute::<*const u8, Function>(function)(memory);
            }
        }
    }
}
