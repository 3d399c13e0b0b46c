//! The schedules that software and hardware follow.

use super::passes::moved_windows;
use super::proof::Window;
use crate::cyclic::Cyclic;
use crate::limits::Limit;
use crate::patterns::Patterns;
use crate::word::{Message, from_positions, mask};

/// Length, multiplier, passes, anchors and `free`, as `search_schedule` finds them.
const SCHEDULES: [(usize, usize, usize, &[usize], bool); 14] = [
    (7, 2, 1, &[], false),
    (17, 2, 2, &[], false),
    (23, 2, 4, &[], false),
    (31, 18, 4, &[], false),
    (41, 2, 5, &[6], false),
    (47, 9, 10, &[11], false),
    (71, 3, 22, &[], false),
    (73, 6, 11, &[], true),
    (79, 9, 17, &[], true),
    (89, 5, 44, &[11], true),
    (97, 2, 24, &[], true),
    (103, 2, 51, &[13], true),
    (113, 9, 21, &[], true),
    (127, 9, 63, &[16], true),
];

/// A sweep through the code's automorphisms. Each pass multiplies the positions by `multiplier`
/// once more, and takes the message bits of all n rotations as its windows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    /// The quadratic residue that each pass multiplies the positions by.
    pub multiplier: usize,
    /// The first pass is on the word as received.
    pub passes: usize,
    /// Message bits of which any one may be wrong.
    pub anchors: Vec<usize>,
    /// Whether any one other message bit may be wrong too.
    pub free: bool,
}

impl Schedule {
    /// Returns the schedule of a length. It serves both generators.
    pub fn stored(n: usize) -> Self {
        let row = SCHEDULES.iter().find(|row| row.0 == n).expect("every length has a schedule");
        Self { multiplier: row.1, passes: row.2, anchors: row.3.to_vec(), free: row.4 }
    }

    /// Returns the schedule for as many errors as a code corrects. A lower limit has a shorter one.
    pub fn of(code: &Cyclic) -> Self {
        let whole = Self::stored(code.n);
        let Some(limit) = Limit::stored(code) else { return whole };
        let anchors = limit.anchor.into_iter().collect();
        Self { passes: limit.trap_passes, anchors, free: limit.free, ..whole }
    }

    /// Returns the errors in the message that each window is tested for.
    pub fn flips(&self, code: &Cyclic) -> Vec<Message> {
        let anchors = std::iter::once(0).chain(self.anchors.iter().map(|&bit| 1 << bit));
        let with_free = |anchor: Message| {
            Patterns::new(code.k, self.free.into()).map(move |f| anchor | f as Message)
        };
        let mut flips: Vec<Message> = anchors.flat_map(with_free).collect();
        flips.sort_by_key(|&flip| (flip.count_ones(), flip));
        flips.dedup();
        flips
    }

    /// Returns the windows, in the positions of the received word.
    pub fn windows(&self, code: &Cyclic) -> Vec<Window> {
        let anchors = from_positions(self.anchors.iter().copied()) << code.r;
        let others = mask(code.k) << code.r & !anchors;
        let first = Window { others, anchors, free: self.free.into() };
        moved_windows(code, first, self.multiplier, self.passes)
    }
}

/// The two-window schedule. With an overall parity bit appended, the message half and the parity
/// half are both windows, and one of them holds at most t/2 errors.
///
/// The appended bit is chosen so that the number of errors has the parity of t. That adds at most
/// one error, and none to a word that has t already.
#[derive(Clone, Debug)]
pub struct Halves {
    /// The most errors tried in the message half.
    pub message_errors: usize,
    /// The most errors tried in the parity half.
    pub parity_errors: usize,
    /// For each message bit, the parity half of its codeword. The overall parity bit is bit r.
    pub to_parity: Vec<u64>,
    /// The inverse: for each bit of the parity half, the message of its codeword.
    pub to_message: Vec<u64>,
}

impl Halves {
    /// Returns the schedule of a code.
    pub fn new(code: &Cyclic) -> Self {
        let parity_half = |bit: usize| {
            let parity = code.parity(1 << bit);
            parity | u64::from(!parity.count_ones() & 1) << code.r
        };
        let to_parity: Vec<u64> = (0..code.k).map(parity_half).collect();
        let to_message = invert(&to_parity);
        let (message_errors, parity_errors) = (code.t / 2, code.t.saturating_sub(1) / 2);
        Self { message_errors, parity_errors, to_parity, to_message }
    }

    /// Returns the windows, in a word of n + 1 bits with the parity half at the bottom.
    pub fn windows(&self) -> Vec<Window> {
        let k = self.to_parity.len();
        let window = |others, free| Window { others, anchors: 0, free };
        vec![window(mask(k) << k, self.message_errors), window(mask(k), self.parity_errors)]
    }
}

/// Gauss-Jordan elimination on a square matrix over GF(2).
fn invert(columns: &[u64]) -> Vec<u64> {
    let mut pairs: Vec<(u64, u64)> = columns.iter().zip(0..).map(|(&c, i)| (c, 1 << i)).collect();
    for bit in 0..pairs.len() {
        let found = (bit..pairs.len()).find(|&i| pairs[i].0 >> bit & 1 == 1);
        pairs.swap(bit, found.expect("the parity half determines the codeword"));
        let pivot = pairs[bit];
        for pair in pairs.iter_mut().filter(|pair| pair.0 >> bit & 1 == 1) {
            *pair = (pair.0 ^ pivot.0, pair.1 ^ pivot.1);
        }
        pairs[bit] = pivot;
    }
    pairs.into_iter().map(|pair| pair.1).collect()
}
