//! Proves that a cover traps every pattern of up to t errors.
//!
//! A window is sure to trap a pattern that has at most one error inside it. The proof of
//! [`crate::trap::proof`] lists the patterns that this leaves open, and the decoder runs on each.
//! A pass tests all rotations of a word, so one rotation of each pattern is enough.

use super::cover::Cover;
use super::decoder::Kasami;
use crate::cyclic::Cyclic;
use crate::threads;
use crate::trap::proof::Part;
use crate::word::Word;
use std::ops::ControlFlow;

/// How many of the hardest patterns a proof names.
const MAX_NAMED: usize = 8;

/// Some patterns of t errors that only the last pass traps. The error is a pattern of up to t
/// errors that no pass traps. Either is the same on every run.
pub fn prove_cover(code: &Cyclic, cover: &Cover) -> Result<Vec<Word>, Word> {
    let decoder = Kasami::new(code, cover);
    let run = |hardest: &mut Vec<Word>, error: Word| {
        let Some(hit) = decoder.first_hit(error) else { return ControlFlow::Break(error) };
        let is_hardest = hit.pass + 1 == cover.passes && error.count_ones() as usize == code.t;
        if is_hardest && hardest.len() < MAX_NAMED {
            hardest.push(error);
        }
        ControlFlow::Continue(())
    };
    // Without the last pass's windows, every pattern that needs that pass is open.
    let mut hardest = fold_open_patterns(code, cover, cover.passes.saturating_sub(1), run)?;
    hardest.truncate(MAX_NAMED);
    Ok(hardest)
}

/// Shows `visit` a rotation of each pattern of up to t errors that the first `passes` are not sure
/// to trap. It returns what `visit` keeps, or the first pattern at which `visit` breaks off.
pub(super) fn fold_open_patterns(
    code: &Cyclic,
    cover: &Cover,
    passes: usize,
    visit: impl Fn(&mut Vec<Word>, Word) -> ControlFlow<Word> + Sync,
) -> Result<Vec<Word>, Word> {
    let (windows, mut all_kept) = (cover.windows(code, passes), Vec::new());
    for weight in 0..=code.t {
        let outcomes = threads::map(&Part::all(code.n, weight, &[1]), |part| {
            let mut kept = Vec::new();
            let flow = part.visit_missed(weight, &windows, &mut |error| visit(&mut kept, error));
            flow.break_value().map_or(Ok(kept), Err)
        });
        for kept in outcomes {
            all_kept.extend(kept?);
        }
    }
    Ok(all_kept)
}
