//! What known messages make of the candidates.

use super::candidate::{Candidate, Confirmed, Findings, confirm};
use super::fit::Fit;
use super::known::Catalogue;
use super::notes;
use super::pairs::{self, Known, MAX_PAIRS};
use super::sample::Sample;
use super::search::Search;
use qrfec_codec::Decoder;

/// The one layout that known messages settle, or else those `candidates` that agree with them.
pub(super) fn by_messages(
    known: &Known,
    sample: &Sample,
    catalogue: &Catalogue,
    search: Search,
    confirmed: &[Confirmed],
    mut candidates: Vec<Candidate>,
) -> Findings {
    let within = |own: &Confirmed| {
        let code = known.within(&own.candidate.code, &own.words)?;
        let (description, reading) =
            (format!("{code} from the messages"), own.candidate.reading.clone());
        Some(Fit { code, description, reading, is_recovered: false, evidence: 0.0, cost: 0.0 })
    };
    let settled = confirmed.iter().find_map(within).or(search.of_pairs);
    if let Some(best) = settled.and_then(|fit| confirm(sample, catalogue, fit)) {
        return Findings {
            notes: best.notes(true),
            candidates: vec![best.candidate],
            pairs_needed: Some(0),
        };
    }
    candidates.retain(|own| {
        let words = sample.words(&own.reading, own.code.n(), MAX_PAIRS);
        words.is_ok_and(|(words, _)| known.evidence(&Decoder::fastest(&own.code), &words).is_some())
    });
    // The message is as wide as the code's that the words fit, or else as the widest that they leave room for.
    let size =
        confirmed.first().map(|best| (best.candidate.code.k(), best.words.len())).or_else(|| {
            let (n, count) = search.own_size?;
            let widest = (known.bits()..=n.min(64))
                .rfind(|&k| pairs::least_distance(n, k).is_some() && k < known.bits() + 4);
            Some((widest.unwrap_or(known.bits()), count))
        });
    let (k, count) = size.unwrap_or((known.bits(), MAX_PAIRS));
    let pairs_needed =
        Some(known.missing(k, count)).filter(|&missing| missing > 0 && known.bits() <= k);
    let notes = vec![notes::on_unsettled(pairs_needed, k, !candidates.is_empty())];
    Findings { candidates, notes, pairs_needed }
}
