//! Our simulator and Verilator on the same decoders. Both make random words with t errors, stall a
//! quarter of the time on both sides, and check every result.

use crate::report::{least_in_turns, table};
use crate::support::{Scratch, Verilated, core};
use qrfec_hdl::Core;
use qrfec_sim::Isa;
use std::time::Instant;

/// Each core with its target ratio.
const CORES: [(&str, u32); 9] = [
    ("41 euclid 1", 30),
    ("41 trap 1", 10),
    ("47 trap 1", 10),
    ("47 trap 8", 10),
    ("golay24 trap full", 10),
    ("41+ trap full", 10),
    ("23 table 1", 1),
    ("23 table full", 1),
    ("41 ltd 1", 1),
];

/// Clock cycles a second in the best of three runs of about a second. `run` takes the number of
/// words, and gives cycles and seconds.
fn pace(mut words: u64, mut run: impl FnMut(u64) -> (u64, f64)) -> f64 {
    while run(words).1 < 0.3 {
        words *= 3;
    }
    (0..3).map(|_| run(words)).map(|(cycles, seconds)| cycles as f64 / seconds).fold(0.0, f64::max)
}

/// Our pace, and the set-up time.
fn ours(core: &Core, isa: Isa) -> (f64, f64) {
    let (scratch, mut setup) = (Scratch::new(), 0.0);
    let pace = pace(4096, |words| {
        let options =
            format!("--random {words} --weight {} --isa {isa} --threads 1", core.code().t());
        let report = scratch.json(&format!("qrfec sim {} {options}", core.options()));
        setup = report["setup_seconds"].as_f64().unwrap();
        (report["cycles"].as_u64().unwrap(), report["seconds"].as_f64().unwrap())
    });
    (pace, setup)
}

pub fn beside_verilator() {
    let sets: String = Isa::available().map(|isa| format!("{isa} | ")).collect();
    table(
        "Million clock cycles a second, one thread",
        &format!("core | Verilator | {sets}best ratio | target | set-up: Verilator | qrfec"),
    );
    for (choice, target) in CORES {
        let (core, started) = (core(choice), Instant::now());
        let verilated = Verilated::build(&core, "-O3");
        let compile_seconds = started.elapsed().as_secs_f64();
        let theirs = pace(100, |words| verilated.stream(words, 25));
        let runs: Vec<(f64, f64)> = Isa::available().map(|isa| ours(&core, isa)).collect();
        let paces: String = runs.iter().map(|run| format!("{:.1} | ", run.0 / 1e6)).collect();
        let (best, setup) = runs[runs.len() - 1];
        println!(
            "| {choice} | {:.2} | {paces}{:.1} | {target} | {compile_seconds:.1} s | {setup:.3} s |",
            theirs / 1e6,
            best / theirs
        );
    }
}

pub fn threads_and_memory() {
    table(
        "Threads and memory",
        "core | two threads over one | words | peak MB | with ten times the words",
    );
    for (choice, words) in
        [("23 euclid 1", 1 << 17), ("41 trap 1", 1 << 20), ("41+ trap full", 1 << 22)]
    {
        let core = core(choice);
        let run = |threads| {
            Scratch::new()
                .json(&format!("qrfec sim {} --random {words} --threads {threads}", core.options()))
        };
        let [one, two] =
            least_in_turns(|| [1, 2].map(|threads| run(threads)["seconds"].as_f64().unwrap()));
        let peak = |words| {
            Scratch::new()
                .peak_memory("", &format!("qrfec sim {} --random {words}", core.options()))
                / 1024
        };
        println!(
            "| {choice} | {:.2} | {words} | {} | {} |",
            one / two,
            peak(words),
            peak(10 * words)
        );
    }
}
