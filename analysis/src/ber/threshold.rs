//! The Eb/N0 that a decoder needs for a word error rate.

use super::link::Link;
use super::measure::{Goal, Progress};
use qrfec_codec::Code;
use qrfec_cosim::channel::{Channel, HardChannel};

/// Calculates the word error rate of a hard decoder, which fails exactly if more than t bits are wrong.
pub fn hard_word_error_rate(code: &Code, ebn0_db: f64) -> f64 {
    HardChannel::new(code.n(), Channel::new(code, ebn0_db)).chance_of_more_than(code.t())
}

/// Calculates the Eb/N0 at which a hard decoder has this word error rate, to a hundredth of a decibel.
pub fn of_hard_decisions(code: &Code, rate: f64) -> f64 {
    let mut decibels = (0..).map(|hundredths| f64::from(hundredths) / 100.0);
    decibels.find(|&db| hard_word_error_rate(code, db) <= rate).expect("the range has no end")
}

/// Finds the Eb/N0 at which a link has this word error rate. It interpolates between the two
/// simulated points around it, which have 200 word errors each.
pub fn simulated(link: &Link, rate: f64) -> f64 {
    const STEP: f64 = 0.25;
    let goal = Goal::of_errors(200);
    let excess = |db: f64| {
        (link.measure(db, goal, &Progress::default()).word_error_rate().estimate / rate).ln()
    };
    let (mut db, mut before) = (0.0, excess(0.0));
    loop {
        let after = excess(db + STEP);
        if after <= 0.0 {
            return db + STEP * before / (before - after);
        }
        (db, before) = (db + STEP, after);
    }
}
