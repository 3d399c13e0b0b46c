//! The Python module, as `pip` builds it, beside the Rust call under it and beside its peers.

use crate::report::{fastest_in_turns, table, time};
use crate::software::batch_of;
use qrfec_testing::Scratch;

const WORDS: usize = 1_000_000;
/// galois takes one word at a time, so it gets fewer.
const FEWER_WORDS: usize = 100_000;

pub fn beside_peers() {
    let scratch = Scratch::new();
    scratch.run(
        "$ROOT/.venv/bin/python -m venv environment
        environment/bin/pip install --quiet $ROOT komm==0.37.0 galois==0.4.13",
    );
    let python = |code: &str, words: usize, kind: &str| -> f64 {
        let script = "environment/bin/python $ROOT/benches/bench/python_peers.py";
        scratch.run(&format!("{script} {code} {words} {kind}")).trim().parse().unwrap()
    };

    table("Python on a million integers", "code | Python | Rust call | a word | Python over Rust");
    for (code, is_narrow) in [("golay24", false), ("golay24", true), ("47", false)] {
        let [ours, rust] = fastest_in_turns(|| {
            [python(code, WORDS, "integers"), batch_of(code, is_narrow, WORDS)]
        });
        let call = if is_narrow { "decode_narrow_batch" } else { "decode_batch" };
        println!("| {code} | {} | `{call}` | {} | {:.2} |", time(ours), time(rust), ours / rust);
    }

    table("Python on a bit matrix", "code | words | qrfec | peer | a word | ratio");
    for (code, peer, words) in [
        ("golay24", "komm", WORDS),
        ("hamming7", "komm", WORDS),
        ("hamming7", "galois", FEWER_WORDS),
    ] {
        let (ours, theirs) = (python(code, words, "bits"), python(code, words, peer));
        println!(
            "| {code} | {words} | {} | {peer} | {} | {:.1} |",
            time(ours),
            time(theirs),
            theirs / ours
        );
    }
}
