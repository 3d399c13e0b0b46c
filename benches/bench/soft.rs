//! The soft cores: how near they come to maximum likelihood, and at what cost.

use crate::measured::Measured;
use crate::report::table;
use qrfec_analysis::ber::{Goal, Link, Progress};
use qrfec_synth::Target;
use rayon::prelude::*;

/// Each core stands with the Eb/N0 at which its errors are counted.
const CORES: [(&str, f64); 8] = [
    ("--code 7 --soft-bits 4", 3.0),
    ("--code 7 --extended --soft-bits 4", 3.0),
    ("--code golay24 --soft-bits 4", 3.0),
    ("--code golay24 --soft-bits 4 --parallel 1", 3.0),
    ("--code 31 --extended --soft-bits 4", 3.0),
    ("--code 47 --extended --soft-bits 4", 2.5),
    ("--code 71 --extended --soft-bits 4", 2.5),
    ("--code 103 --extended --soft-bits 4", 2.1),
];

pub fn errors_and_cost() {
    let synthesize = |(options, _): &(&str, f64)| Measured::decoder(options, Target::Ice40);
    let measured: Vec<Measured> = CORES.par_iter().with_max_len(1).map(synthesize).collect();
    table(
        "Soft cores",
        "core | Eb/N0, dB | word error rate | errors over unavoidable ones | logic cells | block RAMs | MHz | cycles a word | Mbit/s",
    );
    for ((options, db), one) in CORES.iter().zip(measured) {
        let bit_true = one.core.bit_true_model().unwrap();
        let goal = Goal::of_errors(4000);
        let point = Link::quantized(bit_true.clean_magnitude(), bit_true.clone()).measure(
            *db,
            goal,
            &Progress::default(),
        );
        println!(
            "| {options} | {db} | {:.1e} | {:.2} | {} | {} | {:.0} | {} | {:.2} |",
            point.word_error_rate().estimate,
            point.word_errors as f64 / point.ml_errors as f64,
            one.logic_cells(),
            one.brams(),
            one.megahertz(),
            one.core.cycles_per_word(),
            one.mbit_per_second()
        );
    }
}
