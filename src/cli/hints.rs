//! The notes on a user's design that may fail only for its options.

use super::report::tell;
use qrfec_cosim::{Failure, NearMiss, ReferenceModel, Side};

/// Fewer words than this show no trend.
const MIN_WORDS: u64 = 8;

/// Names the options that pass. Without them, a design that is wrong on most words is more likely of
/// another layout than broken.
pub fn suggest_options(
    model: &ReferenceModel,
    near_miss: Option<&NearMiss>,
    first: Failure,
    [mismatches, words]: [u64; 2],
) {
    let code = model.code().options();
    if let Some(near_miss) = near_miss {
        let replaced =
            if near_miss.code.is_some() { format!(" in place of {code}") } else { String::new() };
        tell(format_args!(
            "note: {near_miss} passes on a sample of the words; check again with that{replaced}"
        ));
    } else if first == Failure::Wrong && words >= MIN_WORDS && 2 * mismatches > words {
        let from_encoder = match model.side() {
            Side::Decoder => "check its encoder with --encoder, which names the --matrix. Or ",
            Side::Encoder => "",
        };
        tell(format_args!(
            "note: {} word fails: {mismatches} of {words}. The design may use another layout than {code}: another \
             generator, bit order or mask. To find its layout, {from_encoder}give some of its codewords to \
             `qrfec identify`, with their messages as --messages. If the layout is right, check --port and --latency.",
            if 10 * mismatches > 9 * words { "nearly every" } else { "more than every second" },
        ));
    }
}
