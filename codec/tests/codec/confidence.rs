//! The confidence of an answer, against its formula and against noise.

use crate::code;
use qrfec_codec::{Confidence, Error, QuantizedDecoder, SoftOptions, SoftReceiver, hard_decisions};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

fn receiver(name: &str, soft_bits: Option<usize>, min_bits: Option<f64>) -> SoftReceiver {
    let mut options = SoftOptions::default();
    options.min_confidence = min_bits.map(|bits| Confidence::new(bits).unwrap());
    SoftReceiver::new(&code(name), soft_bits, options).unwrap()
}

fn noise(n: usize, random: &mut SplitMix64) -> Vec<f32> {
    (0..n).map(|_| random.sample(rand_distr::StandardNormal)).collect()
}

#[test]
fn it_is_the_odds_of_the_codeword_against_noise_less_the_message_bits() {
    let mut random = SplitMix64::seed_from_u64(1);
    for (name, bits) in [("8", 2), ("golay24", 4), ("48", 5), ("128", 8)] {
        let model = QuantizedDecoder::new(&code(name), bits).unwrap();
        let (code, max) = (model.code(), i8::MAX >> (8 - bits));
        let values = Vec::from_iter((0..code.n()).map(|_| random.random_range(-max..=max)));
        let codeword = code.encode(model.decode(&values).unwrap().message);
        let odds_of_sign = |(bit, &value): (usize, &i8)| {
            let for_zero = (6.0 * f64::from(value) / f64::from(model.clean_magnitude())).exp2();
            let chance = if codeword >> bit & 1 == 0 { for_zero } else { 1.0 } / (1.0 + for_zero);
            (chance / 0.5).log2()
        };
        let exact =
            values.iter().rev().enumerate().map(odds_of_sign).sum::<f64>() - code.k() as f64;
        let (_, found) = model.weigh(&values, codeword ^ hard_decisions(&values)).unwrap();
        // The doubt of each value is rounded to 3/64 of a bit.
        assert!(
            (found - exact).abs() < 3.0 / 128.0 * code.n() as f64,
            "{name}: {found} for {exact}"
        );
    }
}

#[test]
fn noise_reaches_c_bits_in_fewer_than_two_to_the_minus_c_of_its_words() {
    const WORDS: usize = 1500;
    let mut random = SplitMix64::seed_from_u64(2);
    for (name, soft_bits) in
        ["8", "golay24", "48", "72"].into_iter().flat_map(|name| [(name, None), (name, Some(4))])
    {
        for min_bits in [1, 3] {
            let (plain, flagging) =
                (receiver(name, soft_bits, None), receiver(name, soft_bits, Some(min_bits.into())));
            let passes = |_: &usize| {
                let ratios = noise(code(name).n(), &mut random);
                let [plain, flagging] =
                    [&plain, &flagging].map(|receiver| receiver.decode(&ratios, None).unwrap().1);
                assert!(plain.errors.is_some() && plain.message == flagging.message);
                flagging.errors.is_some()
            };
            let passed = (0..WORDS).filter(passes).count();
            assert!((1..WORDS >> min_bits).contains(&passed), "{name} {soft_bits:?}: {passed}");
        }
    }
}

#[test]
fn a_clean_word_has_a_bit_for_each_parity_bit_at_any_scale_and_erasures_have_none() {
    for (name, soft_bits) in
        ["7", "17", "128"].into_iter().flat_map(|name| [(name, None), (name, Some(4))])
    {
        let (n, parity_bits) = (code(name).n(), (code(name).n() - code(name).k()) as f64);
        let passes = |min_bits: f64, value: f32| {
            let decoded = receiver(name, soft_bits, Some(min_bits)).decode(&vec![value; n], None);
            decoded.unwrap().1.errors.is_some()
        };
        assert!(
            [1e-20, 0.3, f32::MAX, f32::INFINITY].iter().all(|&value| passes(parity_bits, value))
        );
        assert!(!passes(0.0, 0.0) && (parity_bits == 64.0 || !passes(parity_bits + 0.1, 0.3)));
    }
}

#[test]
fn what_is_no_confidence_is_refused() {
    for text in ["-1", "64.5", "nan", "inf", "six", ""] {
        assert_eq!(text.parse::<Confidence>(), Err(Error::BadConfidence(text.into())));
    }
    assert_eq!("-0".parse::<Confidence>().unwrap().to_string(), "0");
}
