//! From the changes of a trace to rows of values.

use super::changes::TraceEnd;
use super::signals::{Level, Levels, Signal};
use std::ops::Range;

/// The event at which a row of values is taken.
#[derive(Clone, Copy)]
pub enum Trigger {
    /// Each rising edge of the signal in this column.
    Clock(usize),
    /// Each change of the signal in this column, and the end of the trace.
    Change(usize),
    /// The end of each unit of time, as in the trace of a logic analyser that has a sample in each.
    Step,
}

/// The most steps of a trace that has a sample in each. The largest ILA holds 2^17.
pub(super) const MAX_STEPS: u64 = 1 << 20;

/// The values just before a trigger.
pub struct Row<'a> {
    /// The time of the trigger.
    pub time: u64,
    /// The value of each column.
    pub levels: &'a [Level],
    /// Whether rows may be missing before this one.
    pub follows_gap: bool,
}

/// What a trace does not show.
#[derive(Debug, Default)]
pub struct Omissions {
    /// Whether the file ends in the middle of something.
    pub is_cut_off: bool,
    /// The number of gaps, such as `$dumpoff` leaves. In a gap the clock is undefined, or with no clock
    /// every column is.
    pub gaps: u64,
    /// The times of the first gap.
    pub first_gap: Option<Range<u64>>,
    /// Whether the last gap lasts to the end.
    pub ends_in_gap: bool,
    /// Whether the gaps fill most of the trace, although the simulator never paused its dump.
    pub is_mostly_unknown: bool,
}

pub(super) struct Sampler {
    pub values: Levels,
    trigger: Trigger,
    /// The values before the present time.
    before: Vec<Level>,
    now: u64,
    is_row_taken: bool,
    /// Some values have been shown, so that undefined ones are now a gap.
    has_begun: bool,
    gap_start: Option<u64>,
    follows_gap: bool,
    time_in_gaps: u64,
    omissions: Omissions,
}

impl Sampler {
    pub fn new(columns: &[Signal], trigger: Trigger) -> Self {
        let values = Levels::new(columns);
        let (now, is_row_taken, has_begun, gap_start, follows_gap, time_in_gaps, omissions) =
            Default::default();
        let before = values.levels.clone();
        Self {
            values,
            trigger,
            before,
            now,
            is_row_taken,
            has_begun,
            gap_start,
            follows_gap,
            time_in_gaps,
            omissions,
        }
    }

    /// Takes a change of a variable, and returns the row that it triggers.
    pub fn change(&mut self, time: u64, variable: usize, digits: &[u8]) -> Option<Row<'_>> {
        if time != self.now {
            self.settle();
            (self.now, self.is_row_taken) = (time, false);
        }
        self.values.change(variable, digits);
        let (before, after) = (&self.before, &self.values.levels);
        let is_triggered = match self.trigger {
            Trigger::Clock(column) => {
                (before[column], after[column])
                    == (Level::default(), Level { value: 1, undefined: 0 })
            }
            Trigger::Change(column) => before[column] != after[column] && time > 0,
            Trigger::Step => true,
        };
        let is_new = is_triggered && !std::mem::replace(&mut self.is_row_taken, true);
        if is_new { self.row(time) } else { None }
    }

    /// Returns the row that the end of the trace triggers, and what the trace does not show.
    pub fn finish(&mut self, end: TraceEnd) -> (Option<Row<'_>>, Omissions) {
        self.settle();
        self.gap_start.into_iter().for_each(|start| self.count_gap(start..end.last_time));
        let is_mostly_unknown = !end.may_have_paused && self.time_in_gaps > end.last_time / 2;
        let omissions = Omissions {
            is_cut_off: end.is_cut_off,
            ends_in_gap: self.gap_start.is_some(),
            is_mostly_unknown,
            ..std::mem::take(&mut self.omissions)
        };
        if matches!(self.trigger, Trigger::Step) {
            // A last time with no change is the end, unless it fills the analyser's buffer.
            let count = end.last_time.saturating_add(1);
            let is_sample = end.last_time == self.now || count >= 16 && count.is_power_of_two();
            return (self.row(if is_sample { count } else { end.last_time }), omissions);
        }
        // The last value counts if it has had time to take effect.
        let is_triggered = matches!(self.trigger, Trigger::Change(_))
            && (end.last_time > self.now || !self.is_row_taken)
            && !end.is_cut_off;
        (if is_triggered { self.row(end.last_time) } else { None }, omissions)
    }

    fn row(&mut self, time: u64) -> Option<Row<'_>> {
        if self.gap_start.is_some() {
            return None;
        }
        Some(Row { time, levels: &self.before, follows_gap: std::mem::take(&mut self.follows_gap) })
    }

    /// Ends the present time, whose changes are all in.
    fn settle(&mut self) {
        self.before.copy_from_slice(&self.values.levels);
        let is_blank = match self.trigger {
            Trigger::Clock(column) => self.before[column].undefined != 0,
            Trigger::Step => false,
            Trigger::Change(_) => {
                self.before.iter().all(|level| level.value == 0 && level.undefined & 1 == 1)
            }
        };
        if is_blank && self.has_begun {
            self.gap_start.get_or_insert(self.now);
        } else if let Some(start) = self.gap_start.take() {
            self.count_gap(start..self.now);
        }
        self.has_begun |= !is_blank;
    }

    fn count_gap(&mut self, times: Range<u64>) {
        self.time_in_gaps += times.end.saturating_sub(times.start);
        self.omissions.gaps += 1;
        self.omissions.first_gap.get_or_insert(times);
        self.follows_gap = true;
    }
}
