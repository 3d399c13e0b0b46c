//! Turns port values into transfers, and checks the handshake.

use crate::{Failure, Lanes};
use std::collections::VecDeque;

/// A design's ports just before a clock edge.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Handshake {
    /// The design is held in reset.
    pub is_reset: bool,
    /// The source offers a transfer.
    pub in_valid: Lanes,
    /// The design can take it.
    pub in_ready: Lanes,
    /// The design offers a result.
    pub out_valid: Lanes,
    /// The sink can take it.
    pub out_ready: Lanes,
    /// The result differs from that of the cycle before.
    pub changed: Lanes,
    /// `in_ready` or `out_valid` is neither 0 nor 1.
    pub undefined: Lanes,
}

/// What happened in one cycle.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Events {
    /// The design took a transfer. One that it answers first counts as taken then.
    pub taken: Lanes,
    /// It shows a new result.
    pub shown: Lanes,
    /// It broke the protocol in these lanes.
    pub violations: Vec<(Lanes, Failure)>,
}

/// Follows a `done` that stays high from its result until the next word starts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LastingValid {
    /// In the last cycle, these lanes showed the result of their latest word.
    standing: Lanes,
    /// They had shown it before that cycle too, so their valid is no pulse.
    repeated: Lanes,
}

impl LastingValid {
    /// Returns the lanes in which a high valid is no new result, and those of them that it fails in.
    /// It fails if the result changes, or if the valid falls again with no new word on offer.
    fn observe(&mut self, ports: &Handshake, due: Lanes) -> (Lanes, Lanes) {
        let (valid, is_idle) = (ports.out_valid, !ports.in_valid);
        let repeated = self.standing & valid & !due;
        let broken = (repeated & ports.changed | self.repeated & !valid) & is_idle;
        *self = Self { standing: valid & (due | repeated) & is_idle, repeated: repeated & is_idle };
        (repeated, broken)
    }
}

/// Watches the ports of a design, and holds it to the rules of AXI4-Stream.
#[derive(Clone, Debug)]
pub struct Monitor {
    timeout: u64,
    /// For a design with no `out_valid`: the lanes that took a word in each of the last cycles.
    delay_line: Option<VecDeque<Lanes>>,
    /// If `in_ready` must be low in a reset: after how many clock edges, 0 or 1.
    pub(crate) unready_after: Option<u64>,
    pub(crate) lasting: Option<LastingValid>,
    was_reset: bool,
    held: Lanes,
    /// The transfer on offer has been answered already.
    answered_early: Lanes,
    /// The lanes in which nothing has moved, in all of so many cycles.
    stopped: (Lanes, u64),
}

impl Monitor {
    /// A design may keep both sides waiting for `timeout` cycles. It fails within twice as many.
    pub fn new(timeout: u64) -> Self {
        Self {
            timeout,
            delay_line: None,
            unready_after: None,
            lasting: None,
            was_reset: false,
            held: Lanes::NONE,
            answered_early: Lanes::NONE,
            stopped: (Lanes::ALL, 0),
        }
    }

    /// Returns a monitor for a design with no `out_valid`, whose results come this many cycles
    /// after their words.
    #[must_use]
    pub fn with_fixed_latency(self, cycles: usize) -> Self {
        Self { delay_line: Some(vec![Lanes::NONE; cycles].into()), ..self }
    }

    /// Returns the lanes that show a result which the sink has not taken.
    #[inline(always)]
    pub fn held(&self) -> Lanes {
        self.held
    }

    /// Takes in one cycle. In the `due` lanes, a result is expected for an earlier transfer.
    #[inline(always)]
    pub fn observe(&mut self, ports: &Handshake, due: Lanes) -> Events {
        let mut violations = Vec::new();
        let mut violated = |lanes: Lanes, failure| {
            if !lanes.is_empty() {
                violations.push((lanes, failure));
            }
        };
        let was_reset = std::mem::replace(&mut self.was_reset, ports.is_reset);
        if self
            .unready_after
            .is_some_and(|edges| if edges == 0 { ports.is_reset } else { was_reset })
        {
            violated(ports.in_ready, Failure::ReadyInReset);
        }
        if ports.is_reset {
            (self.held, self.answered_early) = (Lanes::NONE, Lanes::NONE);
            self.delay_line.iter_mut().flatten().for_each(|lanes| *lanes = Lanes::NONE);
            self.lasting.iter_mut().for_each(|lasting| *lasting = LastingValid::default());
            self.stopped = (Lanes::ALL, 0);
            return Events { violations, ..Events::default() };
        }

        let moved = ports.in_valid & ports.in_ready;
        let mut valid = ports.out_valid;
        if let Some(line) = &mut self.delay_line {
            line.push_back(moved);
            valid = line.pop_front().unwrap_or_default();
        }
        if let Some(lasting) = &mut self.lasting {
            let (repeated, broken) = lasting.observe(ports, due);
            violated(broken, Failure::Extra);
            valid &= !repeated;
        }
        violated(ports.undefined, Failure::UndefinedHandshake);
        violated(self.held & (ports.changed | !valid), Failure::Changed);
        let shown = valid & !self.held;
        let taken = (moved | shown & ports.in_valid & !due) & !self.answered_early;
        self.answered_early = (self.answered_early | taken) & ports.in_valid & !moved;
        self.held = valid & !ports.out_ready;

        self.stopped.0 &= (ports.in_valid | due) & !(moved | valid);
        self.stopped.1 += 1;
        if self.stopped.1 > self.timeout {
            violated(self.stopped.0, Failure::Timeout(self.timeout));
            self.stopped = (Lanes::ALL, 0);
        }
        Events { taken, shown, violations }
    }
}
