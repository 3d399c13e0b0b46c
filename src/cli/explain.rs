use super::options::CodeOptions;
use anyhow::{Error, Result};
use qrfec_analysis::explain::Explanation;
use qrfec_codec::{Algorithm, Decoder, Message};
use qrfec_formats::words::{Contents, parse_value};
use std::io::Write;
use std::process::ExitCode;

/// Decode one word step by step, in the papers' notation
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec explain --code 41 --algorithm euclid --errors 1,7,23,36
  qrfec explain --code 17 --algorithm gao --message 155 --errors 1,14
  qrfec explain --code golay24 --algorithm trap --word d78808")]
pub struct Explain {
    #[command(flatten)]
    code: CodeOptions,
    /// euclid, gao, bm, table, ltd, trap, coset or kasami [default: the fastest for the code]
    #[arg(long)]
    algorithm: Option<Algorithm>,
    /// The positions to flip, from 0 for the lowest bit
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = position, required_unless_present_any = ["word", "message"])]
    errors: Vec<usize>,
    /// The message whose codeword gets those errors [default: 0]
    #[arg(long, value_name = "HEX")]
    message: Option<String>,
    /// A received word, in place of --errors
    #[arg(long, value_name = "HEX", conflicts_with_all = ["errors", "message"])]
    word: Option<String>,
}

/// Parses one position of a list that may be written as the steps print it: `{1,7}` or `[1, 7]`.
fn position(text: &str) -> Result<usize, std::num::ParseIntError> {
    text.trim_matches(|c| " ()[]{}".contains(c)).parse()
}

impl Explain {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let code = self.code.code()?;
        let decoder = Decoder::new(&code, self.algorithm.unwrap_or(Algorithm::fastest(&code)))?;
        let explanation = match &self.word {
            Some(word) => Explanation::of_word(
                &decoder,
                parse_value(word, Contents::words(&code)).map_err(Error::msg)?,
            ),
            None => {
                let message = self.message.as_deref().unwrap_or("0");
                let message =
                    parse_value(message, Contents::messages(&code)).map_err(Error::msg)?;
                Explanation::of_errors(&decoder, message as Message, &self.errors)?
            }
        };
        write!(out, "{explanation}")?;
        Ok(ExitCode::SUCCESS)
    }
}
