//! Tries each view against the known layouts, a layout of its own, and the known messages.

use super::fit::Fit;
use super::known::Catalogue;
use super::pairs::Known;
use super::sample::Sample;
use super::{recover, views};
use anyhow::Result;
use qrfec_formats::words::Reading;

/// A fit with less than this share of the best one's evidence is only its shadow.
const RIVAL: f64 = 0.95;

/// What the views have shown.
#[derive(Default)]
pub(super) struct Search {
    /// By the words alone, the best first.
    pub fits: Vec<Fit>,
    pub other_code: Option<recover::Parameters>,
    /// The best that known messages give by themselves.
    pub of_pairs: Option<Fit>,
    /// The width of the words and their number, in the first view whose width the file points to.
    pub own_size: Option<(usize, usize)>,
}

pub(super) fn search(
    sample: &Sample,
    reading: &Reading,
    catalogue: &Catalogue,
    known: Option<&Known>,
) -> Result<Search> {
    let (mut search, mut recovery) = (Search::default(), recover::Recovery::default());
    views::each(sample, reading, &catalogue.widths(), &mut |view| {
        search.fits.extend(catalogue.fits(&view));
        recovery.try_view(&view);
        search.own_size =
            search.own_size.or(view.is_own_width.then_some((view.width, view.words.len())));
        let rivals =
            search.of_pairs.take().into_iter().chain(known.and_then(|known| known.fit(&view)));
        search.of_pairs =
            rivals.max_by(|a, b| (a.evidence - a.cost).total_cmp(&(b.evidence - b.cost)));
        !search.fits.is_empty() || recovery.has_fit() || search.of_pairs.is_some()
    })?;
    let (recovered, other_code) = recovery.finish();
    let best = |fits: &[Fit]| fits.iter().map(|fit| fit.evidence).fold(0.0, f64::max);
    let best_known = best(&search.fits);
    search.fits.extend(
        recovered.filter(|fit| {
            RIVAL * fit.evidence > best_known || best_known < fit.evidence - fit.cost
        }),
    );
    let least = RIVAL * best(&search.fits);
    search.fits.retain(|fit| fit.evidence >= least);
    search.fits.sort_by(|a, b| (b.evidence - b.cost).total_cmp(&(a.evidence - a.cost)));
    Ok(Search { other_code, ..search })
}
