//! The search that finds the rows of `limits.txt`, and proves each.

use super::Limit;
use crate::Code;
use crate::cyclic::Cyclic;
use crate::kasami::{cover::Cover, proof::prove_cover};
use crate::trap::{proof::find_missed_pattern, schedule::Schedule};

/// Returns the least of its schedule and its cover that a length needs for so many errors.
///
/// # Panics
/// If there is no such length, or it cannot correct so many.
pub fn search_limit(n: usize, errors: usize) -> Limit {
    let whole = Code::new(n).expect("a length");
    let wholes = whole
        .generators()
        .map(|generator| whole.clone().with_generator(generator).expect("it is of this length"));
    let limited =
        |code: &Code| code.clone().with_max_errors(errors).expect("a limit").cyclic().clone();
    let Schedule { passes: trap_passes, anchors, free, .. } = least_schedule(&limited(&whole));
    let (kasami_passes, terms) = match n {
        ..Cover::SHORTEST => (0, 0),
        _ => least_cover(&wholes.map(|code| (limited(&code), Cover::stored(code.cyclic())))),
    };
    Limit { n, errors, trap_passes, anchor: anchors.first().copied(), free, kasami_passes, terms }
}

/// Returns the simplest windows that need no more cycles than the whole schedule, in the fewest
/// passes.
fn least_schedule(code: &Cyclic) -> Schedule {
    let whole = Schedule::stored(code.n);
    let anchor = whole.anchors.first().copied().unwrap_or(code.k / 4);
    let kinds =
        [(vec![], false), (vec![anchor], false), (vec![], true), (whole.anchors.clone(), true)];
    let mut candidates = kinds.into_iter().flat_map(|(anchors, free)| {
        // A pass with a free error takes n times as long.
        let most = if whole.free && !free { code.r } else { whole.passes };
        (1..=most).map(move |passes| Schedule { passes, anchors: anchors.clone(), free, ..whole })
    });
    let is_complete = |schedule: &Schedule| {
        find_missed_pattern(code.n, code.t, &schedule.windows(code)).is_none()
    };
    candidates.find(is_complete).expect("the whole schedule is among them")
}

/// Returns the fewest passes that serve both generators, and then the fewest terms.
fn least_cover(covers: &[(Cyclic, Cover); 2]) -> (usize, usize) {
    let is_complete = |passes: usize, terms: usize| {
        covers.iter().all(|(code, cover)| prove_cover(code, &cover.part(passes, terms)).is_ok())
    };
    let max_terms = covers[0].0.t.min(Cover::MAX_TERMS);
    let passes =
        (1..).find(|&passes| is_complete(passes, max_terms)).expect("the whole cover has enough");
    // A ROM is for at least one term.
    let terms = (1..max_terms).find(|&terms| is_complete(passes, terms));
    (passes, terms.unwrap_or(max_terms))
}
