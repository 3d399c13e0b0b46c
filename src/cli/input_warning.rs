//! The one warning that input draws if it may have been misread.

use super::report::warn;
use qrfec_codec::Decoded;
use qrfec_formats::words::Verdicts;

/// A stream may never end, so the warning is printed after this many words.
const EARLY_WORDS: u64 = 4096;

#[derive(Default)]
pub struct InputWarning {
    verdicts: Verdicts,
    words: u64,
    is_printed: bool,
}

impl InputWarning {
    #[inline]
    pub fn after_word(
        &mut self,
        decoded: Option<Decoded>,
        ask: impl FnOnce(Verdicts) -> Option<String>,
    ) {
        decoded.into_iter().for_each(|decoded| self.verdicts.add(decoded));
        self.words += 1;
        if self.words == EARLY_WORDS {
            self.print(ask);
        }
    }

    /// Counts `count` words, with the answers to them if they were decoded.
    pub fn after_words(
        &mut self,
        count: usize,
        answers: &[Decoded],
        ask: impl Fn(Verdicts) -> Option<String>,
    ) {
        let early = EARLY_WORDS.saturating_sub(self.words).min(count as u64) as usize;
        (0..early).for_each(|index| self.after_word(answers.get(index).copied(), &ask));
        self.verdicts.add_all(answers.get(early..).unwrap_or(&[]));
        self.words += (count - early) as u64;
    }

    pub fn is_early(&self) -> bool {
        self.words < EARLY_WORDS
    }

    pub fn print(&mut self, ask: impl FnOnce(Verdicts) -> Option<String>) {
        if let Some(warning) = ask(self.verdicts).filter(|_| !self.is_printed) {
            self.is_printed = true;
            warn(warning);
        }
    }
}
