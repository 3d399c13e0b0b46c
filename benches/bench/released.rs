//! Whole commands, beside the first release as the repository's history builds it.

use crate::report::{least_in_turns, table};
use crate::support::Scratch;
use qrfec_codec::Code;
use qrfec_codec::bits::random_pattern;
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::time::Instant;

const RELEASE: &str = "07dbfa9";

/// Random codewords with each of these numbers of errors in turn, as hex lines and as packed bytes.
fn received(code: &str, weights: &[usize], words: usize) -> (String, Vec<u8>) {
    let (code, mut random): (Code, _) = (code.parse().unwrap(), SplitMix64::seed_from_u64(1));
    let damaged = |&weight: &usize| {
        code.encode(random.next_u64()) ^ random_pattern(code.n(), weight, || random.next_u64())
    };
    let words: Vec<u128> = weights.iter().cycle().take(words).map(damaged).collect();
    let lines = words.iter().map(|word| format!("{word:00$x}\n", code.n().div_ceil(4))).collect();
    (
        lines,
        words
            .iter()
            .flat_map(|word| word.to_be_bytes().into_iter().skip(16 - code.n() / 8))
            .collect(),
    )
}

pub fn commands() {
    let scratch = Scratch::new();
    scratch.run(&format!(
        "mkdir -p $ROOT/build/released; git -C $ROOT archive {RELEASE} | tar -x -C $ROOT/build/released
        cargo build --quiet --release --locked --manifest-path $ROOT/build/released/Cargo.toml --target-dir $ROOT/build/released/target"
    ));
    let (lines, bytes) = received("golay24", &[0, 1, 2, 3], 6_000_000);
    scratch.write("golay.hex", lines);
    scratch.write("golay.raw", bytes);
    ["103", "127"].iter().for_each(|n| scratch.write(&format!("{n}.hex"), received(n, &[9], 40).0));

    let ber = |options: &str, words: u64| {
        (
            format!("ber {options}"),
            format!("--threads 1 --word-errors {words} --max-words {words}"),
            words,
        )
    };
    let decode = |options: &str, file: &str, words: u64| {
        (format!("decode {options}"), file.to_owned(), words)
    };
    let mut rows = vec![
        decode("--code golay24", "golay.hex", 6_000_000),
        decode("--code golay24 --input-format raw --output-format raw", "golay.raw", 6_000_000),
        ber("--code golay24 --ebn0 6", 5_000_000),
        ber("--code golay24 --soft --ebn0 4", 500_000),
        ber("--code 127 --extended --soft --ebn0 2", 2000),
    ];
    for n in [103, 127] {
        rows.extend(["euclid", "gao", "bm"].map(|name| {
            decode(&format!("--code {n} --algorithm {name}"), &format!("{n}.hex"), 40)
        }));
    }
    table(
        "Whole commands, one thread",
        &format!("command | words | {RELEASE}, s | now, s | ratio"),
    );
    for (command, rest, words) in rows {
        let seconds = |(program, output): (&str, &str)| {
            scratch.run(&format!("rm -f {output}"));
            let started = Instant::now();
            scratch.run(&format!("{program} {command} {rest} > {output}"));
            started.elapsed().as_secs_f64()
        };
        let programs = [("$ROOT/build/released/target/release/qrfec", "then"), ("qrfec", "now")];
        let [then, now] = least_in_turns(|| programs.map(seconds));
        if command.starts_with("decode") {
            scratch.run("cmp then now");
        }
        println!("| `{command}` | {words} | {then:.2} | {now:.3} | {:.1} |", then / now);
    }
}
