//! Tries what breaks real designs: a long stream, a long stall, idle gaps, and resets in mid-stream.

use super::Testbench;
use crate::interface::has_reset;
use crate::run::{Observer, Outcome};
use crate::schedule::{Conditions, Schedule};
use crate::spread::Spread;
use crate::stimulus::Batch;
use crate::{Error, Mismatch, Stimulus, Stress, Sweep};
use qrfec_hdl::Role;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A test with fewer words in a row counts as shortened.
const WORDS_IN_A_ROW: u64 = 4096;
const USUAL: Extent = Extent { words: 5200, pause_cycles: 1100 };
/// A design that is quick to simulate gets enough to overflow a counter of 16 bits.
const LONG: Extent = Extent { words: 66_000, pause_cycles: 66_000 };
/// In the long stall, the source has the time to offer at least so many words.
const STALL_WORDS: u64 = 1100;
/// A short gap lasts so many cycles more than the design takes to run empty.
const SHORT_GAP_CYCLES: u64 = 40;
/// The words are drawn from so many different ones.
const POOL_WORDS: u64 = 1024;
/// One word in so many is the same as the one before.
const REPEAT_PERIOD: u32 = 16;
const RESETS: u64 = 16;
/// The first test only measures the design's pace, on so many words.
const PILOT_WORDS: u64 = 32;

/// These lanes have each pattern of stalls but the source that waits for an empty design, which would
/// be slow on a deep pipeline.
const STREAMING_LANES: u64 = 0x207f;
/// A reset finds each of these lanes in another state.
const RESET_LANES: u64 = 0xffff_ffff;

/// The long stream may simulate so many gates, summed over its cycles. That takes a few seconds.
const GATE_CYCLES: u64 = 8_000_000_000;
/// The testbench's own work in a cycle costs about as much as so many gates.
const TESTBENCH_GATES: u64 = 1000;
/// Each of the other parts may take one in so many of the long stream's cycles.
const LESSER_PART: u64 = 4;

/// The size of the long stream.
#[derive(Clone, Copy)]
struct Extent {
    words: u64,
    /// The long gap and the long stall last at least so many cycles.
    pause_cycles: u64,
}

/// Why the tests have ended early.
pub(super) enum Interruption {
    Failed(Box<Mismatch>),
    Error(Error),
}

impl From<Error> for Interruption {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// How fast a design is under stalls, in cycles.
#[derive(Clone, Copy)]
struct Pace {
    per_word: u64,
    latency: u64,
}

impl Pace {
    /// Returns the cycles in which the design gives what it holds of a few words.
    fn to_drain(self) -> u64 {
        2 * (self.latency + self.per_word)
    }
}

impl Testbench {
    pub(super) fn stress(&self, seed: u64) -> Result<Stress, Interruption> {
        let pool = Stimulus::sweep(Sweep::Random { words: POOL_WORDS, weight: None });
        let pool = pool.seed(seed).preview(POOL_WORDS, &self.model)?;
        let budget = GATE_CYCLES / (self.netlist.size() as u64 + TESTBENCH_GATES);
        let pace = self.measure_pace(drawn(&pool, PILOT_WORDS), budget / LESSER_PART)?;

        let long_cycles = LONG.words * pace.per_word + 2 * LONG.pause_cycles;
        let extent = if long_cycles <= budget / LESSER_PART { LONG } else { USUAL };
        let stall_cycles = if self.connection.has(Role::OutReady) {
            extent.pause_cycles.max(STALL_WORDS * pace.per_word)
        } else {
            0
        };
        let mut batch = drawn(&pool, extent.words);
        batch.schedule = within(
            budget,
            self.gaps_and_stall(pace, extent.pause_cycles, stall_cycles.min(budget / LESSER_PART)),
        );
        let stream = self.try_on(&batch, STREAMING_LANES)?;
        let longest = |wanted: Conditions| {
            let passed = batch.schedule.iter().take(stream.passed_conditions);
            passed
                .filter(|(conditions, _)| *conditions == wanted)
                .map(|&(_, cycles)| cycles)
                .max()
                .unwrap_or(0)
        };
        let mut stress = Stress {
            words_in_a_row: stream.answered_words[1] as u64,
            stall_cycles: longest(Conditions::STALLED),
            idle_cycles: longest(Conditions::IDLE),
            ..Stress::default()
        };
        stress.is_shortened =
            stress.words_in_a_row < WORDS_IN_A_ROW || stress.stall_cycles < stall_cycles;

        if has_reset(&self.connection.ports) {
            batch.truncate(USUAL.words as usize);
            batch.schedule = self.resets(pace, budget / LESSER_PART);
            let passed =
                batch.schedule.iter().take(self.try_on(&batch, RESET_LANES)?.passed_conditions);
            stress.resets = passed.filter(|(conditions, _)| conditions.is_reset).count() as u64;
            stress.reset_cycles = self.connection.later_reset_cycles;
            stress.is_shortened |= stress.resets < RESETS;
        }
        Ok(stress)
    }

    fn measure_pace(&self, mut batch: Batch, max_cycles: u64) -> Result<Pace, Interruption> {
        batch.schedule = within(max_cycles, Schedule::new());
        let Outcome { duration, answered_words: [least, _], latency, .. } =
            self.try_on(&batch, STREAMING_LANES)?;
        let per_word = duration.div_ceil(least.max(1) as u64).max(1);
        Ok(Pace { per_word, latency: latency.map_or(per_word, |(_, longest)| longest) })
    }

    fn gaps_and_stall(&self, pace: Pace, gap_cycles: u64, stall_cycles: u64) -> Schedule {
        let flowing = (Conditions::FLOWING, 4 * pace.per_word);
        let gaps = [SHORT_GAP_CYCLES, gap_cycles]
            .into_iter()
            .filter(|_| self.connection.has(Role::InValid));
        let gaps = gaps.flat_map(|cycles| [flowing, (Conditions::IDLE, pace.to_drain() + cycles)]);
        let stall = (stall_cycles > 0).then_some([flowing, (Conditions::STALLED, stall_cycles)]);
        gaps.chain(stall.into_iter().flatten()).collect()
    }

    /// Before and in every second reset the sink stalls, so that the design is full. After half of them the
    /// source idles, so that an old word stands out. A design gets one reset however slow it is.
    fn resets(&self, pace: Pace, max_cycles: u64) -> Schedule {
        let mut schedule = Schedule::new();
        for number in 0..RESETS {
            let sink_stalls = number % 2 == 0 && self.connection.has(Role::OutReady);
            // Each reset comes at another point of a word's way.
            let lead = pace.latency + pace.per_word + number * (pace.per_word * 5 / RESETS + 1);
            schedule.extend([
                (Conditions { sink_stalls, ..Conditions::FLOWING }, lead),
                (
                    Conditions { sink_stalls, ..Conditions::RESET },
                    self.connection.later_reset_cycles,
                ),
            ]);
            if number % 4 < 2 && self.connection.has(Role::InValid) {
                schedule.push((Conditions::IDLE, pace.to_drain() + SHORT_GAP_CYCLES));
            }
            schedule.push((Conditions::FLOWING, pace.to_drain()));
            if total(&schedule) > max_cycles {
                break;
            }
        }
        within(0, schedule)
    }

    fn try_on(&self, batch: &Batch, lanes: u64) -> Result<Outcome, Interruption> {
        let (spread, silent) = (Spread::Stress(lanes), Observer::Progress(&|_| ()));
        let (outcome, _) = self.lane_by_lane(&mut self.simulator.clone(), batch, spread, silent)?;
        if outcome.first.is_none() {
            return Ok(outcome);
        }
        let first = self.report(outcome, spread, batch.len(), || batch.clone()).first;
        Err(Interruption::Failed(first.expect("the outcome has a failure").into()))
    }
}

/// Returns so many words of a pool in random order, so that any kind of word follows any other.
fn drawn(pool: &Batch, words: u64) -> Batch {
    let (mut random, mut place) = (Xoshiro256PlusPlus::seed_from_u64(pool.seed), 0);
    let mut next = |_| {
        if !random.random_ratio(1, REPEAT_PERIOD) {
            place = random.random_range(0..pool.len());
        }
        place
    };
    let mut batch = pool.clone();
    batch.select(&Vec::from_iter((0..words).map(&mut next)));
    batch
}

fn total(schedule: &Schedule) -> u64 {
    schedule.iter().map(|(_, cycles)| cycles).sum()
}

/// Lets the words flow after a schedule, until so many cycles have passed in all.
fn within(max_cycles: u64, mut schedule: Schedule) -> Schedule {
    let left = max_cycles.saturating_sub(total(&schedule)).max(1);
    schedule.extend([(Conditions::FLOWING, left), (Conditions::OVER, 1)]);
    schedule
}
