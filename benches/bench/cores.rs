//! Area and clock rate, as the median of three placer seeds. It renews the table of `qrfec choose`.

use crate::measured::Measured;
use crate::plot;
use crate::report::table;
use crate::support::{ROOT, core};
use qrfec::catalog::{Entry, HEADER};
use qrfec::synth::{Design, Target};
use rayon::prelude::*;

/// The cores of the printed table and of the plot.
const SHOWN: [&str; 25] = [
    "hamming7 trap full",
    "dmr-qr16 trap full",
    "golay24 trap 1",
    "golay24 trap 2",
    "golay24 trap 8",
    "golay24 trap full",
    "golay24 coset full",
    "golay24 table 1",
    "golay24 table full",
    "golay24 ltd 1",
    "golay24 ltd full",
    "golay24 euclid 1",
    "golay24 euclid 8",
    "golay24 gao 1",
    "golay24 gao 8",
    "41 trap 1",
    "41 trap 2",
    "41 trap 8",
    "41+ trap full",
    "41 euclid 1",
    "41 gao 1",
    "47 trap 1",
    "47+ trap full",
    "71 trap 1",
    "127 trap 1",
];

/// With those, the catalog: each of these codes in each of these kinds.
const CATALOGUED: [(&str, &[&str]); 5] = [
    ("7 7+", &["trap full"]),
    (
        "17 17+ dmr-qr16 23 23+ dmr-golay20",
        &["trap 1", "trap 2", "trap 4", "trap full", "coset full"],
    ),
    ("31 31+ 41 41+", &["trap 1", "trap 2", "trap 4", "trap 8", "trap full"]),
    ("47 47+ 71 71+", &["trap 1", "trap 2", "trap 4", "trap 8"]),
    ("73 73+ 79 79+ 89 89+ 97 97+ 103 103+ 113 113+ 127 127+", &["trap 1"]),
];

const ELSEWHERE: [(&str, Target); 6] = [
    ("41 trap 1", Target::Up5k),
    ("golay24 trap full", Target::Up5k),
    ("41 trap 1", Target::Ecp5),
    ("golay24 trap full", Target::Ecp5),
    ("41 trap 1", Target::Xilinx),
    ("golay24 trap full", Target::Xilinx),
];

fn ours(choice: &str, target: Target) -> Measured {
    let core = core(choice);
    let design = Design::decoder(&core);
    Measured::of(core, &design, target)
}

/// Measures them side by side, and prints their rows.
fn print(title: &str, cores: &[(impl AsRef<str> + Sync, Target)]) -> Vec<Measured> {
    let measured: Vec<Measured> = cores
        .par_iter()
        .with_max_len(1)
        .map(|(choice, target)| ours(choice.as_ref(), *target))
        .collect();
    table(title, Measured::COLUMNS);
    for ((choice, _), one) in cores.iter().zip(&measured) {
        println!("{}", one.row(choice.as_ref(), one.core.latency()));
    }
    measured
}

pub fn area_and_clock() {
    let shown = print("Decoders", &SHOWN.map(|choice| (choice, Target::Ice40)));
    let golay = core("golay24 trap full");
    let files = vec![("baseline.v".into(), include_str!("golay_baseline.v").into())];
    let design = Design { files, ..Design::decoder(&golay) };
    let baseline = Measured::of(golay, &design, Target::Ice40);
    println!("{}", baseline.row("golay24 textbook", 3));
    let per_cell = |measured: &Measured| {
        measured.entry().map(|entry| entry.fmax_mhz / entry.logic_cells as f64).unwrap()
    };
    let ratio = per_cell(&ours("golay24 trap full", Target::Ice40)) / per_cell(&baseline);
    println!(
        "\ngolay24, words a second for each logic cell: {ratio:.2} times the textbook decoder's"
    );
    plot::draw(&format!("{ROOT}/build/area-throughput.svg"), &shown).unwrap();
    println!("The plot is build/area-throughput.svg");

    let latencies = [0, 1, 2, 3, 4, 6, 8]
        .map(|cycles| (format!("golay24 trap full latency={cycles}"), Target::Ice40));
    print("Latencies", &latencies);
    print("Other devices", &ELSEWHERE);
    store_catalog();
}

fn store_catalog() {
    let each = |&(codes, kinds): &(&'static str, &'static [&str])| {
        codes
            .split(' ')
            .flat_map(move |code| kinds.iter().map(move |kind| format!("{code} {kind}")))
    };
    let choices: Vec<String> =
        CATALOGUED.iter().flat_map(each).chain(SHOWN.map(String::from)).collect();
    let measured =
        choices.par_iter().with_max_len(1).filter_map(|choice| ours(choice, Target::Ice40).entry());
    let mut entries: Vec<Entry> = measured.collect();
    entries.sort_by_key(|entry| (entry.n, entry.logic_cells, entry.options.clone()));
    entries.dedup();
    let rows: String = entries.iter().map(|entry| format!("{entry}\n")).collect();
    std::fs::write(format!("{ROOT}/src/catalog/cores.csv"), format!("{HEADER}\n{rows}")).unwrap();
    println!("\nsrc/catalog/cores.csv has {} cores", entries.len());
}
