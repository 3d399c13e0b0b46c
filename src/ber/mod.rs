//! Error rates of BPSK on a channel with additive white Gaussian noise.

mod interval;
pub mod plot;
pub mod threshold;

use crate::channel::{Channel, correlation, hard_decisions};
use qrfec_codec::bits::mask;
use qrfec_codec::{Code, Decoded, Decoder, Message, QuantizedDecoder, SoftDecoder, Word};
use rand::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Words that share a random generator. A point ends with the first chunk that meets its goal.
const CHUNK: u64 = 256;

/// A code and a way to decode it: one curve.
pub struct Link {
    pub code: Code,
    receiver: Receiver,
}

enum Receiver {
    Hard(Decoder),
    Soft(SoftDecoder),
    /// With the factor for the samples.
    Quantized(QuantizedDecoder, f32),
    /// Only the errors that maximum likelihood makes too are counted, which bounds it from below.
    Likeliest(SoftDecoder),
}

#[derive(Clone, Copy)]
pub struct Goal {
    pub word_errors: u64,
    pub most_words: u64,
    pub seed: u64,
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
    /// The words that are done, and a guess at all that the point will take.
    pub fn words(&self, goal: Goal) -> (u64, u64) {
        let [words, errors, planned] =
            [&self.words, &self.word_errors, &self.planned].map(|count| count.load(Relaxed));
        let to_goal = (words.max(1) as f64 * goal.word_errors as f64 / errors as f64) as u64;
        (words, to_goal.max(planned).min(goal.most_words))
    }
}

/// The counts at one Eb/N0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub ebn0_db: f64,
    pub words: u64,
    /// Words with a wrong message, or flagged as uncorrectable.
    pub word_errors: u64,
    pub bit_errors: u64,
    /// Word errors in which the answer is likelier than the word sent, so that maximum likelihood
    /// errs too. For quantized values, as likely is enough. Soft decoding only.
    pub ml_errors: u64,
    message_bits: u64,
    squared_bit_errors: u64,
}

impl Point {
    fn add(&mut self, other: &Self) {
        self.words += other.words;
        self.word_errors += other.word_errors;
        self.bit_errors += other.bit_errors;
        self.ml_errors += other.ml_errors;
        self.squared_bit_errors += other.squared_bit_errors;
    }

    /// The word error rate, and the two ends of its 95% interval.
    pub fn word_error_rate(&self) -> [f64; 3] {
        interval::wilson(self.word_errors as f64, self.words as f64)
    }

    /// The same for message bits.
    pub fn bit_error_rate(&self) -> [f64; 3] {
        // Bit errors come in clumps, so the bits count as fewer independent trials.
        let clump = if self.bit_errors == 0 {
            self.message_bits as f64
        } else {
            self.squared_bit_errors as f64 / self.bit_errors as f64
        };
        interval::wilson(
            self.bit_errors as f64 / clump,
            self.words as f64 * self.message_bits as f64 / clump,
        )
    }
}

impl Link {
    pub fn hard(code: &Code) -> Self {
        Self { code: code.clone(), receiver: Receiver::Hard(Decoder::fastest(code)) }
    }

    pub fn soft(code: &Code, order: Option<usize>) -> Self {
        Self {
            code: code.clone(),
            receiver: Receiver::Soft(
                order.into_iter().fold(SoftDecoder::new(code), SoftDecoder::with_order),
            ),
        }
    }

    pub fn quantized(scale: f32, twin: QuantizedDecoder) -> Self {
        Self { code: twin.code().clone(), receiver: Receiver::Quantized(twin, scale) }
    }

    pub fn likeliest(code: &Code) -> Self {
        Self { code: code.clone(), receiver: Receiver::Likeliest(SoftDecoder::new(code)) }
    }

    pub fn is_soft(&self) -> bool {
        !matches!(self.receiver, Receiver::Hard(_))
    }

    pub fn is_bound(&self) -> bool {
        matches!(self.receiver, Receiver::Likeliest(_))
    }

    pub fn soft_bits(&self) -> Option<usize> {
        if let Receiver::Quantized(twin, _) = &self.receiver { Some(twin.bits()) } else { None }
    }

    pub fn label(&self) -> String {
        match &self.receiver {
            Receiver::Hard(_) => format!("{} hard", self.code),
            Receiver::Soft(_) => format!("{} soft", self.code),
            Receiver::Quantized(twin, _) => format!("{} {}-bit", self.code, twin.bits()),
            Receiver::Likeliest(_) => format!("{} ML", self.code),
        }
    }

    /// The answer to the samples of a message, and whether it is wrong by no fault of the decoder.
    fn receive(&self, message: Message, samples: &[f32]) -> (Decoded, bool) {
        let margin = |decoded: Decoded, of: &dyn Fn(Word) -> f64| {
            (decoded.message != message)
                .then(|| of(self.code.encode(decoded.message)) - of(self.code.encode(message)))
        };
        match &self.receiver {
            Receiver::Hard(decoder) => (decoder.decode(hard_decisions(samples)), false),
            Receiver::Quantized(twin, scale) => {
                let values: Vec<i8> = twin.quantize(samples, *scale).collect();
                let decoded = twin.decode(&values).expect("the values are quantized");
                (decoded, margin(decoded, &|word| correlation(word, &values)) >= Some(0.0))
            }
            Receiver::Soft(decoder) | Receiver::Likeliest(decoder) => {
                let decoded = decoder.decode(samples).expect("there are n finite samples");
                let is_unavoidable =
                    margin(decoded, &|word| correlation(word, samples)) > Some(0.0);
                let is_excused = self.is_bound() && !is_unavoidable;
                (if is_excused { Decoded { message, ..decoded } } else { decoded }, is_unavoidable)
            }
        }
    }

    /// Simulates one point on the current thread pool. Chunks are added in order, so the number of
    /// threads does not matter.
    pub fn measure(&self, ebn0_db: f64, goal: Goal, progress: &Progress) -> Point {
        let mut point = Point { ebn0_db, message_bits: self.code.k() as u64, ..Point::default() };
        let (chunks, threads) =
            (goal.most_words.div_ceil(CHUNK), rayon::current_num_threads() as u64);
        let mut first = 0;
        while first < chunks {
            let end = chunks.min(first + (first / 8).clamp(threads, 256 * threads));
            progress.planned.store(end.saturating_mul(CHUNK), Relaxed);
            let run = |chunk| self.chunk(ebn0_db, goal, chunk, progress);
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

    fn chunk(&self, ebn0_db: f64, goal: Goal, chunk: u64, progress: &Progress) -> Point {
        let (code, n) = (&self.code, self.code.n());
        let mixed = [goal.seed, ebn0_db.to_bits(), chunk]
            .iter()
            .fold(0, |state, part| SplitMix64::seed_from_u64(state ^ part).next_u64());
        let mut random = Xoshiro256PlusPlus::seed_from_u64(mixed);
        let channel = Channel::new(code, ebn0_db);
        let (mut counts, mut samples) = (Point::default(), vec![0f32; n]);
        let (words, mut told) = (CHUNK.min(goal.most_words - chunk * CHUNK), Point::default());
        // A soft word of a long code can take seconds; the others are too quick to count singly.
        let tells_each = self.is_soft() && n > 48;
        for _ in 0..words {
            let message = random.next_u64() & mask(code.k()) as Message;
            channel.send(code.encode(message), &mut random, &mut samples);
            let (Decoded { message: decoded, errors }, is_unavoidable) =
                self.receive(message, &samples);
            let wrong_bits = u64::from((decoded ^ message).count_ones());
            counts.words += 1;
            counts.word_errors += u64::from(wrong_bits > 0 || errors.is_none());
            counts.bit_errors += wrong_bits;
            counts.squared_bit_errors += wrong_bits * wrong_bits;
            counts.ml_errors += u64::from(is_unavoidable);
            if tells_each || counts.words == words {
                progress.words.fetch_add(counts.words - told.words, Relaxed);
                progress.word_errors.fetch_add(counts.word_errors - told.word_errors, Relaxed);
                told = counts;
            }
        }
        counts
    }
}
