//! Runs a program as a SIMD kernel of machine code.
#![allow(unsafe_code)]

use super::{Isa, allocate};
use crate::program::Program;
use memmap2::{Mmap, MmapMut};

pub(crate) struct Kernel {
    code: Mmap,
    slots: usize,
    words: usize,
}

/// Whether the processor has the instructions, and the system lets us run code that we wrote.
pub(super) fn can_run(isa: Isa) -> bool {
    #[cfg(target_arch = "x86_64")]
    let present = [
        (Isa::Avx2, is_x86_feature_detected!("avx2")),
        (Isa::Avx512, is_x86_feature_detected!("avx512f")),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let present = [];
    present.contains(&(isa, true)) && executable(&[0]).is_some()
}

fn executable(code: &[u8]) -> Option<Mmap> {
    let mut pages = MmapMut::map_anon(code.len()).ok()?;
    pages.copy_from_slice(code);
    pages.make_exec().ok()
}

impl Kernel {
    pub fn new(program: &Program, isa: Isa) -> Option<Self> {
        let (code, slots) = can_run(isa).then(|| allocate::compile(program, isa))?;
        let words = slots * isa.lanes() / 64;
        // Slots are addressed by signed 32-bit displacements.
        i32::try_from(8 * words).ok()?;
        Some(Self { code: executable(&code)?, slots, words })
    }

    pub fn slots(&self) -> usize {
        self.slots
    }

    #[inline]
    pub fn run(&self, memory: &mut [u64]) {
        assert!(memory.len() >= self.words && !self.code.is_empty());
        #[cfg(target_arch = "x86_64")]
        // SAFETY: `code` is a whole function from `allocate::compile`, in instructions that `new`
        // found the processor to have. It has no branches, changes only vector registers (which
        // this calling convention leaves to the caller), and makes unaligned accesses to the first
        // `words` words of its argument, which we borrow mutably and have just measured.
        unsafe {
            type Entry = unsafe extern "sysv64" fn(*mut u64);
            std::mem::transmute::<*const u8, Entry>(self.code.as_ptr())(memory.as_mut_ptr());
        }
    }
}
