//! Tests of the software codecs. The modules named `verify_*` belong to `make verify`.

mod codes;
mod confidence;
mod contract;
mod covers;
mod field;
mod frames;
mod layouts;
mod limits;
mod quantized;
mod rare_patterns;
mod schedules;
mod soft;
mod sweeps;
mod unknown_syndromes;

use proptest::test_runner::{Config, RngSeed};
use qrfec_codec::bits::{mask, random_pattern};
use qrfec_codec::{Algorithm, Code, Decoded, Decoder, Word};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn code(name: &str) -> Code {
    name.parse().unwrap()
}

fn both_generators(n: usize) -> [Code; 2] {
    let code = Code::new(n).unwrap();
    code.generators().map(|generator| code.clone().with_generator(generator).unwrap())
}

fn all_decoders(code: &Code) -> Vec<Decoder> {
    Algorithm::all().filter_map(|algorithm| Decoder::new(code, algorithm).ok()).collect()
}

/// Returns whether the algorithm traps errors, which takes microseconds for a word at every length.
fn traps(algorithm: Algorithm) -> bool {
    matches!(algorithm, Algorithm::Trap | Algorithm::Kasami)
}

/// `count` random patterns of a weight.
fn sample(code: &Code, weight: usize, count: usize) -> impl Iterator<Item = Word> + use<> {
    let (n, mut random) = (code.n(), SplitMix64::seed_from_u64(weight as u64));
    (0..count).map(move |_| random_pattern(n, weight, || random.next_u64()))
}

/// Puts each error on a random codeword, and expects that message and the error's weight.
fn assert_corrects(code: &Code, decoder: &Decoder, errors: impl IntoIterator<Item = Word>) -> u64 {
    let (mut random, mut count) = (SplitMix64::seed_from_u64(7), 0);
    for error in errors {
        let message = random.next_u64() & mask(code.k()) as u64;
        let expected = Decoded { message, errors: Some(error.count_ones() as u8) };
        assert_eq!(
            decoder.decode(code.encode(message) ^ error),
            expected,
            "{decoder:?}, {:#x}, error {error:#x}",
            code.generator()
        );
        count += 1;
    }
    count
}
