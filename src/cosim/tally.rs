//! The verdict on a run.

use super::block::{Block, Mismatch};
use super::log::Log;

/// The totals of a run.
#[derive(Debug, Default)]
pub struct Tally {
    pub words: u64,
    /// How often a block by itself was used on them.
    pub cases: u64,
    pub mismatches: u64,
    /// Of noisy words, those with a wrong answer, and those of them that no decoder could avoid.
    pub word_errors: [u64; 2],
    /// Summed over the lanes, each until its last word is out.
    pub cycles: u64,
    pub latency: Option<(u64, u64)>,
    pub seconds: f64,
    /// The earliest mismatch, and the block that it is in.
    pub first: Option<(Mismatch, Block)>,
}

impl Tally {
    pub(super) fn of(block: &Block, log: &Log) -> Self {
        let mut failed: Vec<usize> = log.breaches.iter().map(|breach| breach.job).collect();
        for (index, job) in log.jobs[..block.inputs.len()].iter().enumerate() {
            if job.answer().is_some_and(|answer| !block.accepts(index, answer)) {
                failed.push(index);
            }
        }
        failed.sort_unstable();
        failed.dedup();
        let first = failed.first().map(|&index| {
            let breach =
                log.breaches.iter().find(|breach| breach.job == index).map(|breach| breach.what);
            (
                Mismatch { index, report: block.report(index, log.jobs[index].answer(), breach) },
                block.clone(),
            )
        });
        Self {
            words: block.inputs.len() as u64,
            mismatches: failed.len() as u64,
            cycles: log.cycles,
            latency: log.latency,
            first,
            ..Self::default()
        }
    }

    /// Counts a mismatch, and keeps it if it is the earliest of its block.
    pub(super) fn count_mismatch(&mut self, mismatch: Mismatch, block: &Block) {
        self.mismatches += 1;
        if self.first.as_ref().is_none_or(|(first, _)| mismatch.index < first.index) {
            self.first = Some((mismatch, block.clone()));
        }
    }

    #[inline]
    pub(super) fn note_latency(&mut self, cycles: u64) {
        self.latency = Some(
            self.latency
                .map_or((cycles, cycles), |(least, most)| (least.min(cycles), most.max(cycles))),
        );
    }

    pub(super) fn add(&mut self, other: Self) {
        self.words += other.words;
        self.cases += other.cases;
        self.mismatches += other.mismatches;
        self.word_errors = [0, 1].map(|kind| self.word_errors[kind] + other.word_errors[kind]);
        self.cycles += other.cycles;
        self.latency = self
            .latency
            .into_iter()
            .chain(other.latency)
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        self.first =
            self.first.take().into_iter().chain(other.first).min_by_key(|(_, block)| block.number);
    }
}
