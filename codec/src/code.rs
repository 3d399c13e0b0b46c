//! A code as users choose it: a length and a generator, perhaps extended and shortened, perhaps in
//! another layout and with a mask.

use crate::basis::{eliminate, rank};
use crate::cyclic::{Cyclic, FAMILY};
use crate::form::Form;
use crate::layout::{self, Embedding, Layout, Matrix, weights};
use crate::presets::{PRESETS, Preset};
use crate::word::{gather, mask};
use crate::{Error, Message, Word};
use std::sync::Arc;
use std::{fmt, str::FromStr};

/// A binary QR code, perhaps extended and shortened, perhaps in [another
/// layout](Self::from_matrix). It parses from a length (`41`), a triple (`41,21,9`) or a preset
/// (`golay24`), and prints as `(n,k,d)`. An even length is the extended code, and a triple may name
/// a shortened one (`18,6,8`).
///
/// ```
/// use qrfec_codec::Code;
///
/// let code = Code::new(17)?.with_generator(0x139)?.extended().shortened(2)?;
/// assert_eq!(code, "dmr-qr16".parse()?);
/// assert_eq!(code.to_string(), "(16,7,6)");
/// assert_eq!(code.encode(0x01), 0x0273);
/// # Ok::<(), qrfec_codec::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    pub(crate) form: Form,
    /// The order of the bits, or `None` if they are in our own order.
    pub(crate) layout: Option<Arc<Layout>>,
    generators: [u64; 2],
    plain_distance: usize,
    mask: Word,
}

impl Code {
    /// Returns the plain code of length `n`, with its default generator.
    pub fn new(n: usize) -> Result<Self, Error> {
        let member = FAMILY.iter().find(|member| member.0 == n);
        let &(_, d, generators) = member.ok_or_else(|| Error::UnknownCode(n.to_string()))?;
        let form = Form { cyclic: Cyclic::new(n, d, generators[0]), extended: false, unsent: 0 };
        Ok(Self { form, layout: None, generators, plain_distance: d, mask: 0 })
    }

    /// Returns the code of `n` bits with this generator matrix: the codeword of each message bit,
    /// the highest first. It need not be systematic.
    ///
    /// It must be a QR code, plain, extended or shortened. Any order of the bits is found up to 48
    /// bits, and for shortened codes up to 24. Above that, the order must be cyclic: with either
    /// generator, reversed or rotated, and with the overall parity bit anywhere.
    ///
    /// ```
    /// use qrfec_codec::{Code, Decoded, Decoder};
    ///
    /// // Teletext's Hamming 8/4.
    /// let code = Code::from_matrix(8, &[0xc5, 0x71, 0x5c, 0x17])?.with_mask(0x15)?;
    /// assert_eq!(code.encode(9), 0xc7);
    /// assert_eq!(Decoder::fastest(&code).decode(0xc6), Decoded { message: 9, errors: Some(1) });
    /// # Ok::<(), qrfec_codec::Error>(())
    /// ```
    pub fn from_matrix(n: usize, rows: &[Word]) -> Result<Self, Error> {
        let k = rows.len();
        if !(1..=64).contains(&k) || !(1..=128).contains(&n) {
            return Err(Error::MatrixSize { n, k });
        } else if let Some(row) = rows.iter().position(|&row| row > mask(n)) {
            return Err(Error::RowTooWide { row, n });
        } else if let Some(row) = (0..k).find(|&row| rank(&rows[..=row]) <= row) {
            return Err(Error::DependentRow { row });
        }
        let matrix = Matrix { n, rows: rows.iter().rev().copied().collect() };
        let Some(embedding) = layout::embedding(&matrix) else {
            let (d, is_exact) = weights::lightest(rows);
            return Err(Error::OtherCode { n, k, d, is_exact });
        };
        let plain = Self::new(embedding.form.cyclic.n)?;
        Ok(plain.laid_out(matrix, embedding))
    }

    /// Returns the code whose words meet these checks, which may depend on each other. The message
    /// lies in the highest positions that can hold it. The orders of bits that are found are those
    /// of [`from_matrix`](Self::from_matrix).
    ///
    /// ```
    /// use qrfec_codec::Code;
    ///
    /// let code = Code::from_parity_check(7, &[0b111_0100, 0b011_1010, 0b110_1001])?;
    /// assert_eq!(code, "hamming7".parse()?);
    /// # Ok::<(), qrfec_codec::Error>(())
    /// ```
    pub fn from_parity_check(n: usize, checks: &[Word]) -> Result<Self, Error> {
        if checks.is_empty() || !(1..=128).contains(&n) {
            return Err(Error::MatrixSize { n, k: checks.len() });
        } else if let Some(row) = checks.iter().position(|&check| check > mask(n)) {
            return Err(Error::RowTooWide { row, n });
        }
        // Each check then sets one parity bit, from the message bits in it.
        let checks = eliminate(checks, 0..n);
        let codeword = |bit: usize| {
            let setting = checks.iter().filter(|check| check.codeword >> bit & 1 == 1);
            setting.fold(1 << bit, |codeword, check| codeword | 1 << check.pivot)
        };
        let message_bits =
            (0..n).rev().filter(|&bit| checks.iter().all(|check| check.pivot != bit));
        Self::from_matrix(n, &Vec::from_iter(message_bits.map(codeword)))
    }

    fn laid_out(self, matrix: Matrix, embedding: Embedding) -> Self {
        let is_our_own = matrix.rows == embedding.form.rows();
        let layout = (!is_our_own).then(|| Arc::new(Layout::new(matrix, &embedding)));
        Self { form: embedding.form, layout, ..self }
    }

    /// Returns the lengths of the plain codes.
    pub fn lengths() -> impl Iterator<Item = usize> {
        FAMILY.iter().map(|member| member.0)
    }

    /// Returns the names of the presets.
    pub fn presets() -> impl Iterator<Item = &'static str> {
        PRESETS.iter().map(|preset| preset.0)
    }

    /// Returns the code with either of its [`generators`](Self::generators). A matrix fixes the
    /// codewords, so a code made from one takes no other generator.
    pub fn with_generator(mut self, generator: u64) -> Result<Self, Error> {
        if !self.generators.contains(&generator) {
            return Err(Error::UnknownGenerator(generator, self.generators));
        } else if self.layout.is_some() && generator != self.generator() {
            return Err(Error::GeneratorOfLayout);
        }
        self.form.cyclic = Cyclic::new(self.plain_length(), 2 * self.t() + 1, generator);
        Ok(self)
    }

    /// Returns the code with `mask` XORed onto every codeword, on top of any mask that it has.
    pub fn with_mask(self, mask: Word) -> Result<Self, Error> {
        if mask > crate::word::mask(self.n()) {
            return Err(Error::MaskTooWide { mask, n: self.n() });
        }
        Ok(Self { mask: self.mask ^ mask, ..self })
    }

    /// Returns the code with decoders that correct at most this many errors. They flag every
    /// pattern of more, up to [`detected_errors`](Self::detected_errors). Soft decoders know no
    /// such limit.
    ///
    /// ```
    /// use qrfec_codec::{Code, Decoder};
    ///
    /// let code = "golay24".parse::<Code>()?.with_max_errors(1)?;
    /// assert_eq!((code.t(), code.detected_errors()), (1, 6));
    /// assert_eq!(Decoder::fastest(&code).decode(0b11).errors, None);
    /// # Ok::<(), qrfec_codec::Error>(())
    /// ```
    pub fn with_max_errors(mut self, errors: usize) -> Result<Self, Error> {
        let most = self.plain_distance / 2;
        if errors > most {
            return Err(Error::LimitTooHigh { errors, most });
        }
        self.form.cyclic.t = errors;
        Ok(self)
    }

    /// Returns the code with an even overall parity bit as its lowest bit, unless it has one. A
    /// mask moves up with its bits.
    #[must_use]
    pub fn extended(self) -> Self {
        if self.is_extended() {
            return self;
        }
        let form = Form { extended: true, ..self.form.clone() };
        let Some(layout) = self.layout.clone() else {
            return Self { form, mask: self.mask << 1, ..self };
        };
        let rows = layout.matrix.rows.iter().map(|row| row << 1 | Word::from(row.count_ones() % 2));
        let places = [0].into_iter().chain(layout.places.iter().map(|place| place + 1)).collect();
        let matrix = Matrix { n: self.n() + 1, rows: rows.collect() };
        Self { mask: self.mask << 1, ..self }.laid_out(matrix, Embedding { form, places })
    }

    /// Returns the code with its top `bits` message bits zero and not sent. In a layout, each must
    /// stand in the word by itself.
    pub fn shortened(mut self, bits: usize) -> Result<Self, Error> {
        if bits >= self.k() {
            return Err(Error::ShortenedAway(bits, self.k()));
        }
        let matrix = match &self.layout {
            Some(_) if bits == 0 => return Ok(self),
            Some(layout) => &layout.matrix,
            None => {
                self.form.unsent = Form::top(self.cyclic(), self.shortening() + bits);
                return Ok(Self { mask: self.mask & mask(self.n()), ..self });
            }
        };
        let unsent = (self.k() - bits..self.k()).map(|bit| matrix.carrier(bit));
        let unsent: Vec<usize> = unsent.collect::<Option<_>>().ok_or(Error::NotSystematic)?;
        let sent: Vec<usize> = (0..self.n()).filter(|i| !unsent.contains(i)).collect();
        let rows: Vec<Word> = self.matrix()[bits..].iter().map(|&row| gather(row, &sent)).collect();
        let code = Self::from_matrix(sent.len(), &rows)?.with_mask(gather(self.mask, &sent))?;
        self.max_errors().into_iter().try_fold(code, Self::with_max_errors)
    }

    /// Bits in a word as it is sent.
    #[inline]
    pub fn n(&self) -> usize {
        self.k() + self.form.r()
    }

    /// Bits in a message.
    #[inline]
    pub fn k(&self) -> usize {
        self.cyclic().k - self.shortening()
    }

    /// Returns the minimum distance, before any shortening.
    pub fn d(&self) -> usize {
        self.plain_distance + usize::from(self.is_extended())
    }

    /// Errors corrected in a word.
    #[inline]
    pub fn t(&self) -> usize {
        self.cyclic().t
    }

    /// Returns the [limit](Self::with_max_errors) on corrections, if it is below what the code
    /// allows.
    pub fn max_errors(&self) -> Option<usize> {
        Some(self.t()).filter(|&t| t < self.plain_distance / 2)
    }

    /// A word with up to this many errors is corrected or flagged, and never decoded wrongly.
    pub fn detected_errors(&self) -> usize {
        self.d() - 1 - self.t()
    }

    /// Returns the length before extension and shortening.
    pub fn plain_length(&self) -> usize {
        self.cyclic().n
    }

    /// Returns the generator polynomial in use. For a layout, that of the code that it is mapped
    /// to.
    pub fn generator(&self) -> u64 {
        self.cyclic().generator
    }

    /// Both generators of this length, the default first.
    pub fn generators(&self) -> [u64; 2] {
        self.generators
    }

    /// Returns whether words have an overall parity bit.
    #[inline]
    pub fn is_extended(&self) -> bool {
        self.form.extended
    }

    /// Returns how many message bits are not sent.
    #[inline]
    pub fn shortening(&self) -> usize {
        self.form.shortening()
    }

    /// Returns whether a [matrix](Self::from_matrix) has put the bits, or the messages, in another
    /// order.
    pub fn has_layout(&self) -> bool {
        self.layout.is_some()
    }

    /// Returns the generator matrix: the codeword of each message bit, the highest first, without
    /// the mask.
    pub fn matrix(&self) -> Vec<Word> {
        (0..self.k()).rev().map(|bit| self.encode(1 << bit) ^ self.mask).collect()
    }

    /// Returns what is XORed onto every codeword.
    #[inline]
    pub fn mask(&self) -> Word {
        self.mask
    }

    /// Returns the codeword of a message. Bits above the low [`k`](Self::k) are ignored.
    #[inline(always)]
    #[must_use]
    pub fn encode(&self, message: Message) -> Word {
        self.mask
            ^ match &self.layout {
                None => self.form.encode(message & self.message_bits()),
                Some(layout) => layout.encode(message),
            }
    }

    /// Returns the message bits of a word, uncorrected and without the mask.
    ///
    /// Where a layout is not systematic, this is the message whose codeword agrees with the word
    /// in k positions: those that hold a message bit by itself, then the highest independent ones.
    #[inline]
    #[must_use]
    pub fn message_of(&self, word: Word) -> Message {
        match &self.layout {
            None => ((word ^ self.mask) >> self.form.r()) as Message & self.message_bits(),
            Some(layout) => layout.message_of(word ^ self.mask),
        }
    }

    #[inline]
    fn message_bits(&self) -> Message {
        Message::MAX >> (64 - self.cyclic().k) & !self.form.unsent
    }

    /// Returns the plain code, which is what decoders work on.
    #[inline]
    pub fn cyclic(&self) -> &Cyclic {
        &self.form.cyclic
    }

    /// Shortening keeps the parity bits, and an even distance shows an extension.
    fn of_triple(n: usize, k: usize, d: usize) -> Option<Self> {
        let is_extended = d.is_multiple_of(2);
        let plain_parity_bits = n.checked_sub(k)?.checked_sub(is_extended.into())?;
        let plain = Self::new(plain_parity_bits.checked_mul(2)? + 1).ok()?;
        let code = if is_extended { plain.extended() } else { plain };
        let unsent = code.k().checked_sub(k)?;
        code.shortened(unsent).ok().filter(|code| code.d() == d)
    }

    fn of_preset(preset: &Preset) -> Result<Self, Error> {
        match *preset {
            Preset::Layout(n, rows, mask) => Self::from_matrix(n, rows)?.with_mask(mask),
            Preset::Variant(n, generator, extended, bits) => {
                let plain = Self::new(n)?.with_generator(generator)?;
                if extended { plain.extended() } else { plain }.shortened(bits)
            }
        }
    }
}

impl FromStr for Code {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().to_ascii_lowercase();
        if let Some((_, preset)) = PRESETS.iter().find(|preset| preset.0 == name.replace('_', "-"))
        {
            return Self::of_preset(preset);
        }
        let unknown = || Error::UnknownCode(text.to_owned());
        let numbers = name.trim_matches(['(', ')', '[', ']']).split(',');
        let numbers = numbers.map(|part| part.trim().parse());
        let numbers: Vec<usize> = numbers.collect::<Result<_, _>>().map_err(|_| unknown())?;
        let code = match numbers[..] {
            [n] => {
                Self::new(n).or_else(|_| Self::new(n.saturating_sub(1)).map(Self::extended)).ok()
            }
            [n, k, d] => Self::of_triple(n, k, d),
            _ => None,
        };
        code.ok_or_else(unknown)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("({},{},{})", self.n(), self.k(), self.d()))
    }
}
