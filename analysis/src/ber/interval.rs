//! Confidence intervals.

/// A normal variable lies within so many standard deviations of its mean with a chance of 95%.
const Z: f64 = 1.959_963_984_540_054;

/// A measured error rate, with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rate {
    /// The share of the trials that failed.
    pub estimate: f64,
    /// The lower end of the interval.
    pub low: f64,
    /// The upper end of the interval.
    pub high: f64,
}

impl Rate {
    /// Calculates Wilson's score interval, which holds up for few events.
    pub(super) fn of(events: f64, trials: f64) -> Self {
        let centre = events + Z * Z / 2.0;
        let spread = Z * (events * (1.0 - events / trials) + Z * Z / 4.0).sqrt();
        let [low, high] =
            [centre - spread, centre + spread].map(|end| (end / (trials + Z * Z)).clamp(0.0, 1.0));
        Self { estimate: events / trials, low: if events == 0.0 { 0.0 } else { low }, high }
    }
}
