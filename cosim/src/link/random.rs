//! Random payloads on their way from the simulated transmitter, through a channel, to the simulated receiver.

use super::bench::LinkBench;
use super::lane::{Pacing, Run};
use super::report::LinkReport;
use super::script::Script;
use crate::Side;
use crate::channel::Channel;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};
use rayon::prelude::*;
use std::ops::Range;

/// Each run has so many frames, but for the last.
const FRAMES_IN_A_RUN: u64 = 4;
/// With no Eb/N0 given, each frame gets one from this range. At its low end most frames are lost.
const MIXED_DECIBELS: Range<f64> = 2.0..12.0;
/// The most symbols between two frames.
const MAX_GAP: usize = 200;

/// Random frames with gaps, in both polarities, and a reset in every second run.
///
/// With no Eb/N0, the noise changes from frame to frame, and troubles come between the frames: false
/// sync words, frames that are cut off, and frames with a wrong CRC.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RandomFrames {
    /// The number of whole frames.
    pub count: u64,
    /// The same seed gives the same frames, noise and stalls.
    pub seed: u64,
    /// The Eb/N0 of the channel, where Eb is the energy of a message bit of the code.
    pub ebn0_db: Option<f64>,
    /// The factor by which samples are multiplied before they are rounded to soft values.
    pub scale: Option<f32>,
    /// The payload of every frame, in place of random ones. It must have the format's length.
    pub payload: Option<Vec<u8>>,
    /// The one run to play, in place of all.
    pub only_run: Option<u64>,
}

impl RandomFrames {
    /// Asks for so many frames.
    pub fn new(count: u64, seed: u64) -> Self {
        Self { count, seed, ebn0_db: None, scale: None, payload: None, only_run: None }
    }

    fn runs(&self) -> Range<u64> {
        let end = self.count.div_ceil(FRAMES_IN_A_RUN);
        self.only_run.map_or(0..end, |run| run..end.min(run.saturating_add(1)))
    }
}

/// The payloads of one run, and the source of all that is random in it.
struct Journey<'a> {
    bench: &'a LinkBench,
    frames: &'a RandomFrames,
    number: u64,
    random: Xoshiro256PlusPlus,
    payloads: Vec<Vec<u8>>,
    /// The place of each whole frame in the receiver's stream.
    positions: Vec<u64>,
}

impl LinkBench {
    /// Sends frames through both tops, on the current thread pool. `progress` hears of the frames that
    /// are done. It stops soon after a mismatch.
    pub fn send(&self, frames: &RandomFrames, progress: &(dyn Fn(u64) + Sync)) -> LinkReport {
        let (runs, lanes) = (frames.runs(), self.lanes() as u64);
        let (mut report, mut first) = (LinkReport::default(), runs.start);
        while first < runs.end && report.mismatches.is_empty() {
            let end = runs.end.min(first + lanes * rayon::current_num_threads() as u64);
            let batch = |start: u64| {
                let journeys = (start..end.min(start + lanes)).map(|number| {
                    Journey::new(
                        self,
                        frames,
                        number,
                        FRAMES_IN_A_RUN.min(frames.count - number * FRAMES_IN_A_RUN),
                    )
                });
                let report = self.travel(journeys.collect());
                progress(report.frames);
                report
            };
            let starts = Vec::from_iter((first..end).step_by(lanes as usize));
            let reports: Vec<LinkReport> = starts.into_par_iter().map(batch).collect();
            (report, first) = (reports.into_iter().fold(report, LinkReport::and), end);
        }
        report
    }

    /// Returns a run of one top with the first `count` frames and no reset, for a trace.
    pub fn first_frames(&self, side: Side, frames: &RandomFrames, count: u64) -> Run {
        let mut journey = Journey::new(self, frames, 0, count.min(frames.count));
        let sending = journey.sending();
        let bits =
            Vec::from_iter(sending.scripts[0].outputs.iter().map(|due| due.transfer.data as u8));
        if side == Side::Encoder { sending } else { journey.receiving(&bits) }
    }

    fn travel(&self, mut journeys: Vec<Journey>) -> LinkReport {
        let sent = self.play_at_once(
            Side::Encoder,
            &Vec::from_iter(journeys.iter_mut().map(Journey::sending)),
        );
        if !sent.report.mismatches.is_empty() {
            return sent.report;
        }
        let runs = Vec::from_iter(
            journeys.iter_mut().zip(&sent.data).map(|(journey, bits)| journey.receiving(bits)),
        );
        let losses = journeys.iter().zip(&runs).map(|(journey, run)| journey.losses(run));
        losses
            .fold(sent.report.and(self.play_at_once(Side::Decoder, &runs).report), LinkReport::and)
    }
}

impl<'a> Journey<'a> {
    fn new(bench: &'a LinkBench, frames: &'a RandomFrames, number: u64, count: u64) -> Self {
        let seed = SplitMix64::seed_from_u64(frames.seed).next_u64() ^ number;
        let (mut random, bytes) =
            (Xoshiro256PlusPlus::seed_from_u64(seed), bench.model().format().payload_bytes());
        let payload = |_| {
            frames.payload.clone().unwrap_or_else(|| (0..bytes).map(|_| random.random()).collect())
        };
        let payloads = (0..count).map(payload).collect();
        Self { bench, frames, number, random, payloads, positions: Vec::new() }
    }

    fn sending(&mut self) -> Run {
        let script = Script::of_transmitter(self.bench.model().format(), &self.payloads);
        self.run(script.expect("the payloads have the format's length"))
    }

    /// Returns the receiver's run, for the frames that the transmitter has given.
    fn receiving(&mut self, bits: &[u8]) -> Run {
        let (model, mut samples, random) = (self.bench.model(), Vec::new(), &mut self.random);
        let format = model.format();
        // The sync word has no code, so its symbols get the same noise whatever the code's rate is.
        let (n, k) = (format.code().n() as f64, format.code().k() as f64);
        let below_half_rate_db = 10.0 * (n / k / 2.0).log10();
        for (frame, payload) in bits.chunks(format.length()).zip(&self.payloads) {
            let ebn0_db = (self.frames.ebn0_db)
                .unwrap_or_else(|| random.random_range(MIXED_DECIBELS) + below_half_rate_db);
            let channel = Channel::new(format.code(), ebn0_db);
            let trouble = match random.random_range(0..8) {
                _ if self.frames.ebn0_db.is_some() => Vec::new(),
                0 => frame[..format.sync().length()].to_vec(),
                1 => frame[..random.random_range(1..frame.len())].to_vec(),
                2 => format.with_wrong_crc(payload, random.random_range(0..format.crc().bits())),
                _ => Vec::new(),
            };
            channel.send_frame(&trouble, random.random(), 0..0, random, &mut samples);
            let gap = if random.random() { random.random_range(1..=MAX_GAP) } else { 0 };
            channel.add_noise(gap, random, &mut samples);
            self.positions.push(samples.len() as u64);
            channel.send_frame(frame, random.random(), 0..0, random, &mut samples);
        }
        self.run(model.script(&model.rounded(&samples, self.frames.scale)))
    }

    /// In every second run, the script is first played up to a reset.
    fn run(&mut self, script: Script) -> Run {
        let transfers = (script.inputs.len() + script.outputs.len()) as u64;
        let reset_after =
            (self.number % 2 == 1).then(|| self.random.random_range(1..3 * transfers));
        let cut = reset_after.map(|_| Script { reset_after, ..script.clone() });
        let scripts = cut.into_iter().chain([script]).collect();
        Run { number: self.number, seed: self.random.next_u64(), pacing: Pacing::Random, scripts }
    }

    /// Compares what the receiver must give in a run with what was sent.
    fn losses(&self, run: &Run) -> LinkReport {
        let found = run.scripts.last().into_iter().flat_map(|script| &script.found);
        let arrived = Vec::from_iter(
            found.filter_map(|frame| Some((frame.position, &frame.payload.as_ref()?.bytes))),
        );
        let sent = self.positions.iter().copied().zip(&self.payloads);
        LinkReport {
            lost: sent.filter(|frame| !arrived.contains(frame)).count() as u64,
            wrong: arrived.iter().filter(|(_, bytes)| !self.payloads.contains(bytes)).count()
                as u64,
            ..LinkReport::default()
        }
    }
}
