//! The options that describe a channel of soft values.

use crate::cli::report::note;
use qrfec_codec::{Code, Confidence, QuantizedDecoder, SoftOptions};

/// The effort of a software decoder of soft values, and when it flags a word.
#[derive(Clone, Copy, Default, PartialEq, clap::Args)]
pub struct SoftArguments {
    /// Try every set of up to N flips of the most reliable bits [default: 2 up to length 47, and the
    /// likeliest sets above]. With --soft-bits it is that of the core
    #[arg(long, value_name = "N")]
    order: Option<usize>,
    /// The most codewords that the core of --soft-bits weighs for a word
    #[arg(long, value_name = "N", requires = "soft-bits")]
    candidates: Option<usize>,
    /// Flag a soft word whose answer has less confidence. Noise alone reaches BITS in fewer than about
    /// 2^-BITS of its words
    #[arg(long, value_name = "BITS", allow_hyphen_values = true)]
    min_confidence: Option<Confidence>,
}

impl SoftArguments {
    /// Returns the options, and tells the user if they flag every word of the code.
    pub fn for_code(self, code: &Code) -> SoftOptions {
        note(self.min_confidence.and_then(|confidence| confidence.hint(code)));
        let mut options = SoftOptions::default();
        (options.order, options.candidates, options.min_confidence) =
            (self.order, self.candidates, self.min_confidence);
        options
    }

    pub fn flags_words(self) -> bool {
        self.min_confidence.is_some()
    }

    /// Refuses these options for hard decisions. `fix` is the option that asks for soft ones.
    pub fn refuse(self, fix: &str) -> anyhow::Result<()> {
        let name = if self.order.is_some() { "--order" } else { "--min-confidence" };
        anyhow::ensure!(self == Self::default(), "{name} is for soft values; pass {fix} too");
        Ok(())
    }
}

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

/// Parses the values of one soft word, with commas or spaces between them.
pub fn soft_values<T: std::str::FromStr>(text: &str) -> Option<Vec<T>> {
    let values = text.split(|c: char| c.is_whitespace() || ",[]".contains(c));
    values.filter(|value| !value.is_empty()).map(|value| value.parse().ok()).collect()
}
