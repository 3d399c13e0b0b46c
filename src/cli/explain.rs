use super::options::{CodeOptions, ScaleOptions, SoftArguments, decibel, soft_values};
use anyhow::{Context, Error, Result};
use qrfec_analysis::explain::{Explanation, SoftExplanation, error_at};
use qrfec_codec::{Algorithm, Code, Decoder, Message, QuantizedDecoder, Word};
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
pub struct Explain {
    #[command(flatten)]
    code: CodeOptions,
    /// euclid, gao, bm, table, ltd, trap, coset or kasami [default: the fastest for the code]
    #[arg(long, conflicts_with = "soft-bits")]
    algorithm: Option<Algorithm>,
    /// The positions to flip, from 0 for the lowest bit. With --soft-bits they get the least magnitude
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = position, required_unless_present_any = ["word", "message", "ebn0"])]
    errors: Vec<usize>,
    /// The message whose codeword gets those errors [default: 0]
    #[arg(long, value_name = "HEX")]
    message: Option<String>,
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

/// Parses one position of a list that may be written as the steps print it: `{1,7}` or `[1, 7]`.
fn position(text: &str) -> Result<usize, std::num::ParseIntError> {
    text.trim_matches(|c| " ()[]{}".contains(c)).parse()
}

impl Explain {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let code = self.code.code()?;
        let message = self.message.as_deref().unwrap_or("0");
        let message =
            parse_value(message, Contents::messages(&code)).map_err(Error::msg)? as Message;
        match self.soft_bits {
            Some(bits) => write!(out, "{}", self.soft_word(&code, bits, code.encode(message))?)?,
            None => self.hard_word(out, &code, message)?,
        }
        Ok(ExitCode::SUCCESS)
    }

    fn hard_word(&self, out: &mut impl Write, code: &Code, message: Message) -> Result<()> {
        self.soft.refuse("--soft-bits")?;
        let decoder = Decoder::new(code, self.algorithm.unwrap_or(Algorithm::fastest(code)))?;
        let explanation = match &self.word {
            Some(word) => Explanation::of_word(
                &decoder,
                parse_value(word, Contents::words(code)).map_err(Error::msg)?,
            ),
            None => Explanation::of_errors(&decoder, message, &self.errors)?,
        };
        Ok(write!(out, "{explanation}")?)
    }

    fn soft_word(&self, code: &Code, bits: usize, sent: Word) -> Result<SoftExplanation> {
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
            decoder.with_weak_errors(sent, error_at(code, &self.errors)?)
        };
        Ok(SoftExplanation::new(&decoder, &values, self.word.is_none().then_some(sent))?)
    }
}
