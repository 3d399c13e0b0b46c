//! Shares a stimulus among threads in batches, and runs each with the transactor that suits it.

use super::Testbench;
use super::stress::Interruption;
use crate::model::Transfer;
use crate::occurrence::{Lines, Occurrence};
use crate::run::{Observer, Outcome, Run};
use crate::spread::Spread;
use crate::stimulus::{Batch, Plan};
use crate::transactor::{ComponentSteps, Lanewise, Lockstep, Pins, Planes};
use crate::{Error, Failure, Mismatch, Report, Stimulus};
use qrfec_sim::{LANES, Simulator};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// Lanes that stall alike have few patterns of stalls, so in the first batch of so many each has its own.
/// That is slow, so this batch has as many times fewer words.
const SEPARATE_STALLS_PERIOD: u64 = 8;
/// A batch has at least so many words, if there are as many.
const MIN_BATCH_SIZE: u64 = 2 * LANES as u64;

impl Testbench {
    /// Runs the words on all of the processor's cores.
    pub fn run(&self, stimulus: Stimulus) -> Result<Report, Error> {
        self.run_on(stimulus, std::thread::available_parallelism().map_or(1, usize::from), &|_| ())
    }

    /// Runs the words on `threads` threads, whose number changes no result. `progress` hears how
    /// many more words are done.
    pub fn run_on(
        &self,
        mut stimulus: Stimulus,
        threads: usize,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<Report, Error> {
        let (started, size) = (Instant::now(), self.batch_size(stimulus.total(&self.model)?));
        let stress_seed = stimulus.stress_seed().filter(|_| !self.connection.is_own);
        let size_of = |number: u64| match self.may_stall_alike(number) || self.model.is_narrow() {
            true => size,
            false => {
                (size / SEPARATE_STALLS_PERIOD).next_multiple_of(LANES as u64).max(MIN_BATCH_SIZE)
            }
        };
        let stimulus = Mutex::new(stimulus);
        let lock = || stimulus.lock().unwrap_or_else(PoisonError::into_inner);
        let work = || -> Result<Report, Error> {
            let (mut simulator, mut report) = (self.simulator.clone(), Report::default());
            let mut buffers = (Batch::default(), self.planes());
            loop {
                let Some(plan) = lock().next_plan(size_of)? else { return Ok(report) };
                report.add(self.run_plan(&mut simulator, &plan, &mut buffers, progress)?);
                if report.mismatches > 0 {
                    lock().stop();
                }
            }
        };
        let mut report = std::thread::scope(|scope| {
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work);
            // If the system grants fewer threads than were asked for, those do the work.
            let helpers: Vec<_> = (1..threads).map(spawn).map_while(Result::ok).collect();
            helpers.into_iter().try_fold(work()?, |mut report, helper| {
                report.add(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
                Ok::<_, Error>(report)
            })
        })?;
        report.seconds = started.elapsed().as_secs_f64();
        if let Some(seed) = stress_seed.filter(|_| report.mismatches == 0 && report.compared > 0) {
            match self.stress(seed) {
                Ok(stress) => report.stress = Some(stress),
                Err(Interruption::Failed(mismatch)) => {
                    (report.mismatches, report.first) = (1, Some(*mismatch))
                }
                Err(Interruption::Error(error)) => return Err(error),
            }
        }
        Ok(report)
    }

    /// Returns how many words to simulate from one reset. More waste less time on the last few
    /// lanes; fewer share out better among threads. It must not depend on their number, or results
    /// would.
    fn batch_size(&self, total: Option<u64>) -> u64 {
        let transfers: usize =
            self.model.streams().iter().map(|stream| stream.transfers_per_word()).sum();
        // The transfers of a batch are all held in memory, and so are the steps of a component.
        let for_each_lane = match self.cases {
            Some(_) => 2,
            None if self.model.is_narrow() => (1024 / transfers).clamp(8, 32),
            None => 32 << usize::from(self.may_be_pipelined),
        };
        let (lanes, most) = (LANES as u64, (LANES * for_each_lane) as u64);
        total.map_or(most, |total| (total / 8).next_multiple_of(lanes).clamp(MIN_BATCH_SIZE, most))
    }

    fn may_stall_alike(&self, batch_number: u64) -> bool {
        !self.model.is_narrow() && !batch_number.is_multiple_of(SEPARATE_STALLS_PERIOD)
    }

    pub(crate) fn planes(&self) -> Planes {
        Planes::new(&self.model, self.connection.comparison.data_bits, self.simulator.isa())
    }

    fn run_plan(
        &self,
        simulator: &mut Simulator,
        plan: &Plan,
        (batch, planes): &mut (Batch, Planes),
        progress: &dyn Fn(u64),
    ) -> Result<Report, Error> {
        let may_stall_alike = self.may_stall_alike(plan.number);
        let tries_lockstep = may_stall_alike
            && self.may_be_pipelined
            && plan.len().is_multiple_of(LANES)
            && simulator.isa().widely_vectorized(
                #[inline(always)]
                || planes.load_plan(plan, &self.model, batch),
            );
        if tries_lockstep
            && let Some(outcome) =
                self.in_lockstep(simulator, planes, plan.seed(), Observer::Progress(progress))?
        {
            return Ok(
                self.report(outcome, Spread::Lockstep, plan.len(), || plan.batch(&self.model))
            );
        }
        plan.fill(0..plan.len(), batch, &self.model);
        let spread = if may_stall_alike && !self.may_be_pipelined {
            if self.netlist.has_memories() {
                batch.group_by_errors();
            }
            Spread::SharedStalls
        } else {
            Spread::AllLanes
        };
        self.run_batch(simulator, batch, spread, Observer::Progress(progress))
    }

    pub(crate) fn in_lockstep(
        &self,
        simulator: &mut Simulator,
        planes: &Planes,
        seed: u64,
        observer: Observer,
    ) -> Result<Option<Outcome>, Error> {
        let pins = Pins::new(simulator, &self.connection, &self.model, seed);
        Run::new(pins, Lockstep::new(planes), &self.connection, Spread::Lockstep, (seed, &[]))
            .finish(64 * planes.sets(), observer)
    }

    /// Runs a batch with lanes that each go their own way. It also returns the number of a
    /// component's cases.
    pub(crate) fn lane_by_lane(
        &self,
        simulator: &mut Simulator,
        batch: &Batch,
        spread: Spread,
        observer: Observer,
    ) -> Result<(Outcome, u64), Error> {
        let (connection, words, seed) = (&self.connection, batch.len(), batch.seed);
        let mut pins = Pins::new(simulator, connection, &self.model, seed);
        // One lane is run to be looked at, so its port shows the word alone.
        if spread == Spread::OneLane {
            pins.clear_spare_bits();
        }
        let (cases, outcome) = if let Some(cases) = &self.cases {
            let steps = ComponentSteps::new(pins.simulator, cases, batch)?;
            (
                steps.case_count,
                Run::new(pins, steps, connection, spread, (seed, &batch.schedule))
                    .finish(words, observer)?,
            )
        } else {
            let transfers =
                Lanewise::new(&pins, batch, if spread == Spread::AllLanes { LANES } else { 1 });
            (
                0,
                Run::new(pins, transfers, connection, spread, (seed, &batch.schedule))
                    .finish(words, observer)?,
            )
        };
        Ok((outcome.expect("only lanes in lockstep can fall out of step"), cases))
    }

    pub(crate) fn run_batch(
        &self,
        simulator: &mut Simulator,
        batch: &Batch,
        spread: Spread,
        observer: Observer,
    ) -> Result<Report, Error> {
        let (mut outcome, cases) = self.lane_by_lane(simulator, batch, spread, observer)?;
        // A design that agrees with a wrong model has not passed.
        if let Some(word) = batch.disagreement().filter(|_| outcome.first.is_none()) {
            let lines = vec![("reference", self.spell(batch.expected(&self.model, word)))];
            outcome.failed_words.insert(word);
            outcome.first =
                Some(Occurrence { failure: Failure::Wrong, word, lane: 0, cycles: 0..1, lines });
        }
        let report = self.report(outcome, spread, batch.len(), || batch.clone());
        let [word_errors, unavoidable_errors] = batch.word_errors(&self.model);
        Ok(Report { cases, word_errors, unavoidable_errors, ..report })
    }

    pub(super) fn report(
        &self,
        outcome: Outcome,
        spread: Spread,
        words: usize,
        batch: impl FnOnce() -> Batch,
    ) -> Report {
        let first = outcome.first.map(|occurrence| {
            let (batch, word) = (batch(), occurrence.word);
            let is_whole_word = self.cases.is_none() && !self.model.streams()[1].is_narrow();
            let injected = batch.injected(&self.model, word).filter(|_| is_whole_word);
            let mut lines = vec![self.model.spell_input(batch.received(word))];
            lines.extend(occurrence.lines.iter().cloned());
            lines.extend(injected.map(|result| ("injected", self.spell(result))));
            Mismatch { lines: Lines::new(lines, occurrence.failure), occurrence, batch, spread }
        });
        let (words, mismatches) = (words as u64, outcome.failed_words.len() as u64);
        Report {
            words,
            mismatches,
            compared: outcome.compared_words,
            cycles: outcome.cycles,
            latency: outcome.latency,
            first,
            ..Report::default()
        }
    }

    fn spell(&self, value: Transfer) -> String {
        self.connection.comparison.spell_word(&self.model, value)
    }

    /// Returns a rough guess at the processor time for this many words.
    pub fn guess_seconds(&self, words: u64) -> f64 {
        let cycles =
            if self.may_be_pipelined { 1.0 } else { *self.connection.latency.end() as f64 / 3.0 };
        let software = match self.cases {
            Some(_) => 20e-6,
            None if self.model.is_narrow() => 1e-6,
            None => 20e-9,
        };
        words as f64 * (software + cycles * self.netlist.size() as f64 * 2e-12)
    }

    /// Returns the reference model's result for a batch's first word, as `decode` prints it.
    pub fn first_result(&self, batch: &Batch) -> String {
        self.spell(batch.expected(&self.model, 0))
    }
}
