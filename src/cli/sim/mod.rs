mod mismatch;
mod words;

use super::options::{
    CaptureOptions, HardwareOptions, RunOptions, ScaleOptions, decibel, describe, describe_json,
};
use super::report::{FAILED, conclude, report, tell};
use crate::cosim::{Bench, Mismatch, Reference, Stimulus, Sweep, Tally, Waves};
use crate::hardware::{Hardware, Side};
use crate::progress;
use crate::shard::Shard;
use crate::words::parse_count;
use anyhow::{Context, Result, ensure};
use indicatif::{HumanCount, ProgressBar};
use qrfec_codec::Algorithm;
use qrfec_sim::Isa;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

/// The encoder is linear, so a sample of messages is plenty.
const ENCODER_WORDS: u64 = 1 << 14;
/// Keeps the trace of a slow core to a size that a viewer can load.
const TRACED_CYCLES: u64 = 100_000;

/// Simulate the cores, and compare them with the reference software
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("words").required(true),
    after_help = "Examples:
  qrfec sim --code 41 --arch euclid --exhaustive
  qrfec sim --code golay24 --arch trap --parallel full --random 1000000
  qrfec sim --code 41 --arch euclid --word 1000800082 --vcd qr41.vcd && gtkwave qr41.gtkw
  qrfec sim --code golay24 --soft-bits 4 --ebn0 3 --random 1000000
  qrfec sim --code 41 --module chien --random 1000 --vcd chien.vcd
  parallel qrfec sim --code 71 --exhaustive --threads 1 --shard {}/8 ::: $(seq 8)"
)]
pub struct Sim {
    #[command(flatten)]
    hardware: HardwareOptions,
    /// Every error pattern of weight 0 to t, each on a random codeword
    #[arg(long, group = "words")]
    exhaustive: bool,
    /// All 2^n inputs
    #[arg(long, group = "words")]
    all_words: bool,
    /// N random codewords, with 0 to t+1 errors in turn
    #[arg(long, group = "words", value_name = "N", value_parser = parse_count::<1, { u64::MAX }>)]
    random: Option<u64>,
    /// The received words of a file; `-` is standard input
    #[arg(long, group = "words", value_name = "FILE")]
    input: Option<PathBuf>,
    /// One received word; for a soft core, its values with commas between them
    #[arg(long, group = "words", value_name = "HEX", allow_hyphen_values = true)]
    word: Option<String>,
    /// Give every word of --random this many errors
    #[arg(long, value_name = "W", conflicts_with_all = ["exhaustive", "all_words", "input", "word"])]
    weight: Option<usize>,
    /// Send the words of --random to a soft core through a noisy channel, and count the word errors
    #[arg(long, value_name = "DB", requires_all = ["random", "soft_bits"], conflicts_with = "weight",
        allow_hyphen_values = true, value_parser = decibel)]
    ebn0: Option<f64>,
    #[command(flatten)]
    scale: ScaleOptions,
    /// Run part I of N equal parts, with I from 1 to N
    #[arg(long, value_name = "I/N", conflicts_with_all = ["input", "word"])]
    shard: Option<Shard>,
    /// Write a trace of the first words, or of a mismatch, and a .gtkw file beside it. The name
    /// ends in .vcd, or for a smaller file in .fst or .vcd.gz
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// How many words to trace [default: up to 64, and fewer on slow cores]
    #[arg(long, value_name = "N", requires = "vcd", value_parser = parse_count::<1, 1_000_000>)]
    vcd_words: Option<u64>,
    /// The software decoder to compare with [default: the fastest for the code]
    #[arg(long, value_name = "ALGORITHM", conflicts_with_all = ["module", "soft_bits"])]
    reference: Option<Algorithm>,
    /// portable, avx2 or avx512 [default: the best that this processor has]
    #[arg(long)]
    isa: Option<Isa>,
    /// Break the decoder on purpose: hold a bit at 0 or 1, as in engine.remainder[3]=0
    #[arg(long, value_name = "SIGNAL[BIT]=V")]
    stuck: Option<String>,
    /// Run only this block of the words, as a mismatch's replay command does
    #[arg(long, value_name = "B")]
    block: Option<u64>,
    #[command(flatten)]
    run: RunOptions,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    capture: CaptureOptions,
}

impl Sim {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let started = Instant::now();
        let hardware = self.hardware.hardware()?;
        let code = hardware.code();
        let reference = Reference::new(code, hardware.twin(), self.reference)?;
        let decoder = self.decoder(&hardware)?;
        let setup_seconds = started.elapsed().as_secs_f64();
        let waves = self.vcd.as_deref().map(Waves::at).transpose()?;
        waves
            .iter()
            .flat_map(|waves| &waves.note)
            .for_each(|note| tell(format_args!("note: {note}")));
        let (mut stimulus, total) = self.stimulus(&hardware, &decoder)?;
        let single = self
            .word
            .is_some()
            .then(|| stimulus.preview(1, decoder.duty, &reference))
            .transpose()?;
        let traced_words =
            self.vcd_words.unwrap_or((TRACED_CYCLES / hardware.cycles_per_word()).clamp(1, 64));
        let traced = waves
            .as_ref()
            .map(|_| stimulus.preview(traced_words, decoder.duty, &reference))
            .transpose()?;

        let threads = self.run.threads();
        let mut tally = decoder.run(
            stimulus,
            &reference,
            threads,
            &progress::bar(total, "simulating".into()),
        )?;
        ensure!(
            tally.words > 0 || self.shard.is_some(),
            "there are no words to simulate; check --input and --block"
        );
        ensure!(
            tally.cycles > 0 || self.shard.is_some(),
            "none of these words reaches this module; give words with errors that it can find"
        );
        let encoder = self.encoder(&hardware, &reference)?;
        let no_encoder = Tally::default();
        let encoded = encoder.as_ref().map_or(&no_encoder, |(_, encoded)| encoded);

        if let Some((mismatch, block)) = &tally.first {
            self.explain_mismatch(&hardware, &decoder, &reference, mismatch, block, waves)?;
        } else if let Some(((encoder, _), (Mismatch { index, report }, block))) =
            encoder.as_ref().zip(encoded.first.as_ref())
        {
            tell(format_args!(
                "mismatch in the encoder\n{report}  replay     {}",
                self.command(&hardware, "--random 1")
            ));
            self.trace_to(&hardware, waves, |waves| waves.of_mismatch(encoder, block, *index));
        } else if let Some((waves, block)) = waves.zip(traced) {
            let path = waves.path.display().to_string();
            let mismatch = waves.of_block(&decoder, &block)?;
            tell(format_args!("traced {} of {} words in {path}", block.inputs.len(), tally.words));
            if let Some(mismatch) = mismatch {
                tell(format_args!("mismatch in the traced run\n{}", mismatch.report));
                tally.mismatches += 1;
            }
        }
        if let Some(block) = single.filter(|_| tally.mismatches == 0 && encoder.is_some()) {
            tell(format_args!("hardware and reference agree: {}", block.answer(0)));
        }
        let verdict =
            if tally.mismatches + encoded.mismatches == 0 { ExitCode::SUCCESS } else { FAILED };
        conclude(verdict, self.print(out, &hardware, &tally, encoded, setup_seconds))
    }

    fn isa(&self) -> Isa {
        self.isa.unwrap_or_else(Isa::best)
    }

    /// Runs the encoder, if there is one.
    fn encoder(
        &self,
        hardware: &Hardware,
        reference: &Reference,
    ) -> Result<Option<(Bench, Tally)>> {
        let Hardware::Cores(core) = hardware else { return Ok(None) };
        let bench = Bench::new(core, Side::Encoder, self.isa())?;
        let messages = Sweep::Random { words: ENCODER_WORDS, weight: Some(0) };
        let messages =
            Stimulus::sweep(core.code(), messages, 0..ENCODER_WORDS, self.run.seed, ENCODER_WORDS);
        let tally = bench.run(messages, reference, 1, &ProgressBar::hidden())?;
        Ok(Some((bench, tally)))
    }

    /// The decoder, or the block of it.
    fn decoder(&self, hardware: &Hardware) -> Result<Bench> {
        let bench = match hardware {
            Hardware::Cores(core) => Bench::new(core, Side::Decoder, self.isa()),
            Hardware::Component(block) => Bench::of_component(block, self.isa()),
        }?;
        let Some(stuck) = &self.stuck else { return Ok(bench) };
        let parts = stuck.split_once('=').and_then(|(target, value)| {
            let (signal, bit) = target
                .strip_suffix(']')
                .map_or(Some((target, "0")), |indexed| indexed.split_once('['))?;
            Some((
                signal,
                bit.parse().ok()?,
                ["0", "1"].iter().position(|&level| level == value)? == 1,
            ))
        });
        let (signal, bit, value) = parts.context("--stuck takes the form engine.remainder[3]=0")?;
        bench
            .with_stuck_bit(signal, bit, value)
            .context("--stuck takes a name as a trace shows it, without the top's own")
    }

    fn print(
        &self,
        out: &mut impl Write,
        hardware: &Hardware,
        tally: &Tally,
        encoded: &Tally,
        setup_seconds: f64,
    ) -> std::io::Result<()> {
        let ((least, most), mismatches) =
            (tally.latency.unwrap_or_default(), tally.mismatches + encoded.mismatches);
        let mut json = json!({
            "words": tally.words, "mismatches": mismatches, "cycles": tally.cycles,
            "latency_min": least, "latency_max": most, "latency_bound": hardware.latency(),
            "seconds": tally.seconds, "setup_seconds": setup_seconds, "encoder_words": encoded.words,
            "isa": self.isa().to_string(), "threads": self.run.threads(), "seed": self.run.seed,
        });
        let pace = format!(
            "{:.1} million a second ({}, threads: {})",
            tally.cycles as f64 / tally.seconds / 1e6,
            self.isa(),
            self.run.threads()
        );
        let words = HumanCount(tally.words);
        let words = match hardware {
            Hardware::Cores(_) => format!("{words} decoded, {} encoded", HumanCount(encoded.words)),
            Hardware::Component(_) => {
                json["cases"] = tally.cases.into();
                format!("{words}, which give {} cases", HumanCount(tally.cases))
            }
        };
        let mut rows = vec![
            describe(hardware),
            ("words", words),
            ("mismatches", mismatches.to_string()),
            (
                "latency",
                format!("{least} to {most} cycles; the core states {}", hardware.latency()),
            ),
            ("cycles", format!("{} in {:.2} s: {pace}", HumanCount(tally.cycles), tally.seconds)),
        ];
        if let Some(ebn0_db) = self.ebn0 {
            let [wrong, unavoidable] = tally.word_errors;
            let rate = wrong as f64 / tally.words.max(1) as f64;
            (json["ebn0_db"], json["word_errors"]) = (ebn0_db.into(), wrong.into());
            (json["wer"], json["ml_errors"]) = (rate.into(), unavoidable.into());
            let text = format!(
                "{wrong}, a rate of {rate:.2e} at {ebn0_db} dB; {unavoidable} of them unavoidable"
            );
            rows.insert(3, ("word errors", text));
        }
        report(out, self.json.then(|| describe_json(hardware, json)), &rows)
    }
}
