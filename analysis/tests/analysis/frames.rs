//! The share of frames that a link loses.

use qrfec_analysis::ber::{Goal, Link, Point, Progress, threshold};
use qrfec_codec::frame::{FrameFormat, FrameReceiver};
use qrfec_codec::{QuantizedDecoder, SoftOptions};
use qrfec_cosim::channel::Channel;
use qrfec_testing::{Depth, at_both_depths};
use rand::SeedableRng;

fn format(code: &str, bytes: usize) -> FrameFormat {
    FrameFormat::new(&code.parse().unwrap(), bytes).unwrap()
}

fn soft(format: &FrameFormat) -> Link {
    Link::quantized(4.0, QuantizedDecoder::new(format.code(), 4).unwrap())
}

fn measure(link: Link, format: &FrameFormat, fade: usize, ebn0_db: f64, frames: u64) -> Point {
    let goal = Goal { max_words: frames, ..Goal::of_errors(u64::MAX) };
    link.with_frames(format, fade).unwrap().measure(ebn0_db, goal, &Progress::default())
}

#[test]
fn a_hard_link_loses_the_frames_in_which_a_word_has_too_many_errors() {
    // The code is perfect, so each such word has a wrong message. Eight of them hold 96 bits with no padding.
    let format = format("23", 8);
    let point = measure(Link::hard(format.code()), &format, 0, 5.0, 10_000);
    let expected = 1.0 - (1.0 - threshold::hard_word_error_rate(format.code(), 5.0)).powi(8);
    assert!((point.word_error_rate().estimate / expected - 1.0).abs() < 0.1, "{point:?}");
    assert!(point.undetected == 0 && point.flagged >= point.word_errors, "{point:?}");
}

#[test]
fn a_fade_costs_nothing_up_to_the_tolerance_of_the_sync_word_and_then_the_frames_that_it_ruins() {
    let format = format("golay24", 8);
    let lost = |link, fade| measure(link, &format, fade, 20.0, 512).word_errors;
    assert_eq!(lost(Link::hard(format.code()), 14), 0);
    // Soft values know the faded symbols, of which each word can spare seven.
    assert!((1..100).contains(&lost(soft(&format), 48)));
    assert!(lost(Link::hard(format.code()), 48) > 400);
    assert_eq!(lost(soft(&format), format.length()), 512);
}

fn the_link_of_104_bits_loses_under_a_thousandth_at_3_5_db_and_gives_no_wrong_payload(
    depth: Depth,
) {
    let (format, frames) = (format("104", 8), depth.pick(10_000, 2_000_000));
    let point = measure(soft(&format), &format, 0, 3.5, frames);
    assert!(point.word_errors <= frames / 1000 && point.undetected == 0, "{point:?}");

    let mut receiver =
        FrameReceiver::soft(&format, Some(4), SoftOptions::default(), Some(4.0)).unwrap();
    let (mut random, mut dropped) = (rand_xoshiro::SplitMix64::seed_from_u64(1), 0);
    for _ in 0..frames / 1000 {
        let mut noise = Vec::new();
        Channel::new(format.code(), 0.0).add_noise(1000 * format.length(), &mut random, &mut noise);
        let found = receiver.push(&noise);
        assert!(found.iter().all(|frame| frame.payload.is_none()));
        dropped += found.len();
    }
    let expected = frames as f64 * format.length() as f64 * format.sync().false_rate();
    assert!((0.5..1.6).contains(&(dropped as f64 / expected)), "{dropped}");
}

at_both_depths! {
    verify_links: the_link_of_104_bits_loses_under_a_thousandth_at_3_5_db_and_gives_no_wrong_payload,
}
