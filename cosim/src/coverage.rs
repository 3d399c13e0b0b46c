//! How good the check is: the share of stuck-at faults that co-simulation detects.

use crate::run::{Observer, Spread};
use crate::stimulus::Batch;
use crate::{Error, Lanes, Stimulus, Sweep, Testbench};
use qrfec_sim::{Fault, LANES, Simulator};
use rayon::prelude::*;

/// Words from one power-up. The batches are many and short, as only a reset tests the reset logic.
const BATCH_SIZE: u64 = 32;

pub struct Coverage {
    pub faults: usize,
    pub survivors: Vec<Fault>,
}

/// Gives each lane one fault, and all lanes the same `words` random words.
///
/// Work is counted in words for all lanes. `done` hears of each bit of it, and `left` hears now and then
/// how much would remain if no more faults were detected.
pub fn measure(
    testbench: &Testbench,
    words: u64,
    seed: u64,
    done: &(dyn Fn(u64) + Sync),
    left: impl Fn(u64),
) -> Result<Coverage, Error> {
    let mut stimulus =
        Stimulus::part_of(Sweep::Random { words, weight: None }, 0..words).seed(seed);
    let mut faults = testbench.netlist.faults();
    let (total, mut words_left) = (faults.len(), words);
    // Most faults show at once. Those still undetected are repacked into fewer lanes, at growing intervals.
    for count in (0..).map(|doublings: u32| 1 << doublings.min(8)) {
        let mut batches = Vec::new();
        while batches.len() < count
            && let Some(plan) = stimulus.next_plan(BATCH_SIZE)?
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
        faults = parts.collect::<Result<Vec<_>, _>>()?.concat();
    }
    Ok(Coverage { faults: total, survivors: faults })
}

fn survivors(
    testbench: &Testbench,
    faults: &[Fault],
    batches: &[Batch],
    done: &dyn Fn(u64),
) -> Result<Vec<Fault>, Error> {
    let mut simulator =
        Simulator::new(&testbench.netlist.with_faults(faults), testbench.simulator.isa())?;
    let (switches, mut detected) = (simulator.port("faults")?, Lanes::NONE);
    (0..faults.len()).for_each(|lane| simulator.set(switches.bits(lane, 1), lane, 1));
    for batch in batches {
        let (spread, observer) = (Spread::EachLaneTakesAll, Observer::Progress(done));
        detected |= testbench.lane_by_lane(&mut simulator, batch, spread, observer)?.0.failed_lanes;
    }
    Ok((!detected).iter().filter_map(|lane| faults.get(lane).copied()).collect())
}
