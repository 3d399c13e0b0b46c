//! What known messages make of the candidates.

use super::candidate::{Candidate, Confirmed, Findings, confirm};
use super::fit::Fit;
use super::known::KnownLayouts;
use super::notes;
use super::pairs::{self, KnownMessages, MAX_PAIRS};
use super::sample::Sample;
use super::survey::Survey;
use qrfec_codec::Decoder;

/// Returns the one layout that known messages settle, or else those `candidates` that agree with them.
pub(super) fn by_messages(
    known: &KnownMessages,
    sample: &Sample,
    known_layouts: &KnownLayouts,
    survey: Survey,
    confirmed: &[Confirmed],
    mut candidates: Vec<Candidate>,
) -> Findings {
    let within = |Confirmed { candidate, words, .. }: &Confirmed| {
        let code = known.within(&candidate.code, words)?;
        let (description, reading) =
            (format!("{code} from the messages"), candidate.reading.clone());
        Some(Fit { code, description, reading, is_recovered: false, evidence: 0.0, cost: 0.0 })
    };
    let settled = confirmed.iter().find_map(within).or(survey.of_pairs);
    if let Some(best) = settled.and_then(|fit| confirm(sample, known_layouts, fit)) {
        return Findings {
            notes: best.notes(true),
            candidates: vec![best.candidate],
            pairs_needed: Some(0),
        };
    }
    candidates.retain(|candidate| {
        let words = sample.words(&candidate.reading, candidate.code.n(), MAX_PAIRS);
        words.is_ok_and(|(words, _)| {
            known.evidence(&Decoder::fastest(&candidate.code), &words).is_some()
        })
    });
    // The message is as wide as the code's that the words fit, or else as the widest that they leave room for.
    let size =
        confirmed.first().map(|best| (best.candidate.code.k(), best.words.len())).or_else(|| {
            let (n, count) = survey.natural_size?;
            let widest = (known.bits()..=n.min(64))
                .rfind(|&k| pairs::min_distance(n, k).is_some() && k < known.bits() + 4);
            Some((widest.unwrap_or(known.bits()), count))
        });
    let (k, count) = size.unwrap_or((known.bits(), MAX_PAIRS));
    let pairs_needed =
        Some(known.missing(k, count)).filter(|&missing| missing > 0 && known.bits() <= k);
    let notes = vec![notes::on_unsettled(pairs_needed, k, !candidates.is_empty())];
    Findings { candidates, notes, pairs_needed }
}
