use crate::{code, sample};
use qrfec_codec::bits::mask;
use qrfec_codec::{Code, Decoded, Error, SoftDecoder, Word};
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

/// ±1 for each bit, highest first.
fn symbols(code: &Code, word: Word) -> Vec<f32> {
    (0..code.n()).rev().map(|bit| if word >> bit & 1 == 1 { -1.0 } else { 1.0 }).collect()
}

fn assert_come_within_a_tenth_of_maximum_likelihood(names: &[&str]) {
    for code in names.iter().copied().map(code) {
        let (decoder, mut random) = (SoftDecoder::new(&code), SplitMix64::seed_from_u64(3));
        let codewords: Vec<Vec<f32>> =
            (0..1 << code.k()).map(|message| symbols(&code, code.encode(message))).collect();
        let sigma = (2.0 * code.k() as f32 / code.n() as f32 * 10f32.powf(0.3)).sqrt().recip();
        let (mut ours, mut best) = (0, 0);
        while best < 200 {
            let sent = random.random_range(0..codewords.len());
            let noisy =
                |symbol: &f32| symbol + sigma * random.sample::<f32, _>(rand_distr::StandardNormal);
            let samples: Vec<f32> = codewords[sent].iter().map(noisy).collect();
            let correlation = |codeword: &Vec<f32>| {
                codeword.iter().zip(&samples).map(|(a, b)| a * b).sum::<f32>()
            };
            let of_sent = correlation(&codewords[sent]);
            best += u32::from(codewords.iter().any(|codeword| correlation(codeword) > of_sent));
            ours += u32::from(decoder.decode(&samples).unwrap().message != sent as u64);
        }
        assert!((180..=220).contains(&ours), "{code}: {ours} word errors against {best}");
    }
}

#[test]
fn short_words_come_within_a_tenth_of_maximum_likelihood() {
    assert_come_within_a_tenth_of_maximum_likelihood(&["7", "dmr-qr16"]);
}

#[test]
fn d_minus_one_erasures_are_filled_in_and_not_counted() {
    let mut random = SplitMix64::seed_from_u64(1);
    let variants =
        |n| [Code::new(n).unwrap(), Code::new(n).unwrap().extended().shortened(2).unwrap()];
    for code in Code::lengths().flat_map(variants) {
        for erased in sample(&code, code.d() - 1, 5) {
            let message = random.next_u64() & mask(code.k()) as u64;
            let mut ratios = symbols(&code, code.encode(message));
            ratios
                .iter_mut()
                .zip(symbols(&code, erased))
                .for_each(|(ratio, mark)| *ratio *= (1.0 + mark) / 2.0);
            assert_eq!(
                SoftDecoder::new(&code).decode(&ratios),
                Ok(Decoded { message, errors: Some(0) })
            );
        }
    }
}

#[test]
fn infinite_ratios_outweigh_finite_ones_and_may_contradict_each_other() {
    let code = code("golay24");
    let certain: Vec<f32> =
        symbols(&code, 0xd7880f ^ 0x800101).iter().map(|symbol| symbol * f32::INFINITY).collect();
    assert_eq!(
        SoftDecoder::new(&code).decode(&certain),
        Ok(Decoded { message: 0xd78, errors: Some(3) })
    );
    let mut ratios = [f32::INFINITY; 24];
    ratios[..7].fill(-f32::MAX);
    assert_eq!(
        SoftDecoder::new(&code).decode(&ratios),
        Ok(Decoded { message: 0, errors: Some(7) })
    );
}

#[test]
fn the_default_search_of_a_long_code_keeps_infinite_ratios_and_ignores_the_scale() {
    let (code, mut random) = (code("128"), SplitMix64::seed_from_u64(1));
    let decoder = SoftDecoder::new(&code);
    for _ in 0..50 {
        let mut ratios = Vec::from_iter((0..128).map(|_| random.random_range(-1.0..1.0f32)));
        ratios[..20].iter_mut().for_each(|ratio| *ratio = f32::INFINITY.copysign(*ratio));
        let decoded = decoder.decode(&ratios).unwrap();
        assert_eq!(Word::from(decoded.message >> 44), qrfec_codec::hard_decisions(&ratios[..20]));
        for scale in [2f32.powi(-80), 2f32.powi(100)] {
            assert_eq!(
                decoder.decode(&Vec::from_iter(ratios.iter().map(|ratio| ratio * scale))),
                Ok(decoded)
            );
        }
    }
}

#[test]
fn a_nan_or_a_wrong_length_is_an_error() {
    let decoder = SoftDecoder::new(&code("7"));
    assert_eq!(decoder.decode(&[1.0; 6]), Err(Error::BadSoftWord(7)));
    assert_eq!(decoder.decode(&[f32::NAN; 7]), Err(Error::BadSoftWord(7)));
}

mod verify_software {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn words_up_to_24_bits_come_within_a_tenth_of_maximum_likelihood() {
        assert_come_within_a_tenth_of_maximum_likelihood(&["17", "23", "golay24", "dmr-golay20"]);
    }
}
