//! The passes of a search through the automorphisms. Each multiplies the positions once more.

use super::proof::Window;
use crate::cyclic::Cyclic;
use crate::linear_map::LinearMap;
use crate::word::{Word, from_positions, positions};

pub(crate) struct Passes {
    n: usize,
    /// The powers of the multiplier.
    powers: Vec<usize>,
    /// For each power, the position that it moves to each position. The list goes round twice.
    sources: Vec<Vec<u8>>,
    /// The linear map from a word's remainder to the remainder of the multiplied word.
    multiply: LinearMap,
}

impl Passes {
    pub fn new(code: &Cyclic, multiplier: usize) -> Self {
        let (n, powers) = (code.n, code.powers(multiplier));
        let inverse = |pass: usize| powers[(powers.len() - pass) % powers.len()];
        let sources = |pass| (0..2 * n).map(|i| (inverse(pass) * i % n) as u8).collect();
        let multiplied = |bit: usize| code.remainder(code.permute(1 << bit, multiplier, 0));
        Self {
            n,
            sources: (0..powers.len()).map(sources).collect(),
            multiply: LinearMap::new(&Vec::from_iter((0..code.r).map(multiplied))),
            powers,
        }
    }

    /// Returns what the positions of the received word are multiplied by in a pass. The first is
    /// pass 0.
    pub fn multiplier(&self, pass: usize) -> usize {
        self.powers[pass]
    }

    /// Returns the remainder in the next pass.
    #[inline(always)]
    pub fn next(&self, remainder: u64) -> u64 {
        self.multiply.apply(remainder)
    }

    /// Takes a pattern back to the received word, from a pass and a rotation within that pass.
    #[inline(always)]
    pub fn undo(&self, pattern: Word, pass: usize, rotation: usize) -> Word {
        let sources = &self.sources[pass][self.n - rotation..];
        from_positions(positions(pattern).map(|i| sources[i].into()))
    }

    pub fn table_bytes(&self) -> usize {
        self.multiply.bytes() + 2 * self.n * self.sources.len()
    }
}

/// Returns where a window lies in the received word, in each rotation of each pass.
pub(crate) fn moved_windows(
    code: &Cyclic,
    window: Window,
    multiplier: usize,
    passes: usize,
) -> Vec<Window> {
    let moves = Passes::new(code, multiplier);
    let moved = |pass, rotation| Window {
        others: moves.undo(window.others, pass, rotation),
        anchors: moves.undo(window.anchors, pass, rotation),
        ..window
    };
    let places = (0..passes).flat_map(|pass| (0..code.n).map(move |rotation| (pass, rotation)));
    places.map(|(pass, rotation)| moved(pass, rotation)).collect()
}
