//! Says which code and layout the words of a capture are in.
//!
//! Each way to read the file gives a view: a list of words of one width. Each view is tried against
//! the known layouts, and searched for a layout of its own. What fits far better than chance is
//! read once more, with the very options that are printed. KnownMessages messages then settle where the
//! message lies, and can give a layout by themselves.

mod candidate;
mod evidence;
mod fit;
mod known;
mod messages;
mod notes;
mod orders;
mod pairs;
mod recover;
mod sample;
mod survey;
mod views;

pub use candidate::{Candidate, Findings};
pub use pairs::MAX_PAIRS;

use crate::Error;
use candidate::{Confirmed, confirm};
use known::KnownLayouts;
use messages::by_messages;
use pairs::KnownMessages;
use qrfec_codec::Message;
use qrfec_formats::words::{Reading, Source};
use sample::Sample;
use survey::survey;

const MAX_CANDIDATES: usize = 8;

/// Finds the layouts that fit the words of `source`.
///
/// `reading` is what the user knows of the file, and all that it leaves open is tried. `messages` are
/// those that the first words carry.
pub fn identify(
    source: Source,
    reading: &Reading,
    messages: Option<&[Message]>,
) -> Result<Findings, Error> {
    reading.check()?;
    let (sample, known_layouts, known) =
        (Sample::take(source)?, KnownLayouts::new()?, messages.map(KnownMessages));
    let mut survey = survey(&sample, reading, &known_layouts, known.as_ref())?;
    let mut confirmed: Vec<Confirmed> = Vec::new();
    for fit in std::mem::take(&mut survey.fits) {
        let options = known_layouts.options(&fit.code);
        if confirmed.len() < MAX_CANDIDATES
            && confirmed.iter().all(|earlier| earlier.candidate.code_options != options)
        {
            confirmed.extend(confirm(&sample, &known_layouts, fit));
        }
    }
    let mut candidates = Vec::from_iter(confirmed.iter().map(|fit| fit.candidate.clone()));
    for Confirmed { candidate: best, .. } in confirmed.iter().take(1) {
        for (code, phrase) in orders::natural(&best.code) {
            let description = format!("{code} the same codewords, with {phrase}");
            let other = Candidate {
                code_options: known_layouts.options(&code),
                code,
                description,
                ..best.clone()
            };
            let is_new =
                candidates.iter().all(|earlier| earlier.code_options != other.code_options);
            candidates.extend(is_new.then_some(other));
        }
    }
    if let Some(known) = known {
        return Ok(by_messages(&known, &sample, &known_layouts, survey, &confirmed, candidates));
    }
    let mut notes = confirmed
        .first()
        .map_or_else(|| notes::on_nothing(survey.other_code), |best| best.notes(false));
    notes.splice(..0, (confirmed.len() > 1).then(|| notes::RIVALS.into()));
    Ok(Findings { candidates, notes, pairs_needed: None })
}
