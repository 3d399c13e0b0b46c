//! Trapping by a sweep through the automorphisms, for the codes too long for [`super::halves`].

use super::schedule::Schedule;
use crate::cyclic::Cyclic;
use crate::decoder::{Correction, Corrector};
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
        let mut remainder = code.remainder(word);
        observer.note(|| Step::Remainder(remainder));
        for pass in 0..self.passes {
            observer.note(|| Step::Pass { multiplier: self.powers[pass], remainder });
            for rotation in 0..code.n {
                for test in &self.tests {
                    let outside = remainder ^ test.parity;
                    if outside.count_ones() <= test.limit {
                        let error = Word::from(test.flip) << code.r | Word::from(outside);
                        observer.note(|| Step::Trapped { rotation, remainder, error });
                        let inverse = self.powers[(self.powers.len() - pass) % self.powers.len()];
                        return Correction::of(
                            code,
                            code.permute(error, inverse, inverse * (code.n - rotation)),
                        );
                    }
                }
                remainder = code.times_x(remainder);
            }
            remainder = self.multiply.apply(remainder);
        }
        Correction::FAILED
    }

    fn table_bytes(&self) -> usize {
        self.multiply.bytes() + size_of_val(&self.tests[..])
    }
}
