//! Compares a design's results with those that are expected.

use crate::{Failure, Lanes};
use qrfec_sim::LANES;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug)]
pub(crate) struct DueResult<T> {
    pub result: T,
    /// The cycle in which it became due.
    pub since: u64,
    pub is_timed: bool,
}

#[derive(Clone, Debug)]
struct Queue<T> {
    waiting: VecDeque<DueResult<T>>,
    /// The one that was compared last.
    latest: Option<DueResult<T>>,
}

/// Keeps the results that are due in each lane, in order. A `T` is a result, or stands for one.
#[derive(Clone, Debug)]
pub struct Scoreboard<T> {
    /// A lane gets its queue when it is first used.
    lanes: Vec<Option<Box<Queue<T>>>>,
    due: Lanes,
    allowed: RangeInclusive<u64>,
    latencies: Option<(u64, u64)>,
}

impl<T: Copy> Scoreboard<T> {
    /// A result that is timed must have a latency in this range.
    pub fn new(allowed: RangeInclusive<u64>) -> Self {
        Self { lanes: vec![None; LANES], due: Lanes::NONE, allowed, latencies: None }
    }

    /// Returns the lanes in which a result is due.
    #[inline(always)]
    pub fn due(&self) -> Lanes {
        self.due
    }

    /// Returns how many results are due in a lane.
    pub(crate) fn due_in(&self, lane: usize) -> usize {
        self.lanes[lane].as_ref().map_or(0, |queue| queue.waiting.len())
    }

    /// Returns the result that is due next in a lane.
    #[inline(always)]
    pub(crate) fn next(&self, lane: usize) -> Option<T> {
        Some(self.lanes[lane].as_ref()?.waiting.front()?.result)
    }

    /// Returns the least and the most cycles that a timed result has taken.
    pub fn latencies(&self) -> Option<(u64, u64)> {
        self.latencies
    }

    /// Adds a result that is due from this cycle on. Time it only if no stall can delay it.
    #[inline(always)]
    pub fn expect(&mut self, lane: usize, result: T, cycle: u64, is_timed: bool) {
        let empty = || Box::new(Queue { waiting: VecDeque::new(), latest: None });
        self.lanes[lane].get_or_insert_with(empty).waiting.push_back(DueResult {
            result,
            since: cycle,
            is_timed,
        });
        self.due.set(lane, true);
    }

    /// Takes the result that is due in a lane. `is_shown` says whether the design shows a result.
    #[inline(always)]
    pub fn compare(
        &mut self,
        lane: usize,
        cycle: u64,
        is_shown: impl Fn(T) -> bool,
    ) -> Result<(), Failure> {
        let Queue { waiting, latest } = self.lanes[lane].as_deref_mut().ok_or(Failure::Extra)?;
        let entry = waiting.pop_front().ok_or(Failure::Extra)?;
        self.due.set(lane, !waiting.is_empty());
        let before = latest.replace(entry);
        if !is_shown(entry.result) {
            let neighbours =
                [(waiting.front(), Failure::Lost), (before.as_ref(), Failure::Repeated)];
            let shown = neighbours.iter().find(|(neighbour, _)| {
                neighbour.is_some_and(|neighbour| is_shown(neighbour.result))
            });
            return Err(shown.map_or(Failure::Wrong, |(_, failure)| *failure));
        }
        if entry.is_timed {
            let latency = cycle - entry.since;
            let (least, most) = self.latencies.unwrap_or((latency, latency));
            self.latencies = Some((least.min(latency), most.max(latency)));
            self.allowed.contains(&latency).then_some(()).ok_or(Failure::Latency(latency))?;
        }
        Ok(())
    }

    /// Returns the result that was compared last in a lane, or else the one that is due. If there
    /// is none such, it is the other.
    pub(crate) fn entry(&self, lane: usize, is_latest: bool) -> Option<DueResult<T>> {
        let queue = self.lanes[lane].as_ref()?;
        let (latest, next) = (queue.latest, queue.waiting.front().copied());
        if is_latest { latest.or(next) } else { next.or(latest) }
    }

    /// Forgets what is due in these lanes, as after a reset.
    pub fn clear(&mut self, lanes: Lanes) {
        (lanes & self.due).iter().for_each(|lane| self.lanes[lane] = None);
        self.due &= !lanes;
    }
}
