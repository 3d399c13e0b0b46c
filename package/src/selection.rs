//! Which words a core's testbench has, and which of them are too slow for its usual run.

use crate::test_words::{TestWord, TestWords};
use crate::timing;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use qrfec_codec::plan::{Cover, Wiring};
use qrfec_hdl::{Architecture, Core};

/// An event-driven simulator should spend about so many cycles on random words.
const RANDOM_CYCLES: u64 = 60_000;
/// An algebraic core's word, or a kind of words, that takes longer than this is slow.
const MAX_CYCLES: u64 = 120_000;
/// The random words take about so many transfers, which keeps the file short.
const RANDOM_TRANSFERS: usize = 512;
const CHOSEN_TRANSFERS: usize = 4096;

pub(crate) struct Selection {
    pub quick: Vec<TestWord>,
    pub slow: Vec<TestWord>,
    /// The number of words that fault simulation chose.
    pub chosen: usize,
}

/// Selects the words for a core on whose ports each takes up to so many `transfers`.
pub(crate) fn of(core: &Core, transfers: usize) -> Selection {
    let (code, mut words) = (core.code(), TestWords::new(core.code()));
    let (n, t, weights) = (code.n(), code.t(), words.weights());
    let heaviest = max_errors_in_time(core).unwrap_or(weights - 1);
    let (mut quick, mut slow) = (Vec::new(), Vec::new());

    // The first errors lie in the lowest bits, where shift-search begins, and at both ends of the word.
    let ends = [mask(t.min(heaviest + 1)), 1 << (n - 1) | mask(t.min(heaviest).saturating_sub(1))];
    quick.extend(words.with_errors(ends.into_iter().chain(hardest_pattern(core))));
    let count =
        ((RANDOM_CYCLES / core.cycles_per_word()) as usize).min(RANDOM_TRANSFERS / transfers);
    quick.extend(words.of_weights((0..=heaviest).cycle().take(count.max(heaviest + 1))));
    slow.extend(words.of_weights(heaviest + 1..weights));

    let mut chosen = words.chosen(core.architecture());
    // The patterns of `trap` are for its pipeline.
    let is_served =
        core.architecture() != Architecture::Trap || core.cycles_per_word() == transfers as u64;
    chosen.truncate(if is_served { CHOSEN_TRANSFERS / transfers } else { 0 });
    let singles = if count >= n { words.bursts(1) } else { Vec::new() };
    let (bursts, count) = (words.bursts(t), chosen.len());
    let [zeros, ones] = words.extremes();
    let cycles = |word: &TestWord| {
        let errors = words.reference.decode(word.received(code)).errors;
        let mean = errors.and_then(|errors| core.mean_latencies().get(usize::from(errors)));
        // The first pass of a trapping core finds a burst.
        let span = (word.error >> word.error.trailing_zeros().min(127)).checked_ilog2().unwrap_or(0)
            as usize;
        let traps = matches!(core.architecture(), Architecture::Trap | Architecture::Kasami);
        match traps && span < t && !core.has_fixed_latency() {
            true => core.cycles_per_word().min(4 * n as u64),
            false => mean.copied().unwrap_or(core.cycles_per_word()),
        }
    };
    for kind in [vec![zeros], vec![ones], bursts, singles, chosen] {
        let is_quick = kind.iter().map(cycles).sum::<u64>() <= MAX_CYCLES;
        if is_quick { &mut quick } else { &mut slow }.extend(kind);
    }
    Selection { quick, slow, chosen: count }
}

/// Returns the most errors that a random word of an algebraic core may have, unless there is time for any.
fn max_errors_in_time(core: &Core) -> Option<usize> {
    let is_quick = |cycles: &&u64| **cycles <= MAX_CYCLES;
    let weights = core.mean_latencies().iter().take_while(is_quick).count();
    (timing::is_algebraic(core) && !is_quick(&&core.latency())).then(|| weights.max(2) - 1)
}

/// Returns a pattern that takes a `kasami` core through all its passes, if one touches only bits that
/// are sent.
fn hardest_pattern(core: &Core) -> Option<Word> {
    let code = Some(core.code()).filter(|_| core.architecture() == Architecture::Kasami)?;
    let (plain, wiring) = (code.cyclic(), Wiring::of(code));
    let rotations = |error: Word| (0..plain.n).map(move |places| plain.permute(error, 1, places));
    Cover::stored(plain)
        .hardest
        .into_iter()
        .flat_map(rotations)
        .find_map(|error| wiring.as_sent(error))
}
