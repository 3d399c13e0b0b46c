//! Decoding under a limit on corrections, and the proofs of its shorter schedules and covers.

use crate::code;
use qrfec_codec::bits::random_pattern;
use qrfec_codec::plan::{Cover, Schedule};
use qrfec_codec::search::{find_missed_pattern, prove_cover, search_limit};
use qrfec_codec::{Algorithm, Code, Decoded, Decoder, Error, QuantizedDecoder};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

fn limits() -> impl Iterator<Item = Code> {
    let lower = |whole: Code| {
        (0..whole.t()).map(move |limit| whole.clone().with_max_errors(limit).unwrap())
    };
    Code::lengths().flat_map(Code::new).flat_map(lower)
}

#[test]
fn every_algorithm_corrects_up_to_the_limit_and_flags_all_that_is_always_detected() {
    let mut random = SplitMix64::seed_from_u64(1);
    for (index, plain) in limits().enumerate() {
        let code = if index % 2 == 0 { plain } else { plain.extended().shortened(1).unwrap() };
        // The algebraic decoders take long over the heavy words of the long codes.
        let is_quick = |&algorithm: &Algorithm| {
            code.t() <= 4 || [Algorithm::Trap, Algorithm::Kasami].contains(&algorithm)
        };
        for algorithm in
            Algorithm::all().filter(|algorithm| algorithm.serves(&code)).filter(is_quick)
        {
            let decoder = Decoder::new(&code, algorithm).unwrap();
            for weight in (0..code.d() - code.t()).cycle().take(4 * code.d()) {
                let message = random.next_u64() >> (64 - code.k());
                let word =
                    code.encode(message) ^ random_pattern(code.n(), weight, || random.next_u64());
                let expected = match weight <= code.t() {
                    true => Decoded { message, errors: Some(weight as u8) },
                    false => Decoded { message: code.message_of(word), errors: None },
                };
                assert_eq!(decoder.decode(word), expected, "{} {algorithm}", code.options());
            }
        }
    }
}

fn prove(code: &Code) {
    let (plain, options) = (code.cyclic(), code.options());
    assert_eq!(
        find_missed_pattern(plain.n, plain.t, &Schedule::of(plain).windows(plain)),
        None,
        "{options}"
    );
    for generator in code.generators().into_iter().filter(|_| plain.n >= Cover::SHORTEST) {
        let code = code.clone().with_generator(generator).unwrap();
        assert!(prove_cover(code.cyclic(), &Cover::stored(code.cyclic())).is_ok(), "{options}");
    }
}

#[test]
fn the_schedules_and_covers_of_up_to_six_errors_are_complete() {
    limits().filter(|code| code.t() <= 6).for_each(|code| prove(&code));
}

#[test]
fn a_limit_outlasts_every_other_change_to_a_code() {
    let limited =
        code("gomspace").with_max_errors(1).unwrap().shortened(2).unwrap().with_mask(5).unwrap();
    assert_eq!((limited.t(), limited.d(), limited.detected_errors()), (1, 8, 6));
    let other = code("23").with_max_errors(2).unwrap().with_generator(0xae3).unwrap().extended();
    assert_eq!(other.options(), "--code ale-a --max-errors 2");
    assert_eq!(code("23").with_max_errors(0).unwrap().with_max_errors(3), Ok(code("23")));
    assert_eq!(code("23").with_max_errors(4), Err(Error::LimitTooHigh { errors: 4, most: 3 }));
    assert_eq!(QuantizedDecoder::new(&other, 4).err(), Some(Error::LimitOfSoftValues));
}

mod verify_proofs {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_schedules_and_covers_of_more_errors_are_complete_and_the_search_finds_each_stored_row() {
        limits().filter(|code| code.t() > 6).for_each(|code| prove(&code));
        let stored = include_str!("../../src/limits/limits.txt")
            .lines()
            .filter(|line| !line.starts_with('#'));
        assert!(stored.eq(limits().map(|code| search_limit(code.n(), code.t()).to_string())));
    }
}
