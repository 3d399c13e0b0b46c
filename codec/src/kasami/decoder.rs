//! The software decoder. It tests the windows in the order of the cores.

use super::cover::Cover;
use crate::corrector::{Correction, Corrector};
use crate::cyclic::Cyclic;
use crate::patterns::trial_sequence;
use crate::simd::{self, Isa, Kernel};
use crate::step::{Observer, Step};
use crate::trap::passes::Passes;
use crate::word::{Message, Word, from_positions};

/// Enough patterns for a mean that is right to about 1%.
const SAMPLE: usize = 4096;

/// The rotations that are worked out from one remainder, so that none waits for the one before.
const AT_ONCE: usize = 8;

/// A window that traps the errors of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hit {
    /// The first pass is 0.
    pub pass: usize,
    /// How far the multiplied word is rotated up.
    pub rotation: usize,
    /// The remainder of the word, so multiplied and rotated.
    pub remainder: u64,
}

/// A [`Cover`] with the tables to follow it.
pub struct Kasami {
    code: Cyclic,
    pass_count: usize,
    passes: Passes,
    address_mask: u64,
    polynomials: Vec<Message>,
    /// For each address, its polynomial's remainder, and the errors that are left for the rest.
    tests: Vec<(u64, u32)>,
    /// For the bits that a shift moves out of a remainder, the multiple of g that clears them.
    reductions: [u64; 1 << AT_ONCE],
}

impl Kasami {
    /// Makes a decoder that follows `cover`.
    pub fn new(code: &Cyclic, cover: &Cover) -> Self {
        let test = |&terms: &Message| (code.parity(terms), code.t as u32 - terms.count_ones());
        Self {
            code: code.clone(),
            pass_count: cover.passes,
            passes: Passes::new(code, cover.multiplier),
            address_mask: from_positions(cover.address_bits.iter().copied()) as u64,
            polynomials: cover.polynomials.clone(),
            tests: cover.polynomials.iter().map(test).collect(),
            reductions: std::array::from_fn(|bits| {
                (bits as u64) << code.r ^ code.parity(bits as u64)
            }),
        }
    }

    /// Returns the first window that traps the errors of a word.
    pub fn first_hit(&self, word: Word) -> Option<Hit> {
        self.later_hit(word, 0)
    }

    /// Returns the first pass that traps each pattern of a fixed sample, with up to t errors in
    /// each.
    pub fn sample_passes(&self, errors: usize) -> Vec<usize> {
        let sample = trial_sequence(self.code.n, errors).take(SAMPLE);
        sample.filter_map(|error| Some(self.first_hit(error)?.pass)).collect()
    }

    /// Returns the window that traps them after this many others did.
    pub(crate) fn later_hit(&self, word: Word, skipped: usize) -> Option<Hit> {
        struct HitKernel<'a>(&'a Kasami, Word, usize);
        impl Kernel for HitKernel<'_> {
            type Output = Option<Hit>;

            #[inline(always)]
            fn run(self, isa: impl Isa) -> Option<Hit> {
                self.0.search(isa, self.1, self.2, &mut Observer::none())
            }
        }
        simd::dispatch(HitKernel(self, word, skipped))
    }

    /// Returns the remainder of the word rotated up by at most [`AT_ONCE`] places.
    #[inline(always)]
    fn rotated(&self, remainder: u64, places: usize) -> u64 {
        let shifted_out = (remainder >> (self.code.r - places)) as u8;
        remainder << places ^ self.reductions[usize::from(shifted_out)]
    }

    #[inline(always)]
    fn search(
        &self,
        isa: impl Isa,
        word: Word,
        mut skipped: usize,
        observer: &mut Observer,
    ) -> Option<Hit> {
        let code = &self.code;
        let mut multiplied = code.remainder(word);
        observer.note(|| Step::Remainder(multiplied));
        for pass in 0..self.pass_count {
            let mut remainder = multiplied;
            observer.note(|| Step::Pass { multiplier: self.passes.multiplier(pass), remainder });
            for first in (0..code.n).step_by(AT_ONCE) {
                for places in 0..AT_ONCE {
                    let (rotation, remainder) = (first + places, self.rotated(remainder, places));
                    let address = isa.gather(remainder, self.address_mask) as usize;
                    let (parity, limit) = self.tests[address];
                    if (remainder ^ parity).count_ones() <= limit && rotation < code.n {
                        if skipped == 0 {
                            return Some(Hit { pass, rotation, remainder });
                        }
                        skipped -= 1;
                    }
                }
                remainder = self.rotated(remainder, AT_ONCE);
            }
            multiplied = self.passes.next(multiplied);
        }
        None
    }
}

impl Corrector for Kasami {
    #[inline(always)]
    fn correct(&self, isa: impl Isa, word: Word, observer: &mut Observer) -> Correction {
        let Some(Hit { pass, rotation, remainder }) = self.search(isa, word, 0, observer) else {
            return Correction::FAILED;
        };
        let address = isa.gather(remainder, self.address_mask) as usize;
        let polynomial = self.polynomials[address];
        let error =
            Word::from(polynomial) << self.code.r | Word::from(remainder ^ self.tests[address].0);
        observer.note(|| Step::Covered { rotation, remainder, address, polynomial, error });
        Correction::of(&self.code, self.passes.undo(error, pass, rotation))
    }

    fn table_bytes(&self) -> usize {
        let entries = size_of_val(&self.polynomials[..]) + size_of_val(&self.tests[..]);
        self.passes.table_bytes() + entries + size_of_val(&self.reductions)
    }
}
