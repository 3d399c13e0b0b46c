//! Chooses the address bits.
//!
//! Every single error in the window must give an address of its own. Among such choices, the best
//! makes neighbouring rotations differ most, so that they trap different patterns.

use crate::cyclic::Cyclic;
use crate::patterns::{binomial, trial_patterns, trial_sequence};
use crate::threads;
use crate::word::{Word, mask, positions};

/// The most choices that are drawn, and the most of those that are compared.
const DRAWS: usize = 60_000_000;
const COMPARED: usize = 3000;
/// The patterns that they are compared on.
const SAMPLE: usize = 40_000;

/// `width` bits of the remainder, the lowest first.
pub(super) fn search(code: &Cyclic, width: usize) -> Option<Vec<usize>> {
    let singles = Vec::from_iter((0..code.k).map(|bit| code.parity(1 << bit)));
    let draws = trial_sequence(code.r, width).take(DRAWS);
    let choices = Vec::from_iter(draws.filter(|&bits| separates(&singles, bits)).take(COMPARED));
    let sample = trial_patterns(code.n, code.t, SAMPLE);
    let ranked = threads::map(&choices, |&bits| (expected_misses(code, bits, &sample), bits));
    Some(positions(ranked.into_iter().min()?.1).collect())
}

/// Returns whether each of these remainders gives an address that no other does, nor an error on at
/// most one address bit.
fn separates(singles: &[u64], bits: Word) -> bool {
    let seen = |&remainder: &u64| remainder & bits as u64;
    singles.iter().map(seen).all(|address| address & address.wrapping_sub(1) != 0)
        && (1..singles.len())
            .all(|i| singles[..i].iter().all(|other| seen(other) != seen(&singles[i])))
}

/// Returns how many of the patterns one pass misses, in 65,536ths, if the addresses that single
/// errors leave go to pairs of errors at random.
fn expected_misses(code: &Cyclic, bits: Word, patterns: &[Word]) -> u64 {
    let (n, window) = (code.n, mask(code.k) << code.r | bits);
    let size = window.count_ones() as usize;
    let (pairs, room) = (binomial(size, 2), (1 << bits.count_ones()) - 1 - size as u64);
    let miss_again = |&chance: &u64| Some(chance * pairs.saturating_sub(room) / pairs);
    let chances = Vec::from_iter(std::iter::successors(Some(1 << 16), miss_again).take(n + 1));
    // Bit b of element i is set if a rotation by b takes position i into the window.
    let inside = Vec::from_iter((0..n).map(|i| code.permute(window, 1, n - i)));
    let chance = |&pattern: &Word| {
        let (mut one, mut two, mut three) = (0, 0, 0);
        for i in positions(pattern) {
            (one, two, three) = (one | inside[i], two | one & inside[i], three | two & inside[i]);
        }
        if two == mask(n) { chances[n - three.count_ones() as usize] } else { 0 }
    };
    patterns.iter().map(chance).sum()
}
