//! Splits a large ROM into variables that every tool takes.

use crate::circuit::memory::Memory;
use crate::circuit::wire::bits_for;

/// Vivado refuses a variable of more bits (its error Synth 8-4556).
const MOST_BITS: usize = 1_000_000;

pub(super) struct Bank<'a> {
    /// `_0` and up, or nothing if it is the only one.
    pub suffix: String,
    pub depth: usize,
    pub contents: &'a [u64],
    /// How many of the low bits of the address it takes.
    pub address_bits: usize,
}

/// The banks, and the lowest bit of the address that chooses among them.
pub(super) fn of(memory: &Memory) -> (Vec<Bank<'_>>, usize) {
    let bank = |suffix, depth: usize, contents| Bank {
        suffix,
        depth,
        contents,
        address_bits: bits_for(depth - 1),
    };
    if memory.is_ram() || memory.width * memory.depth <= MOST_BITS {
        return (vec![bank(String::new(), memory.depth, &memory.contents[..])], 0);
    }
    let low = (MOST_BITS / memory.width).ilog2() as usize;
    let chunks = memory.contents.chunks(1 << low).enumerate();
    (chunks.map(|(index, words)| bank(format!("_{index}"), words.len(), words)).collect(), low)
}
