//! The options that describe a channel of soft values.

use qrfec_codec::QuantizedDecoder;

/// How real values become those of `--soft-bits`.
#[derive(Clone, Copy, Default, PartialEq, clap::Args)]
pub struct ScaleOptions {
    /// Multiply real values by this before they are rounded to --soft-bits [default: a clean symbol
    /// becomes half of full scale; whole numbers that fit stay as they are]
    #[arg(long, value_name = "S", requires = "soft-bits", value_parser = scale)]
    pub soft_scale: Option<f32>,
}

fn scale(text: &str) -> Result<f32, &'static str> {
    let number = text.parse().ok().filter(|number: &f32| number.is_normal() && *number > 0.0);
    number.ok_or("give a number above 0, such as 4 or 0.0625")
}

impl ScaleOptions {
    /// Returns the factor for a channel whose clean symbols are ±1.
    pub fn of_channel(self, bit_true: &QuantizedDecoder) -> f32 {
        self.soft_scale.unwrap_or(bit_true.clean_magnitude())
    }
}

pub fn decibel(text: &str) -> Result<f64, &'static str> {
    let number = text.to_ascii_lowercase().trim_end_matches("db").trim().parse().ok();
    number.filter(|db: &f64| db.abs() <= 100.0).ok_or("use decibels from -100 to 100, such as 2.5")
}
