//! The soft cores' bit-true model, against a search through all codewords and against the
//! decoder of real values.

use crate::code;
use qrfec_codec::bits::mask;
use qrfec_codec::{
    Code, Decoded, Error, Message, QuantizedDecoder, SoftDecoder, SoftMethod, SoftOptions, Step,
    Word,
};
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

/// Returns the sum of the magnitudes that a word overrules.
fn cost(word: Word, values: &[i8]) -> i32 {
    let overruled = values
        .iter()
        .rev()
        .enumerate()
        .filter(|&(bit, &value)| (value < 0) != (word >> bit & 1 == 1));
    overruled.map(|(_, &value)| i32::from(value).abs()).sum()
}

/// Returns random messages, each with its values after the channel.
fn noisy(model: &QuantizedDecoder, ebn0_db: f32) -> impl Iterator<Item = (Message, Vec<i8>)> {
    let (code, mut random) = (model.code(), SplitMix64::seed_from_u64(5));
    let sigma =
        (2.0 * code.k() as f32 / code.n() as f32 * 10f32.powf(ebn0_db / 10.0)).sqrt().recip();
    std::iter::repeat_with(move || {
        let message = random.next_u64() & mask(code.k()) as Message;
        let symbols =
            (0..code.n()).rev().map(|bit| 1.0 - 2.0 * (code.encode(message) >> bit & 1) as f32);
        let samples: Vec<f32> = symbols
            .map(|symbol| symbol + sigma * random.sample::<f32, _>(rand_distr::StandardNormal))
            .collect();
        (message, model.quantize(&samples, model.clean_magnitude()).collect())
    })
}

fn least_cost(code: &Code, values: &[i8]) -> i32 {
    (0..1 << code.k()).map(|message| cost(code.encode(message), values)).min().unwrap()
}

#[test]
fn the_codes_of_up_to_8_bits_get_a_likeliest_codeword_for_any_values() {
    let mut random = SplitMix64::seed_from_u64(1);
    let variants = [
        code("7"),
        code("8"),
        code("8").shortened(1).unwrap(),
        code("7").shortened(3).unwrap(),
        code("8").with_mask(0x93).unwrap(),
    ];
    for (code, bits) in variants.iter().flat_map(|code| (2..=8).map(move |bits| (code, bits))) {
        let model = QuantizedDecoder::new(code, bits).unwrap();
        for _ in 0..2000 {
            let values: Vec<i8> =
                (0..code.n()).map(|_| random.random::<i8>() >> (8 - bits)).collect();
            let found = code.encode(model.decode(&values).unwrap().message);
            assert_eq!(cost(found, &values), least_cost(code, &values), "{code}: {values:?}");
        }
    }
}

#[test]
fn chase_errs_little_more_than_a_search_through_all_codewords() {
    for (name, max_ratio) in [
        ("golay24", 1.1),
        ("golay23", 1.1),
        ("dmr-golay20", 1.1),
        ("gomspace", 1.1),
        ("17", 1.2),
        ("dmr-qr16", 1.2),
    ] {
        let (model, mut counts) = (QuantizedDecoder::new(&code(name), 4).unwrap(), [0; 2]);
        for (message, values) in noisy(&model, 3.0)
            .filter(|(message, values)| model.decode(values).unwrap().message != *message)
            .take(500)
        {
            let sent = model.code().encode(message);
            let is_rival = |other| {
                other != message && cost(model.code().encode(other), &values) <= cost(sent, &values)
            };
            counts[usize::from((0..1 << model.code().k()).any(is_rival))] += 1;
        }
        assert!(500.0 <= max_ratio * f64::from(counts[1]), "{name}: {counts:?}");
    }
}

/// No two magnitudes are equal here, so both decoders flip the same bits.
#[test]
fn ordered_statistics_find_as_cheap_a_codeword_as_the_decoder_of_real_values() {
    let mut random = SplitMix64::seed_from_u64(2);
    for n in Code::lengths().filter(|n| *n >= 31) {
        for code in [
            code(&n.to_string()),
            Code::new(n).unwrap().extended().shortened(3).unwrap().with_mask(0x5a5a5).unwrap(),
        ] {
            for order in (0..=3).cycle().take(12) {
                let model = QuantizedDecoder::new(&code, 8).unwrap().with_order(order).unwrap();
                let mut values: Vec<i8> = (1..=code.n() as i8)
                    .map(|size| if random.random() { size } else { -size })
                    .collect();
                values.sort_by_cached_key(|_| random.next_u64());
                let ratios: Vec<f32> = values.iter().map(|&value| value.into()).collect();
                let answers = [
                    model.decode(&values),
                    SoftDecoder::new(&code).with_order(order).decode(&ratios),
                ];
                let [ours, theirs] =
                    answers.map(|answer| cost(code.encode(answer.unwrap().message), &values));
                assert_eq!(ours, theirs, "{code} {order}");
            }
        }
    }
}

#[test]
fn the_longer_codes_err_little_more_than_they_must() {
    for (name, ebn0_db, max_ratio) in [("48", 2.5, 1.25), ("104", 2.1, 1.4)] {
        let model = QuantizedDecoder::new(&code(name), 4).unwrap();
        let is_unavoidable = |(message, values): (Message, Vec<i8>)| {
            let found = model.decode(&values).unwrap().message;
            let [of_found, of_sent] =
                [found, message].map(|message| cost(model.code().encode(message), &values));
            (found != message).then_some(of_found <= of_sent)
        };
        let unavoidable =
            noisy(&model, ebn0_db).filter_map(is_unavoidable).take(200).filter(|&is| is).count();
        assert!(200.0 <= max_ratio * unavoidable as f64, "{name}: {unavoidable}");
    }
}

fn with_candidates(
    name: &str,
    order: Option<usize>,
    most: usize,
) -> Result<QuantizedDecoder, Error> {
    let mut options = SoftOptions::default();
    (options.order, options.candidates) = (order, Some(most));
    QuantizedDecoder::with_options(&code(name), 4, options)
}

/// Returns the error of each codeword that is weighed.
fn candidates(model: &QuantizedDecoder, values: &[i8]) -> Vec<Word> {
    let mut errors = Vec::new();
    let mut watch = |step| {
        if let Step::Candidate { error, .. } = step {
            errors.push(error);
        }
    };
    assert_eq!(model.observe(values, &mut watch), model.decode(values));
    errors
}

#[test]
fn no_more_codewords_are_weighed_than_allowed_and_noise_takes_nearly_all() {
    for (name, order) in
        [("golay24", None), ("32", Some(3)), ("48", None), ("80", None), ("128", None)]
    {
        for most in [1, 2, 3, 16, 64, 300] {
            let model = with_candidates(name, order, most).unwrap();
            let weighed =
                noisy(&model, -30.0).take(10).map(|word| candidates(&model, &word.1).len());
            let (longest, stated) = (weighed.max().unwrap(), model.candidates());
            assert!(longest <= stated && stated <= most, "{model:?}: {longest} of {stated}");
            assert!(longest + model.code().k() >= most.min(64), "{model:?}: {longest}");
        }
    }
}

#[test]
fn every_candidate_is_a_codeword_and_with_an_order_the_cheapest_wins() {
    for (name, order) in [("41", Some(2)), ("72", None)] {
        let model = with_candidates(name, order, 200).unwrap();
        for (_, values) in noisy(&model, 1.0).take(30) {
            let (code, hard) = (model.code(), qrfec_codec::hard_decisions(&values));
            let words =
                Vec::from_iter(candidates(&model, &values).iter().map(|error| error ^ hard));
            assert!(words.iter().all(|&word| code.encode(code.message_of(word)) == word));
            let found = code.encode(model.decode(&values).unwrap().message);
            let least = words.iter().map(|&word| cost(word, &values)).min();
            assert!(
                words.contains(&found) && (order.is_none() || least == Some(cost(found, &values)))
            );
        }
    }
}

#[test]
fn a_clean_word_needs_no_exchange_and_a_weak_error_needs_one() {
    for name in ["32", "48", "104", "128"] {
        let model = QuantizedDecoder::new(&code(name), 4).unwrap();
        let (sent, top) = (model.code().encode(0x1234), 1 << (model.code().n() - 1));
        for (error, turns) in [(0, 0), (1, 0), (top, 1)] {
            let work = model.work(&model.with_weak_errors(sent, error)).unwrap().unwrap();
            assert_eq!((work.turns, work.runs), (turns, None), "{name}");
        }
    }
}

#[test]
fn erasures_do_not_count_and_a_word_of_them_is_the_zero_message() {
    for name in ["7", "8", "17", "golay23", "golay24", "48", "103", "128"] {
        let code = code(name);
        let model = QuantizedDecoder::new(&code, 3).unwrap();
        assert_eq!(model.decode(&vec![0; code.n()]), Ok(Decoded { message: 0, errors: Some(0) }));
        let mut values = vec![-4; code.n()];
        (values[0], values[3]) = (0, 0);
        assert_eq!(
            model.decode(&values),
            Ok(Decoded { message: mask(code.k()) as Message, errors: Some(0) })
        );
        (values[0], values[3]) = (1, -4);
        assert_eq!(model.decode(&values).unwrap().errors, Some(1));
    }
}

#[test]
fn whole_numbers_that_fit_are_not_scaled_and_other_words_get_their_median_to_half_of_full_scale() {
    let model = QuantizedDecoder::new(&code("7"), 4).unwrap();
    let quantized =
        |ratios: [f32; 7]| model.quantize(&ratios, model.scale_for(&ratios)).collect::<Vec<_>>();
    assert_eq!(quantized([1.0, -8.0, 7.0, 0.0, 1.0, 1.0, 1.0]), [1, -8, 7, 0, 1, 1, 1]);
    assert_eq!(
        quantized([100.0, -100.0, 0.0, 50.0, -20.0, 1e30, f32::NEG_INFINITY]),
        [4, -4, 0, 2, -1, 7, -8]
    );
}

#[test]
fn each_length_gets_its_documented_method_and_order_and_no_method_is_left_over() {
    let mut used = Vec::new();
    for n in Code::lengths() {
        let model = QuantizedDecoder::new(&Code::new(n).unwrap(), 4).unwrap();
        let expected = match n {
            7 => (SoftMethod::Correlation, Some(0)),
            17 => (SoftMethod::Chase, Some(3)),
            23 => (SoftMethod::Chase, Some(4)),
            _ => (SoftMethod::OrderedStatistics, None),
        };
        assert_eq!((model.method(), model.options().order), expected, "{n}");
        used.push(model.method());
    }
    used.dedup();
    assert_eq!(used, Vec::from_iter(SoftMethod::all()));
}

#[test]
fn what_does_not_fit_is_refused_with_its_cause() {
    let model = |name, bits| QuantizedDecoder::new(&code(name), bits);
    for values in [&[0; 23][..], &[8; 24], &[-9; 24]] {
        let decoded = model("golay24", 4).unwrap().decode(values);
        assert_eq!(decoded, Err(Error::BadQuantizedWord { n: 24, bits: 4 }));
    }
    for (refused, cause) in [
        (
            model("golay24", 4).unwrap().with_order(7),
            "order 7 is too high for this code; use at most 6",
        ),
        (model("48", 4).unwrap().with_order(5), "order 5 is too high for this code; use at most 4"),
        (with_candidates("48", None, 0), "0 codewords for a word; give --candidates from 1 to"),
        (with_candidates("17", None, 1 << 21), "give --candidates from 1 to 1048576"),
        (with_candidates("7", None, 15), "give --candidates from 16 to"),
        (model("7", 0), "cannot have 0 bits; use 2 to 8"),
        (model("7", 1), "cannot have 1 bits; use 2 to 8"),
        (model("7", 9), "cannot have 9 bits; use 2 to 8"),
    ] {
        let message = refused.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
