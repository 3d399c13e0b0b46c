//! Simulates one point. Word i depends only on i, the seed and Eb/N0, so threads and shards agree on it.

use super::link::{CHUNK, Link};
use super::point::Point;
use qrfec_cosim::Shard;
use rand::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A longer soft word can take seconds, so progress counts each one. Shorter words are counted in chunks.
const LONGEST_QUICK_SOFT_WORD: usize = 48;
/// A round adds this share of the chunks so far, which bounds the work that is done past the goal.
const GROWTH_DIVISOR: u64 = 8;
const MAX_CHUNKS_PER_THREAD: u64 = 256;

/// When a point ends, and which words it takes.
#[derive(Clone, Copy)]
pub struct Goal {
    /// The point ends once it has so many word errors.
    pub word_errors: u64,
    /// The point ends once all shards together have so many words.
    pub max_words: u64,
    /// The same seed gives the same words and the same noise.
    pub seed: u64,
    /// The part of the words that this run takes.
    pub shard: Shard,
}

impl Goal {
    /// Asks for so many word errors, however long they take.
    pub fn of_errors(word_errors: u64) -> Self {
        Self { word_errors, max_words: u64::MAX, seed: 1, shard: Shard::WHOLE }
    }

    fn chunks(self) -> Range<u64> {
        self.shard.of(self.max_words.div_ceil(CHUNK))
    }

    /// Returns the numbers of the shard's words.
    pub fn words(self) -> Range<u64> {
        let word = |chunk: u64| chunk.saturating_mul(CHUNK).min(self.max_words);
        word(self.chunks().start)..word(self.chunks().end)
    }
}

/// How far a point has come, for another thread to show.
#[derive(Default)]
pub struct Progress {
    words: AtomicU64,
    word_errors: AtomicU64,
    /// The words of the chunks that are under way.
    planned: AtomicU64,
}

impl Progress {
    /// Returns the words that are done, and a guess at all that the point will take.
    pub fn words(&self, goal: Goal) -> (u64, u64) {
        let [words, errors, planned] =
            [&self.words, &self.word_errors, &self.planned].map(|count| count.load(Relaxed));
        let to_goal = (words.max(1) as f64 * goal.word_errors as f64 / errors as f64) as u64;
        (words, to_goal.max(planned).min(goal.words().end - goal.words().start))
    }
}

impl Link {
    /// Simulates one point on the current thread pool. Chunks are added in order, so the number of
    /// threads does not matter.
    pub fn measure(&self, ebn0_db: f64, goal: Goal, progress: &Progress) -> Point {
        let mut point = Point { ebn0_db, message_bits: self.code().k() as u64, ..Point::default() };
        let (trial, chunks, threads) =
            (self.at(ebn0_db), goal.chunks(), rayon::current_num_threads() as u64);

        let stride = if self.name().is_soft && self.code().n() > LONGEST_QUICK_SOFT_WORD {
            1
        } else {
            CHUNK
        };
        let run = |chunk: u64| {
            let mix = |state: u64, part: &u64| SplitMix64::seed_from_u64(state ^ part).next_u64();
            let mut random = Xoshiro256PlusPlus::seed_from_u64(
                [goal.seed, ebn0_db.to_bits(), chunk].iter().fold(0, mix),
            );
            let (mut counts, words) = (Point::default(), CHUNK.min(goal.max_words - chunk * CHUNK));
            while counts.words < words {
                let more = trial.send(stride.min(words) as usize, &mut random);
                progress.words.fetch_add(more.words, Relaxed);
                progress.word_errors.fetch_add(more.word_errors, Relaxed);
                counts.add(&more);
            }
            counts
        };
        let mut first = chunks.start;
        while first < chunks.end {
            let end = chunks.end.min(
                first
                    + ((first - chunks.start) / GROWTH_DIVISOR)
                        .clamp(threads, MAX_CHUNKS_PER_THREAD * threads),
            );
            progress.planned.store((end - chunks.start).saturating_mul(CHUNK), Relaxed);
            for counts in (first..end).into_par_iter().map(run).collect::<Vec<Point>>() {
                point.add(&counts);
                if point.word_errors >= goal.word_errors {
                    return point;
                }
            }
            first = end;
        }
        point
    }
}
