//! Decoders, as `choose` lists them.

use super::listed::{Listed, misses, remark_on_misses};
use qrfec_synth::catalog::{Budget, MeasuredCore};
use serde_json::{Value, json};
use std::io::{self, Write};

impl Listed for MeasuredCore {
    fn json(budget: &Budget, core: &Self) -> Value {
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

    fn table(out: &mut impl Write, budget: &Budget, cores: &[Self]) -> io::Result<()> {
        writeln!(
            out,
            "code         rate  corrects    dB  cells  RAMs   MHz   Mbit/s  options of generate"
        )?;
        for core in cores {
            let figure = |name: &str, value: f64, decimals: usize| {
                format!(
                    "{}{value:.decimals$}",
                    if core.estimated().contains(&name) { "~" } else { "" }
                )
            };
            let MeasuredCore { n, k, d, options, .. } = core;
            let mbits = budget.mbit_per_second(core);
            let worst = core.worst_mbit_per_second(budget.clock_of(core));
            let remarks = [
                core.mean_cycles
                    .map(|_| format!("  # Mbit/s is the mean at that dB; {worst:.3} at worst")),
                remark_on_misses(budget, core),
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
}
