//! A fit that has been read once more, with the very options that are printed.

use super::fit::Fit;
use super::known::{KnownLayouts, LONGEST_QUICK};
use super::notes;
use super::sample::Sample;
use qrfec_codec::{Code, Decoder, Word};
use qrfec_formats::words::{Format, Reading, Verdicts};

/// A layout that explains the words.
#[derive(Clone)]
pub struct Candidate {
    /// The code in that layout.
    pub code: Code,
    /// The layout in a phrase, such as `(24,12,8) golay24, lowest bit first`.
    pub description: String,
    /// The options that select the code in every command.
    pub code_options: String,
    /// How the file must be read.
    pub reading: Reading,
    /// How the words decode.
    pub verdicts: Verdicts,
}

impl Candidate {
    /// Returns the options with which `qrfec decode` reads this file.
    pub fn options(&self) -> String {
        [vec![self.code_options.clone()], self.reading.arguments()].concat().join(" ")
    }
}

/// All that [`identify`](super::identify()) can tell.
pub struct Findings {
    /// The layouts that fit, the best first.
    pub candidates: Vec<Candidate>,
    /// Sentences on what the words cannot show.
    pub notes: Vec<String>,
    /// If messages were given, how many more pairs would settle the layout, where that can be told.
    pub pairs_needed: Option<usize>,
}

/// A fit that has held when the file was read again.
pub(super) struct Confirmed {
    pub candidate: Candidate,
    pub is_recovered: bool,
    pub words: Vec<Word>,
    pub is_whole: bool,
}

pub(super) fn confirm(
    sample: &Sample,
    known_layouts: &KnownLayouts,
    fit: Fit,
) -> Option<Confirmed> {
    let (reading, words, is_whole) = read_again(sample, &fit)?;
    let (decoder, mut verdicts) = (Decoder::fastest(&fit.code), Verdicts::default());
    words.iter().for_each(|&word| verdicts.add(decoder.decode(word)));
    let (code_options, Fit { code, description, is_recovered, .. }) =
        (known_layouts.options(&fit.code), fit);
    let candidate = Candidate { code, description, code_options, reading, verdicts };
    Some(Confirmed { candidate, is_recovered, words, is_whole })
}

impl Confirmed {
    /// `is_settled` says that known messages have given the layout.
    pub fn notes(&self, is_settled: bool) -> Vec<String> {
        let Self { candidate: Candidate { code, reading, .. }, words, .. } = self;
        let open = (!is_settled).then(|| notes::on_layout(code, self.is_recovered, reading, words));
        [open.unwrap_or_default(), notes::on_words(code, reading, words, self.is_whole)].concat()
    }
}

/// Returns the reading that works as it stands, its words, and whether they are all that the file has.
fn read_again(sample: &Sample, fit: &Fit) -> Option<(Reading, Vec<Word>, bool)> {
    // A word that is far from any codeword of a long code takes a millisecond.
    let max_words = if fit.code.n() > LONGEST_QUICK { 1 << 12 } else { 1 << 17 };
    let may_be_stream = fit.reading.format != Some(Format::Dec);
    let from_the_start = Reading {
        offset: fit.reading.offset.or(may_be_stream.then_some(0)),
        ..fit.reading.clone()
    };
    [fit.reading.clone(), from_the_start].into_iter().find_map(|reading| {
        let (words, _) = sample.words(&reading, fit.code.n(), max_words).ok()?;
        let is_whole = !sample.is_cut && words.len() < max_words;
        Some((reading, words, is_whole))
    })
}
