//! Our simulator and Verilator on the same decoders. Both make random words, stall a quarter of the
//! time on both sides, and check every result.

use crate::report::{fastest_in_turns, table};
use qrfec_hdl::Core;
use qrfec_sim::Isa;
use qrfec_testing::{Scratch, Verilated, core};
use std::time::Instant;

const CORES: [&str; 10] = [
    "--code golay24",
    "--code 41 --extended",
    "--code 41 --arch euclid",
    "--code 41 --arch trap",
    "--code 47 --arch trap",
    "--code 47 --arch trap --parallel 8",
    "--code golay24 --arch coset --parallel full",
    "--code 23 --arch table",
    "--code 23 --arch table --parallel full",
    "--code 41 --arch ltd",
];

/// These also run on the words of plain `--random`, which have from 0 to t + 1 errors.
const WITH_MIXED_WEIGHTS: [&str; 2] = ["--code golay24", "--code 41 --arch euclid"];

/// A run takes the number of words, and returns cycles and seconds.
type Run<'a> = Box<dyn Fn(u64) -> (u64, f64) + 'a>;

/// Returns the clock cycles a second of each run, in the best of five turns of about half a second.
fn paces(runs: &[(u64, Run)]) -> Vec<f64> {
    let enough = |(min_words, run): &(u64, Run)| {
        (0..).map(|doublings| min_words << doublings).find(|&words| run(words).1 > 0.35).unwrap()
    };
    let (words, mut best): (Vec<u64>, _) =
        (runs.iter().map(enough).collect(), vec![0.0; runs.len()]);
    for index in (0..runs.len()).cycle().take(5 * runs.len()) {
        let (cycles, seconds) = runs[index].1(words[index]);
        best[index] = f64::max(best[index], cycles as f64 / seconds);
    }
    best
}

pub fn beside_verilator() {
    let sets: String = Isa::available().map(|isa| format!("{isa} | ")).collect();
    table(
        "Million clock cycles a second, one thread",
        &format!(
            "core | errors | Verilator | {sets}avx2 ratio | best ratio | set-up: Verilator | qrfec"
        ),
    );
    for choice in CORES {
        let (core, started) = (core(choice), Instant::now());
        let verilated = Verilated::build(&core, "-O3");
        let compile_seconds = started.elapsed().as_secs_f64();
        let mixed = WITH_MIXED_WEIGHTS.contains(&choice).then_some(None);
        for weight in [Some(core.code().t())].into_iter().chain(mixed) {
            print_row(choice, &core, &verilated, weight, compile_seconds);
        }
    }
}

fn print_row(
    choice: &str,
    core: &Core,
    verilated: &Verilated,
    weight: Option<usize>,
    compile_seconds: f64,
) {
    let sim = |words: u64, isa: Isa| {
        let weight = weight.map_or(String::new(), |errors| format!("--weight {errors}"));
        Scratch::new().json(&format!(
            "qrfec sim {} --random {words} {weight} --isa {isa} --threads 1",
            core.options()
        ))
    };
    let weights = weight.map_or(0..=core.code().t() + 1, |errors| errors..=errors);
    let mut runs: Vec<(u64, Run)> =
        vec![(32, Box::new(|words| verilated.stream(words, weights.clone(), 25)))];
    for isa in Isa::available() {
        let counts = |report: serde_json::Value| {
            (report["cycles"].as_u64().unwrap(), report["seconds"].as_f64().unwrap())
        };
        runs.push((1024, Box::new(move |words| counts(sim(words, isa)))));
    }
    let paces = paces(&runs);
    let ratio = |pace: &f64| format!("{:.1}", pace / paces[0]);
    let avx2 = Isa::available().zip(&paces[1..]).find(|(isa, _)| *isa == Isa::Avx2);
    println!(
        "| {choice} | {} | {}{} | {} | {compile_seconds:.1} s | {:.3} s |",
        if weight.is_some() { "t" } else { "0 to t + 1" },
        paces.iter().map(|pace| format!("{:.1} | ", pace / 1e6)).collect::<String>(),
        avx2.map_or(String::new(), |(_, pace)| ratio(pace)),
        ratio(&paces[paces.len() - 1]),
        sim(1, Isa::best())["setup_seconds"].as_f64().unwrap()
    );
}

pub fn threads_and_memory() {
    table(
        "Threads and memory",
        "core | two threads over one | words | peak MB | with ten times the words",
    );
    for (choice, words) in [
        ("--code 23 --arch euclid", 1 << 17),
        ("--code 41 --arch trap", 1 << 20),
        ("--code 41 --extended", 1 << 24),
    ] {
        let core = core(choice);
        let run = |threads| {
            Scratch::new()
                .json(&format!("qrfec sim {} --random {words} --threads {threads}", core.options()))
        };
        let [one, two] =
            fastest_in_turns(|| [1, 2].map(|threads| run(threads)["seconds"].as_f64().unwrap()));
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
