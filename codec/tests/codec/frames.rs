//! Frames: what a receiver finds in a stream, whatever stands around them.

use qrfec_codec::frame::{Crc, FoundFrame, FrameFormat, FrameReceiver, SyncWord};
use qrfec_codec::{Code, Error, SoftOptions};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

fn format(code: &str, bytes: usize) -> FrameFormat {
    FrameFormat::new(&code.parse().unwrap(), bytes).unwrap()
}

/// Returns a payload that its number tells from others, and its frame.
fn frame(format: &FrameFormat, number: u8) -> (Vec<u8>, Vec<u8>) {
    let payload =
        Vec::from_iter((0..format.payload_bytes()).map(|index| number ^ (37 * index) as u8));
    let bits = format.encode(&payload).unwrap();
    (payload, bits)
}

/// Returns each payload with its count, and `None` for each dropped frame.
fn answers(found: Vec<FoundFrame>) -> Vec<Option<(Vec<u8>, usize)>> {
    found
        .into_iter()
        .map(|frame| frame.payload.map(|payload| (payload.bytes, payload.corrected)))
        .collect()
}

fn receive(format: &FrameFormat, bits: &[u8]) -> Vec<Option<(Vec<u8>, usize)>> {
    let mut receiver = FrameReceiver::hard(format);
    answers([receiver.push_bits(bits), receiver.finish()].concat())
}

fn flipped(bits: &[u8], places: std::ops::Range<usize>) -> Vec<u8> {
    bits.iter().enumerate().map(|(place, bit)| bit ^ u8::from(places.contains(&place))).collect()
}

#[test]
fn a_hard_link_survives_every_burst_of_w_times_t_bits_in_the_body() {
    for (code, bytes) in [("7", 1), ("golay24", 8), ("gomspace", 33), ("104", 8), ("127", 20)] {
        let format = format(code, bytes);
        let ((payload, bits), burst) = (frame(&format, 1), format.words() * format.code().t());
        let receiver = FrameReceiver::hard(&format);
        for start in 64..=bits.len() - burst {
            let found = receiver.clone().push_bits(&flipped(&bits, start..start + burst));
            assert_eq!(answers(found), [Some((payload.clone(), burst))], "{code} from {start}");
        }
        // The first bits of these codes are message bits.
        if code != "gomspace" {
            assert_eq!(receive(&format, &flipped(&bits, 64..64 + burst + 1)), [None], "{code}");
        }
    }
}

#[test]
fn frames_are_found_in_either_polarity_with_any_gap_and_in_pieces_of_any_size() {
    let (format, mut random) = (format("48", 5), SplitMix64::seed_from_u64(1));
    let (mut stream, mut expected) = (Vec::new(), Vec::new());
    for number in 0..40 {
        stream.extend((0..number % 4 * number).map(|_| random.random_range(0..2u8)));
        let ((payload, bits), is_inverted) = (frame(&format, number), number % 3 == 0);
        expected.push((stream.len() as u64, is_inverted, payload));
        stream.extend(bits.iter().map(|bit| bit ^ u8::from(is_inverted)));
    }
    for size in [1, 7, 144, 145, stream.len()] {
        let mut receiver = FrameReceiver::hard(&format);
        let found = stream.chunks(size).flat_map(|piece| receiver.push_bits(piece));
        let found =
            found.map(|frame| (frame.position, frame.is_inverted, frame.payload.unwrap().bytes));
        assert_eq!(Vec::from_iter(found), expected, "{size}");
    }
}

#[test]
fn a_frame_that_is_cut_off_anywhere_costs_only_itself() {
    for format in [format("golay24", 3), format("golay24", 40)] {
        let [(first, cut), (second, whole)] = [1, 2].map(|number| frame(&format, number));
        for length in 0..cut.len() {
            let mut found = receive(&format, &[&cut[..length], &whole].concat());
            assert_eq!(found.pop(), Some(Some((second.clone(), 0))), "{length}");
            // The code can make up for a short end.
            assert!(found.iter().flatten().all(|(payload, _)| *payload == first), "{length}");
            assert!(length < 64 || found.len() == 1, "{length}");
        }
        assert_eq!(
            receive(&format, &[&whole, &cut[..cut.len() - 1]].concat()),
            [Some((second, 0)), None]
        );
    }
}

#[test]
fn a_sync_word_inside_a_body_ends_no_frame_and_is_no_dropped_one() {
    let usual = format("golay24", 16);
    let (payload, bits) = frame(&usual, 1);
    for start in [64, 100, bits.len() - 64] {
        let inner =
            bits[start..start + 64].iter().fold(0u64, |word, &bit| word << 1 | u64::from(bit));
        let format = usual.clone().with_sync(format!("{inner:016x}").parse().unwrap());
        let stream = format.encode(&payload).unwrap().repeat(3);
        assert_eq!(receive(&format, &stream), vec![Some((payload.clone(), 0)); 3]);
    }
}

#[test]
fn each_wrong_bit_of_a_crc_drops_the_frame() {
    for crc in [Crc::Sixteen, Crc::ThirtyTwo] {
        let format = format("17", 2).with_crc(crc);
        for bit in 0..crc.bits() {
            assert_eq!(receive(&format, &format.with_wrong_crc(&[1, 2], bit)), [None]);
        }
    }
}

#[test]
fn a_sync_word_is_found_with_its_tolerance_of_wrong_bits_and_with_no_more() {
    for (text, tolerance) in
        [("034776c7272895b0", 14), ("0x1ACF_FC1D", 4), ("eb90", 0), (&"b5".repeat(16), 39)]
    {
        let sync: SyncWord = text.parse().unwrap();
        assert_eq!(sync.tolerance(), tolerance);
        let wrong = |count: usize| sync.bits() ^ ((1 << count) - 1);
        assert_eq!(
            [wrong(tolerance), !wrong(tolerance)].map(|bits| sync.polarity_of(bits)),
            [Some(false), Some(true)]
        );
        assert_eq!(
            [wrong(tolerance + 1), !wrong(tolerance + 1)].map(|bits| sync.polarity_of(bits)),
            [None; 2]
        );
    }
}

#[test]
fn the_stated_rates_of_a_sync_word_are_those_of_random_bits() {
    let (sync, mut random) =
        ("1acffc1d".parse::<SyncWord>().unwrap(), SplitMix64::seed_from_u64(1));
    // There are 1 + 32 + 496 + 4,960 + 35,960 patterns of up to four wrong bits.
    assert!((sync.false_rate() * 2f64.powi(31) - 41_449.0).abs() < 1e-6);
    let noisy = |_: &u32| {
        (0..32).fold(sync.bits(), |bits, place| bits ^ u128::from(random.random_bool(0.1)) << place)
    };
    let missed = Vec::from_iter(0..20_000)
        .iter()
        .map(noisy)
        .filter(|&bits| sync.polarity_of(bits).is_none())
        .count();
    assert!((missed as f64 / 20_000.0 / sync.miss_rate(0.1) - 1.0).abs() < 0.05, "{missed}");
    assert_eq!(sync.hint(), None);
    assert!(
        ["7e", "00000001"].iter().all(|poor| poor.parse::<SyncWord>().unwrap().hint().is_some())
    );
}

#[test]
fn soft_values_get_a_frame_through_that_signs_lose_and_a_doubtful_word_drops_it() {
    let format = format("golay24", 8);
    let (payload, bits) = frame(&format, 1);
    let weak = 64..64 + 5 * format.words();
    assert_eq!(receive(&format, &flipped(&bits, weak.clone())), [None]);
    let ratio = |(place, &bit): (usize, &u8)| {
        (1.0 - 2.0 * f32::from(bit)) * if weak.contains(&place) { -0.3 } else { 1.1 }
    };
    let ratios = Vec::from_iter(bits.iter().enumerate().map(ratio));
    for (soft_bits, scale) in [(None, None), (Some(4), None), (Some(4), Some(8.0))] {
        let answers_with = |options| {
            answers(FrameReceiver::soft(&format, soft_bits, options, scale).unwrap().push(&ratios))
        };
        let mut options = SoftOptions::default();
        assert_eq!(answers_with(options), [Some((payload.clone(), 40))]);
        options.min_confidence = Some("6".parse().unwrap());
        assert_eq!(answers_with(options), [None]);
    }
}

#[test]
fn sizes_and_sync_words_that_cannot_be_are_refused() {
    let code = Code::new(7).unwrap();
    for given in [0, 257] {
        assert_eq!(FrameFormat::new(&code, given), Err(Error::BadFrameSize { given, most: 256 }));
    }
    assert_eq!(format("7", 2).encode(&[1]), Err(Error::BadPayload { given: 1, wanted: 2 }));
    for text in ["", "0x", "+1", "-1", "g", &"0".repeat(33)] {
        assert_eq!(text.parse::<SyncWord>(), Err(Error::BadSyncWord(text.into())));
    }
}
