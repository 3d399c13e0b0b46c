//! Says which code and layout the words of a capture are in.
//!
//! Each way to read the file gives a view: a list of words of one width. Each view is tried against
//! the known layouts, and searched for a layout of its own. What fits far better than chance is
//! read once more, with the very options that are printed.

mod evidence;
mod fit;
mod known;
mod notes;
mod recover;
mod sample;
mod views;

use crate::words::{Format, Reading, Source, Verdicts};
use anyhow::Result;
use fit::Fit;
use known::Catalogue;
use qrfec_codec::{Code, Decoder, Word};
use sample::Sample;

const MOST_CANDIDATES: usize = 8;
/// A fit with less than this share of the best one's evidence is only its shadow.
const RIVAL: f64 = 0.95;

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
}

/// `reading` is what the user knows. The rest is tried.
pub fn identify(source: Source, reading: &Reading) -> Result<Findings> {
    reading.check()?;
    let (sample, catalogue) = (Sample::take(source)?, Catalogue::new()?);
    let (mut fits, mut recovery) = (Vec::new(), recover::Recovery::default());
    views::each(&sample, reading, &catalogue.widths(), &mut |view| {
        fits.extend(catalogue.fits(&view));
        recovery.try_view(&view);
        !fits.is_empty() || recovery.has_fit()
    })?;
    let (recovered, other_code) = recovery.finish();
    let best_known = fits.iter().map(|fit| fit.evidence).fold(0.0, f64::max);
    fits.extend(
        recovered.filter(|fit| {
            RIVAL * fit.evidence > best_known || best_known < fit.evidence - fit.cost
        }),
    );
    let best = fits.iter().map(|fit| fit.evidence).fold(0.0, f64::max);
    fits.retain(|fit| fit.evidence >= RIVAL * best);
    fits.sort_by(|a, b| (b.evidence - b.cost).total_cmp(&(a.evidence - a.cost)));

    let (mut candidates, mut notes): (Vec<Candidate>, _) = (Vec::new(), Vec::new());
    for fit in fits {
        let code_options = catalogue.options(&fit.code);
        let is_new = candidates.iter().all(|known| known.code_options != code_options);
        if is_new
            && candidates.len() < MOST_CANDIDATES
            && let Some((reading, words, is_whole)) = read_again(&sample, &fit)
        {
            let (decoder, mut verdicts) = (Decoder::fastest(&fit.code), Verdicts::default());
            words.iter().for_each(|&word| verdicts.add(decoder.decode(word)));
            if candidates.is_empty() {
                notes = notes::on_fit(&fit.code, fit.is_recovered, &reading, &words, is_whole);
            }
            candidates.push(Candidate {
                code: fit.code,
                description: fit.description,
                code_options,
                reading,
                verdicts,
            });
        }
    }
    if candidates.is_empty() {
        notes = notes::on_nothing(other_code);
    } else if candidates.len() > 1 {
        notes.insert(0, notes::RIVALS.into());
    }
    Ok(Findings { candidates, notes })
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
