//! What a run of a block records.

use qrfec_codec::Word;

/// No job.
pub(super) const NONE: u32 = u32::MAX;

/// One word in one lane.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub data: [u64; 2],
    /// The next job that the same lane took.
    pub follower: u32,
    /// The cycle, which may wrap.
    pub taken_at: u32,
    pub user: u8,
    pub is_answered: bool,
}

impl Job {
    const FRESH: Self =
        Self { data: [0; 2], follower: NONE, taken_at: 0, user: 0, is_answered: false };

    #[inline]
    pub fn answer(&self) -> Option<(Word, u8)> {
        self.is_answered
            .then_some((Word::from(self.data[1]) << 64 | Word::from(self.data[0]), self.user))
    }
}

pub(super) struct Breach {
    pub job: usize,
    pub lane: usize,
    pub what: &'static str,
}

#[derive(Default)]
pub(super) struct Log {
    /// The jobs, then for each lane an empty one that heads its list of followers.
    pub jobs: Vec<Job>,
    pub breaches: Vec<Breach>,
    pub cycles: u64,
    pub latency: Option<(u64, u64)>,
}

impl Log {
    pub fn begin(&mut self, jobs: usize, lanes: usize) {
        self.jobs.clear();
        self.jobs.resize(jobs + lanes, Job::FRESH);
        (self.breaches, self.cycles, self.latency) = (Vec::new(), 0, None);
    }
}
