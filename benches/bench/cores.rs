//! Area and clock rate, as the median of three placer seeds.

use crate::measured::Measured;
use crate::plot;
use crate::report::table;
use qrfec_synth::{Design, Target};
use qrfec_testing::{ROOT, core};
use rayon::prelude::*;

/// These are the cores of the printed table and of the plot.
pub const SHOWN: [&str; 33] = [
    "--code hamming7",
    "--code dmr-qr16",
    "--code golay24 --arch trap",
    "--code golay24 --arch trap --parallel 2",
    "--code golay24 --arch trap --parallel 8",
    "--code golay24",
    "--code golay24 --arch coset --parallel full",
    "--code golay24 --arch table",
    "--code golay24 --arch table --parallel full",
    "--code golay24 --arch ltd",
    "--code golay24 --arch ltd --parallel full",
    "--code golay24 --arch euclid",
    "--code golay24 --arch euclid --parallel 8",
    "--code golay24 --arch gao",
    "--code golay24 --arch gao --parallel 8",
    "--code 41 --arch trap",
    "--code 41 --arch trap --parallel 2",
    "--code 41 --arch trap --parallel 8",
    "--code 41 --extended",
    "--code 41 --arch euclid",
    "--code 41 --arch gao",
    "--code 47 --arch trap",
    "--code 47 --extended",
    "--code 47 --arch kasami",
    "--code 47 --arch kasami --parallel 4",
    "--code 71 --arch trap",
    "--code 71 --arch kasami",
    "--code 79 --arch kasami",
    "--code 79 --arch kasami --parallel 4",
    "--code 103 --arch kasami",
    "--code 127 --arch trap",
    "--code 127 --arch kasami",
    "--code 127 --arch kasami --parallel 2",
];

const LIMITED: [&str; 9] = [
    "--code golay24 --max-errors 2",
    "--code golay24 --max-errors 1",
    "--code golay24 --max-errors 0",
    "--code golay24 --arch coset --parallel full --max-errors 1",
    "--code 41 --arch trap --max-errors 2",
    "--code 41 --arch euclid --max-errors 2",
    "--code 47 --arch kasami --max-errors 3",
    "--code 127 --arch kasami --max-errors 4",
    "--code 127 --arch trap --parallel full --max-errors 2",
];

const ELSEWHERE: [(&str, Target); 6] = [
    ("--code 41 --arch trap", Target::Up5k),
    ("--code golay24", Target::Up5k),
    ("--code 41 --arch trap", Target::Ecp5),
    ("--code golay24", Target::Ecp5),
    ("--code 41 --arch trap", Target::Xilinx),
    ("--code golay24", Target::Xilinx),
];

/// Measures them side by side, and prints their rows.
fn print(title: &str, cores: &[(impl AsRef<str> + Sync, Target)]) -> Vec<Measured> {
    let measured: Vec<Measured> = cores
        .par_iter()
        .with_max_len(1)
        .map(|(options, target)| Measured::decoder(options.as_ref(), *target))
        .collect();
    table(title, Measured::COLUMNS);
    for ((options, _), one) in cores.iter().zip(&measured) {
        println!("{}", one.row(options.as_ref(), one.core.latency()));
    }
    measured
}

pub fn area_and_clock() {
    let shown = print("Decoders", &SHOWN.map(|options| (options, Target::Ice40)));
    let ratios =
        [("", ""), (" --interface plain", "`define PLAIN\n")].map(|(ports, definition)| {
            let options = format!("--code golay24{ports}");
            let (golay, ours) = (core(&options), Measured::decoder(&options, Target::Ice40));
            let files = vec![(
                "baseline.v".into(),
                format!("{definition}{}", include_str!("golay_baseline.v")),
            )];
            let design = Design { files, ..Design::decoder(&golay) };
            let baseline = Measured::of(golay, &design, Target::Ice40);
            println!("{}", baseline.row(&format!("golay24 textbook{ports}"), 3));
            let per_cell =
                |measured: &Measured| measured.megahertz() / measured.logic_cells() as f64;
            per_cell(&ours) / per_cell(&baseline)
        });
    println!(
        "\ngolay24, words a second for each logic cell: {:.2} times the textbook decoder's, and {:.2} times on plain ports",
        ratios[0], ratios[1]
    );
    plot::draw(&format!("{ROOT}/build/area-throughput.svg"), &shown).unwrap();
    println!("The plot is build/area-throughput.svg");

    let latencies = [0, 1, 2, 3, 4, 6, 8]
        .map(|cycles| (format!("--code golay24 --latency {cycles}"), Target::Ice40));
    print("Latencies", &latencies);
    let plain = [0, 1, 2, 4, 8].map(|cycles| {
        (format!("--code golay24 --interface plain --latency {cycles}"), Target::Ice40)
    });
    print("Plain ports", &plain);
    print("Limits on corrections", &LIMITED.map(|options| (options, Target::Ice40)));
    print("Other devices", &ELSEWHERE);
}
