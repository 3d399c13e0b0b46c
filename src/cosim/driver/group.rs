//! What is known of each lane.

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
    /// The outputs of the last cycle.
    pub outputs: Vec<u64>,
}

impl Group {
    /// `first_head` is the empty job that heads the list of this group's lane 0.
    pub fn new(sound: u64, first_head: usize, output_bits: usize) -> Self {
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
            outputs: vec![0; output_bits],
        }
    }

    pub fn at_work(&self) -> u64 {
        self.sound & (self.hungry | self.offering | self.expecting | self.held)
    }
}

/// Any bit of the job's number that changes often and without a short period.
#[inline]
pub(super) fn tlast_of(job: u32) -> u64 {
    (job.wrapping_mul(0x9e37_79b9) >> 31).into()
}
