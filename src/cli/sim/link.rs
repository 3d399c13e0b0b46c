//! Runs `sim --frame`.

use super::arguments::Sim;
use super::mismatch::trace_mismatch;
use crate::cli::identity::Identity;
use crate::cli::progress;
use crate::cli::report::{FAILED, conclude, report, tell, warn};
use anyhow::{Result, ensure};
use indicatif::HumanCount;
use qrfec_checks::{Waves, link_bench};
use qrfec_cosim::Side;
use qrfec_cosim::link::{
    LinkBench, LinkMismatch, LinkReport, Pacing, RandomFrames, Run, Script, top_name,
};
use qrfec_formats::words::{PayloadReader, Source, SymbolReader, parse_payload, quoted};
use qrfec_hdl::{Core, Hardware};
use serde_json::json;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

const TRACED_FRAMES: u64 = 2;
/// A file goes through one lane, so a longer one would take hours.
const MAX_SYMBOLS: usize = 1 << 24;

impl Sim {
    pub(super) fn run_link(
        &self,
        out: &mut impl Write,
        hardware: &Hardware,
        core: &Core,
    ) -> Result<ExitCode> {
        let side = self.ports.side();
        let bench = link_bench(core, self.isa(), self.stuck.as_deref().map(|stuck| (side, stuck)))?;
        let (waves, started) = (self.waves()?, Instant::now());
        let (mut totals, traced) = match &self.words.input {
            Some(path) => {
                let run = self.run_of_file(path, &bench, core)?;
                (bench.play(side, std::slice::from_ref(&run)), Some(run))
            }
            None => {
                let frames = self.random_frames(&bench)?;
                let (bar, count) =
                    (progress::bar(Some(frames.count), "simulating".into()), self.vcd_words);
                let totals =
                    self.run.pool()?.install(|| bench.send(&frames, &|frames| bar.inc(frames)));
                ensure!(totals.cycles > 0, "there are no frames to simulate; check --batch");
                (
                    totals,
                    waves
                        .as_ref()
                        .map(|_| bench.first_frames(side, &frames, count.unwrap_or(TRACED_FRAMES))),
                )
            }
        };
        let seconds = started.elapsed().as_secs_f64();
        if let Some(mismatch) = totals.mismatches.first() {
            self.explain_link_mismatch(hardware, &bench, mismatch, waves);
        } else if let Some((waves, run)) = waves.zip(traced) {
            let run = run.with_zero_spare_bits();
            totals.mismatches = waves.write_link(hardware, &bench, side, &run)?.mismatches;
            tell(format_args!("traced the {} in {}", top_name(side), waves.path.display()));
            totals.mismatches.iter().for_each(|found| {
                tell(format_args!("mismatch in the traced run: {}", found.failure))
            });
        }
        let verdict = if totals.mismatches.is_empty() { ExitCode::SUCCESS } else { FAILED };
        conclude(verdict, self.print_link(out, hardware, &bench, &totals, seconds))
    }

    fn random_frames(&self, bench: &LinkBench) -> Result<RandomFrames> {
        let (words, bytes) = (&self.words, bench.model().format().payload_bytes());
        let mut frames = RandomFrames::new(words.random.unwrap_or(1), self.run.seed);
        (frames.ebn0_db, frames.scale, frames.only_run) =
            (words.ebn0, words.scale.soft_scale, words.batch);
        frames.payload =
            words.word.as_deref().map(|text| parse_payload(text, bytes)).transpose()?;
        Ok(frames)
    }

    /// Reads the payloads for the transmitter, or the stream for the receiver.
    fn run_of_file(&self, path: &Path, bench: &LinkBench, core: &Core) -> Result<Run> {
        let (source, reading, model) =
            (Source::open(Some(path))?, self.words.capture.reading(), bench.model());
        let too_long = format!(
            "the stream has more than the limit of {MAX_SYMBOLS} symbols; simulate a part of it"
        );
        let script = if self.ports.side() == Side::Encoder {
            let (format, mut payloads) = (model.format(), Vec::new());
            let mut reader = PayloadReader::new(source, format.payload_bytes(), &reading)?;
            while let Some(payload) = reader.read()? {
                payloads.push(payload);
                ensure!(payloads.len() * format.length() <= MAX_SYMBOLS, too_long);
            }
            Script::of_transmitter(format, &payloads)?
        } else {
            let (soft, mut samples) = (core.bit_true_model(), Vec::new());
            let reading = soft.map_or(reading.clone(), |soft| reading.as_soft(Some(soft.bits())));
            let mut reader = SymbolReader::new(source, &reading)?;
            while let Some(symbols) = reader.read()? {
                samples.extend(symbols);
                ensure!(samples.len() <= MAX_SYMBOLS, too_long);
            }
            reader.warning().into_iter().for_each(warn);
            let scale = self.words.scale.soft_scale.or(soft.map(|soft| soft.scale_for(&samples)));
            model.script(&model.rounded(&samples, scale))
        };
        ensure!(!script.inputs.is_empty(), "there is nothing to simulate; check --input");
        Ok(Run { number: 0, seed: self.run.seed, pacing: Pacing::Random, scripts: vec![script] })
    }

    fn explain_link_mismatch(
        &self,
        hardware: &Hardware,
        bench: &LinkBench,
        mismatch: &LinkMismatch,
        waves: Option<Waves>,
    ) {
        let LinkMismatch { side, run, cycle, failure } = mismatch;
        let more = [
            (self.ports.side() == Side::Encoder).then(|| " --encoder".to_owned()),
            self.stuck.as_deref().map(|stuck| format!(" --stuck {}", quoted(stuck))),
            self.words.random.map(|_| format!(" --batch {}", run.number)),
        ];
        let (options, words, more) = (
            hardware.options(),
            self.words.options(),
            String::from_iter(more.into_iter().flatten()),
        );
        tell(format_args!("mismatch in the {}\n  cycle {cycle:<5}{failure}", top_name(*side)));
        tell(format_args!(
            "  replay     qrfec sim {options} {words} --seed {}{more}",
            self.run.seed
        ));
        trace_mismatch(hardware.name(), waves, |waves| {
            waves.write_link(hardware, bench, *side, run).map(drop)
        });
    }

    fn print_link(
        &self,
        out: &mut impl Write,
        hardware: &Hardware,
        bench: &LinkBench,
        totals: &LinkReport,
        seconds: f64,
    ) -> io::Result<()> {
        let &LinkReport { frames, good, dropped, lost, wrong, resets, cycles, .. } = totals;
        let ((shortest, longest), mismatches) =
            (totals.latency.unwrap_or_default(), totals.mismatches.len());
        let (identity, is_known) = (Identity::of_hardware(hardware), self.words.input.is_none());
        let words = frames.max(good + dropped) * bench.model().format().words() as u64;
        let json = json!({
            "frames": frames, "good": good, "dropped": dropped, "lost": is_known.then_some(lost), "wrong": is_known.then_some(wrong),
            "resets": resets, "words": words, "mismatches": mismatches, "cycles": cycles,
            "latency_min": shortest, "latency_max": longest, "seconds": seconds, "ebn0_db": self.words.ebn0,
            "isa": self.isa().to_string(), "threads": self.run.threads(), "seed": self.run.seed,
        });
        let channel =
            self.words.ebn0.map_or("from hopeless to clean".into(), |db| format!("at {db} dB"));
        let rows = [
            Some(identity.row.clone()),
            (frames > 0).then(|| ("sent", format!("{} frames", HumanCount(frames)))),
            (is_known || frames == 0).then(|| {
                ("received", format!("{} good, {} dropped", HumanCount(good), HumanCount(dropped)))
            }),
            is_known.then(|| {
                ("channel", format!("{channel}: {} lost, {wrong} wrong", HumanCount(lost)))
            }),
            Some(("mismatches", mismatches.to_string())),
            Some((
                "cycles",
                format!(
                    "{} in {seconds:.2} s, with {} resets",
                    HumanCount(cycles),
                    HumanCount(resets)
                ),
            )),
        ];
        report(
            out,
            self.json.then(|| identity.json(json)),
            &Vec::from_iter(rows.into_iter().flatten()),
        )
    }
}
