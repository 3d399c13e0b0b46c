//! Runs the blocks of a stimulus through one side of a core, or through a component, on several threads.

use super::block::{Block, Duty};
use super::convoy::{self, Cargo};
use super::courier::Courier;
use super::driver::Driver;
use super::lanes::Lanes;
use super::log::Log;
use super::player::{Player, Scripted};
use super::ports::{Limits, Ports};
use super::reference::Reference;
use super::stimulus::{Plan, Stimulus};
use super::tally::Tally;
use crate::framing::Framing;
use crate::hardware::Side;
use crate::script::Author;
use anyhow::{Result, anyhow};
use indicatif::ProgressBar;
use qrfec_codec::Emit;
use qrfec_codec::plan::Cyclic;
use qrfec_hdl::{Architecture, Component, Core};
use qrfec_sim::{Isa, LANES, Netlist, Simulator};
use std::sync::Mutex;
use std::time::Instant;

/// Convoys have few patterns of stalls, so the first block of so many gives each lane its own.
const BLOCKS_FOR_ONE_OF_FREE_LANES: u64 = 64;

/// One side of a core, or a component, ready to run.
pub struct Bench {
    pub netlist: Netlist,
    pub duty: Duty,
    pub(super) limits: Limits,
    pub(super) isa: Isa,
    pub(super) simulator: Simulator,
    pub(super) traffic: Traffic,
    /// What a core decodes, and how.
    pub(super) decoder: Option<(Cyclic, Architecture)>,
}

/// What goes through the ports.
pub(super) enum Traffic {
    /// A word in each transfer, which comes out in a later cycle.
    Words,
    /// Any other stream.
    Packets(Box<Framing>),
    /// A component has no streams.
    Script(Box<Scripted>),
}

impl Bench {
    pub fn new(core: &Core, side: Side, isa: Isa) -> Result<Self> {
        let block = if side == Side::Encoder { core.encoder() } else { core.decoder() };
        let (latency, cycles_per_word) = (side.latency(core), side.cycles_per_word(core));
        let netlist = Netlist::from_block(&format!("{}_{side}", core.name()), block)?;
        let simulator = Simulator::new(&netlist, isa)?;
        let (framing, emit) = (Framing::of(core, side), core.shape().emit);
        let limits = Limits {
            width: if side == Side::Encoder { core.code().k() } else { core.code().n() },
            latency,
            is_exact: side.is_steady(core),
            most_wait: framing.most_wait(latency, cycles_per_word),
            is_pipelined: cycles_per_word == 1,
        };
        let is_plain = latency > 0 && !framing.is_narrow();
        let traffic = if is_plain { Traffic::Words } else { Traffic::Packets(Box::new(framing)) };
        let decoder =
            (side == Side::Decoder).then(|| (core.code().cyclic().clone(), core.architecture()));
        Ok(Self { netlist, duty: Duty { side, emit }, limits, isa, simulator, traffic, decoder })
    }

    pub fn of_component(component: &Component, isa: Isa) -> Result<Self> {
        let netlist = Netlist::from_block(&component.top(), component.block())?;
        let simulator = Simulator::new(&netlist, isa)?;
        let (width, latency) = (component.code().n(), component.latency());
        let limits =
            Limits { width, latency, is_exact: false, most_wait: latency, is_pipelined: false };
        let script = Scripted { author: Author::new(component)?, reset: component.reset() };
        let traffic = Traffic::Script(Box::new(script));
        Ok(Self { netlist, duty: Duty::default(), limits, isa, simulator, traffic, decoder: None })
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
        let software = match self.traffic {
            Traffic::Words => 20e-9,
            Traffic::Packets(_) => 1e-6,
            Traffic::Script(_) => 20e-6,
        };
        words as f64 * (software + cycles * self.netlist.size() as f64 * 2e-12)
    }

    /// Runs all blocks of `stimulus`, or up to the first that has a mismatch.
    pub fn run(
        &self,
        stimulus: Stimulus,
        reference: &Reference,
        threads: usize,
        progress: &ProgressBar,
    ) -> Result<Tally> {
        let started = Instant::now();
        let stimulus = Mutex::new(stimulus);
        let lock = || stimulus.lock().map_err(|_| anyhow!("a simulation thread has failed"));
        let work = || -> Result<Tally> {
            let (mut simulator, mut tally) = (self.simulator.clone(), Tally::default());
            let (mut block, mut log) = (Block::default(), Log::default());
            let mut cargo = None;
            loop {
                let Some(plan) = lock()?.next_block()? else { return Ok(tally) };
                let outcome = match self.pass_in_convoys(
                    &mut simulator,
                    &plan,
                    reference,
                    &mut block,
                    &mut cargo,
                )? {
                    Some(outcome) => {
                        progress.inc(outcome.words);
                        outcome
                    }
                    None => {
                        plan.fill(0..plan.words(), &mut block, self.duty, reference);
                        self.run_block(&mut simulator, &block, &mut log, progress)?
                    }
                };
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

    /// How the lanes share a block of this many words, at one word in each transfer.
    pub(super) fn lanes_for(&self, number: u64, words: usize) -> Lanes {
        let is_even = matches!(self.traffic, Traffic::Words)
            && self.limits.is_pipelined
            && words.is_multiple_of(LANES);
        if is_even && !number.is_multiple_of(BLOCKS_FOR_ONE_OF_FREE_LANES) {
            Lanes::Convoys
        } else {
            Lanes::All
        }
    }

    /// `None` if the block has to be run lane by lane.
    pub(super) fn pass_in_convoys(
        &self,
        simulator: &mut Simulator,
        plan: &Plan,
        reference: &Reference,
        batch: &mut Block,
        cargo: &mut Option<Cargo>,
    ) -> Result<Option<Tally>> {
        if self.lanes_for(plan.number, plan.words()) != Lanes::Convoys {
            return Ok(None);
        }
        let ports = Ports::find(simulator, self.limits.width)?;
        let cargo = cargo
            .get_or_insert_with(|| Cargo::new(self.limits.width, ports.data_out.width(), self.isa));
        cargo.clear();
        let narrow = plan
            .narrow_recipe()
            .filter(|_| self.duty.side == Side::Decoder && self.duty.emit == Emit::Message);
        Ok(self.isa.vectorized(
            #[inline(always)]
            || {
                for start in (0..plan.words()).step_by(LANES) {
                    let is_consistent = if let (Some((recipe, first)), Reference::Hard(decoder)) =
                        (&narrow, reference)
                    {
                        convoy::load_narrow(cargo, recipe, first + start as u64, decoder)
                    } else {
                        plan.fill(start..start + LANES, batch, self.duty, reference);
                        cargo.load(batch)
                    };
                    is_consistent.then_some(())?;
                }
                convoy::pass(simulator, &ports, self.limits, cargo, plan.seed())
            },
        ))
    }

    pub(super) fn run_block(
        &self,
        simulator: &mut Simulator,
        block: &Block,
        log: &mut Log,
        progress: &ProgressBar,
    ) -> Result<Tally> {
        let (limits, lanes) = (self.limits, simulator.lanes());
        let tally = match &self.traffic {
            Traffic::Words => {
                Driver::new(
                    simulator,
                    limits,
                    block,
                    self.lanes_for(block.number, block.inputs.len()),
                    log,
                )?
                .run(|words| progress.inc(words));
                return Ok(Tally::of(block, log));
            }
            Traffic::Packets(framing) => {
                Courier::new(simulator, framing, limits, block, Lanes::All)?.finish()
            }
            Traffic::Script(script) => {
                Player::new(simulator, script, limits.latency, block, lanes)?.finish()
            }
        };
        progress.inc(tally.words);
        Ok(tally)
    }
}
