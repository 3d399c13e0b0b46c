//! A fit that has been read once more, with the very options that are printed.

use super::fit::Fit;
use super::known::Catalogue;
use super::notes;
use super::sample::Sample;
use qrfec_codec::{Code, Decoder, Word};
use qrfec_formats::words::{Format, Reading, Verdicts};

#[derive(Clone)]
pub struct Candidate {
    pub code: Code,
    pub description: String,
    /// What every command takes.
    pub code_options: String,
    pub reading: Reading,
    pub verdicts: Verdicts,
}

impl Candidate {
    /// What `decode` takes for this file.
    pub fn options(&self) -> String {
        [vec![self.code_options.clone()], self.reading.arguments()].concat().join(" ")
    }
}

pub struct Findings {
    /// The best first.
    pub candidates: Vec<Candidate>,
    /// What the words cannot show.
    pub notes: Vec<String>,
    /// With known messages: how many more pairs would settle the layout, if that can be told.
    pub pairs_needed: Option<usize>,
}

/// A fit, read again.
pub(super) struct Confirmed {
    pub candidate: Candidate,
    pub is_recovered: bool,
    pub words: Vec<Word>,
    pub is_whole: bool,
}

pub(super) fn confirm(sample: &Sample, catalogue: &Catalogue, fit: Fit) -> Option<Confirmed> {
    let (reading, words, is_whole) = read_again(sample, &fit)?;
    let (decoder, mut verdicts) = (Decoder::fastest(&fit.code), Verdicts::default());
    words.iter().for_each(|&word| verdicts.add(decoder.decode(word)));
    let (code_options, Fit { code, description, is_recovered, .. }) =
        (catalogue.options(&fit.code), fit);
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

/// The reading that works as it stands, its words, and whether they are all of the file's.
fn read_again(sample: &Sample, fit: &Fit) -> Option<(Reading, Vec<Word>, bool)> {
    // A word that is far from any codeword of a long code takes a millisecond.
    let most = if fit.code.n() > 48 { 1 << 12 } else { 1 << 17 };
    let may_be_stream = fit.reading.format != Some(Format::Dec);
    let from_the_start = Reading {
        offset: fit.reading.offset.or(may_be_stream.then_some(0)),
        ..fit.reading.clone()
    };
    [fit.reading.clone(), from_the_start].into_iter().find_map(|reading| {
        let (words, _) = sample.words(&reading, fit.code.n(), most).ok()?;
        let is_whole = !sample.is_cut && words.len() < most;
        Some((reading, words, is_whole))
    })
}
