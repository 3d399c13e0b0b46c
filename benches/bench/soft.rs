//! The soft cores: how near they come to maximum likelihood, and at what cost.

use crate::measured::Measured;
use crate::report::table;
use qrfec_analysis::ber::plot::{self, Reference};
use qrfec_analysis::ber::{Goal, Link, Point, Progress, Row};
use qrfec_codec::QuantizedDecoder;
use qrfec_cosim::channel::NoisyWords;
use qrfec_synth::Target;
use qrfec_testing::{ROOT, core, stream};
use rayon::prelude::*;

/// Each core stands with the Eb/N0 at which its errors and its cycles are counted.
const SHORT_CORES: [(&str, f64); 5] = [
    ("--code 7 --soft-bits 4", 3.0),
    ("--code 7 --extended --soft-bits 4", 3.0),
    ("--code golay24 --soft-bits 4", 3.0),
    ("--code golay24 --soft-bits 4 --parallel 1", 3.0),
    ("--code 31 --extended --soft-bits 4", 3.0),
];
const LONG_CORES: [(&str, f64); 4] = [
    ("--code 47 --extended --soft-bits 4", 4.0),
    ("--code 79 --extended --soft-bits 4", 3.5),
    ("--code 103 --extended --soft-bits 4", 3.25),
    ("--code 127 --extended --soft-bits 4", 3.25),
];

/// The simulated hardware gets so many words in each of so many lanes.
const WORDS_IN_A_LANE: usize = 200;
const LANES: usize = 128;
const WORDS_OF_NOISE: usize = 100_000;

/// The word error rates of the CCSDS telecommand code with 50 iterations of the sum-product algorithm,
/// from aff3ct/error_rate_references (`LDPC_N128_K64_hlayered_SPA_i50_CCSDS.txt`).
const LDPC: [(f64, f64); 9] = [
    (1.0, 7.76e-1),
    (1.5, 5.56e-1),
    (2.0, 3.33e-1),
    (2.5, 1.41e-1),
    (3.0, 4.96e-2),
    (3.5, 1.03e-2),
    (4.0, 1.52e-3),
    (4.5, 2.07e-4),
    (5.0, 1.77e-5),
];
/// Those of 5G's polar code with its CRC and a list of 8, from NVlabs/sionna
/// (`5G_Channel_Coding_Polar_vs_LDPC_Codes.ipynb`).
const POLAR: [(f64, f64); 8] = [
    (1.0, 4.376e-1),
    (1.5, 2.4e-1),
    (2.0, 1.05e-1),
    (2.5, 3.28e-2),
    (3.0, 1.03e-2),
    (3.5, 1.425e-3),
    (4.0, 1.457e-4),
    (4.5, 5e-6),
];

pub fn errors_and_cost() {
    let cores = [&SHORT_CORES[..], &LONG_CORES].concat();
    let synthesize = |(options, _): &(&str, f64)| Measured::decoder(options, Target::Ice40);
    let measured: Vec<Measured> = cores.par_iter().with_max_len(1).map(synthesize).collect();
    table(
        "Soft cores",
        "core | Eb/N0, dB | word error rate | errors over unavoidable ones | logic cells | block RAMs | MHz | \
         cycles at worst | mean cycles | Mbit/s",
    );
    for ((options, db), one) in cores.iter().zip(measured) {
        let model = one.core.bit_true_model().unwrap();
        let point = measure(model, *db, Goal::of_errors(1000));
        let words = NoisyWords::new(model, Some(*db), 1).take(LANES * WORDS_IN_A_LANE);
        let streamed =
            stream(&one.core, &Vec::from_iter(words.map(|word| word.1)), WORDS_IN_A_LANE);
        let cycles =
            streamed.iter().map(|word| word.cycles).sum::<u64>() as f64 / streamed.len() as f64;
        println!(
            "| {options} | {db} | {:.2e} | {:.2} | {} | {} | {:.0} | {} | {cycles:.0} | {:.2} |",
            point.word_error_rate().estimate,
            point.word_errors as f64 / point.ml_errors as f64,
            one.logic_cells(),
            one.brams(),
            one.megahertz(),
            one.core.cycles_per_word(),
            one.megahertz() * model.code().k() as f64 / cycles
        );
    }
    flags();
    smallest();
    draw_beside_other_codes();
}

fn flags() {
    table(
        "--min-confidence 6",
        "core | Eb/N0, dB | words flagged | wrong and not flagged | noise that passes",
    );
    for (options, db) in LONG_CORES {
        let core = core(&format!("{options} --min-confidence 6"));
        let model = core.bit_true_model().unwrap();
        let point = measure(model, db, Goal { max_words: 5_000_000, ..Goal::of_errors(u64::MAX) });
        let noise = NoisyWords::new(model, None, 1).take(WORDS_OF_NOISE).par_bridge();
        let passed = noise.filter(|word| model.decode(&word.1).unwrap().errors.is_some()).count();
        println!(
            "| {options} | {db} | {:.2}% | {:.1e} | {:.3}% |",
            100.0 * point.flagged as f64 / point.words as f64,
            point.undetected as f64 / point.words as f64,
            100.0 * passed as f64 / WORDS_OF_NOISE as f64
        );
    }
}

fn smallest() {
    table("The smallest osd cores", Measured::COLUMNS);
    for (options, _) in &LONG_CORES[..2] {
        let options = format!("{options} --parallel 1");
        let one = Measured::decoder(&options, Target::Up5k);
        println!("{}", one.row(&options, one.core.latency()));
    }
}

fn draw_beside_other_codes() {
    let core = core(LONG_CORES[3].0);
    let model = core.bit_true_model().unwrap();
    let name = link(model).name().clone();
    let point = |step: u8| measure(model, 1.0 + 0.25 * f64::from(step), Goal::of_errors(100));
    let rows = Vec::from_iter((0..=11).map(|step| Row { name: name.clone(), point: point(step) }));
    let published = [
        ("(128,64) CCSDS LDPC, 50 iterations", &LDPC[..]),
        ("(128,64) 5G polar with CRC, list 8", &POLAR),
    ];
    let mut references = Reference::limits(&rows);
    references.extend(published.map(|(label, points)| Reference {
        label: label.into(),
        points: points.into(),
        is_measured: true,
    }));
    let path = "docs/images/beside-other-codes.svg";
    std::fs::write(format!("{ROOT}/{path}"), plot::word_errors_svg(&rows, &references).unwrap())
        .unwrap();
    println!("\n{path} is drawn anew");
}

fn link(model: &QuantizedDecoder) -> Link {
    Link::quantized(model.clean_magnitude(), model.clone())
}

fn measure(model: &QuantizedDecoder, ebn0_db: f64, goal: Goal) -> Point {
    link(model).measure(ebn0_db, goal, &Progress::default())
}
