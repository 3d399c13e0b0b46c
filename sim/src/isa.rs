//! The instruction sets, and which of them this machine can run.

use memmap2::{Mmap, MmapMut};
use std::fmt;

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

pub(crate) const NAMES: [(Isa, &str); 3] =
    [(Isa::Portable, "portable"), (Isa::Avx2, "avx2"), (Isa::Avx512, "avx512")];

impl Isa {
    /// Returns the sets that this machine can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|row| row.0).filter(|&isa| isa == Self::Portable || can_run(isa))
    }

    /// Returns the fastest set that this machine can run.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }
}

impl fmt::Display for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES[*self as usize].1)
    }
}

/// Returns whether the processor has the instructions, and the system lets us run code that we
/// wrote.
pub(crate) fn can_run(isa: Isa) -> bool {
    #[cfg(target_arch = "x86_64")]
    let present = [
        (Isa::Avx2, is_x86_feature_detected!("avx2")),
        (Isa::Avx512, is_x86_feature_detected!("avx512f")),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let present = [];
    present.contains(&(isa, true)) && executable(&[0]).is_some()
}

pub(crate) fn executable(code: &[u8]) -> Option<Mmap> {
    let mut pages = MmapMut::map_anon(code.len()).ok()?;
    pages.copy_from_slice(code);
    pages.make_exec().ok()
}
