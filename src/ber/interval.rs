//! Confidence intervals.

/// The normal quantile for 95%.
const Z: f64 = 1.959_963_984_540_054;

/// A proportion and the two ends of its Wilson score interval, which holds up for few events.
pub(super) fn wilson(events: f64, trials: f64) -> [f64; 3] {
    let centre = events + Z * Z / 2.0;
    let spread = Z * (events * (1.0 - events / trials) + Z * Z / 4.0).sqrt();
    let [low, high] =
        [centre - spread, centre + spread].map(|end| (end / (trials + Z * Z)).clamp(0.0, 1.0));
    [events / trials, if events == 0.0 { 0.0 } else { low }, high]
}

#[test]
fn the_interval_is_wilsons() {
    // The ends solve (p̂ − p)² = z²·p(1 − p)/n, which is how the interval is defined.
    let [rate, low, high] = wilson(81.0, 263.0);
    assert!(low < rate && rate < high);
    for end in [low, high] {
        assert!(((rate - end).powi(2) - Z * Z * end * (1.0 - end) / 263.0).abs() < 1e-15);
    }
}
