//! Permutation trapping, at three sizes.

mod halves;
pub(crate) mod in_place;
mod serial;
mod sweep;
mod weight_tests;
mod window;
pub(crate) mod windows;

pub(crate) use halves::logic;

use crate::Parallel;
use crate::engine::Decoding;
use qrfec_codec::plan::{Cyclic, Schedule};

/// The bits that a core may weigh in one cycle. The pipeline of length 71 is just below this.
const MAX_BITS_WEIGHED: usize = 50_000;

pub(crate) fn decoding(code: &Cyclic, parallel: Parallel) -> Decoding<'_> {
    let schedule = Schedule::of(code);
    Decoding::Iterative(match parallel {
        Parallel::ONE => serial::engine(code, &schedule),
        Parallel::Full if has_pipeline(code) => return halves::decoding(code),
        _ => sweep::engine(code, &schedule, parallel.at_most(max_windows(code, &schedule))),
    })
}

fn has_pipeline(code: &Cyclic) -> bool {
    halves::test_count(code) * code.k as u64 <= MAX_BITS_WEIGHED as u64
}

fn max_windows(code: &Cyclic, schedule: &Schedule) -> usize {
    (MAX_BITS_WEIGHED / (schedule.flips(code).len() * code.r)).min(code.n)
}

/// Returns the most windows that a numeric `--parallel` can give, if `full` is a pipeline and so
/// faster still.
pub(crate) fn max_windows_short_of_full(code: &Cyclic) -> Option<usize> {
    has_pipeline(code).then(|| max_windows(code, &Schedule::of(code)))
}
