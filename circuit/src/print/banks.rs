//! Splits a ROM into banks that every tool takes, and that waste little block RAM.

use crate::memory::{ListedWord, Memory};
use crate::wire::bits_for;
use std::ops::Range;

/// Vivado refuses a variable of more bits than this (its error Synth 8-4556).
const MAX_BITS: usize = 1_000_000;
/// No block RAM has fewer words than this, so a smaller gap at a bank's end is free.
const MIN_BLOCK_WORDS: usize = 256;
/// A gap below this part of the largest bank is not worth another bank.
const GAP_DIVISOR: usize = 8;

pub(super) const REASON: &str = "The words are in banks, as tools round a ROM up to a power of two, \
    and Vivado takes no variable of more than a million bits.";

pub(super) struct Bank<'a> {
    /// The end of the bank's name: `_0` and up, or nothing if it is the only bank.
    pub suffix: String,
    pub depth: usize,
    pub contents: &'a [u64],
    /// The bank's words with their meaning, if the ROM is a listed one.
    pub listing: &'a [ListedWord],
    /// The number of low address bits that select a word inside the bank.
    pub address_bits: usize,
    /// The high address bits that select the bank.
    pub selector: Range<usize>,
    /// The value that they have for it.
    pub number: u128,
}

/// Returns the banks, the largest first. A RAM has only one.
pub(super) fn of(memory: &Memory) -> Vec<Bank<'_>> {
    let parts = if memory.is_ram() { vec![0..memory.depth; 1] } else { split(memory) };
    let bank = |(index, words): (usize, &Range<usize>)| {
        // The last bank may be far smaller than the one before it, whose selector is then enough.
        let low = bits_for(parts[index.min(parts.len().saturating_sub(2))].len() - 1);
        Bank {
            suffix: if parts.len() > 1 { format!("_{index}") } else { String::new() },
            depth: words.len(),
            contents: memory.contents.get(words.clone()).unwrap_or_default(),
            listing: memory.listing.get(words.clone()).unwrap_or_default(),
            address_bits: bits_for(words.len() - 1),
            selector: low..bits_for(memory.depth - 1),
            number: (words.start >> low) as u128,
        }
    };
    parts.iter().enumerate().map(bank).collect()
}

/// Returns the addresses of each bank. All but the last have a power of two.
fn split(rom: &Memory) -> Vec<Range<usize>> {
    let largest = rom.depth.next_power_of_two().min(1 << (MAX_BITS / rom.width).ilog2());
    let free_gap = MIN_BLOCK_WORDS.max(largest / GAP_DIVISOR);
    let (mut parts, mut first) = (Vec::new(), 0);
    while first < rom.depth {
        let left = rom.depth - first;
        let is_last = left <= largest && left.next_power_of_two() - left < free_gap;
        let words = if is_last { left } else { largest.min(1 << left.ilog2()) };
        parts.push(first..first + words);
        first += words;
    }
    parts
}
