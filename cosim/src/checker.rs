//! A monitor and a scoreboard for port values that something else has made, such as a trace.

use crate::interface::Connection;
use crate::model::{ExpectedTransfer, Observed, Predictor, Transfer};
use crate::occurrence::Lines;
use crate::{Error, Failure, Handshake, Interface, Lanes, Monitor, ReferenceModel, Scoreboard};
use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use qrfec_hdl::Role;

/// No design holds so many results. The bound keeps the memory flat.
const MAX_DUE: usize = 1 << 18;

/// The low 128 bits of a signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Level {
    /// The bits, of which the undefined ones mean nothing.
    pub value: u128,
    /// A one marks a bit that is neither 0 nor 1.
    pub undefined: u128,
}

impl Level {
    fn is_high(self) -> bool {
        self.value & !self.undefined & 1 == 1
    }
}

#[derive(Clone, Copy, Default)]
struct ExpectedResult {
    expected: ExpectedTransfer,
    /// The last word that it has bits of, and when that went in.
    word: Word,
    time: u64,
    /// No bit of its input was undefined.
    is_known: bool,
}

/// The totals of a [`Checker`].
#[derive(Debug, Default)]
pub struct Verdict {
    /// The words whose result was compared.
    pub words: u64,
    /// The words on which the design failed.
    pub mismatches: u64,
    /// The words with undefined bits, whose results cannot be known.
    pub skipped: u64,
    /// The words whose results were still due at the end.
    pub unanswered: u64,
    /// The words whose results were still due at a reset.
    pub dropped: u64,
    /// Whether the design was ever reset.
    pub has_reset: bool,
    /// The earliest failure.
    pub first: Option<TimedFailure>,
}

/// A failure that a [`Checker`] has found.
#[derive(Debug)]
#[non_exhaustive]
pub struct TimedFailure {
    /// The way in which the design failed.
    pub failure: Failure,
    /// The time of the clock edge at which it failed.
    pub time: u64,
    /// The time at which the word went in, if the failure concerns one.
    pub word_time: Option<u64>,
    /// The word and the answers, a line each.
    pub report: String,
}
/// Checks port values that something else has made, such as a trace, one cycle at a time.
pub struct Checker<'a> {
    model: &'a ReferenceModel,
    connection: Connection,
    monitor: Monitor,
    scoreboard: Scoreboard<ExpectedResult>,
    predictor: Predictor,
    /// The first word that has no undefined bit, as far as is known.
    first_known: usize,
    last_failed: Option<usize>,
    observed: Observed,
    cycle: u64,
    time: u64,
    /// Before a reset or the first word, the outputs mean nothing.
    has_begun: bool,
    /// The cycles for which a result has been due and none shown: now, and at most before one came.
    waits: (u64, Option<u64>),
    is_ready: bool,
    verdict: Verdict,
}
impl<'a> Checker<'a> {
    /// Returns the ports that have a role, among signals that are each a name and a width.
    pub fn roles(
        signals: &[(&str, usize)],
        interface: &Interface,
        model: &ReferenceModel,
    ) -> Result<Vec<(Role, String)>, Error> {
        Ok(interface
            .assign(signals, model)?
            .into_iter()
            .map(|(role, port)| (role, port.0))
            .collect())
    }

    /// Returns a checker for a design with these signals, each a name and a width.
    pub fn new(
        signals: &[(&str, usize)],
        interface: &Interface,
        model: &'a ReferenceModel,
    ) -> Result<Self, Error> {
        let connection =
            interface.connect(signals, |ports| ports.contains_key(&Role::Clock), model)?;
        let needs_clock = [Role::InReady, Role::OutReady].iter().any(|&role| connection.has(role))
            || (1..u64::MAX).contains(connection.latency.end());
        if needs_clock && !connection.has(Role::Clock) {
            return Err(Error::Ports(
                "a handshake or a latency needs a clock; give --port clk=NAME".into(),
            ));
        }
        Ok(Self {
            model,
            monitor: connection.monitor(),
            scoreboard: Scoreboard::new(connection.latency.clone()),
            connection,
            predictor: Predictor::default(),
            first_known: 0,
            last_failed: None,
            observed: Observed::default(),
            cycle: 0,
            time: 0,
            has_begun: false,
            waits: (0, None),
            is_ready: true,
            verdict: Verdict::default(),
        })
    }

    /// Takes the ports as they were just before a clock edge at this time.
    pub fn cycle(&mut self, time: u64, port: impl Fn(Role) -> Option<Level>) {
        (self.cycle, self.time) = (self.cycle + 1, time);
        let lane = |is_in: bool| if is_in { Lanes::only(0) } else { Lanes::NONE };
        let level = |role| lane(port(role).is_none_or(Level::is_high));
        let is_undefined = |role| port(role).is_some_and(|level| level.undefined & 1 == 1);
        let is_reset = port(Role::Reset)
            .is_some_and(|level| (level.value | level.undefined) & 1 == 1)
            || port(Role::ResetLow).is_some_and(|level| !level.is_high());
        let [in_valid, in_ready] = [Role::InValid, Role::InReady].map(level);
        // An undefined reset drops the words too, but leaves the design undefined.
        self.verdict.has_reset |=
            is_reset && !is_undefined(Role::Reset) && !is_undefined(Role::ResetLow);
        self.has_begun |= self.verdict.has_reset || !is_reset && !(in_valid & in_ready).is_empty();
        let observed = observed(&port, self.connection.comparison.data_bits);
        let handshake = Handshake {
            is_reset: is_reset || !self.has_begun,
            in_valid,
            in_ready,
            out_valid: level(Role::OutValid),
            out_ready: level(Role::OutReady),
            changed: lane(std::mem::replace(&mut self.observed, observed) != observed),
            undefined: lane(is_undefined(Role::InReady) || is_undefined(Role::OutValid)),
        };
        let was_empty = (self.scoreboard.due() | self.monitor.held()).is_empty();
        let events = self.monitor.observe(&handshake, self.scoreboard.due());
        if is_reset {
            self.verdict.dropped += self.drop_what_is_due();
            return;
        }
        events.violations.into_iter().for_each(|(_, failure)| self.fail(failure));
        if !events.taken.is_empty() {
            let is_timed =
                !self.model.is_narrow() && (was_empty || !self.connection.has(Role::OutReady));
            self.take(
                port(Role::InData).unwrap_or_default(),
                port(Role::InLast).is_some_and(Level::is_high),
                is_timed,
            );
        }
        if events.shown.is_empty() {
            self.waits.0 +=
                u64::from(self.scoreboard.due_in(0) > 0 && self.monitor.held().is_empty());
        } else {
            self.waits = (0, self.waits.1.max(Some(self.waits.0)));
            self.compare();
        }
        self.is_ready = !in_ready.is_empty();
    }

    fn take(&mut self, data: Level, is_last: bool, is_timed: bool) {
        let (bits, before) = (mask(self.model.streams()[0].transfer_bits), self.predictor.words);
        let (mut word, mut results) = (0, Vec::new());
        let transfer = Transfer { data: data.value & bits, status: 0, is_last };
        self.predictor.push(
            self.model,
            transfer,
            |received| word = received.word,
            |expected| results.push(expected),
        );
        if data.undefined & bits != 0 {
            self.first_known =
                self.predictor.words + usize::from(self.model.streams()[0].is_narrow());
        }
        self.verdict.skipped +=
            (self.first_known.clamp(before, self.predictor.words) - before) as u64;
        for expected in results {
            let due = ExpectedResult {
                expected,
                word,
                time: self.time,
                is_known: expected.word >= self.first_known,
            };
            self.scoreboard.expect(0, due, self.cycle, is_timed);
        }
        if self.scoreboard.due_in(0) > MAX_DUE {
            self.fail(Failure::Unanswered);
            self.verdict.dropped += self.drop_what_is_due();
        }
    }

    fn compare(&mut self) {
        let (comparison, observed) = (self.connection.comparison, self.observed);
        let is_shown = |due: ExpectedResult| {
            !due.is_known || comparison.accepts(due.expected.transfer, observed)
        };
        if let Err(failure) = self.scoreboard.compare(0, self.cycle, is_shown) {
            self.fail(failure);
        }
    }

    fn fail(&mut self, failure: Failure) {
        let is_about_a_word = failure.is_about_the_latest() || self.scoreboard.due_in(0) > 0;
        let due =
            self.scoreboard.entry(0, failure.is_about_the_latest()).filter(|_| is_about_a_word);
        let due = due.map(|entry| entry.result);
        let word = due.map(|due| due.expected.word);
        self.verdict.mismatches += u64::from(word.is_none() || word != self.last_failed);
        self.last_failed = word;
        if self.verdict.first.is_none() {
            let (model, comparison) = (self.model, self.connection.comparison);
            let shown = failure.is_on_the_ports().then_some(self.observed);
            let lines = match due {
                Some(due) => [
                    vec![model.spell_input(due.word.into())],
                    comparison.describe(model, due.expected.transfer, shown).into(),
                ]
                .concat(),
                None => Vec::from_iter(shown.map(|observed| {
                    (
                        "hardware",
                        comparison.spell(model.side(), comparison.data_bits, observed, false),
                    )
                })),
            };
            let report = Lines::new(lines, failure).to_string();
            self.verdict.first = Some(TimedFailure {
                failure,
                time: self.time,
                word_time: due.map(|due| due.time),
                report,
            });
        }
    }

    /// Counts the words that were answered, and gives the number of the others.
    fn drop_what_is_due(&mut self) -> u64 {
        let next = self.scoreboard.entry(0, false).filter(|_| self.scoreboard.due_in(0) > 0);
        let answered = next.map_or(self.predictor.words, |entry| entry.result.expected.word);
        let dropped = std::mem::take(&mut self.predictor).words - answered;
        self.verdict.words += answered as u64;
        self.scoreboard.clear(Lanes::ALL);
        (self.first_known, self.last_failed, self.waits.0) = (0, None, 0);
        dropped as u64
    }

    /// A result that is still due is lost if the design is ready for more, and has waited twice as
    /// long as for any other. Otherwise, or if the trace is cut off, it may just be on its way.
    pub fn finish(mut self, is_cut_off: bool) -> Verdict {
        let (wait, longest) = self.waits;
        if self.scoreboard.due_in(0) > 0
            && self.is_ready
            && !is_cut_off
            && longest.is_some_and(|longest| wait > 2 * longest + 2)
        {
            self.fail(Failure::Unanswered);
        }
        self.verdict.unanswered = self.drop_what_is_due();
        Verdict { words: self.verdict.words.saturating_sub(self.verdict.skipped), ..self.verdict }
    }
}

fn observed(port: &impl Fn(Role) -> Option<Level>, data_bits: usize) -> Observed {
    let [value, undefined] =
        [|level: Level| level.value, |level: Level| level.undefined].map(|part| {
            let bits = |role| port(role).map(part);
            let status = bits(Role::OutStatus).unwrap_or(0) & 0xff;
            let (flag, count) = (
                bits(Role::OutUncorrectable).unwrap_or(status & 1),
                bits(Role::OutCount).unwrap_or(status >> 1),
            );
            Transfer {
                data: bits(Role::OutData).unwrap_or(0) & mask(data_bits),
                status: (count.min(0x7f) << 1 | flag) as u8,
                is_last: bits(Role::OutLast) == Some(1),
            }
        });
    Observed { value, undefined }
}
