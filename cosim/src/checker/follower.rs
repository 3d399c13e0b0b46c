//! A monitor and a scoreboard for the cycles of one instance.

use super::cycle::Cycle;
use super::verdict::{TimedFailure, Verdict};
use super::waits::{Activity, Ending, OpenWait, Waits};
use crate::interface::Connection;
use crate::model::{ExpectedTransfer, Observed, Predictor, Regrouper, Transfer};
use crate::occurrence::Lines;
use crate::{Failure, Handshake, Lanes, Monitor, Received, ReferenceModel, Scoreboard};
use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use qrfec_hdl::Role;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

/// No design holds so many results. The bound keeps the memory flat.
const MAX_DUE: usize = 1 << 18;

#[derive(Clone, Copy, Default)]
struct ExpectedResult {
    expected: ExpectedTransfer,
    /// The last word that it has bits of, and when that went in.
    word: Word,
    time: u64,
    /// No bit of its input was undefined.
    is_known: bool,
    /// The number of words that it counts for.
    words: u64,
}

/// Pairs each word that goes in with the whole word that the design gives for it.
#[derive(Clone, Default)]
pub(super) struct Answers {
    waiting: VecDeque<Word>,
    begun: Regrouper,
    pub pairs: Vec<(Word, Word)>,
}

#[derive(Clone)]
pub(super) struct Follower<'a> {
    model: &'a ReferenceModel,
    connection: Rc<Connection>,
    monitor: Monitor,
    scoreboard: Scoreboard<ExpectedResult>,
    predictor: Predictor,
    /// The first word that has no undefined bit, as far as is known.
    first_known: usize,
    /// The words that the expected results count for.
    counted_words: usize,
    last_failed: Option<usize>,
    observed: Observed,
    cycle: u64,
    time: u64,
    /// Before a reset or the first word, the outputs mean nothing.
    has_begun: bool,
    was_reset_defined: bool,
    /// The cycles in which the testbench's side of the handshake was undefined.
    unknown_cycles: u64,
    waits: Waits,
    /// The longest wait of each kind that never ended, with the report on it.
    open_waits: BTreeMap<OpenWait, (u64, Suspect)>,
    /// So many of the next results are those of words that went in before or in a gap.
    pub strangers: usize,
    /// A gap has hidden where the words of a narrow port begin. It counts the transfers until a reset.
    adrift: Option<usize>,
    /// The most results that were due at once.
    pub max_due: usize,
    pub right_results: u64,
    pub answers: Option<Answers>,
    pub verdict: Verdict,
}

/// The word that a failure is about, and what the design showed then.
#[derive(Clone, Copy)]
struct Suspect {
    due: Option<ExpectedResult>,
    observed: Observed,
    time: u64,
}

impl<'a> Follower<'a> {
    pub fn new(connection: &Connection, model: &'a ReferenceModel) -> Self {
        Self {
            model,
            connection: Rc::new(connection.clone()),
            monitor: connection.monitor(),
            scoreboard: Scoreboard::new(connection.latency.clone()),
            predictor: Predictor::default(),
            first_known: 0,
            counted_words: 0,
            last_failed: None,
            observed: Observed::default(),
            cycle: 0,
            time: 0,
            has_begun: false,
            was_reset_defined: false,
            unknown_cycles: 0,
            waits: Waits::default(),
            open_waits: BTreeMap::new(),
            strangers: 0,
            adrift: None,
            max_due: 0,
            right_results: 0,
            answers: None,
            verdict: Verdict::default(),
        }
    }

    /// Returns whether no word has gone in yet.
    pub fn is_fresh(&self) -> bool {
        self.max_due == 0 && !self.predictor.has_begun()
    }

    pub fn follow(&mut self, ports: &Cycle) {
        (self.cycle, self.time) = (self.cycle + 1, ports.time);
        if ports.is_reset.is_none() && self.was_reset_defined {
            self.verdict.unknown_reset.get_or_insert(ports.time);
        }
        self.was_reset_defined |= ports.is_reset.is_some();
        self.verdict.has_reset |= ports.is_reset == Some(true);
        // An undefined reset drops the words too, but leaves the design undefined.
        let is_reset = ports.is_reset != Some(false);
        let is_moving = ports.in_valid == Some(true) && ports.in_ready == Some(true);
        self.has_begun |= self.verdict.has_reset || !is_reset && is_moving;
        if is_reset || !self.has_begun {
            self.monitor
                .observe(&Handshake { is_reset: true, ..Handshake::default() }, Lanes::NONE);
            self.verdict.dropped += self.drop_what_is_due(Ending::Reset);
        } else if let Some(transfers) = &mut self.adrift {
            *transfers += usize::from(is_moving);
        } else {
            self.transfer(ports);
        }
    }

    /// Forgets the words in flight, as the trace does not show what became of them.
    pub fn skip_gap(&mut self) {
        self.verdict.dropped += self.drop_what_is_due(Ending::Unseen);
        self.monitor = self.connection.monitor();
        self.adrift = self.model.is_narrow().then_some(0);
    }

    fn transfer(&mut self, ports: &Cycle) {
        let lane = |is_in: bool| if is_in { Lanes::only(0) } else { Lanes::NONE };
        let [in_valid, mut in_ready, out_valid, out_ready] =
            [ports.in_valid, ports.in_ready, ports.out_valid, ports.out_ready]
                .map(|level| level == Some(true));
        self.unknown_cycles += u64::from(ports.in_valid.is_none() || ports.out_ready.is_none());
        let is_due = self.scoreboard.due_in(0) > 0 || self.strangers > 0;
        if self.connection.is_one_at_a_time && self.connection.has(Role::OutValid) {
            // Such a design lets a start pass while it is at work.
            in_ready &= !is_due || out_valid;
        }
        let (data_bits, mut observed) = (mask(self.connection.comparison.data_bits), ports.result);
        (observed.value.data, observed.undefined.data) =
            (observed.value.data & data_bits, observed.undefined.data & data_bits);
        let handshake = Handshake {
            is_reset: false,
            in_valid: lane(in_valid),
            in_ready: lane(in_ready),
            out_valid: lane(out_valid),
            out_ready: lane(out_ready),
            changed: lane(std::mem::replace(&mut self.observed, observed) != observed),
            undefined: lane(ports.in_ready.is_none() || ports.out_valid.is_none()),
        };
        let was_held = !self.monitor.held().is_empty();
        let events = self.monitor.observe(&handshake, lane(is_due));
        events.violations.into_iter().for_each(|(_, failure)| self.fail(failure));
        if !events.taken.is_empty() {
            let was_empty = !is_due && !was_held;
            self.take(
                ports,
                !self.model.is_narrow() && (was_empty || !self.connection.has(Role::OutReady)),
            );
        }
        let is_showing = was_held || !events.shown.is_empty();
        self.waits.observe(Activity {
            in_valid,
            in_ready,
            is_showing,
            is_due: self.scoreboard.due_in(0) > 0,
        });
        match self.strangers {
            _ if events.shown.is_empty() => {}
            0 => self.compare(),
            _ => self.strangers -= 1,
        }
    }

    fn take(&mut self, &Cycle { in_data, in_last, .. }: &Cycle, is_timed: bool) {
        let ([input, output], before) = (self.model.streams(), self.predictor.words);
        let (bits, mut word, mut results) = (mask(input.transfer_bits), 0, Vec::new());
        let transfer =
            Transfer { data: in_data.value & bits, status: 0, is_last: in_last == Some(true) };
        let on_word = |received: Received| {
            word = received.word;
            self.answers.iter_mut().for_each(|answers| answers.waiting.push_back(word));
        };
        self.predictor.push(self.model, transfer, on_word, |expected| results.push(expected));
        if in_data.undefined & bits != 0 {
            self.first_known = self.predictor.words + usize::from(input.is_narrow());
        }
        self.verdict.skipped +=
            (self.first_known.clamp(before, self.predictor.words) - before) as u64;
        for expected in results {
            // A transfer counts for the words that it may have the first bits of.
            let reach = self
                .predictor
                .words
                .min(expected.word + output.transfer_bits.div_ceil(output.word_bits));
            let end = if expected.transfer.is_last { self.predictor.words } else { reach };
            let words = end.saturating_sub(self.counted_words) as u64;
            self.counted_words = self.counted_words.max(end);
            let is_known = expected.word >= self.first_known;
            let due = ExpectedResult { expected, word, time: self.time, is_known, words };
            self.scoreboard.expect(0, due, self.cycle, is_timed);
        }
        self.max_due = self.max_due.max(self.scoreboard.due_in(0));
        if self.scoreboard.due_in(0) > MAX_DUE {
            self.fail(Failure::Unanswered);
            self.verdict.dropped += self.drop_what_is_due(Ending::Unseen);
        }
    }

    fn compare(&mut self) {
        let (comparison, observed, due) =
            (self.connection.comparison, self.observed, self.scoreboard.next(0));
        let compared = due.filter(|due| due.is_known && comparison.covers(due.expected.transfer));
        self.verdict.compared += compared.map_or(0, |due| due.words);
        if let (Some(Answers { waiting, begun, pairs }), Some(due)) = (&mut self.answers, due) {
            let [_, output] = self.model.streams();
            let pair = |answer, _| {
                pairs.extend(waiting.pop_front().filter(|_| due.is_known).zip(Some(answer)))
            };
            begun.append(observed.value.data, output.transfer_bits, output.word_bits, pair);
            if due.expected.transfer.is_last {
                *begun = Regrouper::default();
            }
        }
        let is_shown = |due: ExpectedResult| {
            !due.is_known || comparison.accepts(due.expected.transfer, observed)
        };
        match self.scoreboard.compare(0, self.cycle, is_shown) {
            Ok(()) => self.right_results += u64::from(compared.is_some()),
            Err(failure) => self.fail(failure),
        }
    }

    fn suspect(&self, is_about_the_latest: bool) -> Suspect {
        let is_about_a_word = is_about_the_latest || self.scoreboard.due_in(0) > 0;
        let due = self.scoreboard.entry(0, is_about_the_latest).filter(|_| is_about_a_word);
        Suspect { due: due.map(|entry| entry.result), observed: self.observed, time: self.time }
    }

    fn fail(&mut self, failure: Failure) {
        let suspect = self.suspect(failure.is_about_the_latest());
        let word = suspect.due.map(|due| due.expected.word);
        self.verdict.mismatches += u64::from(word.is_none() || word != self.last_failed);
        self.last_failed = word;
        self.report(failure, suspect);
    }

    /// Keeps the report on a failure, if it is the earliest.
    fn report(&mut self, failure: Failure, Suspect { due, observed, time }: Suspect) {
        if self.verdict.first.as_ref().is_some_and(|first| first.time <= time) {
            return;
        }
        let (model, comparison) = (self.model, self.connection.comparison);
        let shown = failure.is_on_the_ports().then_some(observed);
        let spell =
            |observed| comparison.spell(model.side(), comparison.data_bits, observed, false);
        let lines = match due {
            Some(due) => {
                let answers = comparison.describe(model, due.expected.transfer, shown);
                [model.spell_input(due.word.into())].into_iter().chain(answers).collect()
            }
            None => Vec::from_iter(shown.map(|observed| ("hardware", spell(observed)))),
        };
        let (report, word_time) = (Lines::new(lines, failure).to_string(), due.map(|due| due.time));
        self.verdict.first = Some(TimedFailure { failure, time, word_time, report });
    }

    /// Counts the words that were answered, and gives the number of the others.
    fn drop_what_is_due(&mut self, ending: Ending) -> u64 {
        for (kind, cycles) in self.waits.close(ending) {
            let suspect = self.suspect(false);
            let is_reported =
                suspect.due.is_some_and(|due| Some(due.expected.word) == self.last_failed);
            if !is_reported
                && self.open_waits.get(&kind).is_none_or(|(longest, _)| cycles > *longest)
            {
                self.open_waits.insert(kind, (cycles, suspect));
            }
        }
        let answered =
            self.scoreboard.next(0).map_or(self.predictor.words, |due| due.expected.word);
        let dropped = std::mem::take(&mut self.predictor).words - answered;
        let adrift =
            (self.adrift.take().unwrap_or(0) / self.model.streams()[0].transfers_per_word()) as u64;
        self.verdict.words += answered as u64 + adrift;
        self.verdict.skipped += adrift;
        self.scoreboard.clear(Lanes::ALL);
        self.answers
            .iter_mut()
            .for_each(|answers| (answers.waiting, answers.begun) = Default::default());
        (self.first_known, self.counted_words, self.last_failed, self.strangers) = (0, 0, None, 0);
        dropped as u64
    }

    pub fn finish(mut self, is_cut_off: bool) -> Verdict {
        self.verdict.unanswered =
            self.drop_what_is_due(if is_cut_off { Ending::Unseen } else { Ending::Whole });
        let allowed = if self.connection.is_timeout_stated { self.connection.timeout } else { 0 };
        for (kind, (cycles, suspect)) in std::mem::take(&mut self.open_waits) {
            if let Some(failure) =
                self.waits.judge(kind, cycles, allowed.max(*self.connection.latency.start()))
            {
                self.verdict.mismatches += 1;
                self.report(failure, suspect);
            }
        }
        let words = self.verdict.words.saturating_sub(self.verdict.skipped);
        Verdict {
            words,
            has_unknown_handshake: self.unknown_cycles > self.cycle / 2,
            ..self.verdict
        }
    }
}
