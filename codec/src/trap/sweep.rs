//! Trapping by a sweep through the automorphisms, for the codes too long for [`super::halves`].

use super::schedule::Schedule;
use crate::corrector::{Correction, Corrector};
use crate::cyclic::Cyclic;
use crate::linear_map::LinearMap;
use crate::simd::Isa;
use crate::step::{Observer, Step};
use crate::{Message, Word};

pub(crate) struct SweepTrap {
    code: Cyclic,
    passes: usize,
    /// The powers of the schedule's multiplier.
    powers: Vec<usize>,
    /// From a word's remainder to the remainder of the multiplied word.
    multiply: LinearMap,
    tests: Vec<Test>,
}

/// The window holds exactly the errors `flip`, if the remainder is within `limit` bits of `parity`.
struct Test {
    flip: Message,
    parity: u64,
    limit: u32,
}

impl SweepTrap {
    pub fn new(code: &Cyclic) -> Self {
        let schedule = Schedule::stored(code.n);
        let multiplied =
            |bit: usize| code.remainder(code.permute(1 << bit, schedule.multiplier, 0));
        let test = |flip: Message| Test {
            flip,
            parity: code.parity(flip),
            limit: code.t as u32 - flip.count_ones(),
        };
        Self {
            code: code.clone(),
            passes: schedule.passes,
            powers: code.powers(schedule.multiplier),
            multiply: LinearMap::new(&(0..code.r).map(multiplied).collect::<Vec<_>>()),
            tests: schedule.flips(code).into_iter().map(test).collect(),
        }
    }
}

impl Corrector for SweepTrap {
    #[inline(always)]
    fn correct(&self, _: impl Isa, word: Word, observer: &mut Observer) -> Correction {
        let code = &self.code;
        let mut rotated = code.remainder(word);
        observer.note(|| Step::Remainder(rotated));
        // The schedule's windows, but with the passes innermost: neighbouring rotations mostly fail
        // together, and different multipliers do not.
        for rotation in 0..code.n {
            observer.note(|| Step::Rotation { places: rotation, remainder: rotated });
            let mut remainder = rotated;
            for pass in 0..self.passes {
                if let Some(test) = self
                    .tests
                    .iter()
                    .find(|test| (remainder ^ test.parity).count_ones() <= test.limit)
                {
                    let error =
                        Word::from(test.flip) << code.r | Word::from(remainder ^ test.parity);
                    observer.note(|| Step::Trapped {
                        multiplier: self.powers[pass],
                        remainder,
                        error,
                    });
                    let inverse = self.powers[(self.powers.len() - pass) % self.powers.len()];
                    return Correction::of(code, code.permute(error, inverse, code.n - rotation));
                }
                remainder = self.multiply.apply(remainder);
            }
            rotated = code.times_x(rotated);
        }
        Correction::FAILED
    }

    fn table_bytes(&self) -> usize {
        self.multiply.bytes() + size_of_val(&self.tests[..])
    }
}
