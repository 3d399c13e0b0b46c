//! Splits a large ROM into variables that every tool takes.

use crate::memory::{ListedWord, Memory};
use crate::wire::bits_for;
use std::ops::Range;

/// Vivado refuses a variable of more bits than this (its error Synth 8-4556).
const MAX_BITS: usize = 1_000_000;

pub(super) struct Bank<'a> {
    /// The end of the bank's name: `_0` and up, or nothing if it is the only bank.
    pub suffix: String,
    pub depth: usize,
    pub contents: &'a [u64],
    /// The bank's words with their meaning, if the ROM is a listed one.
    pub listing: &'a [ListedWord],
    /// The number of low address bits that select a word inside the bank.
    pub address_bits: usize,
}

/// Returns the banks, and the lowest of the address bits that choose among them.
pub(super) fn of(memory: &Memory) -> (Vec<Bank<'_>>, usize) {
    let bank = |suffix, words: Range<usize>| Bank {
        suffix,
        depth: words.len(),
        address_bits: bits_for(words.len() - 1),
        contents: memory.contents.get(words.clone()).unwrap_or_default(),
        listing: memory.listing.get(words).unwrap_or_default(),
    };
    if memory.is_ram() || memory.width * memory.depth <= MAX_BITS {
        return (vec![bank(String::new(), 0..memory.depth)], 0);
    }
    let low = (MAX_BITS / memory.width).ilog2() as usize;
    let words = |first: usize| first..memory.depth.min(first + (1 << low));
    let firsts = (0..memory.depth).step_by(1 << low).enumerate();
    (firsts.map(|(index, first)| bank(format!("_{index}"), words(first))).collect(), low)
}
