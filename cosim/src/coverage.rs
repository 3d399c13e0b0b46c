//! How good the check is: the share of stuck-at faults that co-simulation detects.

use crate::run::Observer;
use crate::spread::Spread;
use crate::stimulus::Batch;
use crate::{Error, Lanes, Stimulus, Testbench};
use qrfec_codec::Word;
use qrfec_sim::{Fault, LANES, Simulator};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// Words from one power-up. The batches are many and short, as only a reset tests the reset logic.
const BATCH_SIZE: u64 = 32;

/// What a stimulus detects of the faults in a design.
pub struct Coverage {
    /// The number of all faults.
    pub faults: usize,
    /// The faults that no word detected.
    pub survivors: Vec<Fault>,
    /// The words that were the first to show some fault, in the order of their batches.
    pub detecting_words: Vec<Word>,
}

/// Gives each lane one fault, and all lanes the same words, of which there are so many.
///
/// Work is counted in words for all lanes. `done` hears of each bit of it, and `left` hears now and then
/// how much would remain if no more faults were detected.
pub fn measure(
    testbench: &Testbench,
    (mut stimulus, mut words_left): (Stimulus, u64),
    done: &(dyn Fn(u64) + Sync),
    left: impl Fn(u64),
) -> Result<Coverage, Error> {
    let mut faults = testbench.netlist.faults();
    let (total, mut detecting_words) = (faults.len(), Vec::new());
    // Most faults show at once. Those still undetected are repacked into fewer lanes, at growing intervals.
    for count in (0..).map(|doublings: u32| 1 << doublings.min(8)) {
        let mut batches = Vec::new();
        while batches.len() < count
            && let Some(plan) = stimulus.next_plan(|_| BATCH_SIZE)?
        {
            batches.push(plan.batch(&testbench.model));
        }
        if batches.is_empty() || faults.is_empty() {
            break;
        }
        left(words_left.saturating_mul(faults.len().div_ceil(LANES) as u64));
        words_left = words_left.saturating_sub(BATCH_SIZE * count as u64);
        // Lanes differ in how they stall, so the faults move on by one each time.
        faults.rotate_left(1);
        let parts = faults.par_chunks(LANES).map(|part| survivors(testbench, part, &batches, done));
        let (kept, places): (Vec<_>, Vec<_>) = parts.collect::<Result<_, _>>()?;
        faults = kept.concat();
        let places = BTreeSet::from_iter(places.concat());
        detecting_words.extend(places.into_iter().map(|(batch, word)| batches[batch].inputs[word]));
    }
    Ok(Coverage { faults: total, survivors: faults, detecting_words })
}

/// A batch, and a word in it.
type Place = (usize, usize);

/// Returns the faults that the batches do not detect, and the words that detect the others.
fn survivors(
    testbench: &Testbench,
    faults: &[Fault],
    batches: &[Batch],
    done: &dyn Fn(u64),
) -> Result<(Vec<Fault>, Vec<Place>), Error> {
    let mut simulator =
        Simulator::new(&testbench.netlist.with_faults(faults), testbench.simulator.isa())?;
    let (switches, mut detected, mut places) = (simulator.port("faults")?, Lanes::NONE, Vec::new());
    for (index, batch) in batches.iter().enumerate() {
        // A fault that is detected is switched off, so that no later word gets the credit for it.
        (0..faults.len()).for_each(|lane| {
            simulator.set(switches.bits(lane, 1), lane, (!detected.contains(lane)).into())
        });
        let (spread, observer) = (Spread::EachLaneTakesAll, Observer::Progress(done));
        let (outcome, _) = testbench.lane_by_lane(&mut simulator, batch, spread, observer)?;
        detected |= outcome.failed_lanes;
        places.extend(outcome.failed_words.into_iter().map(|word| (index, word)));
    }
    Ok(((!detected).iter().filter_map(|lane| faults.get(lane).copied()).collect(), places))
}
