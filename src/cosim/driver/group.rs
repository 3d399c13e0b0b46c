//! What is known of each lane.

use crate::cosim::lanes::tlasts_of;
use crate::cosim::log::NONE;

/// 64 lanes. Each mask has a bit for each.
#[derive(Clone)]
pub(super) struct Group {
    /// Has no breach.
    pub sound: u64,
    /// May yet get a word.
    pub hungry: u64,
    pub offering: u64,
    /// Has taken a word that has not come out.
    pub expecting: u64,
    /// Shows a word that the sink has not taken.
    pub held: u64,
    /// The core was ready in the last cycle, and got nothing.
    pub starved: u64,
    /// Has shown a word since the watchdog last looked.
    pub lively: u64,
    pub offered: [u32; 64],
    pub newest: [u32; 64],
    pub shown: [u32; 64],
}

impl Group {
    /// `first_head` is the empty job that heads the list of this group's lane 0.
    pub fn new(sound: u64, first_head: usize) -> Self {
        let heads = std::array::from_fn(|lane| (first_head + lane) as u32);
        Self {
            sound,
            hungry: sound,
            offering: 0,
            expecting: 0,
            held: 0,
            starved: 0,
            lively: 0,
            offered: [NONE; 64],
            newest: heads,
            shown: heads,
        }
    }

    pub fn at_work(&self) -> u64 {
        self.sound & (self.hungry | self.offering | self.expecting | self.held)
    }
}

#[inline]
pub(super) fn tlast_of(job: u32) -> u64 {
    tlasts_of(job as usize / 64) >> (job % 64) & 1
}
