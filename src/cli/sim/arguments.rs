//! The options of `sim`, grouped by their job.

use super::rtl::RtlOptions;
use super::words::WordOptions;
use crate::cli::options::{CodeOptions, HardwareArguments, PortOptions, RunOptions};
use crate::cli::report::note;
use qrfec_checks::Waves;
use qrfec_codec::Algorithm;
use qrfec_formats::words::parse_count;
use qrfec_sim::Isa;
use std::path::PathBuf;

const TRACES: &str = "Traces";
const RUN: &str = "The run";

/// Simulate the cores or your own Verilog, and compare them with the reference software
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec sim --code 41 --arch euclid --exhaustive
  qrfec sim --code golay24 --arch trap --parallel full --random 1000000
  qrfec sim --code 41 --arch euclid --word 1000800082 --vcd qr41.vcd && gtkwave qr41.gtkw
  qrfec sim --code golay24 --soft-bits 4 --ebn0 3 --random 1000000
  qrfec sim --code 104 --soft-bits 4 --frame 8 --random 1000 --vcd link.vcd
  qrfec sim --code 41 --module chien --random 1000 --vcd chien.vcd
  qrfec sim --code golay24 --rtl mine.v --top golay --port in_data=rx --port out_data=message --all-words
  parallel qrfec sim --code 71 --exhaustive --threads 1 --shard {}/8 ::: $(seq 8)")]
pub struct Sim {
    #[command(flatten, next_help_heading = "The code")]
    pub(super) code: CodeOptions,
    #[command(flatten, next_help_heading = "The core")]
    pub(super) hardware: HardwareArguments,
    #[command(flatten, next_help_heading = "Your own Verilog, in place of the core")]
    pub(super) rtl: RtlOptions,
    #[command(flatten)]
    pub(super) ports: PortOptions,
    #[command(flatten, next_help_heading = "The words (give one of the first six)")]
    pub(super) words: WordOptions,
    /// Write a trace of the first words, or of a mismatch, and a .gtkw file beside it. The name
    /// ends in .vcd, or for a smaller file in .fst or .vcd.gz
    #[arg(long, value_name = "FILE", help_heading = TRACES)]
    pub(super) vcd: Option<PathBuf>,
    /// How many words or frames to trace [default: up to 64 words, fewer on slow cores; 2 frames]
    #[arg(long, value_name = "N", requires = "vcd", value_parser = parse_count::<1, 1_000_000>, help_heading = TRACES)]
    pub(super) vcd_words: Option<u64>,
    #[command(flatten, next_help_heading = RUN)]
    pub(super) run: RunOptions,
    /// The software decoder to compare with [default: the fastest for the code]
    #[arg(long, value_name = "ALGORITHM", conflicts_with_all = ["module", "soft-bits", "frame"])]
    pub(super) reference: Option<Algorithm>,
    /// portable, avx2 or avx512 [default: the best that this processor has]
    #[arg(long)]
    isa: Option<Isa>,
    /// Break the decoder on purpose: hold a bit at 0 or 1, as in engine.remainder[3]=0
    #[arg(long, value_name = "SIGNAL[BIT]=V")]
    pub(super) stuck: Option<String>,
    /// Print one JSON object
    #[arg(long)]
    pub(super) json: bool,
}

impl Sim {
    /// Checks that the trace of `--vcd` can be written.
    pub(super) fn waves(&self) -> Result<Option<Waves>, qrfec_checks::Error> {
        let waves = self.vcd.as_deref().map(Waves::at).transpose()?;
        note(waves.as_ref().and_then(|waves| waves.note.as_ref()));
        Ok(waves)
    }

    pub(super) fn isa(&self) -> Isa {
        self.isa.unwrap_or_else(Isa::best)
    }
}
