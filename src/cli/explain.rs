use super::options::CodeOptions;
use crate::explain::Narrator;
use anyhow::{Error, Result, ensure};
use qrfec_codec::bits::positions;
use qrfec_codec::{Algorithm, Code, Decoder, Message, Word};
use qrfec_formats::words::{Contents, hex, parse_value};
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

/// One of a list that may be written as the steps print it: `{1,7}` or `[1, 7]`.
fn position(text: &str) -> Result<usize, std::num::ParseIntError> {
    text.trim_matches(|c| " ()[]{}".contains(c)).parse()
}

impl Explain {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let code = self.code.code()?;
        let decoder = Decoder::new(&code, self.algorithm.unwrap_or(Algorithm::fastest(&code)))?;
        let (sent, word) = self.received(&code)?;
        let mut narrator = Narrator::new(&code, decoder.algorithm());
        write!(out, "{}", narrator.introduction())?;
        if let Some(sent) = sent {
            writeln!(out, "codeword sent: {}", hex(sent, code.n()))?;
        }
        writeln!(out, "received word: {}", hex(word, code.n()))?;

        let mut written = Ok(());
        let decoded = decoder.observe(word, &mut |step| {
            if written.is_ok() {
                written = writeln!(out, "{}", narrator.tell(&step));
            }
        });
        written?;
        let message = hex(decoded.message, code.k());
        match decoded.errors {
            None => writeln!(
                out,
                "\nno codeword lies within distance {}\nresult: {message} uncorrectable",
                code.t()
            )?,
            Some(count) => {
                let corrected = code.encode(decoded.message);
                writeln!(
                    out,
                    "\nerrors at: {:?}",
                    positions(word ^ corrected).collect::<Vec<_>>()
                )?;
                writeln!(
                    out,
                    "corrected word: {}\nresult: {message} {count}",
                    hex(corrected, code.n())
                )?;
            }
        }
        Ok(ExitCode::SUCCESS)
    }

    /// The codeword, if it is known, and the word to decode.
    fn received(&self, code: &Code) -> Result<(Option<Word>, Word)> {
        if let Some(word) = &self.word {
            return Ok((None, parse_value(word, Contents::words(code)).map_err(Error::msg)?));
        }
        let message = parse_value(self.message.as_deref().unwrap_or("0"), Contents::messages(code))
            .map_err(Error::msg)?;
        let mut error: Word = 0;
        for &position in &self.errors {
            ensure!(
                position < code.n(),
                "there is no bit {position}; positions run from 0 to {}",
                code.n() - 1
            );
            ensure!(
                error >> position & 1 == 0,
                "position {position} is listed twice; list each once"
            );
            error |= 1 << position;
        }
        let sent = code.encode(message as Message);
        Ok((Some(sent), sent ^ error))
    }
}
