//! Noisy words that reach the parts of a soft core which plain words leave idle.

use qrfec_codec::{Decoded, QuantizedDecoder, SoftMethod, hard_decisions};
use qrfec_cosim::channel::NoisyWords;
use qrfec_hdl::Core;

/// At this Eb/N0 many words need a search, and it mostly ends with the word that was sent.
const EBN0_DB: f64 = 1.5;
/// The words are chosen among so many.
const SAMPLE: usize = 400;
/// An event-driven simulator should spend about so many cycles on the words of each kind.
const CYCLES: u64 = 12_000;
const MAX_WORDS_OF_A_KIND: usize = 6;
/// Words that need more flips are too rare for the sample.
const MAX_FLIPS: usize = 3;

/// Returns the values of words whose answer an `osd` core finds only by one, two or more flips. If the
/// core flags doubtful words, some on both sides of its limit follow.
pub(crate) fn telling(core: &Core) -> Vec<Vec<i8>> {
    let Some(model) = core.bit_true_model() else { return Vec::new() };
    let sample = || NoisyWords::new(model, Some(EBN0_DB), 1).take(SAMPLE).map(|word| word.1);
    let cycles = |values: &[i8]| core.cycles_for(values).unwrap_or(core.cycles_per_word());
    let mut chosen = Vec::new();
    let mut choose = |words: Vec<Vec<i8>>| {
        let mut spent = 0;
        for values in words.into_iter().take(MAX_WORDS_OF_A_KIND) {
            if spent < CYCLES && !chosen.contains(&values) {
                spent += cycles(&values);
                chosen.push(values);
            }
        }
    };

    if model.method() == SoftMethod::OrderedStatistics {
        let mut words =
            Vec::from_iter(sample().map(|values| (answer(model, &values).message, values)));
        words.sort_by_cached_key(|word| cycles(&word.1));
        for order in 0..model.order().min(MAX_FLIPS) {
            let plainer = model.clone().with_order(order).expect("a lower order is allowed");
            words.retain(|(message, values)| answer(&plainer, values).message != *message);
            choose(words.iter().map(|word| word.1.clone()).collect());
        }
    }
    if let Some(limit) = model.options().min_confidence {
        let distance = |values: &Vec<i8>| {
            let error = model.code().encode(answer(model, values).message) ^ hard_decisions(values);
            let (_, confidence) = model.weigh(values, error).expect("the values are quantized");
            // Floats that are not negative have the order of their bits.
            (confidence - limit.bits()).abs().to_bits()
        };
        let mut words = Vec::from_iter(sample());
        words.sort_by_cached_key(distance);
        let (flagged, passed) =
            words.into_iter().partition(|values| answer(model, values).errors.is_none());
        [flagged, passed].into_iter().for_each(&mut choose);
    }
    chosen
}

fn answer(model: &QuantizedDecoder, values: &[i8]) -> Decoded {
    model.decode(values).expect("the values are quantized")
}
