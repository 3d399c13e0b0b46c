//! The standard array: the remainder indexes its coset's leader. The fastest way while 2^r
//! entries fit in the processor's cache.

use crate::Word;
use crate::corrector::{Correction, Corrector};
use crate::cyclic::Cyclic;
use crate::patterns::Patterns;
use crate::simd::Isa;
use crate::step::{Observer, Step};

pub(crate) struct Coset {
    code: Cyclic,
    /// The error in the message, and the weight of the whole pattern.
    leaders: Vec<(u16, u16)>,
}

impl Coset {
    pub fn new(code: &Cyclic) -> Self {
        let mut leaders = vec![(0, Correction::FAILED.weight as u16); 1 << code.r];
        for error in Patterns::new(code.n, code.t) {
            leaders[code.remainder(error) as usize] =
                (code.message_part(error) as u16, error.count_ones() as u16);
        }
        Self { code: code.clone(), leaders }
    }
}

impl Corrector for Coset {
    const IS_SHORT: bool = true;

    #[inline(always)]
    fn correct(&self, _: impl Isa, word: Word, observer: &mut Observer) -> Correction {
        let key = self.code.remainder(word);
        observer.note(|| Step::Remainder(key));
        let (message_error, weight) = self.leaders[key as usize];
        let (message_error, weight) = (message_error.into(), weight.into());
        observer.note(|| Step::Lookup {
            key,
            found: (weight as usize <= self.code.t).then_some(message_error),
        });
        Correction { message_error, weight }
    }

    fn table_bytes(&self) -> usize {
        size_of_val(&self.leaders[..])
    }
}
