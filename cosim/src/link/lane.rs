//! The source, the sink and the checks of one lane.

use super::script::Script;
use crate::Transfer;
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// The stalls change after so many cycles.
const PHASE_CYCLES: u64 = 256;
/// Once all has come out, the top is watched for so many more cycles.
const LAST_CYCLES: u64 = 64;

/// When the source offers, and when the sink is ready.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pacing {
    /// Both sides pause at random, at times for long.
    Random,
    /// The source offers once in so many cycles, as a demodulator does, and the sink is always ready.
    /// It is a failure if the top is ever not ready.
    Steady(u64),
    /// The source always offers, and the sink is always ready. It is a failure if the output pauses
    /// once it has begun.
    Gapless,
}

/// What one lane does: each script after a reset of its own.
#[derive(Clone, Debug)]
pub struct Run {
    /// What a report calls it.
    pub number: u64,
    /// The same seed gives the same stalls.
    pub seed: u64,
    /// When both sides pause.
    pub pacing: Pacing,
    /// The scripts, in order.
    pub scripts: Vec<Script>,
}

impl Run {
    /// Keeps the spare bits of the input at zero, so that a trace shows the symbols alone.
    #[must_use]
    pub fn with_zero_spare_bits(mut self) -> Self {
        self.scripts.iter_mut().for_each(|script| script.has_zero_spare_bits = true);
        self
    }
}

/// The top's inputs in one cycle.
#[derive(Clone, Copy, Default)]
pub(super) struct Driven {
    pub reset: bool,
    pub valid: bool,
    pub data: u8,
    pub sink_ready: bool,
}

/// The top's outputs in one cycle.
pub(super) struct Observed {
    pub ready: bool,
    pub offer: Option<Transfer>,
    pub dropped: bool,
}

/// How far a script has come.
#[derive(Default)]
struct Progress {
    /// The cycles since the reset.
    cycle: u64,
    /// The cycle in which each input was taken.
    taken_at: Vec<u64>,
    given: usize,
    dropped: usize,
    was_stalled: bool,
    /// The cycles in a row in which nothing moved, and the lane did not hold the top back.
    waited: u64,
}

pub(super) struct Lane<'a> {
    run: &'a Run,
    /// The scripts that are not over.
    scripts: &'a [Script],
    progress: Progress,
    random: SplitMix64,
    /// The random bits that choose the stalls of this phase.
    phase: u64,
    pub driven: Driven,
    pub cycles: u64,
    /// The data that came out in the last script.
    pub data: Vec<u8>,
    /// The cycles from each frame's last input to its first output.
    pub latencies: Vec<u64>,
    pub failure: Option<String>,
}

impl<'a> Lane<'a> {
    pub fn new(run: &'a Run) -> Self {
        Self {
            run,
            scripts: &run.scripts,
            progress: Progress::default(),
            random: SplitMix64::seed_from_u64(run.seed),
            phase: 0,
            driven: Driven { reset: true, ..Driven::default() },
            cycles: 0,
            data: Vec::new(),
            latencies: Vec::new(),
            failure: None,
        }
    }

    pub fn is_active(&self) -> bool {
        !self.scripts.is_empty() && self.failure.is_none()
    }

    /// Checks the cycle that has just run, and chooses the inputs of the next.
    pub fn advance(&mut self, observed: &Observed) {
        let script = &self.scripts[0];
        self.cycles += 1;
        if self.driven.reset {
            (self.progress, self.data) = Default::default();
            self.driven.valid = false;
        } else {
            self.failure = self.check(script, observed).err();
            self.count(script, observed);
        }
        let is_done = self.is_complete(script) && self.progress.waited > LAST_CYCLES;
        self.driven.reset = is_done || script.reset_after == Some(self.progress.cycle);
        if self.driven.reset {
            self.scripts = &self.scripts[1..];
        } else {
            self.drive(script, observed);
        }
    }

    fn is_complete(&self, script: &Script) -> bool {
        let Progress { taken_at, given, dropped, .. } = &self.progress;
        [taken_at.len(), *given, *dropped]
            == [script.inputs.len(), script.outputs.len(), script.drops.len()]
    }

    fn check(
        &self,
        script: &Script,
        &Observed { ready, offer, dropped }: &Observed,
    ) -> Result<(), String> {
        let Progress { cycle, given, was_stalled, waited, .. } = self.progress;
        let taken = self.progress.taken_at.len();
        let due =
            script.outputs.get(given).filter(|due| due.after <= taken).map(|due| due.transfer);
        let may_drop = script.drops.get(self.progress.dropped).is_some_and(|&after| after <= taken);
        let is_gapless =
            self.run.pacing == Pacing::Gapless && (1..script.outputs.len()).contains(&given);
        Err(match offer {
            _ if cycle == 0 && (ready || dropped || offer.is_some()) => {
                "it is not silent after a reset".into()
            }
            _ if dropped && !may_drop => {
                format!("it drops a frame that the software does not, after {taken} symbols")
            }
            _ if !ready && cycle > 0 && matches!(self.run.pacing, Pacing::Steady(_)) => {
                format!("it does not keep up, after {taken} symbols")
            }
            None if was_stalled => format!("transfer {given} vanished in a stall"),
            None if is_gapless => format!("it pauses before transfer {given}"),
            Some(found) if offer != due => {
                let wanted = due.map_or("nothing".into(), spelled);
                format!("transfer {given} is {}, where the software gives {wanted}", spelled(found))
            }
            _ if waited > script.patience && !self.is_complete(script) => format!(
                "it has stopped, with {} transfers and {} dropped frames still due",
                script.outputs.len() - given,
                script.drops.len() - self.progress.dropped
            ),
            _ => return Ok(()),
        })
    }

    fn count(&mut self, script: &Script, observed: &Observed) {
        let (Driven { valid, sink_ready, .. }, progress) = (self.driven, &mut self.progress);
        let is_first =
            progress.given.checked_sub(1).is_none_or(|last| script.outputs[last].transfer.is_last);
        if observed.offer.is_some() && is_first && !progress.was_stalled && self.failure.is_none() {
            self.latencies
                .push(progress.cycle - progress.taken_at[script.outputs[progress.given].after - 1]);
        }
        if let Some(transfer) = observed.offer.filter(|_| sink_ready) {
            self.data.push(transfer.data as u8);
            progress.given += 1;
        }
        if valid && observed.ready {
            progress.taken_at.push(progress.cycle);
            self.driven.valid = false;
        }
        let may_go_on = observed.ready && progress.taken_at.len() < script.inputs.len();
        let moves = may_go_on || observed.offer.is_some() || observed.dropped;
        progress.waited = if moves { 0 } else { progress.waited + 1 };
        progress.dropped += usize::from(observed.dropped);
        progress.was_stalled = observed.offer.is_some() && !sink_ready;
        progress.cycle += 1;
    }

    fn drive(&mut self, script: &Script, observed: &Observed) {
        let (cycle, noise) = (self.progress.cycle, self.random.next_u64());
        if cycle.is_multiple_of(PHASE_CYCLES) {
            self.phase = self.random.next_u64();
        }
        let (offers, sink_ready) = match self.run.pacing {
            Pacing::Steady(period) => (cycle.is_multiple_of(period), true),
            Pacing::Gapless => (true, true),
            Pacing::Random => {
                // A sink may also wait for an offer before it is ready, or stall for a whole phase.
                let waits_for_offer = observed.offer.is_some() && noise >> 8 & 1 == 0;
                let offers = [true, true, noise & 3 != 0, noise & 7 == 0];
                let accepts =
                    [true, noise >> 8 & 3 != 0, waits_for_offer, self.phase >> 8 & 1 == 0];
                (offers[self.phase as usize % 4], accepts[self.phase as usize / 4 % 4])
            }
        };
        self.driven.sink_ready = sink_ready;
        if !self.driven.valid {
            // The spare bits carry noise, as all do between transfers.
            let next = script.inputs.get(self.progress.taken_at.len()).filter(|_| offers);
            let junk = (noise >> 16) as u8;
            self.driven.data =
                next.map_or(junk, |input| input | junk.unbounded_shl(script.input_bits as u32));
            if script.has_zero_spare_bits {
                self.driven.data &= u8::MAX >> (8 - script.input_bits);
            }
            self.driven.valid = next.is_some();
        }
    }
}

fn spelled(Transfer { data, status, is_last }: Transfer) -> String {
    format!("{data:02x} with tuser {status:02x} and tlast {}", u8::from(is_last))
}
