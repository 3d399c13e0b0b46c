//! The values of `--ebn0`.

use crate::cli::options::decibel;

#[derive(Clone)]
pub struct Decibels(pub Vec<f64>);

pub fn decibels(text: &str) -> Result<Decibels, &'static str> {
    let numbers = text.split(':').map(decibel).collect::<Result<Vec<f64>, _>>();
    let numbers = numbers.map_err(|_| "use numbers from -100 to 100, as in 0:0.5:6")?;
    let (from, step, to) = match numbers[..] {
        [only] => (only, 1.0, only),
        [from, to] if from <= to => (from, 1.0, to),
        [from, step, to] if step > 0.0 && from <= to => (from, step, to),
        _ => {
            return Err(
                "give FROM:STEP:TO with a positive STEP and FROM at most TO, as in 0:0.5:6",
            );
        }
    };
    let steps = ((to - from) / step + 1e-9).floor();
    if steps >= 1000.0 {
        return Err("that is more than 1000 points; take a larger STEP");
    }
    // Each value is rounded, so that steps of 0.1 print as such and a point's seed does not depend on its range.
    Ok(Decibels(
        (0..=steps as u32)
            .map(|i| ((from + step * f64::from(i)) * 1e9).round() / 1e9 + 0.0)
            .collect(),
    ))
}
