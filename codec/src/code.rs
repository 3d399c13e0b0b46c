//! A code as users choose it: a length, a generator, and perhaps extension and shortening.

use crate::cyclic::{Cyclic, FAMILY};
use crate::word::mask;
use crate::{Error, Message, Word};
use std::{fmt, str::FromStr};

/// Name, length, generator, extended, shortened by.
const PRESETS: [(&str, usize, u64, bool, usize); 5] = [
    ("hamming7", 7, 0xb, false, 0),
    ("golay23", 23, 0xc75, false, 0),
    ("golay24", 23, 0xc75, true, 0),
    ("dmr-golay20", 23, 0xc75, true, 4),
    ("dmr-qr16", 17, 0x139, true, 2),
];

/// A binary QR code, perhaps extended and shortened. It parses from a length (`41`), a triple
/// (`41,21,9`) or a preset (`golay24`), and prints as `(n,k,d)`.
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
    cyclic: Cyclic,
    generators: [u64; 2],
    extended: bool,
    shortening: usize,
}

impl Code {
    /// The plain code of length `n`, with its default generator.
    pub fn new(n: usize) -> Result<Self, Error> {
        let member = FAMILY.iter().find(|member| member.0 == n);
        let &(_, d, generators) = member.ok_or_else(|| Error::UnknownCode(n.to_string()))?;
        let cyclic = Cyclic::new(n, d, generators[0]);
        Ok(Self { cyclic, generators, extended: false, shortening: 0 })
    }

    /// The lengths of the plain codes.
    pub fn lengths() -> impl Iterator<Item = usize> {
        FAMILY.iter().map(|member| member.0)
    }

    /// The names of the presets.
    pub fn presets() -> impl Iterator<Item = &'static str> {
        PRESETS.iter().map(|preset| preset.0)
    }

    /// The same code with either of its [`generators`](Self::generators).
    pub fn with_generator(self, generator: u64) -> Result<Self, Error> {
        if !self.generators.contains(&generator) {
            return Err(Error::UnknownGenerator(generator, self.generators));
        }
        Ok(Self { cyclic: Cyclic::new(self.cyclic.n, 2 * self.t() + 1, generator), ..self })
    }

    /// The same code with an even overall parity bit as its lowest bit.
    #[must_use]
    pub fn extended(self) -> Self {
        Self { extended: true, ..self }
    }

    /// The same code with its top `bits` message bits zero and not sent.
    pub fn shortened(self, bits: usize) -> Result<Self, Error> {
        if bits >= self.k() {
            return Err(Error::ShortenedAway(bits, self.k()));
        }
        Ok(Self { shortening: self.shortening + bits, ..self })
    }

    /// Bits in a word as it is sent.
    #[inline]
    pub fn n(&self) -> usize {
        self.cyclic.n + usize::from(self.extended) - self.shortening
    }

    /// Bits in a message.
    #[inline]
    pub fn k(&self) -> usize {
        self.cyclic.k - self.shortening
    }

    /// The minimum distance, before any shortening.
    pub fn d(&self) -> usize {
        2 * self.t() + 1 + usize::from(self.extended)
    }

    /// Errors corrected in a word.
    #[inline]
    pub fn t(&self) -> usize {
        self.cyclic.t
    }

    /// The length before extension and shortening.
    pub fn plain_length(&self) -> usize {
        self.cyclic.n
    }

    /// The generator polynomial in use.
    pub fn generator(&self) -> u64 {
        self.cyclic.generator
    }

    /// Both generators of this length, the default first.
    pub fn generators(&self) -> [u64; 2] {
        self.generators
    }

    /// Whether words end in an overall parity bit.
    #[inline]
    pub fn is_extended(&self) -> bool {
        self.extended
    }

    /// How many message bits are not sent.
    pub fn shortening(&self) -> usize {
        self.shortening
    }

    /// The codeword of a message. Bits above the low [`k`](Self::k) are ignored.
    #[inline]
    pub fn encode(&self, message: Message) -> Word {
        let message = message & Message::MAX >> (64 - self.k());
        let (parity, extension) = (self.cyclic.parity(message), u32::from(self.extended));
        let parity = parity << extension | u64::from((message ^ parity).count_ones() & extension);
        Word::from(message) << extension << (self.cyclic.r & 63) | Word::from(parity)
    }

    /// The message bits of a word, uncorrected.
    #[inline]
    pub fn message_of(&self, word: Word) -> Message {
        (word >> (self.n() - self.k()) & mask(self.k())) as Message
    }

    #[doc(hidden)]
    pub fn cyclic(&self) -> &Cyclic {
        &self.cyclic
    }
}

impl FromStr for Code {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().to_ascii_lowercase();
        if let Some(&(_, n, generator, extended, bits)) = PRESETS.iter().find(|p| p.0 == name) {
            return Self { extended, ..Self::new(n)?.with_generator(generator)? }.shortened(bits);
        }
        let unknown = || Error::UnknownCode(text.to_owned());
        let numbers = name.trim_matches(['(', ')']).split(',').map(|part| part.trim().parse());
        let numbers: Vec<usize> = numbers.collect::<Result<_, _>>().map_err(|_| unknown())?;
        let code = Self::new(numbers[0]).map_err(|_| unknown())?;
        let agrees = numbers.len() == 1 || numbers[1..] == [code.k(), code.d()];
        if agrees { Ok(code) } else { Err(unknown()) }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("({},{},{})", self.n(), self.k(), self.d()))
    }
}
