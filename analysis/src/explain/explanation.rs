//! The whole account of one word: the code, the word, the steps and the result.

use super::narrator::Narrator;
use crate::Error;
use qrfec_codec::bits::{hex, positions};
use qrfec_codec::{Code, Decoder, Message, Word};
use std::fmt;

/// A word and its decoder. It prints as the steps that decode the word.
pub struct Explanation<'a> {
    decoder: &'a Decoder,
    sent: Option<Word>,
    received: Word,
}

impl<'a> Explanation<'a> {
    /// Explains a received word.
    pub fn of_word(decoder: &'a Decoder, received: Word) -> Self {
        Self { decoder, sent: None, received }
    }

    /// Explains the codeword of `message` with errors at these positions, of which 0 is the lowest.
    pub fn of_errors(
        decoder: &'a Decoder,
        message: Message,
        errors: &[usize],
    ) -> Result<Self, Error> {
        let code = decoder.code();
        let sent = code.encode(message);
        Ok(Self { decoder, sent: Some(sent), received: sent ^ error_at(code, errors)? })
    }
}

/// Returns the error pattern with these positions, of which 0 is the lowest.
pub fn error_at(code: &Code, errors: &[usize]) -> Result<Word, Error> {
    let mut error: Word = 0;
    for &position in errors {
        if position >= code.n() {
            return Err(Error::NoSuchBit { position, last: code.n() - 1 });
        } else if error >> position & 1 == 1 {
            return Err(Error::RepeatedPosition(position));
        }
        error |= 1 << position;
    }
    Ok(error)
}

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (code, received) = (self.decoder.code(), self.received);
        let mut narrator = Narrator::new(code, self.decoder.algorithm());
        write!(f, "{}", narrator.introduction())?;
        if let Some(sent) = self.sent {
            writeln!(f, "codeword sent: {}", hex(sent, code.n()))?;
        }
        writeln!(f, "received word: {}", hex(received, code.n()))?;

        let mut written = Ok(());
        let decoded = self.decoder.observe(received, &mut |step| {
            written = written.and_then(|()| writeln!(f, "{}", narrator.tell(&step)));
        });
        written?;

        let message = hex(decoded.message, code.k());
        let Some(count) = decoded.errors else {
            writeln!(f, "\nno codeword lies within distance {}", code.t())?;
            return writeln!(f, "result: {message} uncorrectable");
        };
        let corrected = code.encode(decoded.message);
        writeln!(f, "\nerrors at: {:?}", Vec::from_iter(positions(received ^ corrected)))?;
        writeln!(f, "corrected word: {}\nresult: {message} {count}", hex(corrected, code.n()))
    }
}
