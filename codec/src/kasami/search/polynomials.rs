//! Chooses a polynomial for each address, so that some window traps each of the required patterns.
//!
//! It goes through the addresses, and gives each the polynomial that helps the patterns most. A
//! pattern counts for less with each other address that traps it, and for more with each round
//! through the addresses that leaves it missed.

use crate::cyclic::Cyclic;
use crate::kasami::cover::Cover;
use crate::word::{Message, Word, mask};
use std::collections::{BTreeMap, HashSet};

/// The rounds through the addresses before it gives up.
const MAX_SWEEPS: usize = 600;
/// The most errors that an address may stand for, so that two bits of a ROM can count them.
const MAX_INSIDE: u32 = 3;

pub(super) struct Choices {
    code: Cyclic,
    cover: Cover,
    required: HashSet<Word>,
    /// For each address and each polynomial that it may have, the required patterns that this traps.
    trapped: Vec<BTreeMap<Message, Vec<u32>>>,
    /// How much each required pattern counts.
    urgencies: Vec<u64>,
}

impl Choices {
    pub fn new(code: &Cyclic, cover: &Cover) -> Self {
        Self {
            code: code.clone(),
            cover: cover.clone(),
            required: HashSet::new(),
            trapped: cover
                .polynomials
                .iter()
                .map(|&polynomial| [(polynomial, Vec::new())].into())
                .collect(),
            urgencies: Vec::new(),
        }
    }

    /// Adds a pattern to those that must be trapped.
    pub fn require(&mut self, error: Word) {
        let Self { code, cover, .. } = self;
        if !self.required.insert(error) {
            return;
        }
        let (index, window) = (self.urgencies.len() as u32, cover.window(code));
        self.urgencies.push(1);
        for &multiplier in &code.powers(cover.multiplier)[..cover.passes] {
            let rotate = |&word: &Word| Some(word << 1 & mask(code.n) | word >> (code.n - 1));
            let rotations = std::iter::successors(Some(code.permute(error, multiplier, 0)), rotate);
            for inside in rotations.take(code.n).map(|moved| moved & window) {
                let polynomial = code.message_part(inside);
                if polynomial.count_ones() as usize > Cover::MAX_TERMS
                    || inside.count_ones() > MAX_INSIDE
                {
                    continue;
                }
                let address = cover.address(code.remainder(inside));
                // A single error keeps its address.
                if cover.errors_inside(code, address).count_ones() > 1 {
                    let patterns = self.trapped[address].entry(polynomial).or_default();
                    patterns.extend((patterns.last() != Some(&index)).then_some(index));
                }
            }
        }
    }

    /// Polynomials that trap all required patterns, found by changing these.
    pub fn improve(&mut self, polynomials: &[Message]) -> Option<Vec<Message>> {
        let (mut polynomials, mut hits) = (polynomials.to_vec(), vec![0u32; self.urgencies.len()]);
        for (choices, chosen) in self.trapped.iter().zip(&polynomials) {
            choices[chosen].iter().for_each(|&pattern| hits[pattern as usize] += 1);
        }
        for _ in 0..MAX_SWEEPS {
            for (choices, chosen) in self.trapped.iter().zip(&mut polynomials) {
                choices[chosen].iter().for_each(|&pattern| hits[pattern as usize] -= 1);
                let help = |&pattern: &u32| {
                    let pattern = pattern as usize;
                    (self.urgencies[pattern] << 16).unbounded_shr(4 * hits[pattern])
                };
                let merit = |(polynomial, patterns): &(&Message, &Vec<u32>)| {
                    (patterns.iter().map(help).sum::<u64>(), *polynomial == chosen)
                };
                *chosen = *choices.iter().max_by_key(merit)?.0;
                choices[chosen].iter().for_each(|&pattern| hits[pattern as usize] += 1);
            }
            if !hits.contains(&0) {
                return Some(polynomials);
            }
            let missed = self.urgencies.iter_mut().zip(&hits).filter(|pattern| *pattern.1 == 0);
            missed.for_each(|(urgency, _)| *urgency += 1);
        }
        None
    }
}
