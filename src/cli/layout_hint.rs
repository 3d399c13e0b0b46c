//! The note on a user's design that fails on most words.

use super::report::tell;
use qrfec_cosim::{Failure, ReferenceModel};

/// Fewer words than this show no trend.
const MIN_WORDS: u64 = 8;

/// A design that is wrong on most words is more likely of another layout than broken.
pub fn suggest_layout(model: &ReferenceModel, first: Failure, mismatches: u64, words: u64) {
    if first == Failure::Wrong && words >= MIN_WORDS && 2 * mismatches > words {
        tell(format_args!(
            "note: {} word fails: {mismatches} of {words}. The design may use another layout than {}: another \
             generator, bit order or mask. To find its layout, give some of its codewords to `qrfec identify`, \
             with their messages as --messages, or give its generator matrix as --matrix. If the layout is \
             right, check --port and --latency.",
            if 10 * mismatches > 9 * words { "nearly every" } else { "more than every second" },
            model.code().options()
        ));
    }
}
