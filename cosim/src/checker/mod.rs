//! Checks port values that something else has made, such as a trace.

mod cycle;
mod follower;
mod gap;
mod near_miss;
mod verdict;
mod waits;

pub(crate) use cycle::Cycle;
pub use cycle::Level;
pub use near_miss::NearMiss;
pub(crate) use near_miss::{Variant, search};
pub use verdict::{TimedFailure, Verdict};

use crate::interface::Connection;
use crate::{Error, Interface, ReferenceModel, Roles};
use follower::Follower;
use qrfec_hdl::Role;

/// So many cycles are kept to be followed again: from the first word on, and after a gap.
pub(crate) const MAX_KEPT_CYCLES: usize = 1 << 14;

/// Checks port values that something else has made, such as a trace, one cycle at a time.
pub struct Checker<'a> {
    model: &'a ReferenceModel,
    connection: Connection,
    follower: Follower<'a>,
    /// The first cycles, in which a near miss is looked for.
    opening: Vec<Cycle>,
    has_had_gap: bool,
    /// The cycles since a gap that have not been followed yet.
    after_gap: Option<Vec<Cycle>>,
}

impl<'a> Checker<'a> {
    /// Returns a checker for a design with these [roles](Interface::roles).
    pub fn new(
        roles: &Roles,
        interface: &Interface,
        model: &'a ReferenceModel,
    ) -> Result<Self, Error> {
        let connection = interface.connect(roles, roles.contains_key(&Role::Clock), model)?;
        let needs_clock = [Role::InReady, Role::OutReady].iter().any(|&role| connection.has(role))
            || (1..u64::MAX).contains(connection.latency.end());
        if needs_clock && !connection.has(Role::Clock) {
            return Err(Error::Ports(
                "a handshake or a latency needs a clock; give --port clk=NAME".into(),
            ));
        }
        let follower = Follower::new(&connection, model);
        Ok(Self {
            model,
            connection,
            follower,
            opening: Vec::new(),
            has_had_gap: false,
            after_gap: None,
        })
    }

    /// Takes the ports as they were just before a clock edge at this time.
    pub fn cycle(&mut self, time: u64, port: impl Fn(Role) -> Option<Level>) {
        let cycle = Cycle::new(time, port);
        if self.follower.is_fresh() && self.after_gap.is_none() {
            self.opening.clear();
        }
        if self.opening.len() < MAX_KEPT_CYCLES && !self.has_had_gap {
            self.opening.push(cycle);
        }
        let Some(kept) = &mut self.after_gap else { return self.follower.follow(&cycle) };
        kept.push(cycle);
        if kept.len() == MAX_KEPT_CYCLES || cycle.is_reset != Some(false) {
            self.catch_up();
        }
    }

    /// Says that cycles are missing before the next one.
    pub fn gap(&mut self) {
        self.catch_up();
        self.follower.skip_gap();
        self.has_had_gap = true;
        // Without `out_valid`, only the results of words that the trace shows are looked at.
        self.after_gap =
            (self.connection.has(Role::OutValid) && !self.model.is_narrow()).then(Vec::new);
    }

    fn catch_up(&mut self) {
        if let Some(cycles) = self.after_gap.take() {
            gap::catch_up(&mut self.follower, &cycles);
        }
    }

    /// Ends the check. If the trace `is_cut_off`, a result that is still due may be on its way for longer.
    pub fn finish(mut self, is_cut_off: bool) -> Verdict {
        self.catch_up();
        let mut verdict = self.follower.finish(is_cut_off);
        if verdict.mismatches > 0 {
            let start = Variant {
                connection: self.connection,
                model: self.model.clone(),
                near_miss: NearMiss::default(),
            };
            let found = search(&start, &self.opening).map(|variant| variant.near_miss);
            verdict.near_miss = found.filter(|near_miss| *near_miss != NearMiss::default());
        }
        verdict
    }
}
