//! The cycles that a word takes, which depend only on the pass that traps it.

use qrfec_codec::plan::{Cover, Cyclic, Kasami};

/// Returns the mean latency for 0 to t errors, if a word that pass p traps takes `cycles(p)`. The
/// first pass is 0.
pub(super) fn means(code: &Cyclic, cover: &Cover, cycles: impl Fn(usize) -> usize) -> Vec<usize> {
    let decoder = Kasami::new(code, cover);
    let mean = |errors: usize| {
        let passes = decoder.sample_passes(errors);
        (passes.iter().map(|&pass| cycles(pass)).sum::<usize>() + passes.len() / 2) / passes.len()
    };
    (0..=code.t).map(mean).collect()
}
