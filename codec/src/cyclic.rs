//! The plain cyclic QR code, which is all that a decoding algorithm knows of.

use crate::linear_map::LinearMap;
use crate::patterns::Patterns;
use crate::word::{Message, Word, from_positions, mask, positions};
use std::fmt;

/// Length, minimum distance, and the two generators with the default first.
pub(crate) const FAMILY: [(usize, usize, [u64; 2]); 14] = [
    (7, 3, [0xb, 0xd]),
    (17, 5, [0x1d7, 0x139]),
    (23, 7, [0xc75, 0xae3]),
    (31, 7, [0x90c7, 0xe309]),
    (41, 9, [0x1b4e5b, 0x17ce7d]),
    (47, 11, [0x8c76ef, 0xf76e31]),
    (71, 11, [0xa1f0221b3, 0xcd8440f85]),
    (73, 13, [0x15d37fd975, 0x18f22e89e3]),
    (79, 15, [0x98ef3d6837, 0xec16bcf719]),
    (89, 17, [0x16a6f7fdecad, 0x1af9f64df3eb]),
    (97, 15, [0x10b51210915a1, 0x1f21b638db09f]),
    (103, 19, [0xb1c29f41ef30b, 0xd0cf782f9438d]),
    (113, 15, [0x13a6b567cd5acb9, 0x1d5403bffb80557]),
    (127, 19, [0x95cff16a4a0c24a7, 0xe5243052568ff3a9]),
];

/// An (n, k, d) QR code, neither extended nor shortened.
#[derive(Clone, PartialEq, Eq)]
pub struct Cyclic {
    /// The number of bits in a word.
    pub n: usize,
    /// The number of bits in a message.
    pub k: usize,
    /// Parity bits: n − k.
    pub r: usize,
    /// Errors corrected, which a [limit](crate::Code::with_max_errors) may have lowered.
    pub t: usize,
    /// The generator polynomial g(x).
    pub generator: u64,
    parity: LinearMap,
}

impl Cyclic {
    pub(crate) fn new(n: usize, d: usize, generator: u64) -> Self {
        let (k, r, t) = (n.div_ceil(2), n / 2, d / 2);
        let mut code = Self { n, k, r, t, generator, parity: LinearMap::new(&[]) };
        let powers = std::iter::successors(Some(1), |&power| Some(code.times_x(power)));
        code.parity = LinearMap::new(&powers.skip(r).take(k).collect::<Vec<_>>());
        code
    }

    /// Returns the parity bits of a message: m(x)·x^r mod g.
    #[inline(always)]
    pub fn parity(&self, message: Message) -> u64 {
        self.parity.apply(message)
    }

    /// Returns the word mod g.
    #[inline(always)]
    pub fn remainder(&self, word: Word) -> u64 {
        (word as u64 & ((1 << self.r) - 1)) ^ self.parity(self.message_part(word))
    }

    /// Returns the high k bits.
    #[inline(always)]
    pub fn message_part(&self, word: Word) -> Message {
        (word >> (self.r & 63)) as Message
    }

    /// Returns the remainder of the same word rotated up by one.
    #[inline(always)]
    pub fn times_x(&self, remainder: u64) -> u64 {
        (remainder << 1) ^ (self.generator * (remainder >> (self.r - 1)))
    }

    /// Moves position i to a·i + b (mod n). With a quadratic residue for a, it keeps the code.
    pub fn permute(&self, word: Word, a: usize, b: usize) -> Word {
        from_positions(positions(word & mask(self.n)).map(|i| (a * i + b) % self.n))
    }

    /// Returns the nonzero squares mod n, in order.
    pub fn residues(&self) -> Vec<usize> {
        positions(from_positions((1..self.n).map(|i| i * i % self.n))).collect()
    }

    /// 1, a, a², … (mod n), up to the last power before 1 returns.
    pub fn powers(&self, a: usize) -> Vec<usize> {
        std::iter::successors(Some(1), |power| Some(power * a % self.n).filter(|&next| next != 1))
            .collect()
    }

    /// Returns whether every word is within t bits of a codeword, as in the Hamming and Golay
    /// codes.
    pub fn is_perfect(&self) -> bool {
        Patterns::total(self.n, self.t) == 1 << self.r
    }

    pub(crate) fn table_bytes(&self) -> usize {
        self.parity.bytes()
    }
}

impl fmt::Debug for Cyclic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cyclic({}, {:#x})", self.n, self.generator)
    }
}
