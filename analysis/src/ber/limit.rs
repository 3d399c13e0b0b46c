//! What the best code of some length and rate could do.

use std::f64::consts::{LN_2, PI, SQRT_2};

/// The integrals over the noise reach this many standard deviations, in so many steps on each side.
const REACH: f64 = 10.0;
const STEPS: i32 = 2000;

/// Returns the normal approximation to the least word error rate of any code with n bits and k message
/// bits, for BPSK on a channel with Gaussian noise.
///
/// It is the rate ε for which k = n·C − √(n·V)·Q⁻¹(ε) + ½·log2(n). The capacity C and the dispersion
/// V are the mean and the variance of the information that one sample holds.
///
/// ```
/// use qrfec_analysis::ber::normal_approximation;
///
/// assert!(normal_approximation(128, 64, 2.8) > 1e-4 && normal_approximation(128, 64, 3.0) < 1e-4);
/// ```
pub fn normal_approximation(n: usize, k: usize, ebn0_db: f64) -> f64 {
    let (n, k) = (n as f64, k as f64);
    let (capacity, dispersion) = information(2.0 * k / n * 10f64.powf(ebn0_db / 10.0));
    let margin = (n * capacity - k + n.log2() / 2.0) / (n * dispersion).sqrt();
    libm::erfc(margin / SQRT_2) / 2.0
}

/// Returns the mean and the variance of the bits in a sample, where a symbol has `snr` times the power
/// of the noise.
fn information(snr: f64) -> (f64, f64) {
    let step = REACH / f64::from(STEPS);
    let (mut mean, mut square) = (0.0, 0.0);
    for noise in (-STEPS..=STEPS).map(|index| f64::from(index) * step) {
        let chance = step * (-noise * noise / 2.0).exp() / (2.0 * PI).sqrt();
        let ratio = 2.0 * (snr + snr.sqrt() * noise);
        // This is the part of a bit that the sample leaves open.
        let lost = (-ratio).exp().ln_1p() / LN_2;
        (mean, square) = (mean + chance * lost, square + chance * lost * lost);
    }
    (1.0 - mean, (square - mean * mean).max(0.0))
}
