//! The papers' evidence, and more. One thread takes each generator.

use crate::{all_decoders, assert_corrects, both_generators, code, sample, traps};
use qrfec_codec::bits::Patterns;
use qrfec_codec::{Algorithm, Code, Decoder};

fn with_both_generators(n: usize, check: impl Fn(&Code) + Sync) {
    let [first, second] = both_generators(n);
    std::thread::scope(|scope| {
        scope.spawn(|| check(&first));
        check(&second);
    });
}

/// Each length with the patterns for each weight, generator and algebraic algorithm.
const SAMPLES: [(usize, usize); 8] = [
    (71, 200_000),
    (73, 80_000),
    (79, 50_000),
    (89, 10_000),
    (97, 35_000),
    (103, 300),
    (113, 35_000),
    (127, 400),
];
const TRAP_SAMPLE: usize = 100_000;

mod verify_software {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn software_corrects_every_pattern_of_41_and_47_with_each_algorithm() {
        for n in [41, 47] {
            with_both_generators(n, |code| {
                for decoder in all_decoders(code) {
                    let count = assert_corrects(code, &decoder, Patterns::new(n, code.t()));
                    println!("{decoder:?}, {:#x}: all {count} patterns", code.generator());
                }
            });
        }
    }

    #[test]
    #[ignore = "long"]
    fn software_corrects_every_pattern_of_71_with_euclid_trap_and_kasami() {
        let code = code("71");
        for algorithm in [Algorithm::Trap, Algorithm::Kasami, Algorithm::Euclid] {
            let decoder = Decoder::new(&code, algorithm).unwrap();
            let half = |first| {
                assert_corrects(&code, &decoder, Patterns::new(71, 5).skip(first).step_by(2))
            };
            let count = std::thread::scope(|scope| {
                let other = scope.spawn(|| half(1));
                half(0) + other.join().unwrap()
            });
            assert_eq!(count, 14_051_256);
            println!("{decoder:?}: all {count} patterns");
        }
    }

    #[test]
    #[ignore = "long"]
    fn software_corrects_a_sample_of_every_weight_of_the_long_codes() {
        for (n, algebraic_sample) in SAMPLES {
            with_both_generators(n, |code| {
                for decoder in all_decoders(code) {
                    let size =
                        if traps(decoder.algorithm()) { TRAP_SAMPLE } else { algebraic_sample };
                    assert_corrects(
                        code,
                        &decoder,
                        (1..=code.t()).flat_map(|weight| sample(code, weight, size)),
                    );
                    println!(
                        "{decoder:?}, {:#x}: {size} patterns of each weight",
                        code.generator()
                    );
                }
            });
        }
    }
}
