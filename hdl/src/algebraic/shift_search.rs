//! Shift-search: the bits that are flipped when no hypothesis explains the word as it is.

use crate::Parallel;
use qrfec_circuit::{Module, Wire, any, bits_for, concat};
use qrfec_codec::bits::positions;
use qrfec_codec::plan::{Attempt, Cyclic};
use std::num::NonZeroUsize;

pub(super) struct ShiftSearch {
    /// A bit for each position of the word, which is set if that position is flipped.
    pub flip: Wire,
    /// Whether a first bit is flipped, and whether a second is.
    pub flipped: Vec<Wire>,
    pub is_last: Wire,
}

/// Returns the cycles from the request for the next flips until they are there.
pub(super) fn delay(attempts: &[Attempt]) -> usize {
    if attempts.iter().any(|attempt| attempt.flips != 0) { 2 } else { 0 }
}

/// Where pairs are flipped, a word takes hundreds of attempts, and each is mostly a gcd. So the
/// datapath gets this many lanes for each degree of parallelism.
const LANES_FOR_PAIRS: NonZeroUsize = NonZeroUsize::new(3).unwrap();

pub(super) fn lanes(attempts: &[Attempt], parallel: Parallel) -> Parallel {
    match parallel {
        Parallel::By(degree) if attempts.iter().any(|attempt| attempt.flips.count_ones() > 1) => {
            Parallel::By(degree.saturating_mul(LANES_FOR_PAIRS))
        }
        _ => parallel,
    }
}

impl ShiftSearch {
    /// Adds the search. It flips nothing after `clear`, and takes the flips of the next attempt on
    /// `moves`.
    pub fn new(
        m: &mut Module,
        code: &Cyclic,
        attempts: &[Attempt],
        [clear, moves]: [&Wire; 2],
    ) -> Self {
        let (n, always) = (code.n, Wire::flag(true));
        let flipping = attempts.iter().map(|attempt| attempt.flips).filter(|&flips| flips != 0);
        let flips = Vec::from_iter([0].into_iter().chain(flipping));
        let max_flips = flips.iter().map(|flips| flips.count_ones() as usize).max().unwrap_or(0);
        if max_flips == 0 {
            return Self { flip: Wire::constant(n, 0), flipped: Vec::new(), is_last: always };
        }
        m.note("Shift-search: flip the bits that a ROM lists, and repeat the last hypothesis.");
        let bits = bits_for(n);
        let word = |&flips| {
            positions(flips).fold(0, |word, position| word << bits | (position as u64 + 1))
        };
        let about = format!(
            "The bits that shift-search flips, in turn. Each field of {bits} bits is a position plus one, or zero."
        );
        let rom =
            Module::rom("flip_rom", &about, max_flips * bits, flips.iter().map(word).collect());
        let is_last = m.register("is_last_flip", 1);
        let number = m.counter("flip_number", flips.len() - 1, clear, &(moves & !&is_last));
        let has_last_number = m.has_counted_to(&number, "LAST_FLIP", flips.len() - 1);
        m.update_always(&is_last, &has_last_number);
        let rom = m.place("flips", rom, &[("enable", &always), ("address", &number)]);
        let fields = rom.output("data").elements(bits);
        let is_flipped = |position: usize| any(fields.iter().map(|field| field.is(position + 1)));
        let flip = m.stage("flip", &concat((0..n).map(is_flipped)), &always);
        let is_used =
            |(place, field): (usize, &Wire)| m.wire(&format!("has_flip_{place}"), &field.any());
        Self { flip, flipped: fields.iter().enumerate().map(is_used).collect(), is_last }
    }
}
