//! One front for all hard-decision algorithms. Layouts are handled here, once.

use crate::algebraic::{Algebraic, bm, euclid, gao};
use crate::batch::Batch;
use crate::kasami::{cover::Cover, decoder::Kasami};
use crate::lookup::{answers::Answers, coset::Coset, ltd::Ltd, table::Table};
use crate::step::{Observer, Step};
use crate::trap::{halves::HalvesTrap, sweep::SweepTrap};
use crate::{Algorithm, Code, Decoded, Error, NarrowDecoded, Word};
use std::fmt;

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
    /// What the corrector answers, as a table, if it is a table itself and small.
    answers: Option<Box<Answers>>,
}

impl Decoder {
    /// Makes a decoder that uses `algorithm`, if it [serves](Algorithm::serves) the code.
    pub fn new(code: &Code, algorithm: Algorithm) -> Result<Self, Error> {
        if algorithm.serves(code) {
            Ok(Self::build(code, algorithm))
        } else {
            Err(algorithm.refusal(code))
        }
    }

    /// Makes a decoder that uses the code's [fastest](Algorithm::fastest) algorithm.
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
            Algorithm::Kasami => Box::new(Kasami::new(plain, &Cover::stored(plain))),
        };
        let answers =
            (algorithm == Algorithm::Coset).then(|| Answers::new(code, &*corrector)).flatten();
        Self { code: code.clone(), algorithm, corrector, answers }
    }

    /// Returns the code that it decodes.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Returns the algorithm in use.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Decodes one word. Bits above the low [`Code::n`] are ignored.
    #[inline]
    pub fn decode(&self, word: Word) -> Decoded {
        if let Some(answers) = self.answers.as_ref().filter(|_| self.is_in_our_order()) {
            return answers.of(word as u32).into();
        }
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
        if self.is_in_our_order() {
            return self.decode_in_our_order(words, results);
        }
        let mut buffer = [0; 32];
        for (words, results) in words.chunks(buffer.len()).zip(results.chunks_mut(buffer.len())) {
            let in_our_order = &mut buffer[..words.len()];
            in_our_order.iter_mut().zip(words).for_each(|(ours, &word)| *ours = self.enter(word));
            self.decode_in_our_order(in_our_order, results);
            results.iter_mut().zip(words).for_each(|(ours, &word)| *ours = self.leave(word, *ours));
        }
    }

    /// Decodes words of up to 32 bits. That moves a quarter of the bytes that
    /// [`decode_batch`](Self::decode_batch) does.
    ///
    /// ```
    /// use qrfec_codec::{Decoder, NarrowDecoded};
    ///
    /// let mut results = [NarrowDecoded::default(); 2];
    /// Decoder::fastest(&"golay24".parse()?).decode_narrow_batch(&[0xd78808, 0xd78800], &mut results);
    /// assert_eq!(results.map(|r| (r.message(), r.errors())), [(0xd78, Some(3)), (0xd78, None)]);
    /// # Ok::<(), qrfec_codec::Error>(())
    /// ```
    ///
    /// # Panics
    /// If the slices differ in length, or the code is longer.
    pub fn decode_narrow_batch(&self, words: &[u32], results: &mut [NarrowDecoded]) {
        assert_eq!(words.len(), results.len(), "one result is written for each word");
        assert!(self.code.n() <= 32, "the words of {} need decode_batch", self.code);
        if let Some(answers) = self.answers.as_ref().filter(|_| self.is_in_our_order()) {
            return answers.decode(words, |word| word, results);
        }
        let (mut wide, mut answers) = ([0; 64], [Decoded::default(); 64]);
        for (words, results) in words.chunks(wide.len()).zip(results.chunks_mut(wide.len())) {
            wide.iter_mut().zip(words).for_each(|(wide, &word)| *wide = word.into());
            self.decode_batch(&wide[..words.len()], &mut answers[..words.len()]);
            results
                .iter_mut()
                .zip(answers)
                .for_each(|(result, answer)| *result = NarrowDecoded::new(answer));
        }
    }

    #[inline]
    fn is_in_our_order(&self) -> bool {
        self.code.layout.is_none() && self.code.mask() == 0
    }

    #[inline]
    fn decode_in_our_order(&self, words: &[Word], results: &mut [Decoded]) {
        match &self.answers {
            Some(answers) => answers.decode(words, |word| word as u32, results),
            None => self.corrector.decode(&self.code, words, results),
        }
    }

    /// Returns the word without its mask, and in our order of bits.
    #[inline]
    fn enter(&self, word: Word) -> Word {
        let word = word ^ self.code.mask();
        self.code.layout.as_ref().map_or(word, |layout| layout.to_form(word))
    }

    /// Returns the answer for `word`, from the answer for that word in our order.
    #[inline]
    fn leave(&self, word: Word, ours: Decoded) -> Decoded {
        let message = match (&self.code.layout, ours.errors) {
            (None, _) => ours.message,
            (Some(layout), Some(_)) => layout.message_from_form(ours.message),
            (Some(_), None) => self.code.message_of(word),
        };
        Decoded { message, ..ours }
    }

    /// Returns the memory in this decoder's look-up tables.
    pub fn table_bytes(&self) -> usize {
        let layout = self.code.layout.as_ref().map_or(0, |layout| layout.table_bytes());
        let answers = self.answers.as_deref().map_or(0, size_of_val);
        self.code.cyclic().table_bytes() + layout + answers + self.corrector.table_bytes()
    }

    /// Decodes one word, and shows each step to `watcher`.
    pub fn observe(&self, word: Word, watcher: &mut dyn FnMut(Step)) -> Decoded {
        let (ours, observer) = (self.enter(word), &mut Observer::new(watcher));
        if !self.is_in_our_order() {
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
