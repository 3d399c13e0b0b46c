//! Offers transfers to a design.

use crate::Lanes;
use crate::stalls::{Stalls, WAITS_UNTIL_EMPTY};
use qrfec_sim::LANES;
use std::ops::Range;

/// Shares numbered transfers among the lanes, and drives `in_valid` with random stalls.
///
/// A transaction is a run of transfers that go to one lane: a word, or the packet of a narrow port.
#[derive(Clone, Debug)]
pub struct Source {
    /// Where each transaction starts, and then where the last one ends.
    bounds: Vec<usize>,
    stalls: Stalls,
    /// The next transaction: one number for all lanes, or one for each if each takes them all.
    next: Vec<usize>,
    /// The transfers that are left of each lane's transaction, beginning with the one last offered.
    transfers: Vec<Range<usize>>,
    lane_count: usize,
    may_begin: Lanes,
    in_transaction: Lanes,
    offering: Lanes,
    /// In these lanes, a transfer is offered only to a design that is empty.
    pub(crate) one_at_a_time: Lanes,
    /// The design was empty when the lane's transaction began.
    pub(crate) began_empty: Lanes,
}

impl Source {
    /// Offers each of so many transfers once, in whichever lane is free. The seed decides the stalls.
    pub fn new(transfers: usize, seed: u64) -> Self {
        Self::of_transactions(
            (0..=transfers).collect(),
            Lanes::ALL,
            false,
            Stalls::new(seed, false),
        )
    }

    pub(crate) fn of_transactions(
        bounds: Vec<usize>,
        lanes: Lanes,
        each_takes_all: bool,
        stalls: Stalls,
    ) -> Self {
        Self {
            may_begin: if bounds.len() > 1 { lanes } else { Lanes::NONE },
            bounds,
            stalls,
            next: vec![0; if each_takes_all { LANES } else { 1 }],
            transfers: vec![0..0; LANES],
            lane_count: lanes.len(),
            in_transaction: Lanes::NONE,
            offering: Lanes::NONE,
            one_at_a_time: Lanes::NONE,
            began_empty: Lanes::NONE,
        }
    }

    /// Returns the lanes that offer a transfer, or may yet.
    #[inline(always)]
    pub fn active(&self) -> Lanes {
        self.may_begin | self.in_transaction | self.offering
    }

    /// Returns the transfer that a lane offers, or offered last.
    #[inline(always)]
    pub fn offered(&self, lane: usize) -> usize {
        self.transfers[lane].start
    }

    /// Begins a cycle, and gives the lanes that offer a transfer in it. It calls `offer` with the lane
    /// and the number of each new transfer. In the `occupied` lanes, the design still holds a word.
    #[inline(always)]
    pub fn drive(&mut self, occupied: Lanes, mut offer: impl FnMut(usize, usize)) -> Lanes {
        let (count, is_shared) = (self.bounds.len() - 1, self.next.len() == 1);
        // The last transactions go to lanes that are empty, and not into a queue behind a slow word.
        let is_ending =
            is_shared && self.next[0] >= self.lane_count.max(count.saturating_sub(self.lane_count));
        let waits = is_ending && self.lane_count == LANES && !matches!(self.stalls, Stalls::Never);
        let waiting = if waits { occupied } else { occupied & self.stalls.with(WAITS_UNTIL_EMPTY) };
        let free = (self.in_transaction | self.may_begin & !waiting)
            & !(self.offering | occupied & self.one_at_a_time);
        if free.is_empty() {
            return self.offering;
        }
        for lane in (free & self.stalls.going()).iter() {
            let (next, transfers) =
                (&mut self.next[if is_shared { 0 } else { lane }], &mut self.transfers[lane]);
            if self.in_transaction.contains(lane) {
                transfers.start += 1;
            } else if *next < count {
                *transfers = self.bounds[*next]..self.bounds[*next + 1];
                *next += 1;
                self.began_empty.set(lane, !occupied.contains(lane));
                if *next == count {
                    self.may_begin &= if is_shared { Lanes::NONE } else { !Lanes::only(lane) };
                }
            } else {
                continue;
            }
            self.in_transaction.set(lane, transfers.len() > 1);
            self.offering.set(lane, true);
            offer(lane, transfers.start);
        }
        self.offering
    }

    /// Ends a cycle in which the design was ready in these lanes.
    #[inline(always)]
    pub fn take(&mut self, ready: Lanes) {
        self.offering &= !ready;
    }

    /// Returns the lanes whose offer the design has not taken yet.
    pub(crate) fn offering(&self) -> Lanes {
        self.offering
    }

    /// Gives up what each lane has begun, as a reset does.
    pub(crate) fn abandon(&mut self) {
        (self.in_transaction, self.offering) = (Lanes::NONE, Lanes::NONE);
    }

    /// Begins no further transaction.
    pub(crate) fn run_out(&mut self) {
        self.may_begin = Lanes::NONE;
    }

    /// Offers nothing more in these lanes.
    pub(crate) fn stop(&mut self, lanes: Lanes) {
        for set in [&mut self.may_begin, &mut self.in_transaction, &mut self.offering] {
            *set &= !lanes;
        }
    }
}
