//! Runs the blocks of a stimulus through one side of a core, or through a component, on several threads.

use super::block::{Block, Side};
use super::driver::{Driver, Lanes, Limits};
use super::log::Log;
use super::player::{Player, Scripted};
use super::stimulus::Stimulus;
use super::tally::Tally;
use crate::script::Author;
use anyhow::{Result, anyhow};
use indicatif::ProgressBar;
use qrfec_codec::Decoder;
use qrfec_hdl::{Component, Core};
use qrfec_sim::{Isa, Netlist, Simulator};
use std::sync::Mutex;
use std::time::Instant;

/// One side of a core, or a component, ready to run.
pub struct Bench {
    pub netlist: Netlist,
    pub(super) side: Side,
    pub(super) limits: Limits,
    pub(super) isa: Isa,
    pub(super) simulator: Simulator,
    /// A component has no streams, and follows a script.
    pub(super) script: Option<Scripted>,
}

impl Bench {
    pub fn new(core: &Core, side: Side, isa: Isa) -> Result<Self> {
        let (block, width, latency, is_pipelined) = match side {
            Side::Encoder => (core.encoder(), core.code().k(), 1, true),
            Side::Decoder => {
                (core.decoder(), core.code().n(), core.latency(), core.cycles_per_word() == 1)
            }
        };
        let netlist = Netlist::from_block(&format!("{}_{side}", core.name()), block)?;
        let simulator = Simulator::new(&netlist, isa)?;
        let limits = Limits { width, latency, is_pipelined };
        Ok(Self { netlist, side, limits, isa, simulator, script: None })
    }

    pub fn of_component(component: &Component, isa: Isa) -> Result<Self> {
        let netlist = Netlist::from_block(&component.top(), component.block())?;
        let simulator = Simulator::new(&netlist, isa)?;
        let limits = Limits {
            width: component.code().n(),
            latency: component.latency(),
            is_pipelined: false,
        };
        let script = Some(Scripted { author: Author::new(component)?, reset: component.reset() });
        Ok(Self { netlist, side: Side::Decoder, limits, isa, simulator, script })
    }

    /// Breaks the hardware: holds one bit of a signal at `value`.
    pub fn with_stuck_bit(self, signal: &str, bit: usize, value: bool) -> Result<Self> {
        let netlist = self.netlist.with_stuck(self.netlist.fault_at(signal, bit, value)?);
        Ok(Self { simulator: Simulator::new(&netlist, self.isa)?, netlist, ..self })
    }

    /// How many words to simulate from one reset. More waste less time on the last few lanes; fewer
    /// share out better among threads. It must not depend on their number, or results would.
    pub fn block_size(&self, total: Option<u64>) -> u64 {
        let lanes = self.simulator.lanes() as u64;
        let most = lanes * if self.limits.is_pipelined { 64 } else { 32 };
        total.map_or(most, |total| (total / 8).next_multiple_of(lanes).clamp(2 * lanes, most))
    }

    /// A rough guess at the processor time for this many words.
    pub fn guess_seconds(&self, words: u64) -> f64 {
        let cycles = if self.limits.is_pipelined { 1.0 } else { self.limits.latency as f64 / 3.0 };
        let software = if self.script.is_some() { 20e-6 } else { 20e-9 };
        words as f64 * (software + cycles * self.netlist.size() as f64 * 2e-12)
    }

    /// Runs all blocks of `stimulus`, or up to the first that has a mismatch.
    pub fn run(
        &self,
        stimulus: Stimulus,
        reference: &Decoder,
        threads: usize,
        progress: &ProgressBar,
    ) -> Result<Tally> {
        let started = Instant::now();
        let stimulus = Mutex::new(stimulus);
        let lock = || stimulus.lock().map_err(|_| anyhow!("a simulation thread has failed"));
        let work = || -> Result<Tally> {
            let (mut simulator, mut tally) = (self.simulator.clone(), Tally::default());
            let (mut block, mut log) = (Block::default(), Log::default());
            loop {
                let Some(plan) = lock()?.next_block()? else { return Ok(tally) };
                plan.fill(&mut block, self.side, reference);
                let outcome = self.run_block(&mut simulator, &block, &mut log, progress)?;
                if outcome.mismatches > 0 {
                    lock()?.stop();
                }
                tally.add(outcome);
            }
        };
        let mut tally = Tally::default();
        std::thread::scope(|scope| -> Result<()> {
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work);
            // If the system grants fewer threads than were asked for, those do the work.
            let helpers: Vec<_> = (1..threads).map(spawn).map_while(Result::ok).collect();
            tally.add(work()?);
            helpers.into_iter().try_for_each(|helper| {
                tally.add(helper.join().map_err(|_| anyhow!("a simulation thread has failed"))??);
                Ok(())
            })
        })?;
        Ok(Tally { seconds: started.elapsed().as_secs_f64(), ..tally })
    }

    fn run_block(
        &self,
        simulator: &mut Simulator,
        block: &Block,
        log: &mut Log,
        progress: &ProgressBar,
    ) -> Result<Tally> {
        if let Some(script) = &self.script {
            let lanes = simulator.lanes();
            let tally = Player::new(simulator, script, self.limits.latency, block, lanes)?.finish();
            progress.inc(tally.words);
            return Ok(tally);
        }
        Driver::new(simulator, self.limits, block, Lanes::All, log)?
            .run(|words| progress.inc(words));
        Ok(Tally::of(block, log))
    }
}
