//! The Eb/N0 that a decoder needs for a word error rate.

use super::{Goal, Link, Progress};
use qrfec_codec::Code;
use qrfec_cosim::channel::{Channel, HardChannel};

/// A hard decoder fails exactly if more than t bits are wrong.
pub fn hard_word_error_rate(code: &Code, ebn0_db: f64) -> f64 {
    HardChannel::new(code.n(), Channel::new(code, ebn0_db)).chance_of_more_than(code.t())
}

/// Calculated, to a hundredth of a decibel.
pub fn of_hard_decisions(code: &Code, rate: f64) -> f64 {
    let mut decibels = (0..).map(|hundredths| f64::from(hundredths) / 100.0);
    decibels.find(|&db| hard_word_error_rate(code, db) <= rate).expect("the range has no end")
}

/// Interpolated between the two simulated points around it, which have 200 word errors each.
pub fn simulated(link: &Link, rate: f64) -> f64 {
    const STEP: f64 = 0.25;
    let goal = Goal::of_errors(200);
    let excess =
        |db: f64| (link.measure(db, goal, &Progress::default()).word_error_rate()[0] / rate).ln();
    let (mut db, mut before) = (0.0, excess(0.0));
    loop {
        let after = excess(db + STEP);
        if after <= 0.0 {
            return db + STEP * before / (before - after);
        }
        (db, before) = (db + STEP, after);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_formula_and_the_simulation_agree_on_hard_decisions() {
        for name in ["hamming7", "dmr-qr16", "47"] {
            let code: Code = name.parse().unwrap();
            let gap = of_hard_decisions(&code, 3e-3) - simulated(&Link::hard(&code), 3e-3);
            assert!(gap.abs() < 0.15, "{name}: {gap} dB");
        }
    }
}
