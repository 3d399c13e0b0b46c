//! One batch from power-up to its last result: the source, the sink, the monitor and the scoreboard
//! around a design.

use crate::interface::Connection;
use crate::occurrence::Occurrence;
use crate::schedule::Conditions;
use crate::spread::Spread;
use crate::stalls::{SINGLE_LANE, Stalls, WAITS_FOR_VALID};
use crate::transactor::{Pins, Transactor, leaders};
use crate::{Error, Failure, Handshake, Lanes, Monitor, Scoreboard, Sink, Source};
use qrfec_hdl::Role;
use qrfec_sim::Simulator;
use std::collections::BTreeSet;
use std::ops::Range;

/// After the last result, the design is watched for an extra one for so many cycles.
const IDLE_CYCLES: u64 = 16;

/// Takes the cycle that a lane has just run, and the values of the reference signals.
pub type Sampler<'a> = &'a mut dyn FnMut(
    &Simulator,
    usize,
    &[u128],
) -> Result<(), Box<dyn std::error::Error + Send + Sync>>;

/// What is told of a run while it goes on.
pub(crate) enum Observer<'a> {
    /// Hears now and then how much more of the batch is done, in words.
    Progress(&'a dyn Fn(u64)),
    /// Sees these cycles of one lane. The run ends with them.
    Trace { lane: usize, cycles: Range<u64>, sample: Sampler<'a> },
}

#[derive(Default)]
pub(crate) struct Outcome {
    pub failed_words: BTreeSet<usize>,
    pub failed_lanes: Lanes,
    /// The failure of the earliest word.
    pub first: Option<Occurrence>,
    pub cycles: u64,
    pub latency: Option<(u64, u64)>,
    pub compared_words: u64,
    /// The cycles from the end of the first reset to the last result.
    pub duration: u64,
    /// The number of the conditions of the schedule that have ended before the last result.
    pub passed_conditions: usize,
    /// In a stress test, the least and the most words that a lane has answered.
    pub answered_words: [usize; 2],
}

pub(crate) struct Run<'a, T> {
    pins: Pins<'a>,
    transactor: T,
    source: Source,
    sink: Sink,
    monitor: Monitor,
    /// Holds the numbers of the transactor's results.
    scoreboard: Scoreboard<usize>,
    one_error_latency: Option<u64>,
    spread: Spread,
    /// The lanes that have not broken the protocol.
    watched: Lanes,
    never_stalling: Lanes,
    /// The design goes on with whatever is on its input, once a lane has no more words.
    is_free_running: bool,
    conditions: Conditions,
    /// The cycle at which the conditions change, and those that are still to come.
    next_change: u64,
    schedule: std::vec::IntoIter<(Conditions, u64)>,
    first_reset_cycles: u64,
    /// When the last reset in mid-stream began, and the lanes that have taken no word since.
    last_reset: (u64, Lanes),
    /// The data on the input changes while none is on offer.
    scrambles: bool,
    idle_cycles: u64,
    offers: Vec<(usize, usize)>,
    cycle: u64,
    compared_results: usize,
    /// The lanes that showed a result in the last cycle, and those that failed in it.
    showing: Lanes,
    failing: Lanes,
    outcome: Outcome,
}

impl<'a, T: Transactor> Run<'a, T> {
    pub fn new(
        pins: Pins<'a>,
        transactor: T,
        connection: &Connection,
        spread: Spread,
        (seed, schedule): (u64, &[(Conditions, u64)]),
    ) -> Self {
        let lanes = match spread {
            Spread::AllLanes | Spread::SharedStalls | Spread::EachLaneTakesAll => Lanes::ALL,
            Spread::Lockstep => leaders(),
            Spread::OneLane => Lanes::only(SINGLE_LANE),
            Spread::Stress(lanes) => Lanes::in_first_group(lanes),
        };
        let [stalls, sink] = [(Role::InValid, 63), (Role::OutReady, 62)].map(|(role, bit)| {
            match connection.has(role) {
                true => Stalls::new(seed ^ 1 << bit, spread == Spread::SharedStalls),
                false => Stalls::Never,
            }
        });
        let (has_valid, is_stress) =
            (connection.has(Role::InValid), matches!(spread, Spread::Stress(_)));
        // A schedule stalls the sink in all lanes.
        let unstalled =
            if is_stress && connection.has(Role::OutReady) { Lanes::NONE } else { sink.never() };
        let never_stalling = stalls.never() & unstalled;
        let bounds = transactor.transactions().bounds.clone();
        let mut source = Source::of_transactions(
            bounds,
            lanes,
            is_stress || spread == Spread::EachLaneTakesAll,
            stalls,
        );
        source.one_at_a_time = if connection.is_one_at_a_time { Lanes::ALL } else { Lanes::NONE };
        let first_reset = (Conditions::RESET, connection.first_reset_cycles);
        Self {
            source,
            sink: Sink(sink),
            monitor: connection.monitor(),
            scoreboard: Scoreboard::new(connection.latency.clone()),
            one_error_latency: connection.one_error_latency,
            watched: lanes,
            never_stalling,
            is_free_running: !has_valid,
            conditions: Conditions::FLOWING,
            next_change: 0,
            schedule: [&[first_reset], schedule].concat().into_iter(),
            first_reset_cycles: connection.first_reset_cycles,
            last_reset: (0, Lanes::NONE),
            scrambles: is_stress && has_valid && !connection.is_one_at_a_time,
            idle_cycles: if has_valid && spread != Spread::Lockstep { IDLE_CYCLES } else { 0 },
            offers: Vec::new(),
            cycle: 0,
            compared_results: 0,
            failing: Lanes::NONE,
            outcome: Outcome::default(),
            pins,
            showing: Lanes::NONE,
            transactor,
            spread,
        }
    }

    /// Runs to the last result. It returns `None` if lanes in lockstep fell out of step.
    pub fn finish(
        mut self,
        words: usize,
        mut observer: Observer,
    ) -> Result<Option<Outcome>, Error> {
        let (results, mut reported) = (self.transactor.transactions().results().max(1), 0);
        let mut references = Vec::new();
        while self.idle_cycles > 0 && !self.watched.is_empty() || !self.working().is_empty() {
            let is_in_step = self.pins.simulator.isa().vectorized(
                #[inline(always)]
                || self.step(),
            );
            match &mut observer {
                _ if !is_in_step => return Ok(None),
                Observer::Progress(progress) if self.cycle.is_multiple_of(4096) => {
                    let done = words.min(self.compared_results * words / results);
                    progress((done - std::mem::replace(&mut reported, done)) as u64);
                }
                Observer::Trace { cycles, .. } if self.cycle > cycles.end => break,
                Observer::Trace { lane, cycles, sample } if self.cycle > cycles.start => {
                    self.update_references(*lane, &mut references);
                    sample(self.pins.simulator, *lane, &references)?;
                }
                _ => {}
            }
        }
        if let Observer::Progress(progress) = observer {
            progress((words - reported) as u64);
        }
        let (latency, answered_words) = (self.scoreboard.latencies(), self.answered_words());
        let duration = self.cycle.saturating_sub(self.first_reset_cycles);
        Ok(Some(Outcome { latency, answered_words, duration, ..self.outcome }))
    }

    fn answered_words(&self) -> [usize; 2] {
        let Spread::Stress(lanes) = self.spread else { return [0; 2] };
        let answered = |lane| {
            let latest = self.scoreboard.entry(lane, true);
            latest.map_or(0, |entry| self.transactor.expected(lane, entry.result).0 + 1)
        };
        let counts = Vec::from_iter(Lanes::in_first_group(lanes).iter().map(answered));
        [counts.iter().min(), counts.iter().max()].map(|count| count.copied().unwrap_or(0))
    }

    /// Moves on to the next conditions of the schedule.
    #[cold]
    fn change_conditions(&mut self) {
        let is_later = self.cycle > self.first_reset_cycles;
        self.outcome.passed_conditions += usize::from(is_later && !self.working().is_empty());
        let next = self.schedule.find(|&(_, cycles)| cycles > 0);
        let (conditions, cycles) = next.unwrap_or((Conditions::FLOWING, u64::MAX));
        (self.conditions, self.next_change) = (conditions, self.cycle.saturating_add(cycles));
        self.pins.set_reset(conditions.is_reset);
        if conditions.is_reset && is_later {
            self.pins
                .drive(Lanes::NONE, if conditions.sink_stalls { Lanes::NONE } else { Lanes::ALL });
            self.source.abandon();
            self.scoreboard.clear(Lanes::ALL);
            self.last_reset = (self.cycle, Lanes::ALL);
        }
        if conditions.is_over {
            self.source.run_out();
        }
    }

    /// Sets the inputs for a cycle that is no reset.
    #[inline(always)]
    fn drive(&mut self, ports: &mut Handshake, occupied: Lanes) {
        self.offers.clear();
        ports.in_valid = match self.conditions.source_idles {
            true => self.source.offering(),
            false => self.source.drive(occupied, |lane, input| self.offers.push((lane, input))),
        };
        if !self.conditions.sink_stalls {
            ports.out_ready = self.sink.drive(self.monitor.held());
        }
        self.transactor.drive(&mut self.pins, &self.offers, ports);
        if self.scrambles {
            self.pins.scramble(!ports.in_valid);
        }
    }

    #[inline(always)]
    fn occupied(&self) -> Lanes {
        self.scoreboard.due() | self.monitor.held()
    }

    #[inline(always)]
    fn working(&self) -> Lanes {
        (self.source.active() | self.occupied()) & self.watched
    }

    /// Runs one clock cycle. It returns false if lanes in lockstep fell out of step.
    #[inline(always)]
    fn step(&mut self) -> bool {
        if self.cycle == self.next_change {
            self.change_conditions();
        }
        let (is_reset, occupied, working) =
            (self.conditions.is_reset, self.occupied(), self.working());
        let mut ports = Handshake { is_reset, ..Handshake::default() };
        if !is_reset {
            self.drive(&mut ports, occupied);
            self.outcome.cycles += (working.len() * T::LANES_IN_STEP) as u64;
            self.idle_cycles -= u64::from(working.is_empty());
        }
        self.pins.simulator.step();
        self.cycle += 1;
        if !self.transactor.sample(&mut self.pins, &mut ports) {
            return false;
        }
        let events = self.monitor.observe(&ports, self.scoreboard.due());
        let watched = if self.is_free_running { ports.in_valid | occupied } else { self.watched };
        self.source.take(ports.in_ready);
        self.last_reset.1 &= !events.taken;
        (self.showing, self.failing) = (ports.out_valid, Lanes::NONE);
        for (lanes, failure) in events.violations {
            (lanes & watched & self.watched).iter().for_each(|lane| self.fail(lane, failure));
        }

        let (taken, shown) = (events.taken & self.watched, events.shown & watched & self.watched);
        if !taken.is_empty() {
            let transactions = self.transactor.transactions();
            // In these lanes, nothing can delay the result.
            let timed = match transactions.has_packets {
                true => self.never_stalling & self.source.began_empty,
                false => self.never_stalling | !occupied,
            };
            for lane in taken.iter() {
                for result in transactions.results_after(self.source.offered(lane)) {
                    let is_timed = timed.contains(lane) && transactions.shows_latency[result];
                    self.scoreboard.expect(lane, result, self.cycle, is_timed);
                }
            }
        }
        if !shown.is_empty() {
            self.transactor.fetch(&self.pins, shown);
            for lane in shown.iter() {
                self.compared_results += 1;
                if let Some(result) = self.scoreboard.next(lane) {
                    self.outcome.compared_words +=
                        self.transactor.compared_words(&self.pins, result);
                }
                let is_shown = |result| self.transactor.shows(&self.pins, lane, result);
                let compared = self.scoreboard.compare(lane, self.cycle, is_shown);
                if let Some(failure) = compared.err().or_else(|| self.lateness_of_one_error(lane)) {
                    self.fail(lane, failure);
                }
            }
        }
        true
    }

    /// Returns a failure if the result that was just compared has one error, and took too long for that.
    #[inline(always)]
    fn lateness_of_one_error(&self, lane: usize) -> Option<Failure> {
        const STATUS_OF_ONE_ERROR: u8 = 1 << 1;
        let most = self.one_error_latency?;
        let entry = self.scoreboard.entry(lane, true).filter(|entry| entry.is_timed)?;
        let (latency, expected) =
            (self.cycle - entry.since, self.transactor.expected(lane, entry.result).2);
        (expected.status == STATUS_OF_ONE_ERROR && latency > most)
            .then_some(Failure::Latency(latency))
    }

    /// Returns the result that a lane shows or waits for, and the cycle since which it is due.
    fn result_in_view(&self, lane: usize, is_latest: bool) -> (usize, u64) {
        let transactions = self.transactor.transactions();
        let is_offering = !is_latest
            && !self.scoreboard.due().contains(lane)
            && self.source.active().contains(lane);
        let offered = transactions.results_after(self.source.offered(lane)).start;
        let offered = (offered.min(transactions.results().saturating_sub(1)), self.cycle);
        let entry = self.scoreboard.entry(lane, is_latest).filter(|_| !is_offering);
        entry.map_or(offered, |entry| (entry.result, entry.since))
    }

    #[cold]
    fn fail(&mut self, lane: usize, failure: Failure) {
        if !self.watched.contains(lane) {
            return;
        }
        let failure = match failure {
            Failure::Timeout(cycles) if self.sink.0.with(WAITS_FOR_VALID).contains(lane) => {
                Failure::WaitsForReady(cycles)
            }
            Failure::Extra if self.last_reset.1.contains(lane) => Failure::SurvivedReset,
            other => other,
        };
        let (result, since) = self.result_in_view(lane, failure.is_about_the_latest());
        let since = if failure == Failure::SurvivedReset { self.last_reset.0 } else { since };
        let suspects = self.transactor.suspects(&self.pins, lane, result, failure);
        let word_in = |&lane: &usize| self.transactor.expected(lane, result).0;
        self.outcome.failed_words.extend(suspects.iter().map(word_in));
        let (own_lane, word) = (suspects[0], word_in(&suspects[0]));
        if self.outcome.first.as_ref().is_none_or(|first| word < first.word) {
            let is_shown = failure.is_on_the_ports();
            let lines = self.transactor.describe(&self.pins, own_lane, result, is_shown);
            let cycles = since.saturating_sub(self.transactor.transactions().lead_in)..self.cycle;
            self.outcome.first = Some(Occurrence { failure, word, lane: own_lane, cycles, lines });
        }
        self.failing.set(lane, true);
        self.outcome.failed_lanes.set(lane, true);
        let stopped = match self.spread {
            Spread::Stress(_) => Lanes::ALL,
            spread if failure.is_in_the_result() && spread != Spread::EachLaneTakesAll => {
                Lanes::NONE
            }
            _ => Lanes::only(lane),
        };
        self.watched &= !stopped;
        self.source.stop(stopped);
    }

    /// The reference signals are the word, what is due for it, and a flag for a mismatch. Each keeps
    /// its value until there is a new one.
    fn update_references(&self, lane: usize, references: &mut Vec<u128>) {
        let leader =
            if T::LANES_IN_STEP == 1 { lane } else { leaders().iter().nth(lane / 64).unwrap_or(0) };
        let (result, _) = self.result_in_view(leader, self.showing.contains(lane));
        let (word, is_failing) =
            (self.transactor.expected(lane, result).1, self.failing.contains(leader));
        let new = [
            vec![Some(word)],
            self.transactor.references(&self.pins, lane, result),
            vec![Some(is_failing.into())],
        ]
        .concat();
        references.resize(new.len(), 0);
        references.iter_mut().zip(new).for_each(|(old, new)| *old = new.unwrap_or(*old));
    }
}
