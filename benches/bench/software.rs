//! The software decoders, on random codewords with t errors.

use crate::report::{fastest_in_turns, table, time};
use qrfec_codec::Algorithm::{self, Bm, Euclid, Gao, Kasami, Ltd, Table, Trap};
use qrfec_codec::bits::{mask, random_pattern};
use qrfec_codec::{Code, Decoded, Decoder};
use qrfec_testing::Scratch;
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::time::{Duration, Instant};

const PASS: Duration = Duration::from_millis(100);
const TOTAL: Duration = Duration::from_millis(700);
/// The first pass has so many words. They double until a pass is long enough.
const FIRST_COUNT: usize = 32;

/// Returns the nanoseconds per word in the best of several passes, and the bytes in tables.
fn measure(code: &str, algorithm: Algorithm) -> (f64, usize) {
    measure_with(code, algorithm, FIRST_COUNT, |word| word, Decoder::decode_batch)
}

/// Returns the nanoseconds per word of the fastest algorithm, on at least so many words.
pub fn batch_of(code: &str, is_narrow: bool, count: usize) -> f64 {
    let algorithm = Algorithm::fastest(&code.parse().unwrap());
    match is_narrow {
        true => {
            measure_with(code, algorithm, count, |word| word as u32, Decoder::decode_narrow_batch).0
        }
        false => measure_with(code, algorithm, count, |word| word, Decoder::decode_batch).0,
    }
}

fn measure_with<In, Out: Copy + Default + Into<Decoded>>(
    code: &str,
    algorithm: Algorithm,
    mut count: usize,
    narrow: impl Fn(u128) -> In,
    decode: impl Fn(&Decoder, &[In], &mut [Out]),
) -> (f64, usize) {
    let code: Code = code.parse().unwrap();
    let decoder = Decoder::new(&code, algorithm).unwrap();
    let mut random = SplitMix64::seed_from_u64(1);
    let (mut best, started) = (f64::MAX, Instant::now());
    while started.elapsed() < TOTAL || best == f64::MAX {
        // Each pass gets new words, so that no cache or branch predictor learns them.
        let messages: Vec<u64> =
            (0..count).map(|_| random.next_u64() & mask(code.k()) as u64).collect();
        let damage = |&message: &u64| {
            narrow(code.encode(message) ^ random_pattern(code.n(), code.t(), || random.next_u64()))
        };
        let (words, mut results) = (messages.iter().map(damage).collect::<Vec<_>>(), Vec::new());
        // The results are written once before, so that their pages are there.
        results.resize(count, std::hint::black_box(Out::default()));
        let pass = Instant::now();
        decode(&decoder, &words, &mut results);
        let elapsed = pass.elapsed();
        assert!(results.iter().map(|&result| result.into().message).eq(messages));
        if elapsed < PASS && count < 1 << 16 {
            count *= 2;
        } else {
            best = best.min(elapsed.as_nanos() as f64 / count as f64);
        }
    }
    (best, decoder.table_bytes())
}

pub fn beside_peers() {
    let scratch = Scratch::new();
    scratch.run("cc -O3 $ROOT/benches/bench/golay_peers.c -lliquid -lcodec2 -lm");
    let library = |column: usize| {
        scratch.run("./a.out").split_whitespace().nth(column).unwrap().parse().unwrap()
    };
    table(
        "Software beside its peers",
        "code | qrfec | a word | tables, bytes | peer | a word | ratio",
    );
    let rows: [(&str, bool, &str, &dyn Fn() -> f64); 9] = [
        ("golay24", true, "liquid-dsp", &|| library(0)),
        ("golay24", false, "liquid-dsp", &|| library(0)),
        ("golay23", true, "codec2", &|| library(1)),
        ("47", false, "`table`", &|| measure("47", Table).0),
        ("71", false, "`euclid`", &|| measure("71", Euclid).0),
        ("79", false, "`euclid`", &|| measure("79", Euclid).0),
        ("79", false, "`trap`", &|| measure("79", Trap).0),
        ("103", false, "`trap`", &|| measure("103", Trap).0),
        ("127", false, "`trap`", &|| measure("127", Trap).0),
    ];
    for (code, is_narrow, peer, theirs) in rows {
        let decoder = Decoder::fastest(&code.parse().unwrap());
        let (algorithm, bytes) = (decoder.algorithm(), decoder.table_bytes());
        let ours = || batch_of(code, is_narrow, FIRST_COUNT);
        let ([ours, theirs], call) =
            (fastest_in_turns(|| [ours(), theirs()]), if is_narrow { ", narrow" } else { "" });
        println!(
            "| {code} | `{algorithm}`{call} | {} | {bytes} | {peer} | {} | {:.1} |",
            time(ours),
            time(theirs),
            theirs / ours
        );
    }
}

pub fn every_algorithm() {
    let algorithms = [Euclid, Gao, Bm, Table, Ltd, Trap, Algorithm::Coset, Kasami];
    table("Time for a word", &format!("n | `{}`", algorithms.map(|a| a.to_string()).join("` | `")));
    for n in Code::lengths() {
        let cell = |a: Algorithm| {
            if a.serves(&Code::new(n).unwrap()) {
                time(measure(&n.to_string(), a).0)
            } else {
                String::new()
            }
        };
        println!("| {n} | {} |", algorithms.map(cell).join(" | "));
    }
}

/// The papers' own figures are seconds: Table 2 of the Euclid paper, and Table 4.1 of Chien's.
pub fn papers() {
    table(
        "Euclid against Berlekamp-Massey",
        "n | errors | `euclid` | `bm` | ratio | the paper's ratio",
    );
    for (code, errors, published) in [("71", 5, 0.047 / 0.008), ("79", 7, 0.483 / 0.5)] {
        let (euclid, bm) = (measure(code, Euclid).0, measure(code, Bm).0);
        println!(
            "| {code} | {errors} | {} | {} | {:.2} | {published:.2} |",
            time(euclid),
            time(bm),
            euclid / bm
        );
    }
    table(
        "LTD against the direct method",
        "n | `table` | `ltd` | time ratio | the paper's | `table` bytes | `ltd` bytes | size ratio",
    );
    for (code, published) in [("23", 1.34 / 0.58), ("41", 2.92 / 1.10), ("47", 3.884 / 2.094)] {
        let ((direct, direct_bytes), (ltd, ltd_bytes)) = (measure(code, Table), measure(code, Ltd));
        let sizes =
            format!("{direct_bytes} | {ltd_bytes} | {:.1}", direct_bytes as f64 / ltd_bytes as f64);
        println!(
            "| {code} | {} | {} | {:.2} | {published:.2} | {sizes} |",
            time(direct),
            time(ltd),
            ltd / direct
        );
    }
}
