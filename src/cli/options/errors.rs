//! A received word, given as a message and the positions of its errors.

use anyhow::{Error, Result};
use qrfec_analysis::explain::error_at;
use qrfec_codec::{Code, Message, QuantizedDecoder, Word};
use qrfec_formats::words::{Contents, parse_value, quoted};

#[derive(clap::Args)]
#[group(skip)]
pub struct ErrorOptions {
    /// The positions to flip, from 0 for the lowest bit. With --soft-bits they get the least magnitude
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = position)]
    pub errors: Vec<usize>,
    /// The message whose codeword gets those errors [default: 0]
    #[arg(long, value_name = "HEX")]
    message: Option<String>,
}

/// Parses one position of a list that may be written as `explain` prints it: `{1,7}` or `[1, 7]`.
fn position(text: &str) -> Result<usize, std::num::ParseIntError> {
    text.trim_matches(|c| " ()[]{}".contains(c)).parse()
}

impl ErrorOptions {
    /// Returns the options as they were given, if any was.
    pub fn options(&self) -> Option<String> {
        let positions = Vec::from_iter(self.errors.iter().map(usize::to_string)).join(",");
        let errors = (!self.errors.is_empty()).then(|| format!("--errors {positions}"));
        let message = self.message.as_ref().map(|text| format!("--message {}", quoted(text)));
        errors.into_iter().chain(message).reduce(|errors, message| errors + " " + &message)
    }

    pub fn message(&self, code: &Code) -> Result<Message> {
        let text = self.message.as_deref().unwrap_or("0");
        Ok(parse_value(text, Contents::messages(code)).map_err(Error::msg)? as Message)
    }

    pub fn word(&self, code: &Code) -> Result<Word> {
        Ok(code.encode(self.message(code)?) ^ error_at(code, &self.errors)?)
    }

    pub fn soft_values(&self, decoder: &QuantizedDecoder) -> Result<Vec<i8>> {
        let code = decoder.code();
        let sent = code.encode(self.message(code)?);
        Ok(decoder.with_weak_errors(sent, error_at(code, &self.errors)?))
    }
}
