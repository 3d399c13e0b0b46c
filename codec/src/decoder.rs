//! One front for all hard-decision algorithms. Layouts, extension and shortening are handled here,
//! once.

use crate::algebraic::{Algebraic, bm, euclid, gao};
use crate::corrector::{Correction, Corrector};
use crate::lookup::{coset::Coset, ltd::Ltd, table::Table};
use crate::simd::{self, Isa};
use crate::step::{Observer, Step};
use crate::trap::{halves::HalvesTrap, sweep::SweepTrap};
use crate::word::mask;
use crate::{Algorithm, Code, Error, Message, Word};
use std::fmt;

/// What a decoder makes of a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use = "the word may have been uncorrectable"]
pub struct Decoded {
    /// The corrected message, or the [received message bits](Code::message_of) if the word is uncorrectable.
    pub message: Message,
    /// How many bits were wrong, parity bits included. `None` means uncorrectable.
    pub errors: Option<u8>,
}

/// [`Corrector`] behind a pointer: the call is dynamic once a batch, and static for each word.
trait Batch: Send + Sync {
    fn decode(&self, code: &Code, words: &[Word], results: &mut [Decoded]);
    fn observe(&self, code: &Code, word: Word, observer: &mut Observer) -> Decoded;
    fn table_bytes(&self) -> usize;
}

impl<C: Corrector> Batch for C {
    fn decode(&self, code: &Code, words: &[Word], results: &mut [Decoded]) {
        simd::dispatch(Job { corrector: self, code, words, results });
    }

    fn observe(&self, code: &Code, word: Word, observer: &mut Observer) -> Decoded {
        Variant::of(code).decode(word, self, simd::Portable, observer)
    }

    fn table_bytes(&self) -> usize {
        Corrector::table_bytes(self)
    }
}

struct Job<'a, C> {
    corrector: &'a C,
    code: &'a Code,
    words: &'a [Word],
    results: &'a mut [Decoded],
}

impl<C: Corrector> simd::Kernel for Job<'_, C> {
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

/// A hard-decision decoder. It finds the codeword within t bits of a word, if there is one.
///
/// ```
/// use qrfec_codec::{Algorithm, Code, Decoded, Decoder};
///
/// let code = Code::new(41)?;
/// let words = [code.encode(7) ^ 0b1011, code.encode(8)];
/// let mut results = [Decoded::default(); 2];
/// Decoder::new(&code, Algorithm::Euclid)?.decode_batch(&words, &mut results);
/// assert_eq!(results.map(|r| (r.message, r.errors)), [(7, Some(3)), (8, Some(0))]);
/// # Ok::<(), qrfec_codec::Error>(())
/// ```
pub struct Decoder {
    code: Code,
    algorithm: Algorithm,
    corrector: Box<dyn Batch>,
}

impl Decoder {
    /// A decoder that uses `algorithm`, if it [serves](Algorithm::serves) the code.
    pub fn new(code: &Code, algorithm: Algorithm) -> Result<Self, Error> {
        if algorithm.serves(code) {
            Ok(Self::build(code, algorithm))
        } else {
            Err(algorithm.refusal(code))
        }
    }

    /// A decoder that uses the code's [fastest](Algorithm::fastest) algorithm.
    pub fn fastest(code: &Code) -> Self {
        Self::build(code, Algorithm::fastest(code))
    }

    fn build(code: &Code, algorithm: Algorithm) -> Self {
        let plain = code.cyclic();
        let corrector: Box<dyn Batch> = match algorithm {
            Algorithm::Euclid => Box::new(Algebraic::new(plain, euclid::METHOD)),
            Algorithm::Gao => Box::new(Algebraic::new(plain, gao::METHOD)),
            Algorithm::Bm => Box::new(Algebraic::new(plain, bm::METHOD)),
            Algorithm::Table => Box::new(Table::new(plain)),
            Algorithm::Ltd => Box::new(Ltd::new(plain)),
            Algorithm::Trap if plain.n <= HalvesTrap::LONGEST => Box::new(HalvesTrap::new(plain)),
            Algorithm::Trap => Box::new(SweepTrap::new(plain)),
            Algorithm::Coset => Box::new(Coset::new(plain)),
        };
        Self { code: code.clone(), algorithm, corrector }
    }

    /// The algorithm in use.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Decodes one word. Bits above the low [`Code::n`] are ignored.
    pub fn decode(&self, word: Word) -> Decoded {
        let mut result = [Decoded::default()];
        self.decode_batch(&[word], &mut result);
        result[0]
    }

    /// Decodes `words` into `results`, with vector instructions chosen at run time. Only the
    /// algebraic algorithms (`euclid`, `gao`, `bm`) allocate.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn decode_batch(&self, words: &[Word], results: &mut [Decoded]) {
        assert_eq!(words.len(), results.len(), "one result is written for each word");
        if self.code.layout.is_none() && self.code.mask() == 0 {
            return self.corrector.decode(&self.code, words, results);
        }
        let mut buffer = [0; 32];
        for (words, results) in words.chunks(buffer.len()).zip(results.chunks_mut(buffer.len())) {
            let in_our_order = &mut buffer[..words.len()];
            in_our_order.iter_mut().zip(words).for_each(|(ours, &word)| *ours = self.enter(word));
            self.corrector.decode(&self.code, in_our_order, results);
            results.iter_mut().zip(words).for_each(|(ours, &word)| *ours = self.leave(word, *ours));
        }
    }

    /// The word without its mask, and in our order of bits.
    #[inline]
    fn enter(&self, word: Word) -> Word {
        let word = word ^ self.code.mask();
        self.code.layout.as_ref().map_or(word, |layout| layout.to_form(word))
    }

    /// The answer for `word`, from the answer for that word in our order.
    #[inline]
    fn leave(&self, word: Word, ours: Decoded) -> Decoded {
        let message = match (&self.code.layout, ours.errors) {
            (None, _) => ours.message,
            (Some(layout), Some(_)) => layout.message_from_form(ours.message),
            (Some(_), None) => self.code.message_of(word),
        };
        Decoded { message, ..ours }
    }

    /// The memory in this decoder's look-up tables.
    pub fn table_bytes(&self) -> usize {
        let layout = self.code.layout.as_ref().map_or(0, |layout| layout.table_bytes());
        self.code.cyclic().table_bytes() + layout + self.corrector.table_bytes()
    }

    /// Decodes one word, and shows each step to `watcher`.
    pub fn observe(&self, word: Word, watcher: &mut dyn FnMut(Step)) -> Decoded {
        let (ours, observer) = (self.enter(word), &mut Observer::new(watcher));
        if self.code.layout.is_some() || self.code.mask() != 0 {
            observer.note(|| Step::InOurOrder(ours & self.code.form.sent()));
        }
        self.leave(word, self.corrector.observe(&self.code, ours, observer))
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Decoder({}, {})", self.code, self.algorithm)
    }
}
