//! The search that finds the schedules.

use super::proof::find_missed_pattern;
use super::schedule::Schedule;
use crate::cyclic::Cyclic;
use crate::patterns::Patterns;
use crate::word::{Word, positions};

/// Returns the schedule with the fewest passes among those with this many anchors, if any is
/// complete.
///
/// With `whole_group` it does not try to save passes, and takes the first complete schedule: a
/// part of the group has less symmetry, which puts the proof out of reach for t above 7.
pub fn search_schedule(
    code: &Cyclic,
    anchors: usize,
    free: bool,
    whole_group: bool,
) -> Option<Schedule> {
    let mut multipliers = code.residues();
    multipliers.retain(|&a| code.powers(a).len() == code.r);
    multipliers.truncate(if whole_group { 1 } else { code.r });
    let mut best: Option<Schedule> = None;
    // A pattern that one schedule missed is a quick way to refute the next.
    let mut hard_patterns: Vec<Word> = Vec::new();
    let mut is_complete = |schedule: &Schedule| {
        let windows = schedule.windows(code);
        let trapped = |&error: &Word| {
            windows.iter().any(|&w| positions(error).try_fold(w, |w, i| w.after(1 << i)).is_some())
        };
        hard_patterns.iter().rev().take(200).all(trapped)
            && find_missed_pattern(code.n, code.t, &windows)
                .inspect(|&e| hard_patterns.push(e))
                .is_none()
    };
    // Anchors at the ends of the window add little, as a rotation moves them out of it.
    let margin = code.k / 4;
    for bits in Patterns::of_weight(code.k - 2 * margin, anchors) {
        for &multiplier in &multipliers {
            loop {
                let passes = best.as_ref().map_or(code.r, |best| best.passes - 1);
                let anchors = positions(bits << margin).collect();
                let schedule = Schedule { multiplier, passes, anchors, free };
                if passes == 0 || !is_complete(&schedule) {
                    break;
                }
                if whole_group {
                    return Some(schedule);
                }
                best = Some(schedule);
            }
        }
    }
    best
}
