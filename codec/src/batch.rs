//! From an algorithm for the plain code to answers for a variant of it, in our own order of bits.

use crate::corrector::{Correction, Corrector};
use crate::simd::{self, Isa};
use crate::step::Observer;
use crate::word::mask;
use crate::{Code, Decoded, Message, Word};

/// [`Corrector`] behind a pointer: the call is dynamic once a batch, and static for each word.
pub(crate) trait Batch: Send + Sync {
    fn decode(&self, code: &Code, words: &[Word], results: &mut [Decoded]);
    fn observe(&self, code: &Code, word: Word, observer: &mut Observer) -> Decoded;
    fn table_bytes(&self) -> usize;
}

impl<C: Corrector> Batch for C {
    fn decode(&self, code: &Code, words: &[Word], results: &mut [Decoded]) {
        simd::dispatch(BatchKernel { corrector: self, code, words, results });
    }

    fn observe(&self, code: &Code, word: Word, observer: &mut Observer) -> Decoded {
        Variant::of(code).decode(word, self, simd::Portable, observer)
    }

    fn table_bytes(&self) -> usize {
        Corrector::table_bytes(self)
    }
}

struct BatchKernel<'a, C> {
    corrector: &'a C,
    code: &'a Code,
    words: &'a [Word],
    results: &'a mut [Decoded],
}

impl<C: Corrector> simd::Kernel for BatchKernel<'_, C> {
    type Output = ();

    #[inline(always)]
    fn run(self, isa: impl Isa) {
        // As arguments, these are known not to overlap, so the tables' addresses stay in registers.
        #[inline(always)]
        fn each(
            corrector: &impl Corrector,
            variant: Variant,
            words: &[Word],
            results: &mut [Decoded],
            isa: impl Isa,
        ) {
            for (&word, result) in words.iter().zip(results) {
                *result = variant.decode(word, corrector, isa, &mut Observer::none());
            }
        }
        each(self.corrector, Variant::of(self.code), self.words, self.results, isa);
    }
}

/// How a code differs from its plain code.
struct Variant {
    word_mask: Word,
    unsent: Message,
    extension: u32,
    r: usize,
    t: u32,
}

impl Variant {
    fn of(code: &Code) -> Self {
        Self {
            word_mask: code.form.sent(),
            unsent: code.form.unsent,
            extension: code.is_extended().into(),
            r: code.cyclic().r,
            t: code.t() as u32,
        }
    }

    #[inline(always)]
    fn decode<C: Corrector>(
        &self,
        word: Word,
        corrector: &C,
        isa: impl Isa,
        observer: &mut Observer,
    ) -> Decoded {
        let word = word & self.word_mask & mask(if C::IS_SHORT { 64 } else { 128 });
        let plain = if C::IS_SHORT {
            (word as u64 >> self.extension).into()
        } else {
            word >> (self.extension & 1)
        };
        let Correction { message_error, weight } = corrector.correct(isa, plain, observer);
        // Extended codewords are even, so the word's parity is that of the number of errors.
        let parity = (word as u64 ^ (word >> 64) as u64).count_ones();
        let errors = weight + ((parity ^ weight) & self.extension);
        let correctable = (errors <= self.t) & (message_error & self.unsent == 0);
        let received =
            if C::IS_SHORT { plain as u64 >> self.r } else { (plain >> (self.r & 63)) as Message };
        Decoded {
            message: received ^ std::hint::select_unpredictable(correctable, message_error, 0),
            errors: correctable.then_some(errors as u8),
        }
    }
}
