//! The standard array of a whole variant of up to 24 bits: two look-ups for a word, and no branch.
//!
//! A word's answer is that for its syndrome, plus its own message bits. The table holds what
//! [`Coset`](super::coset::Coset) answers, so extension and shortening need no second thought here.

use crate::batch::Batch;
use crate::simd::{self, Isa};
use crate::{Code, Decoded, NarrowDecoded, Word};

/// Each half of a word has at most twelve bits.
const ENTRIES: usize = 1 << 12;

pub(crate) struct Answers {
    /// The parity bits of each message.
    parities: [u16; ENTRIES],
    /// The answer for each word that has nothing but parity bits.
    answers: [NarrowDecoded; ENTRIES],
    /// The bits that are sent, of each half.
    messages: u32,
    checks: u32,
    r: u32,
}

impl Answers {
    pub fn new(code: &Code, coset: &dyn Batch) -> Option<Box<Self>> {
        let (form, r) = (&code.form, code.form.r());
        if 1 << r > ENTRIES {
            return None;
        }
        let mut answers = vec![Decoded::default(); ENTRIES];
        coset.decode(code, &Vec::from_iter(0..ENTRIES as Word), &mut answers);
        let parity = |message: usize| form.encode((message % (1 << form.cyclic.k)) as u64) as u16;
        Some(Box::new(Self {
            parities: std::array::from_fn(parity),
            answers: std::array::from_fn(|syndrome| NarrowDecoded::new(answers[syndrome])),
            messages: (form.sent() >> r) as u32,
            checks: (1 << r) - 1,
            r: r as u32,
        }))
    }

    #[inline(always)]
    pub fn of(&self, word: u32) -> NarrowDecoded {
        let message = word >> self.r & (self.messages % ENTRIES as u32);
        let syndrome =
            (word ^ u32::from(self.parities[message as usize])) & (self.checks % ENTRIES as u32);
        self.answers[syndrome as usize].flipped(message as u16)
    }

    /// Answers each word, as `narrow` gives it.
    #[inline]
    pub fn decode<In: Copy, Out: From<NarrowDecoded>>(
        &self,
        words: &[In],
        narrow: impl Fn(In) -> u32,
        results: &mut [Out],
    ) {
        simd::dispatch(LookupKernel { table: self, words, narrow, results });
    }
}

struct LookupKernel<'a, In, Narrow, Out> {
    table: &'a Answers,
    words: &'a [In],
    narrow: Narrow,
    results: &'a mut [Out],
}

impl<In: Copy, Narrow: Fn(In) -> u32, Out: From<NarrowDecoded>> simd::Kernel
    for LookupKernel<'_, In, Narrow, Out>
{
    type Output = ();

    #[inline(always)]
    fn run(self, _: impl Isa) {
        // As arguments, these are known not to overlap, so the masks stay in registers.
        #[inline(always)]
        fn each<In: Copy, Out: From<NarrowDecoded>>(
            table: &Answers,
            words: &[In],
            narrow: impl Fn(In) -> u32,
            results: &mut [Out],
        ) {
            words
                .iter()
                .zip(results)
                .for_each(|(&word, result)| *result = table.of(narrow(word)).into());
        }
        each(self.table, self.words, self.narrow, self.results);
    }
}
