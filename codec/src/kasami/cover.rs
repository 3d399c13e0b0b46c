//! The covers that software and hardware follow. `covers.txt` holds what the search finds.

use crate::cyclic::Cyclic;
use crate::limits::Limit;
use crate::names::list;
use crate::trap::passes::moved_windows;
use crate::trap::proof::Window;
use crate::word::{Message, Word, from_positions, gather, mask, positions, scatter};
use std::fmt;

/// A covering polynomial for each address, and the passes in which they trap every pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cover {
    /// The generator polynomial that it is for.
    pub generator: u64,
    /// A quadratic residue. Each pass multiplies the positions by it once more.
    pub multiplier: usize,
    /// The first pass is on the word as received.
    pub passes: usize,
    /// The bits of the remainder that make the address, the lowest first.
    pub address_bits: Vec<usize>,
    /// For each address, the errors that are supposed in the message.
    pub polynomials: Vec<Message>,
    /// Some patterns of t errors that only the last pass traps.
    pub hardest: Vec<Word>,
}

impl Cover {
    /// The most errors that a covering polynomial stands for.
    pub const MAX_TERMS: usize = 2;

    /// The shortest length that has a cover.
    pub const SHORTEST: usize = 41;

    /// Returns the cover for as many errors as a code corrects. A lower limit has a part of the
    /// whole one.
    ///
    /// # Panics
    /// If the code is shorter than [`Self::SHORTEST`].
    pub fn stored(code: &Cyclic) -> Self {
        let covers = include_str!("covers.txt").split("\ngenerator ").skip(1);
        let with = |generator: u64| {
            let start = format!("{generator:x}\n");
            covers.clone().find_map(|text| Self::parse(generator, text.strip_prefix(&start)?))
        };
        let reciprocal = code.generator.reverse_bits() >> (63 - code.r);
        let found = with(code.generator).or_else(|| Some(with(reciprocal)?.mirrored(code)));
        let whole = found.expect("each generator has a cover");
        match Limit::stored(code) {
            Some(limit) => whole.part(limit.kasami_passes, limit.terms),
            None => whole,
        }
    }

    /// Returns the cover's first passes, with only the polynomials of up to `terms` terms.
    pub(crate) fn part(&self, passes: usize, terms: usize) -> Self {
        let kept = |&polynomial: &Message| {
            if polynomial.count_ones() as usize <= terms { polynomial } else { 0 }
        };
        let polynomials = self.polynomials.iter().map(kept).collect();
        Self { passes, polynomials, hardest: Vec::new(), ..self.clone() }
    }

    /// Returns the most terms of any of its polynomials.
    pub fn max_terms(&self) -> usize {
        self.polynomials.iter().map(|terms| terms.count_ones() as usize).max().unwrap_or(0)
    }

    fn parse(generator: u64, text: &str) -> Option<Self> {
        let fields = |name: &'static str| {
            text.lines()
                .filter_map(move |line| line.strip_prefix(name))
                .flat_map(str::split_whitespace)
        };
        let numbers = |field: &str| Vec::from_iter(field.split(',').flat_map(str::parse::<usize>));
        let patterns = |name| fields(name).map(|field| from_positions(numbers(field)));
        Some(Self {
            generator,
            multiplier: fields("multiplier").next()?.parse().ok()?,
            passes: fields("passes").next()?.parse().ok()?,
            address_bits: numbers(fields("address").next()?),
            polynomials: patterns("polynomials").map(|terms| terms as Message).collect(),
            hardest: patterns("hardest").collect(),
        })
    }

    /// Returns the cover of `code`, whose codewords are those of this cover's code backwards.
    fn mirrored(&self, code: &Cyclic) -> Self {
        let backwards = |value: u64, bits: usize| value.reverse_bits() >> (64 - bits);
        let polynomial = |address: u64| {
            backwards(
                self.polynomials[backwards(address, self.address_bits.len()) as usize],
                code.k,
            )
        };
        Self {
            generator: code.generator,
            address_bits: self.address_bits.iter().rev().map(|bit| code.r - 1 - bit).collect(),
            polynomials: (0..self.polynomials.len() as u64).map(polynomial).collect(),
            hardest: self.hardest.iter().map(|&error| code.permute(error, code.n - 1, 0)).collect(),
            ..*self
        }
    }

    /// Returns the address that a remainder gives.
    pub fn address(&self, remainder: u64) -> usize {
        gather(remainder.into(), &self.address_bits) as usize
    }

    /// Returns the message bits and the address bits of a word.
    pub fn window(&self, code: &Cyclic) -> Word {
        mask(code.k) << code.r | from_positions(self.address_bits.iter().copied())
    }

    /// Returns the errors inside the window that an address stands for: its polynomial's, and those
    /// on the address bits that make up the difference.
    pub fn errors_inside(&self, code: &Cyclic, address: usize) -> Word {
        let polynomial = self.polynomials[address];
        let difference = address ^ self.address(code.parity(polynomial));
        Word::from(polynomial) << code.r | scatter(difference as Word, &self.address_bits)
    }

    /// Returns the windows of the first passes, each with as many free errors as it is sure to
    /// trap.
    pub(crate) fn windows(&self, code: &Cyclic, passes: usize) -> Vec<Window> {
        let window = self.window(code);
        let is_entry =
            |error: Word| self.errors_inside(code, self.address(code.remainder(error))) == error;
        let free = positions(window).all(|i| is_entry(1 << i)).into();
        let passes = if is_entry(0) { passes } else { 0 };
        moved_windows(code, Window { others: window, anchors: 0, free }, self.multiplier, passes)
    }
}

/// Prints its lines of `covers.txt`.
impl fmt::Display for Cover {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = |pattern: Word| match pattern {
            0 => "none".into(),
            _ => list(positions(pattern)).replace(' ', ""),
        };
        writeln!(f, "generator {:x}", self.generator)?;
        writeln!(f, "multiplier {}\npasses {}", self.multiplier, self.passes)?;
        writeln!(f, "address {}", field(from_positions(self.address_bits.iter().copied())))?;
        for row in self.polynomials.chunks(16) {
            let fields = Vec::from_iter(row.iter().map(|&polynomial| field(polynomial.into())));
            writeln!(f, "polynomials {}", fields.join(" "))?;
        }
        self.hardest.iter().try_for_each(|&error| writeln!(f, "hardest {}", field(error)))
    }
}
