//! Trapping in the two halves of the extended word, with vector instructions and no branch that
//! depends on the word.

use super::schedule::Halves;
use crate::Word;
use crate::corrector::{Correction, Corrector};
use crate::cyclic::Cyclic;
use crate::linear_map::LinearMap;
use crate::patterns::Patterns;
use crate::simd::{Isa, Row};
use crate::step::{Observer, Step};

/// A candidate has a half's remainder in its low 24 bits, and above them a one for each flip it
/// stands for. So one weight test against t serves all candidates.
const FLIPS_AT: u32 = 24;
/// Fills up rows: too heavy to pass any test.
const PADDING: u32 = 0xff << FLIPS_AT;

pub(crate) struct HalvesTrap {
    code: Cyclic,
    to_message: LinearMap,
    message_half: Half,
    parity_half: Half,
}

/// The candidates of one half.
///
/// Pairs of flips are too many to try. But they leave at most t − 2 errors in the remainder, so
/// one of its t − 1 chunks is free of them, and each chunk's value picks a row of pairs.
struct Half {
    name: &'static str,
    errors: usize,
    always: Vec<Row>,
    chunks: usize,
    chunk_bits: usize,
    by_chunk: Vec<Row>,
}

impl Half {
    fn new(name: &'static str, columns: &[u64], errors: usize, t: usize) -> Self {
        let map = LinearMap::new(columns);
        let chunks = if errors == 2 { t - 1 } else { 0 };
        let chunk_bits = columns.len().div_ceil(chunks.max(1));
        let mut buckets = vec![Vec::new(); chunks << chunk_bits];
        let mut always = Vec::new();
        for flips in Patterns::new(columns.len(), errors).skip(1) {
            let remainder = map.apply(flips as u64) as u32;
            let candidate = remainder | ((1 << flips.count_ones()) - 1) << FLIPS_AT;
            let homes = || (0..chunks).map(|chunk| bucket(remainder, chunk, chunk_bits));
            if flips.count_ones() == 2 && homes().all(|home| buckets[home].len() < 8) {
                homes().for_each(|home| buckets[home].push(candidate));
            } else {
                always.push(candidate);
            }
        }
        let row = |some: &[u32]| Row(std::array::from_fn(|i| *some.get(i).unwrap_or(&PADDING)));
        let by_chunk = buckets.iter().map(|bucket| row(bucket)).collect();
        Self {
            name,
            errors,
            always: always.chunks(8).map(row).collect(),
            chunks,
            chunk_bits,
            by_chunk,
        }
    }

    /// Returns the error in the other half, with a one for each flip above it. Zero if nothing is
    /// trapped, or if there is no error at all.
    #[inline(always)]
    fn trap(&self, isa: impl Isa, remainder: u32, t: u32, observer: &mut Observer) -> u32 {
        let picked =
            (0..self.chunks).map(|chunk| &self.by_chunk[bucket(remainder, chunk, self.chunk_bits)]);
        let unflipped = std::hint::select_unpredictable(remainder.count_ones() <= t, remainder, 0);
        let found = unflipped | isa.lightest(&self.always, picked, remainder, t);
        observer.note(|| Step::Half {
            name: self.name,
            errors: self.errors,
            remainder: remainder.into(),
            found: (found != 0 || remainder == 0).then_some((found & !PADDING).into()),
        });
        found
    }
}

#[inline(always)]
fn bucket(remainder: u32, chunk: usize, chunk_bits: usize) -> usize {
    chunk << chunk_bits | (remainder as usize >> (chunk * chunk_bits) & ((1 << chunk_bits) - 1))
}

impl HalvesTrap {
    /// The longest code whose halves fit a candidate.
    pub const LONGEST: usize = 47;

    pub fn new(code: &Cyclic) -> Self {
        let halves = Halves::new(code);
        Self {
            code: code.clone(),
            to_message: LinearMap::new(&halves.to_message),
            message_half: Half::new("message", &halves.to_parity, halves.message_errors, code.t),
            parity_half: Half::new("parity", &halves.to_message, halves.parity_errors, code.t),
        }
    }
}

impl Corrector for HalvesTrap {
    const IS_SHORT: bool = true;

    #[inline(always)]
    fn correct(&self, isa: impl Isa, word: Word, observer: &mut Observer) -> Correction {
        let (code, t) = (&self.code, self.code.t as u32);
        let remainder = code.remainder(word);
        observer.note(|| Step::Remainder(remainder));
        // The remainder is itself a word of the coset, so this gives the errors the parity of t.
        let remainder = remainder | u64::from((remainder.count_ones() ^ t) & 1) << code.r;
        let in_parity = self.message_half.trap(isa, remainder as u32, t, observer);
        let in_message =
            self.parity_half.trap(isa, self.to_message.apply(remainder) as u32, t, observer);

        let implied = self.to_message.apply(remainder ^ u64::from(in_parity & !PADDING));
        let message_error = std::hint::select_unpredictable(
            in_parity != 0,
            implied,
            (in_message & !PADDING).into(),
        );
        // If neither half trapped the error, this weight comes out above t.
        let parity_error = (remainder ^ code.parity(message_error)) & !(1 << code.r);
        Correction { message_error, weight: message_error.count_ones() + parity_error.count_ones() }
    }

    fn table_bytes(&self) -> usize {
        let rows = |half: &Half| size_of::<Row>() * (half.always.len() + half.by_chunk.len());
        self.to_message.bytes() + rows(&self.message_half) + rows(&self.parity_half)
    }
}
