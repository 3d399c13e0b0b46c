//! The `euclid` and `gao` cores on an ECP5: their area, and the time for a word at the paper's lengths.

use crate::measured::Measured;
use crate::report::table;
use qrfec_codec::Code;
use qrfec_synth::catalog::ecp5::{Ecp5Core, HEADER};
use qrfec_synth::{Design, Target};
use qrfec_testing::{ROOT, Scratch, core};
use rayon::prelude::*;

/// These are the lengths of the Euclid paper, with the milliseconds for a word that it reports.
const PAPER: [(usize, Option<u32>); 7] =
    [(23, None), (41, None), (47, None), (71, Some(47)), (79, Some(483)), (97, None), (103, None)];

const WORDS: u64 = 512;

/// Routing the large ones takes long, so only those of the paper are routed, and with one seed.
fn measure(n: usize, architecture: &str) -> Measured {
    let is_routed = architecture == "euclid" && PAPER.iter().any(|row| row.0 == n);
    let core = core(&format!("--code {n} --arch {architecture}"));
    let design = Design::decoder(&core);
    Measured::with_seeds(core, &design, Target::Ecp5, is_routed.into())
}

pub fn area_and_time() {
    let all_options = Vec::from_iter(Code::lengths().flat_map(|n| [(n, "euclid"), (n, "gao")]));
    let measured: Vec<Measured> =
        all_options.par_iter().with_max_len(1).map(|&(n, kind)| measure(n, kind)).collect();
    let entries = measured.iter().map(|one| Ecp5Core {
        n: one.core.code().n(),
        architecture: one.core.architecture(),
        luts: one.count("luts"),
        flip_flops: one.count("flip_flops"),
        brams: one.brams(),
    });
    let rows: String = entries.map(|entry| format!("{entry}\n")).collect();
    std::fs::write(format!("{ROOT}/synth/src/catalog/ecp5.csv"), format!("{HEADER}\n{rows}"))
        .unwrap();

    let columns = "n | errors | LUTs | block RAMs | MHz | mean cycles | µs a word | the paper's µs";
    table("The Euclid core at the paper's lengths", columns);
    for (n, milliseconds) in PAPER {
        let one = &measured[all_options.iter().position(|&row| row == (n, "euclid")).unwrap()];
        let t = one.core.code().t();
        let command = format!("qrfec sim {} --random {WORDS} --weight {t}", one.core.options());
        let cycles = Scratch::new().json(&command)["cycles"].as_u64().unwrap() / WORDS;
        println!(
            "| {n} | {t} | {} | {} | {:.0} | {cycles} | {:.0} | {} |",
            one.count("luts"),
            one.brams(),
            one.megahertz(),
            cycles as f64 / one.megahertz(),
            milliseconds.map_or(String::new(), |time| (1000 * time).to_string())
        );
    }
}
