use super::report::tell;
use anyhow::Result;
use qrfec_codec::Message;
use qrfec_formats::words::parse_count;
use qrfec_synth::catalog::{self, Budget, MeasuredCore};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::process::ExitCode;

/// Without --all, the table has so many rows at most.
const SHOWN: usize = 10;
/// If no core fits, it has so many.
const NEAREST: usize = 3;

/// List the decoders that meet a budget on an iCE40 HX8K, those that need the weakest signal first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec choose --data-bits 32 --errors 4
  qrfec choose --max-cells 350 --min-mbit 20
  qrfec choose --max-cells 1000 --max-brams 0 --clock 48 --min-mbit 1
  qrfec choose --soft --max-cells 1500

dB is the Eb/N0 that a core needs for a word error rate of 1e-4.")]
pub struct Choose {
    /// The width of your data, to which each code is shortened
    #[arg(long, value_name = "K", value_parser = data_bits)]
    data_bits: Option<u64>,
    /// The errors in a word that must be corrected
    #[arg(long, value_name = "T")]
    errors: Option<u64>,
    /// The most logic cells
    #[arg(long, value_name = "N", value_parser = parse_count::<1, { u64::MAX }>)]
    max_cells: Option<u64>,
    /// The most block RAMs, of 4 Kbit each
    #[arg(long, value_name = "N")]
    max_brams: Option<u64>,
    /// The least Mbit/s of messages: on the slowest words, or the mean where the table says so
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
            megahertz: self.clock,
        };
        let mut cores = catalog::cores();
        if let Some(bits) = self.data_bits {
            cores = catalog::with_data_bits(&cores, bits);
        }
        cores.retain(|core| if core.soft_bits.is_some() { !self.hard } else { !self.soft });
        let (fitting, mut nearest) = (budget.fitting(cores.clone()), budget.nearest(cores));
        nearest.truncate(if fitting.is_empty() { NEAREST } else { 0 });
        if self.json {
            let [cores, nearest] = [fitting, nearest]
                .map(|cores| cores.iter().map(|core| as_json(&budget, core)).collect::<Value>());
            writeln!(out, "{:#}", json!({ "cores": cores, "nearest": nearest }))?;
        } else if fitting.is_empty() {
            writeln!(out, "No core fits. The nearest:")?;
            table(out, &budget, &nearest)?;
        } else {
            let shown = if self.all { fitting.len() } else { fitting.len().min(SHOWN) };
            table(out, &budget, &fitting[..shown])?;
            if shown < fitting.len() {
                tell(format_args!("{} more fit; --all shows them", fitting.len() - shown));
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn misses(budget: &Budget, core: &MeasuredCore) -> Vec<&'static str> {
    budget.misses(core).into_iter().map(|miss| miss.limit).collect()
}

fn as_json(budget: &Budget, core: &MeasuredCore) -> Value {
    json!({
        "options": core.options, "n": core.n, "k": core.k, "d": core.d, "t": core.t(), "rate": core.rate(),
        "logic_cells": core.logic_cells, "brams": core.brams, "fmax_mhz": core.fmax_mhz,
        "cycles_per_word": core.cycles_per_word, "mbit_per_second": budget.mbit_per_second(core),
        "is_mean": core.mean_cycles.is_some(), "mean_cycles_per_word": core.mean_cycles,
        "worst_mbit_per_second": core.worst_mbit_per_second(budget.clock_of(core)),
        "soft_bits": core.soft_bits, "ebn0_db": core.ebn0_db, "misses": misses(budget, core),
        "estimated": core.estimated(), "estimated_from": core.estimated_from,
    })
}

fn table(out: &mut impl Write, budget: &Budget, cores: &[MeasuredCore]) -> io::Result<()> {
    writeln!(
        out,
        "code         rate  corrects    dB  cells  RAMs   MHz   Mbit/s  options of generate"
    )?;
    for core in cores {
        let figure = |name: &str, value: f64, decimals: usize| {
            format!("{}{value:.decimals$}", if core.estimated().contains(&name) { "~" } else { "" })
        };
        let MeasuredCore { n, k, d, options, .. } = core;
        let mbits = budget.mbit_per_second(core);
        let worst = core.worst_mbit_per_second(budget.clock_of(core));
        let remarks = [
            core.mean_cycles
                .map(|_| format!("  # Mbit/s is the mean at that dB; {worst:.3} at worst")),
            Some(misses(budget, core))
                .filter(|limits| !limits.is_empty())
                .map(|limits| format!("  # misses: {}", limits.join(", "))),
        ];
        let remarks = String::from_iter(remarks.into_iter().flatten());
        writeln!(
            out,
            "{:<12} {:.2}  {:>8} {:>5}  {:>5}  {:>4}  {:>4}  {:>7}  {options}{remarks}",
            format!("({n},{k},{d})"),
            core.rate(),
            format!("{}{}", core.t(), if core.soft_bits.is_some() { ", soft" } else { "" }),
            figure("ebn0_db", core.ebn0_db, 1),
            figure("logic_cells", core.logic_cells as f64, 0),
            figure("brams", core.brams as f64, 0),
            figure("fmax_mhz", core.fmax_mhz, 0),
            figure("mbit_per_second", mbits, if mbits < 10.0 { 3 } else { 1 }),
        )?;
    }
    if cores.iter().any(|core| core.estimated_from.is_some()) {
        writeln!(
            out,
            "~ is estimated from the unshortened core; `qrfec synth` measures it. The rest is measured or calculated."
        )?;
    }
    Ok(())
}
