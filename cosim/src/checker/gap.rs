//! Takes up the check after a gap in a trace.
//!
//! The design may hold any number of words that the trace has not shown. So the cycles after a gap are
//! followed once for each such number, and the first under which all results are right stands.

use super::cycle::Cycle;
use super::follower::Follower;

/// No more words than this are supposed to be inside.
const MAX_STRANGERS: usize = 2048;
/// More words than the design was ever seen to hold need so many right results to be believed.
const CONVINCING_RESULTS: u64 = 8;
/// An attempt is given up after so many mismatches.
const MAX_MISMATCHES: u64 = 8;

/// Follows the cycles after a gap. If no number explains them, it takes the one that explains most.
pub(super) fn catch_up(follower: &mut Follower, cycles: &[Cycle]) {
    let (mismatches, right_results) = (follower.verdict.mismatches, follower.right_results);
    let is_result = |cycle: &&Cycle| cycle.out_valid == Some(true) && cycle.out_ready == Some(true);
    let results = cycles.iter().filter(is_result).count();
    let (mut best, mut most_right) = (0, 0);
    for strangers in 0..=MAX_STRANGERS.min(results + 1) {
        let mut attempt = follower.clone();
        attempt.strangers = strangers;
        for cycle in cycles {
            attempt.follow(cycle);
            if attempt.verdict.mismatches > mismatches + MAX_MISMATCHES {
                break;
            }
        }
        let right = attempt.right_results - right_results;
        let is_believable = strangers <= follower.max_due + 1 || right >= CONVINCING_RESULTS;
        if is_believable && attempt.verdict.mismatches == mismatches && right >= most_right / 2 {
            return *follower = attempt;
        } else if is_believable && right > most_right {
            (best, most_right) = (strangers, right);
        }
    }
    follower.strangers = best;
    cycles.iter().for_each(|cycle| follower.follow(cycle));
}
