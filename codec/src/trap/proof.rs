//! Proves that a list of windows traps every pattern of t errors, and so every lighter one.
//!
//! It is pure combinatorics: it knows nothing of codes, or of how the windows were found.

use crate::word::{Word, from_positions, mask, positions};
use std::collections::HashSet;
use std::ops::ControlFlow;

/// Traps a pattern if, after one error on an anchor is forgiven, at most `free` lie inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Window {
    /// The window's positions, but for the anchors.
    pub others: Word,
    /// The positions on which one error is forgiven.
    pub anchors: Word,
    /// How many errors it can take anywhere.
    pub free: usize,
}

impl Window {
    /// Returns what is left of the window after an error at `bit`. `None` if it can trap no longer.
    #[inline]
    pub fn after(self, bit: Word) -> Option<Self> {
        if self.anchors & bit != 0 {
            return Some(Self { others: self.others | self.anchors, anchors: 0, ..self });
        }
        Some(Self { free: self.free.checked_sub(usize::from(self.others & bit != 0))?, ..self })
    }

    /// Windows with no anchor that together trap what this one does: each leaves one anchor out.
    fn without_anchors(self) -> impl Iterator<Item = Word> {
        let left_out = positions(self.anchors).map(|i| 1 << i);
        let left_out = left_out.chain((self.anchors == 0).then_some(0));
        left_out.map(move |anchor: Word| self.others | self.anchors & !anchor)
    }
}

/// Returns a pattern of t errors in n bits that no window traps. `None` is the proof that there is
/// none.
pub fn find_missed_pattern(n: usize, t: usize, windows: &[Window]) -> Option<Word> {
    let mut parts = Part::all(n, t, &symmetries(n, windows)).into_iter();
    parts.find_map(|part| part.visit_missed(t, windows, &mut ControlFlow::Break).break_value())
}

/// Returns each a for which the maps i → a·i + b keep the list of windows. None if rotations do
/// not.
fn symmetries(n: usize, windows: &[Window]) -> Vec<usize> {
    let all: HashSet<&Window> = windows.iter().collect();
    let keeps = |a: usize, b: usize| {
        let map = |word| from_positions(positions(word).map(|i| (a * i + b) % n));
        windows
            .iter()
            .all(|w| all.contains(&Window { others: map(w.others), anchors: map(w.anchors), ..*w }))
    };
    if !keeps(1, 1) {
        return Vec::new();
    }
    let invertible = |&a: &usize| (1..n).any(|b| a * b % n == 1);
    (1..n).filter(invertible).filter(|&a| keeps(a, 0)).collect()
}

/// The patterns that hold `start`, and in which all errors are an allowed distance apart.
pub(crate) struct Part {
    start: Word,
    /// For each position, those that are an allowed distance from it.
    apart: Vec<Word>,
}

impl Part {
    /// Parts that hold an image of every pattern of t errors, under the maps i → a·i + b with one
    /// of these `multipliers` for a. With no multiplier, they hold every pattern itself.
    pub fn all(n: usize, t: usize, multipliers: &[usize]) -> Vec<Self> {
        if t < 2 || multipliers.is_empty() {
            return vec![Self { start: 0, apart: vec![mask(n); n] }];
        }
        let reached = |d: usize| multipliers.iter().map(move |a| (a * d % n).min(n - a * d % n));
        let least = Vec::from_iter((0..n).map(|d| reached(d).min().unwrap_or(d)));
        // The two errors that can be brought closest move to 0 and d. No others are then closer.
        let part = |d: usize| {
            let distances = || (1..n).filter(|&distance| least[distance] >= d);
            let apart = |i: usize| from_positions(distances().map(|distance| (i + distance) % n));
            Self { start: 1 | 1 << d, apart: (0..n).map(apart).collect() }
        };
        (1..n).filter(|&d| least[d] == d).map(part).collect()
    }

    /// Shows `visit` each of its patterns of t errors that no window traps.
    pub fn visit_missed<Stop>(
        &self,
        t: usize,
        windows: &[Window],
        visit: &mut impl FnMut(Word) -> ControlFlow<Stop>,
    ) -> ControlFlow<Stop> {
        let more = t - self.start.count_ones() as usize;
        let mut candidates = mask(self.apart.len()) & !self.start;
        positions(self.start).for_each(|i| candidates &= self.apart[i]);
        let mut alive: Vec<Alive> = vec![Vec::new(); more.max(1)];
        for window in windows {
            for inside in window.without_anchors() {
                match window.free.checked_sub((inside & self.start).count_ones() as usize) {
                    None => {}
                    Some(free) if free >= more => return ControlFlow::Continue(()),
                    Some(free) if free + 1 == more => candidates &= inside,
                    Some(free) => {
                        let lists = alive[0].len().max(free + 1);
                        alive[0].resize(lists, Vec::new());
                        alive[0][free].push(inside);
                    }
                }
            }
        }
        // Neighbours in a schedule overlap a lot. Scattered, they rule candidates out sooner.
        let scattered = |w: &Word| ((w ^ w >> 61) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        alive[0].iter_mut().for_each(|list| list.sort_by_key(scattered));
        self.escape(&mut alive, self.start, candidates, more, visit)
    }

    /// Adds `more` of the `candidates` to `errors`, in every way that escapes the windows of
    /// `alive[0]`. The rest of `alive` is room for the deeper calls.
    ///
    /// Some windows are escaped only if all further errors lie inside them. The caller has limited
    /// the candidates to those windows, and has left them out of `alive`.
    fn escape<Stop>(
        &self,
        alive: &mut [Alive],
        errors: Word,
        mut candidates: Word,
        more: usize,
        visit: &mut impl FnMut(Word) -> ControlFlow<Stop>,
    ) -> ControlFlow<Stop> {
        match more {
            0 => return visit(errors),
            1 => return positions(candidates).try_for_each(|i| visit(errors | 1 << i)),
            _ => {}
        }
        let (windows, deeper) = alive.split_first_mut().expect("there is room for each error");
        // Every window has yet to be hit, so try each way to hit one that offers few.
        let ways = windows.iter().rev().flatten().take(8).map(|inside| inside & candidates);
        for i in positions(ways.min_by_key(|ways| ways.count_ones()).unwrap_or(candidates)) {
            let bit = 1 << i;
            candidates &= !bit;
            let must_be_filled = windows.get(more - 2).map_or(&[][..], Vec::as_slice);
            let rest = inside_all_that_lack(bit, must_be_filled, candidates & self.apart[i]);
            if (2..more).fold(rest, |rest, _| rest & rest.wrapping_sub(1)) != 0 {
                advance(windows, bit, more - 2, &mut deeper[0]);
                self.escape(deeper, errors | bit, rest, more - 1, visit)?;
            }
        }
        ControlFlow::Continue(())
    }
}

/// The windows that can still trap a pattern. Element f lists those that can take f more errors.
type Alive = Vec<Vec<Word>>;

/// Returns the candidates that lie inside every window that does not hold `bit`.
#[inline]
fn inside_all_that_lack(bit: Word, windows: &[Word], mut candidates: Word) -> Word {
    for some in windows.chunks(16) {
        for &inside in some {
            candidates &= std::hint::select_unpredictable(inside & bit == 0, inside, Word::MAX);
        }
        if candidates == 0 {
            break;
        }
    }
    candidates
}

/// Sets `after` to the first `lists` of what is alive after an error at `bit`.
#[inline]
fn advance(before: &Alive, bit: Word, lists: usize, after: &mut Alive) {
    after.resize(lists.min(before.len()), Vec::new());
    for (free, list) in after.iter_mut().enumerate() {
        let (missed, hit) = (&before[free], before.get(free + 1).map_or(&[][..], Vec::as_slice));
        // Each window is written, and then kept or not: a branch would be wrong half of the time.
        list.resize(missed.len() + hit.len(), 0);
        let mut kept = 0;
        for (windows, holds_bit) in [(&missed[..], false), (hit, true)] {
            for &inside in windows {
                list[kept] = inside;
                kept += usize::from((inside & bit != 0) == holds_bit);
            }
        }
        list.truncate(kept);
    }
}
