mod cores;
mod links;
mod listed;

use super::options::FrameArguments;
use super::report::tell;
use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use listed::Listed;
use qrfec_codec::Message;
use qrfec_formats::words::parse_count;
use qrfec_synth::Target;
use qrfec_synth::catalog::{self, Budget};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::process::ExitCode;

/// Without --all, the table has so many rows at most.
const SHOWN: usize = 10;
/// If no core fits, it has so many.
const NEAREST: usize = 3;

/// List the decoders or the links that meet a budget on an iCE40, those that need the weakest signal first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec choose --data-bits 32 --errors 4
  qrfec choose --max-cells 350 --min-mbit 20
  qrfec choose --max-cells 1000 --max-brams 0 --clock 48 --min-mbit 1
  qrfec choose --soft --max-cells 1500
  qrfec choose --frame 8 --symbol-rate 250k --target up5k --clock 24

dB is the Eb/N0 that a core needs for a word error rate of 1e-4.")]
pub struct Choose {
    /// The width of your data, to which each code is shortened
    #[arg(long, value_name = "K", value_parser = data_bits, conflicts_with = "frame")]
    data_bits: Option<u64>,
    #[command(flatten)]
    frames: FrameArguments,
    /// The symbols in a second that a link must keep up with, such as 9600, 250k or 2M
    #[arg(long, value_name = "RATE", requires = "frame", value_parser = parse_count::<1, { u64::MAX }>)]
    symbol_rate: Option<u64>,
    /// The FPGA that a link's receiver must fit [default: ice40, which is the HX8K]
    #[arg(long, requires = "frame", value_parser = PossibleValuesParser::new(["ice40", "up5k"]).try_map(|name| name.parse::<Target>()))]
    target: Option<Target>,
    /// The errors in a word that must be corrected
    #[arg(long, value_name = "T")]
    errors: Option<u64>,
    /// The most logic cells
    #[arg(long, value_name = "N", value_parser = parse_count::<1, { u64::MAX }>)]
    max_cells: Option<u64>,
    /// The most block RAMs, of 4 Kbit each
    #[arg(long, value_name = "N")]
    max_brams: Option<u64>,
    /// The least Mbit/s of messages or payloads: on the slowest words, or the mean where the table says so
    #[arg(long, value_name = "R", value_parser = not_negative)]
    min_mbit: Option<f64>,
    /// Your design's clock rate [default: each core's highest]
    #[arg(long, value_name = "MHZ", value_parser = positive)]
    clock: Option<f64>,
    /// Only decoders of hard bits
    #[arg(long, conflicts_with = "soft")]
    hard: bool,
    /// Only decoders of soft values
    #[arg(long)]
    soft: bool,
    /// Show every core that fits, not only the first ten
    #[arg(long)]
    all: bool,
    /// Print one JSON object, with every core that fits
    #[arg(long)]
    json: bool,
}

fn data_bits(text: &str) -> Result<u64, &'static str> {
    let bits = text.parse().ok().filter(|bits| (1..=u64::from(Message::BITS)).contains(bits));
    bits.ok_or("a word carries 1 to 64 bits; split wider data over several words")
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or("give a number that is not negative, such as 20 or 0.5")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    not_negative(text)
        .ok()
        .filter(|&number| number > 0.0)
        .ok_or("give a number above 0, such as 48")
}

impl Choose {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let budget = Budget {
            min_errors: self.errors,
            max_cells: self.max_cells,
            max_brams: self.max_brams,
            min_mbit: self.min_mbit,
            symbol_rate: self.symbol_rate.map(|rate| rate as f64),
            megahertz: self.clock,
        };
        let mut cores = catalog::cores();
        if let Some(bits) = self.data_bits {
            cores = catalog::with_data_bits(&cores, bits);
        }
        cores.retain(|core| if core.soft_bits.is_some() { !self.hard } else { !self.soft });
        let (frames, target) = (&self.frames.0.frames, self.target.unwrap_or(Target::Ice40));
        match frames.payload_bytes {
            Some(_) => {
                self.print(out, &budget.within(target), catalog::links(&cores, frames, target)?)?
            }
            None => self.print(out, &budget, cores)?,
        }
        Ok(ExitCode::SUCCESS)
    }

    fn print<Core: Listed>(
        &self,
        out: &mut impl Write,
        budget: &Budget,
        cores: Vec<Core>,
    ) -> io::Result<()> {
        let fitting = budget.fitting(cores.clone());
        let mut nearest = if fitting.is_empty() { budget.nearest(cores) } else { Vec::new() };
        nearest.truncate(NEAREST);
        if self.json {
            let [cores, nearest] = [fitting, nearest]
                .map(|cores| cores.iter().map(|core| Core::json(budget, core)).collect::<Value>());
            writeln!(out, "{:#}", json!({ "cores": cores, "nearest": nearest }))
        } else if fitting.is_empty() {
            writeln!(out, "No core fits. The nearest:")?;
            Core::table(out, budget, &nearest)
        } else {
            let shown = if self.all { fitting.len() } else { fitting.len().min(SHOWN) };
            Core::table(out, budget, &fitting[..shown])?;
            if shown < fitting.len() {
                tell(format_args!("{} more fit; --all shows them", fitting.len() - shown));
            }
            Ok(())
        }
    }
}
