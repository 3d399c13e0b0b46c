mod mismatch;
mod rtl;
mod words;

use super::options::{CaptureOptions, HardwareOptions, RunOptions, ScaleOptions, decibel};
use super::ports::PortOptions;
use super::report::{FAILED, conclude, note, report, tell};
use crate::hardware::Hardware;
use crate::progress;
use crate::shard::Shard;
use crate::simulation::{Design, Simulation, Waves};
use anyhow::{Result, ensure};
use indicatif::HumanCount;
use qrfec_codec::{Algorithm, Code};
use qrfec_cosim::internal::Traced;
use qrfec_cosim::{Report, Side};
use qrfec_formats::words::parse_count;
use qrfec_sim::Isa;
use rtl::RtlOptions;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

/// Simulate the cores or your own Verilog, and compare them with the reference software
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("words").required(true),
    after_help = "Examples:
  qrfec sim --code 41 --arch euclid --exhaustive
  qrfec sim --code golay24 --arch trap --parallel full --random 1000000
  qrfec sim --code 41 --arch euclid --word 1000800082 --vcd qr41.vcd && gtkwave qr41.gtkw
  qrfec sim --code golay24 --soft-bits 4 --ebn0 3 --random 1000000
  qrfec sim --code 41 --module chien --random 1000 --vcd chien.vcd
  qrfec sim --code golay24 --rtl mine.v --top golay --port in_data=rx --port out_data=message --all-words
  parallel qrfec sim --code 71 --exhaustive --threads 1 --shard {}/8 ::: $(seq 8)"
)]
pub struct Sim {
    #[command(flatten)]
    hardware: HardwareOptions,
    #[command(flatten)]
    rtl: RtlOptions,
    #[command(flatten)]
    ports: PortOptions,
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
    #[arg(long, value_name = "DB", requires_all = ["random", "soft_bits"], conflicts_with_all = ["weight", "encoder"],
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
    /// Run only this batch of the words, as a mismatch's replay command does
    #[arg(long, value_name = "B", alias = "block")]
    batch: Option<u64>,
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
        let (started, code) = (Instant::now(), self.hardware.code()?);
        let design = self.design(&code)?;
        let model = self.hardware.choice().model(&code, self.ports.side(), self.reference)?;
        let simulation = Simulation::new(&design, model, self.isa())?;
        let simulation =
            self.stuck.iter().try_fold(simulation, |own, stuck| own.with_stuck_bit(stuck))?;
        let setup_seconds = started.elapsed().as_secs_f64();
        let waves = self.vcd.as_deref().map(Waves::at).transpose()?;
        note(waves.as_ref().and_then(|waves| waves.note.as_ref()));
        let mut stimulus = self.stimulus(&simulation)?;
        let previewed =
            if waves.is_some() { self.vcd_words.unwrap_or(64) } else { self.word.is_some().into() };
        let mut first_words = stimulus.preview(previewed, simulation.model())?;

        let bar = progress::bar(stimulus.total(simulation.model())?, "simulating".into());
        let mut totals =
            simulation.testbench.run_on(stimulus, self.run.threads(), &|words| bar.inc(words))?;
        drop(bar);
        let may_be_empty = self.shard.is_some() && design.own().is_some();
        ensure!(
            totals.words > 0 || may_be_empty,
            "there are no words to simulate; check --input, --shard and --batch"
        );
        ensure!(
            totals.cycles > 0 || may_be_empty,
            "none of these words reaches this module; give words with errors that it can find"
        );
        let encoder = simulation.run_encoder(self.isa(), self.run.seed)?;
        let encoder_mismatch = encoder.as_ref().filter(|(_, totals)| totals.mismatches > 0);
        if totals.mismatches > 0 {
            self.explain_mismatch(&simulation, &totals, &self.words_options(), waves)?;
        } else if let Some((encoder, totals)) = encoder_mismatch {
            self.explain_mismatch(
                encoder,
                totals,
                &format!("--random {} --weight 0", totals.words),
                waves,
            )?;
        } else if let Some(waves) = waves {
            first_words
                .truncate(self.vcd_words.unwrap_or(simulation.traced_words(&totals)) as usize);
            let path = waves.path.display().to_string();
            let mismatch = waves.write(&simulation, Traced::Words(&first_words))?;
            tell(format_args!(
                "traced {} of {} words in {path}",
                first_words.inputs.len(),
                totals.words
            ));
            if let Some(mismatch) = mismatch {
                tell(format_args!("mismatch in the traced run\n{mismatch}"));
                totals.mismatches += 1;
            }
        }
        let is_component = matches!(design, Design::Own(Hardware::Component(_)));
        if self.word.is_some() && totals.mismatches == 0 && totals.words > 0 && !is_component {
            tell(format_args!(
                "hardware and reference agree: {}",
                simulation.testbench.first_result(&first_words)
            ));
        }
        totals.mismatches += encoder_mismatch.map_or(0, |(_, totals)| totals.mismatches);
        let encoded = encoder.map_or(0, |(_, totals)| totals.words);
        let verdict = if totals.mismatches == 0 { ExitCode::SUCCESS } else { FAILED };
        conclude(verdict, self.print(out, &simulation, &totals, encoded, setup_seconds))
    }

    fn isa(&self) -> Isa {
        self.isa.unwrap_or_else(Isa::best)
    }

    fn design(&self, code: &Code) -> Result<Design> {
        let choice = self.hardware.choice();
        if let Some(rtl) = self.rtl.rtl() {
            let ties = self.rtl.tie.iter();
            let interface = ties
                .fold(self.ports.interface(choice.shape.latency), |all, (name, value)| {
                    all.tie(name, *value)
                });
            return Ok(Design::Users(rtl, interface));
        }
        ensure!(
            !self.ports.has_interface(),
            "--port and --timeout are for a design of your own; give --rtl too"
        );
        ensure!(
            choice.module.is_none() || self.ports.side() == Side::Decoder,
            "a module is no encoder; leave out --encoder"
        );
        Ok(Design::Own(self.hardware.hardware(code)?))
    }

    fn print(
        &self,
        out: &mut impl Write,
        simulation: &Simulation,
        totals: &Report,
        encoded: u64,
        setup_seconds: f64,
    ) -> std::io::Result<()> {
        let ((least, most), identity) = (totals.latency.unwrap_or_default(), simulation.identity());
        let mut json = json!({
            "words": totals.words, "mismatches": totals.mismatches, "cycles": totals.cycles,
            "latency_min": least, "latency_max": most, "latency_bound": simulation.latency(),
            "seconds": totals.seconds, "setup_seconds": setup_seconds, "encoder_words": encoded,
            "isa": self.isa().to_string(), "threads": self.run.threads(), "seed": self.run.seed,
        });
        let pace = format!(
            "{:.1} million a second ({}, threads: {})",
            totals.cycles as f64 / totals.seconds / 1e6,
            self.isa(),
            self.run.threads()
        );
        let words = HumanCount(totals.words);
        let words = match simulation.design {
            Design::Own(Hardware::Component(_)) => {
                json["cases"] = totals.cases.into();
                format!("{words}, which give {} cases", HumanCount(totals.cases))
            }
            _ if encoded > 0 => format!("{words} decoded, {} encoded", HumanCount(encoded)),
            _ if self.ports.side() == Side::Encoder => format!("{words} encoded"),
            _ => format!("{words} decoded"),
        };
        let stated = simulation.latency().map(|cycles| format!("; the core states {cycles}"));
        let mut rows = vec![
            identity.row.clone(),
            ("words", words),
            ("mismatches", totals.mismatches.to_string()),
            ("latency", format!("{least} to {most} cycles{}", stated.unwrap_or_default())),
            ("cycles", format!("{} in {:.2} s: {pace}", HumanCount(totals.cycles), totals.seconds)),
        ];
        if let Some(ebn0_db) = self.ebn0 {
            let [wrong, unavoidable] = totals.word_errors;
            let rate = wrong as f64 / totals.words.max(1) as f64;
            (json["ebn0_db"], json["word_errors"]) = (ebn0_db.into(), wrong.into());
            (json["wer"], json["ml_errors"]) = (rate.into(), unavoidable.into());
            let text = format!(
                "{wrong}, a rate of {rate:.2e} at {ebn0_db} dB; {unavoidable} of them unavoidable"
            );
            rows.insert(3, ("word errors", text));
        }
        report(out, self.json.then(|| identity.json(json)), &rows)
    }
}
