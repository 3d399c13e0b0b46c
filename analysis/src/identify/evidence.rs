//! How much better than chance a layout explains some words.

use qrfec_codec::bits::{Patterns, mask};
use qrfec_codec::{Code, Decoded, Decoder, Message, Word};
use std::cmp::Reverse;

/// Noise passes with a chance of 2^-this, for each cheapest hypothesis that is tried.
const MARGIN: f64 = 26.0;
/// Errors count as a fit only while no more than this share of random words has so few. So for a
/// perfect code, which corrects every word, it is mostly the clean words that count.
const MAX_BY_CHANCE: f64 = 0.15;

/// Returns the bits by which `hits` of `trials` are likelier at their observed rate than by `chance`.
pub(super) fn surprise(hits: usize, trials: usize, chance: f64) -> f64 {
    let term = |count: usize, chance: f64| {
        if count == 0 { 0.0 } else { count as f64 * (count as f64 / trials as f64 / chance).log2() }
    };
    term(hits, chance) + term(trials - hits, 1.0 - chance)
}

/// Counts how often each value comes. The commonest is first.
pub(super) fn census<T: Ord + Copy>(values: impl IntoIterator<Item = T>) -> Vec<(T, usize)> {
    let mut values = Vec::from_iter(values);
    values.sort_unstable();
    let mut counts: Vec<(T, usize)> =
        values.chunk_by(T::eq).map(|run| (run[0], run.len())).collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts
}

/// Picks up to `count` of the words, evenly spread, and leaves out repeats of the two commonest.
pub(super) fn varied(words: &[Word], count: usize) -> Vec<Word> {
    let idle: Vec<Word> =
        census(words.iter().copied()).iter().take(2).map(|entry| entry.0).collect();
    let rest: Vec<Word> = words
        .iter()
        .copied()
        .filter(|word| !idle.contains(word))
        .chain(idle.iter().copied())
        .collect();
    let count = count.min(rest.len());
    (0..count).map(|index| rest[index * rest.len() / count]).collect()
}

/// Returns the evidence in bits, if it is enough for a hypothesis that took `cost` bits to choose.
///
/// Idle words fit many codes, and so do sparse noise and runs. So the two commonest messages count
/// only once, and the distinct codewords, but for all zeros and all ones, must convince by
/// themselves.
pub(super) fn weigh(
    code: &Code,
    decoder: &Decoder,
    words: impl Iterator<Item = Word>,
    cost: f64,
) -> Option<f64> {
    let words = Vec::from_iter(words);
    let mut answers = vec![Decoded::default(); words.len()];
    decoder.decode_batch(&words, &mut answers);
    let chance =
        |errors| Patterns::total(code.n(), errors) as f64 / 2f64.powi((code.n() - code.k()) as i32);
    let at_most = |errors: usize| {
        let fitting = answers
            .iter()
            .filter(|answer| answer.errors.is_some_and(|count| usize::from(count) <= errors));
        let messages = census(fitting.map(|answer| answer.message));
        let repeats: usize = messages.iter().take(2).map(|&(_, count)| count - 1).sum();
        let hits = messages.iter().map(|&(_, count)| count).sum::<usize>() - repeats;
        let trials = words.len() - repeats;
        let is_telling =
            |entry: &&(Message, usize)| ![0, mask(code.n())].contains(&code.encode(entry.0));
        let variety = -chance(errors).log2() * messages.iter().filter(is_telling).count() as f64;
        let evidence = surprise(hits, trials, chance(errors));
        (2 * hits >= trials && evidence.min(variety) >= cost + MARGIN).then_some(evidence)
    };
    (0..=code.t())
        .take_while(|&errors| chance(errors) <= MAX_BY_CHANCE)
        .filter_map(at_most)
        .reduce(f64::max)
}
