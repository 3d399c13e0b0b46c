//! How good the check is: the share of stuck-at faults that co-simulation detects.

use super::bench::Traffic;
use super::courier::Courier;
use super::driver::Driver;
use super::lanes::Lanes;
use super::log::Log;
use super::{Bench, Block, Reference, Stimulus, Sweep};
use anyhow::Result;
use indicatif::ProgressBar;
use qrfec_codec::Code;
use qrfec_sim::{Fault, Simulator};
use rayon::prelude::*;

/// Words from one power-up. Many short rounds, as only a reset tests the reset logic.
const ROUND: u64 = 32;

pub struct Coverage {
    pub faults: usize,
    pub survivors: Vec<Fault>,
}

/// Gives each lane one fault, and all lanes the same `words` random words.
pub fn measure(
    bench: &Bench,
    code: &Code,
    reference: &Reference,
    words: u64,
    seed: u64,
    progress: &ProgressBar,
) -> Result<Coverage> {
    let mut stimulus =
        Stimulus::sweep(code, Sweep::Random { words, weight: None }, 0..words, seed, ROUND);
    let mut faults = bench.netlist.faults();
    let total = faults.len();
    let (lanes, mut words_left) = (bench.simulator.lanes(), words);
    // Most faults show at once. Between ever longer series of rounds, the rest close ranks.
    for rounds in (0..).map(|doublings: u32| 1 << doublings.min(8)) {
        let mut blocks = Vec::new();
        while blocks.len() < rounds
            && let Some(plan) = stimulus.next_block()?
        {
            let mut block = Block::default();
            plan.fill(0..plan.words(), &mut block, bench.duty, reference);
            blocks.push(block);
        }
        if blocks.is_empty() || faults.is_empty() {
            break;
        }
        // In answers of single lanes, as if no more faults were detected.
        let lanes_left = faults.len().next_multiple_of(lanes) as u64;
        progress
            .set_length(progress.position().saturating_add(lanes_left.saturating_mul(words_left)));
        words_left = words_left.saturating_sub(ROUND * rounds as u64);
        // Lanes differ in how they stall, so the faults move on by one each time.
        faults.rotate_left(1);
        let batches =
            faults.par_chunks(lanes).map(|batch| survivors(bench, batch, &blocks, progress));
        faults = batches.collect::<Result<Vec<_>>>()?.concat();
    }
    Ok(Coverage { faults: total, survivors: faults })
}

fn survivors(
    bench: &Bench,
    faults: &[Fault],
    blocks: &[Block],
    progress: &ProgressBar,
) -> Result<Vec<Fault>> {
    let mut simulator = Simulator::new(&bench.netlist.with_faults(faults), bench.isa)?;
    let (switches, lanes) = (simulator.port("faults")?, simulator.lanes());
    (0..faults.len()).for_each(|lane| simulator.set(switches.bits(lane, 1), lane, 1));
    let (mut log, mut detected) = (Log::default(), vec![false; lanes]);
    for block in blocks {
        if let Traffic::Packets(framing) = &bench.traffic {
            let mut courier =
                Courier::new(&mut simulator, framing, bench.limits, block, Lanes::EachTakesAll)?;
            while courier.cycle() {}
            detected
                .iter_mut()
                .zip(&courier.lanes)
                .for_each(|(seen, lane)| *seen |= lane.has_failed);
            progress.inc((lanes * block.inputs.len()) as u64);
            continue;
        }
        Driver::new(&mut simulator, bench.limits, block, Lanes::EachTakesAll, &mut log)?
            .run(|answers| progress.inc(answers));
        log.breaches.iter().for_each(|breach| detected[breach.lane] = true);
        for (number, job) in log.jobs.iter().enumerate() {
            detected[number % lanes] |=
                job.answer().is_some_and(|answer| !block.accepts(number / lanes, answer));
        }
    }
    Ok(faults
        .iter()
        .zip(detected)
        .filter(|(_, detected)| !detected)
        .map(|(&fault, _)| fault)
        .collect())
}
