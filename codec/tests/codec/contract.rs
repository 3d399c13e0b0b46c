//! Every algorithm gives the one right answer on every word.

use crate::{all_decoders, assert_corrects, both_generators, code, sample, seeded, traps};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use qrfec_codec::bits::{Patterns, mask};
use qrfec_codec::{Algorithm, Code, Decoded, Decoder, Word};

/// Returns the answer by definition, from a search through all codewords.
fn by_search(code: &Code, word: Word) -> Decoded {
    let distance = |message: u64| (code.encode(message) ^ word).count_ones() as usize;
    match (0..1 << code.k()).find(|&message| distance(message) <= code.t()) {
        Some(message) => Decoded { message, errors: Some(distance(message) as u8) },
        None => Decoded { message: (word >> (code.n() - code.k())) as u64, errors: None },
    }
}

#[test]
fn all_inputs_of_the_shortest_codes_get_the_nearest_codeword() {
    let variants = |code: Code| [code.clone(), code.clone().extended(), code.shortened(3).unwrap()];
    for code in
        [7, 17].into_iter().flat_map(both_generators).flat_map(variants).chain([code("dmr-qr16")])
    {
        let decoders = all_decoders(&code);
        // Adding a codeword changes only the message, so the longer codes need not try them all.
        for word in (0..1 << code.n()).step_by(if code.n() > 16 { 7 } else { 1 }) {
            let expected = by_search(&code, word);
            decoders.iter().for_each(|decoder| {
                assert_eq!(decoder.decode(word), expected, "{decoder:?}, {word:#x}")
            });
        }
    }
}

#[test]
fn every_correctable_pattern_up_to_length_31_is_corrected() {
    for code in
        [7, 17, 23, 31].into_iter().flat_map(both_generators).chain(Code::presets().map(code))
    {
        for decoder in all_decoders(&code) {
            assert_corrects(&code, &decoder, Patterns::new(code.n(), code.t()));
        }
    }
}

#[test]
fn a_sample_of_every_weight_is_corrected_at_every_length() {
    for code in Code::lengths().flat_map(both_generators) {
        for decoder in all_decoders(&code) {
            let count = if code.t() > 5 && !traps(decoder.algorithm()) { 4 } else { 200 };
            assert_corrects(
                &code,
                &decoder,
                (0..=code.t()).flat_map(|weight| sample(&code, weight, count)),
            );
        }
    }
}

#[test]
fn errors_in_the_parity_bits_alone_are_corrected_and_counted() {
    for decoder in all_decoders(&code("golay24")) {
        assert_eq!(decoder.decode(0xd7880e), Decoded { message: 0xd78, errors: Some(1) });
        assert_eq!(decoder.decode(0xd78808), Decoded { message: 0xd78, errors: Some(3) });
    }
    for code in Code::lengths().map(|n| Code::new(n).unwrap().extended()) {
        for decoder in all_decoders(&code) {
            assert_corrects(
                &code,
                &decoder,
                (1..=code.t()).flat_map(|weight| [mask(weight), mask(weight) << 1]),
            );
        }
    }
}

#[test]
fn t_errors_and_the_overall_parity_bit_are_uncorrectable() {
    for decoder in all_decoders(&code("golay24")) {
        assert_eq!(decoder.decode(0xd78800), Decoded { message: 0xd78, errors: None });
    }
    for code in Code::lengths().map(|n| Code::new(n).unwrap().extended()) {
        let words =
            [mask(code.t() + 1), mask(code.t() + 1) << 1].map(|error| code.encode(5) ^ error);
        for decoder in all_decoders(&code) {
            assert_eq!(
                words.map(|word| decoder.decode(word)),
                [Decoded { message: 5, errors: None }; 2],
                "{decoder:?}"
            );
        }
    }
}

#[test]
fn a_bit_that_was_never_sent_is_never_corrected() {
    for decoder in all_decoders(&code("dmr-golay20")) {
        assert_eq!(decoder.decode(0x00c75), Decoded { message: 0, errors: None });
    }
    for full in Code::lengths().map(|n| Code::new(n).unwrap()) {
        let code = full.clone().shortened(1).unwrap();
        let word = full.encode(1 << code.k()) & mask(code.n());
        for decoder in all_decoders(&code) {
            assert_eq!(decoder.decode(word), Decoded { message: 0, errors: None }, "{decoder:?}");
        }
    }
}

#[test]
fn all_algorithms_agree_on_arbitrary_words() {
    for code in Code::lengths().flat_map(both_generators).filter(|code| code.t() < 9) {
        let decoders = all_decoders(&code);
        let agree = |word: Word| {
            let answer = decoders[0].decode(word);
            decoders.iter().try_for_each(|decoder| {
                prop_assert_eq!(decoder.decode(word), answer, "{:?}", decoder);
                // Observing runs the portable kernel.
                prop_assert_eq!(decoder.observe(word, &mut drop), answer, "{:?}", decoder);
                Ok(())
            })?;
            let word = word & mask(code.n());
            match answer.errors {
                Some(count) => prop_assert_eq!(
                    (code.encode(answer.message) ^ word).count_ones(),
                    u32::from(count)
                ),
                None => prop_assert_eq!(answer.message, code.message_of(word)),
            }
            prop_assert!(usize::from(answer.errors.unwrap_or(0)) <= code.t());
            Ok(())
        };
        TestRunner::new(seeded(if code.t() > 5 { 3 } else { 300 }))
            .run(&any::<Word>(), agree)
            .unwrap();
    }
}

#[test]
fn a_refusal_gives_the_size_and_what_serves() {
    let refusal = Decoder::new(&code("71"), Algorithm::Table).unwrap_err().to_string();
    assert!(
        refusal.contains("13667088 entries") && refusal.contains("euclid, gao, bm, trap"),
        "{refusal}"
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_message_survives_t_errors_in_any_variant(
        n in prop::sample::select(Vec::from_iter(Code::lengths())),
        (extended, shortening, message) in any::<(bool, usize, u64)>(),
        flips: [usize; 9],
    ) {
        let plain = Code::new(n).unwrap();
        let code = if extended { plain.clone().extended() } else { plain.clone() }.shortened(shortening % plain.k()).unwrap();
        let message = message & mask(code.k()) as u64;
        let error = flips[..code.t()].iter().fold(0, |error: Word, flip| error ^ 1 << (flip % code.n()));
        let expected = Decoded { message, errors: Some(error.count_ones() as u8) };
        prop_assert_eq!(Decoder::fastest(&code).decode(code.encode(message) ^ error), expected);
    }
}

#[test]
fn narrow_batches_give_the_answers_of_another_algorithm() {
    let variants = [7, 17, 23, 31]
        .map(|n| Code::new(n).unwrap().extended().shortened(n % 4).unwrap().with_mask(5).unwrap());
    for code in Code::presets().map(code).chain(variants).chain([code("41").shortened(9).unwrap()])
    {
        // Bits above the word's own must not matter.
        let words: Vec<u32> = (0..5003u32).map(|index| index.wrapping_mul(0x9e37_79b9)).collect();
        let (mut results, other) =
            (vec![Default::default(); words.len()], Decoder::new(&code, Algorithm::Ltd).unwrap());
        Decoder::fastest(&code).decode_narrow_batch(&words, &mut results);
        for (word, result) in words.into_iter().zip(results) {
            assert_eq!(Decoded::from(result), other.decode(word.into()), "{code}, {word:#x}");
        }
    }
}

#[test]
fn shift_search_finds_errors_that_lie_as_far_apart_as_they_can() {
    for code in ["103", "127"].map(code) {
        let spread = |first: usize| {
            (0..9).fold(0, |error: Word, index| {
                error | 1 << ((first + index * code.n() / 9) % code.n())
            })
        };
        assert_corrects(&code, &Decoder::new(&code, Algorithm::Bm).unwrap(), (0..15).map(spread));
    }
}
