//! Tries each view against the known layouts, a layout of its own, and the known messages.

use super::fit::Fit;
use super::known::KnownLayouts;
use super::pairs::KnownMessages;
use super::sample::Sample;
use super::{recover, views};
use crate::Error;
use qrfec_formats::words::Reading;

/// A fit with less than this share of the best one's evidence is only its shadow.
const RIVAL: f64 = 0.95;

/// What the views have shown.
#[derive(Default)]
pub(super) struct Survey {
    /// The layouts that fit the words alone, the best first.
    pub fits: Vec<Fit>,
    pub other_code: Option<recover::Parameters>,
    /// The best layout that known messages give by themselves.
    pub of_pairs: Option<Fit>,
    /// The width of the words and their number, in the first view whose width the file points to.
    pub natural_size: Option<(usize, usize)>,
}

pub(super) fn survey(
    sample: &Sample,
    reading: &Reading,
    known_layouts: &KnownLayouts,
    known: Option<&KnownMessages>,
) -> Result<Survey, Error> {
    let (mut survey, mut recovery) = (Survey::default(), recover::Recovery::default());
    views::each(sample, reading, &known_layouts.widths(), &mut |view| {
        survey.fits.extend(known_layouts.fits(&view));
        recovery.try_view(&view);
        survey.natural_size = survey
            .natural_size
            .or(view.has_natural_width.then_some((view.width, view.words.len())));
        let rivals =
            survey.of_pairs.take().into_iter().chain(known.and_then(|known| known.fit(&view)));
        survey.of_pairs =
            rivals.max_by(|a, b| (a.evidence - a.cost).total_cmp(&(b.evidence - b.cost)));
        !survey.fits.is_empty() || recovery.has_fit() || survey.of_pairs.is_some()
    })?;
    let (recovered, other_code) = recovery.finish();
    let best = |fits: &[Fit]| fits.iter().map(|fit| fit.evidence).fold(0.0, f64::max);
    let best_known = best(&survey.fits);
    survey.fits.extend(
        recovered.filter(|fit| {
            RIVAL * fit.evidence > best_known || best_known < fit.evidence - fit.cost
        }),
    );
    let min_evidence = RIVAL * best(&survey.fits);
    survey.fits.retain(|fit| fit.evidence >= min_evidence);
    survey.fits.sort_by(|a, b| (b.evidence - b.cost).total_cmp(&(a.evidence - a.cost)));
    Ok(Survey { other_code, ..survey })
}
