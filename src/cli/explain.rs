use super::options::{
    CodeOptions, ErrorOptions, ScaleOptions, SoftArguments, decibel, soft_values,
};
use anyhow::{Context, Error, Result};
use qrfec_analysis::explain::{Explanation, SoftExplanation, wrapped};
use qrfec_codec::{Algorithm, Code, Decoder, QuantizedDecoder};
use qrfec_cosim::channel::NoisyWords;
use qrfec_formats::words::{Contents, parse_value};
use std::io::Write;
use std::process::ExitCode;

/// Decode one word step by step, in the papers' notation
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec explain --code 41 --algorithm euclid --errors 1,7,23,36
  qrfec explain --code 17 --algorithm gao --message 155 --errors 1,14
  qrfec explain --code golay24 --algorithm trap --word d78808
  qrfec explain --code 48 --soft-bits 4 --ebn0 2 --seed 3")]
#[command(mut_arg("errors", |errors| errors.required_unless_present_any(["word", "message", "ebn0"])))]
pub struct Explain {
    #[command(flatten)]
    code: CodeOptions,
    /// euclid, gao, bm, table, ltd, trap, coset or kasami [default: the fastest for the code]
    #[arg(long, conflicts_with = "soft-bits")]
    algorithm: Option<Algorithm>,
    #[command(flatten)]
    errors: ErrorOptions,
    /// A received word, in place of --errors; with --soft-bits, its values with commas between them
    #[arg(long, value_name = "HEX", conflicts_with_all = ["errors", "message"], allow_hyphen_values = true)]
    word: Option<String>,
    /// Explain a word of soft values, as the soft core of 2 to 8 bits decodes it
    #[arg(id = "soft-bits", long, value_name = "B")]
    soft_bits: Option<usize>,
    /// Send the message through a noisy channel, in place of --errors
    #[arg(long, value_name = "DB", requires = "soft-bits", conflicts_with_all = ["errors", "word"],
        allow_hyphen_values = true, value_parser = decibel)]
    ebn0: Option<f64>,
    /// Another seed gives other noise
    #[arg(long, value_name = "S", requires = "ebn0")]
    seed: Option<u64>,
    #[command(flatten)]
    soft: SoftArguments,
    #[command(flatten)]
    scale: ScaleOptions,
}

/// Returns the width of the terminal. Text for a pipe has none, unless `COLUMNS` gives one.
fn columns() -> Option<usize> {
    let given = std::env::var("COLUMNS").ok().and_then(|text| text.parse().ok());
    given.or(console::Term::stdout().size_checked().map(|(_, columns)| columns.into()))
}

impl Explain {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let code = self.code.code()?;
        let text = match self.soft_bits {
            Some(bits) => self.soft_word(&code, bits)?.to_string(),
            None => self.hard_word(&code)?,
        };
        write!(out, "{}", wrapped(&text, columns().unwrap_or(usize::MAX)))?;
        Ok(ExitCode::SUCCESS)
    }

    fn hard_word(&self, code: &Code) -> Result<String> {
        self.soft.refuse("--soft-bits")?;
        let decoder = Decoder::new(code, self.algorithm.unwrap_or(Algorithm::fastest(code)))?;
        let explanation = match &self.word {
            Some(word) => Explanation::of_word(
                &decoder,
                parse_value(word, Contents::words(code)).map_err(Error::msg)?,
            ),
            None => {
                Explanation::of_errors(&decoder, self.errors.message(code)?, &self.errors.errors)?
            }
        };
        Ok(explanation.to_string())
    }

    fn soft_word(&self, code: &Code, bits: usize) -> Result<SoftExplanation> {
        let sent = code.encode(self.errors.message(code)?);
        let decoder = QuantizedDecoder::with_options(code, bits, self.soft.for_code(code))?;
        let values = if let Some(text) = &self.word {
            let ratios = soft_values(text).filter(|ratios: &Vec<f32>| {
                ratios.len() == code.n() && !ratios.iter().any(|ratio| ratio.is_nan())
            });
            let hint = format!("--word takes {} numbers for a soft core, as in 3,-4,0,7", code.n());
            decoder.quantize_word(&ratios.context(hint)?, self.scale.soft_scale)
        } else if let Some(ebn0_db) = self.ebn0 {
            let samples =
                NoisyWords::new(&decoder, Some(ebn0_db), self.seed.unwrap_or(1)).samples(sent);
            decoder.quantize_word(&samples, Some(self.scale.of_channel(&decoder)))
        } else {
            self.errors.soft_values(&decoder)?
        };
        Ok(SoftExplanation::new(&decoder, &values, self.word.is_none().then_some(sent))?)
    }
}
