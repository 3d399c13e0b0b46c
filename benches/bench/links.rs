//! Links of frames: their areas, and the frames that they lose.

use crate::measured::Measured;
use crate::report::table;
use qrfec_analysis::ber::{Goal, Link, Progress};
use qrfec_synth::{Design, Target};
use qrfec_testing::core;
use rayon::prelude::*;

/// Each decoder stands with its device, and with the Eb/N0 at which its losses are counted.
const DECODERS: [(&str, Target, f64); 5] = [
    ("--code golay24", Target::Ice40, 8.0),
    ("--code golay24 --soft-bits 4", Target::Ice40, 5.5),
    ("--code golay24 --soft-bits 4", Target::Up5k, 5.5),
    ("--code 128", Target::Ice40, 6.0),
    ("--code 104 --soft-bits 4", Target::Ice40, 3.5),
];
const FRAMES: u64 = 1_000_000;

pub fn area_and_losses() {
    table(
        "Links",
        "decoder | device | receiver's cells | more than the decoder | block RAMs | MHz | cycles a symbol | \
         transmitter's cells | Eb/N0, dB | frames lost | wrong",
    );
    let rows: Vec<String> = DECODERS.par_iter().with_max_len(1).map(row).collect();
    println!("{}", rows.join("\n"));
}

fn row(&(options, target, ebn0_db): &(&str, Target, f64)) -> String {
    let framed = || core(&format!("{options} --frame 8"));
    let (core, decoder) = (framed(), Measured::decoder(options, target));
    let link = core.link().unwrap();
    let receiver = Measured::of(framed(), &Design::receiver(&core, link), target);
    let transmitter = Measured::with_seeds(framed(), &Design::transmitter(&core, link), target, 0);
    let words = match core.bit_true_model() {
        Some(model) => Link::quantized(model.clean_magnitude(), model.clone()),
        None => Link::hard(core.code()),
    };
    let goal = Goal { max_words: FRAMES, ..Goal::of_errors(u64::MAX) };
    let point =
        words.with_frames(link.format(), 0).unwrap().measure(ebn0_db, goal, &Progress::default());
    format!(
        "| {options} | {} | {} | {} | {} | {:.0} | {} | {} | {ebn0_db} | {:.1e} | {} |",
        target.device(),
        receiver.logic_cells(),
        receiver.logic_cells() - decoder.logic_cells(),
        receiver.brams(),
        receiver.megahertz(),
        link.pace().cycles_per_symbol,
        transmitter.logic_cells(),
        point.word_error_rate().estimate,
        point.undetected
    )
}
