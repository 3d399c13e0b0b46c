//! Proves that a list of windows traps every pattern of t errors, and so every lighter one.
//!
//! It is pure combinatorics: it knows nothing of codes, or of how the windows were found.

use crate::word::{Word, from_positions, mask, positions};
use std::collections::HashSet;

/// Traps a pattern if, after one error on an anchor is forgiven, at most `free` lie inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Window {
    /// The window's positions, but for the anchors.
    pub others: Word,
    /// The anchors.
    pub anchors: Word,
    /// How many errors it can take anywhere.
    pub free: usize,
}

impl Window {
    /// What is left of the window after an error at `bit`. `None` if it can trap no longer.
    #[inline]
    pub fn after(self, bit: Word) -> Option<Self> {
        if self.anchors & bit != 0 {
            return Some(Self { others: self.others | self.anchors, anchors: 0, ..self });
        }
        Some(Self { free: self.free.checked_sub(usize::from(self.others & bit != 0))?, ..self })
    }
}

/// A pattern of t errors in n bits that no window traps. `None` is the proof that there is none.
pub fn find_missed_pattern(n: usize, t: usize, windows: &[Window]) -> Option<Word> {
    // Neighbours in a schedule overlap a lot. Scattered, they rule candidates out sooner.
    let mut windows = windows.to_vec();
    windows
        .sort_by_key(|w| ((w.others ^ w.others >> 61) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    starts(n, t, &windows).into_iter().find_map(|start| {
        let survivor = |&window: &Window| positions(start).try_fold(window, |w, i| w.after(1 << i));
        let alive: Vec<Window> = windows.iter().filter_map(survivor).collect();
        Some(start | escape(&alive, 0, mask(n) & !start, t - start.count_ones() as usize)?)
    })
}

/// Errors that can be fixed in advance, by those symmetries that the windows are found to have.
fn starts(n: usize, t: usize, windows: &[Window]) -> Vec<Word> {
    let all: HashSet<&Window> = windows.iter().collect();
    let keeps = |a: usize, b: usize| {
        let map = |word| from_positions(positions(word).map(|i| (a * i + b) % n));
        windows
            .iter()
            .all(|w| all.contains(&Window { others: map(w.others), anchors: map(w.anchors), ..*w }))
    };
    if !keeps(1, 1) {
        return vec![0];
    }
    let invertible = |&a: &usize| (1..n).any(|b| a * b % n == 1);
    let multipliers: Vec<usize> = (1..n).filter(invertible).filter(|&a| keeps(a, 0)).collect();
    // Move one error to 0, and another to the least distance that a multiplier or a swap reaches.
    let least = |&d: &usize| multipliers.iter().all(|a| d <= a * d % n && d <= n - a * d % n);
    let pairs: Vec<Word> = (1..n).filter(least).map(|d| 1 | 1 << d).collect();
    if t >= 2 && pairs.len() <= 2 { pairs } else { vec![1] }
}

/// `more` errors among `candidates` that, with the error at `newest`, escape all `windows`.
fn escape(windows: &[Window], newest: Word, mut candidates: Word, more: usize) -> Option<Word> {
    let alive = || windows.iter().filter_map(|window| window.after(newest));
    for window in alive() {
        if window.free >= more {
            return None;
        }
        // This window is escaped only if every further error counts against it.
        if window.free + 1 == more {
            candidates &= window.others;
            if candidates == 0 {
                return None;
            }
        }
    }
    if more == 0 {
        return Some(0);
    }
    let alive: Vec<Window> = alive().collect();
    // Every window has yet to be hit, so try each way to hit the one that offers the fewest.
    let ways = alive.iter().map(|window| (window.others | window.anchors) & candidates);
    positions(ways.min_by_key(|ways| ways.count_ones()).unwrap_or(candidates)).find_map(|i| {
        candidates &= !(1 << i);
        Some(1 << i | escape(&alive, 1 << i, candidates, more - 1)?)
    })
}
