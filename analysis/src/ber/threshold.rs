//! The Eb/N0 that a decoder needs for a word error rate, or a link for a share of lost frames.

use super::link::Link;
use super::measure::{Goal, Progress};
use qrfec_codec::Code;
use qrfec_codec::frame::FrameFormat;
use qrfec_cosim::channel::{Channel, HardChannel};

/// Calculates the word error rate of a hard decoder, which fails exactly if more than t bits are wrong.
pub fn hard_word_error_rate(code: &Code, ebn0_db: f64) -> f64 {
    HardChannel::new(code.n(), Channel::new(code, ebn0_db)).chance_of_more_than(code.t())
}

/// Calculates the Eb/N0 at which a hard decoder has this word error rate, to a hundredth of a decibel.
pub fn of_hard_decisions(code: &Code, rate: f64) -> f64 {
    lowest(|db| hard_word_error_rate(code, db) <= rate)
}

/// Estimates the word error rate of a soft decoder, from the `rate` that it has at `known_db`. The rate
/// is taken to follow the chance that noise reaches one of the nearest codewords.
pub fn soft_word_error_rate(code: &Code, (known_db, rate): (f64, f64), ebn0_db: f64) -> f64 {
    let gain_db = 10.0 * (code.d() as f64).log10();
    let to_neighbour = |db: f64| Channel::new(code, db + gain_db).bit_error_rate();
    (rate * to_neighbour(ebn0_db) / to_neighbour(known_db)).min(1.0)
}

/// Calculates the Eb/N0 at which this share of frames is lost, by a missed sync word or a wrong word.
/// Eb is that of a message bit, as it is for `word_error_rate`.
pub fn of_frames(format: &FrameFormat, word_error_rate: impl Fn(f64) -> f64, loss: f64) -> f64 {
    lowest(|db| {
        let missed = format.sync().miss_rate(Channel::new(format.code(), db).bit_error_rate());
        (1.0 - missed) * (1.0 - word_error_rate(db)).powi(format.words() as i32) >= 1.0 - loss
    })
}

/// Returns the lowest Eb/N0 that is enough, to a hundredth of a decibel.
fn lowest(is_enough: impl Fn(f64) -> bool) -> f64 {
    let mut decibels = (0..).map(|hundredths| f64::from(hundredths) / 100.0);
    decibels.find(|&db| is_enough(db)).expect("the range has no end")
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
