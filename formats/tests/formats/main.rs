//! Tests of the readers and the writer. The modules named `verify_*` belong to `make verify`.

mod frames;
mod fuzz;
mod hard_words;
mod matrices;
mod misread;
mod raw;
mod reading;
mod refusals;
mod soft_values;
mod spellings;
mod tables;
mod writers;

use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[track_caller]
fn assert_mentions(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no `{phrase}` in:\n{text}");
    }
}
