//! Links, as `choose --frame` lists them.

use super::listed::{Listed, misses, remark_on_misses};
use qrfec_synth::catalog::{Budget, EstimatedLink, FRAME_LOSS, MeasuredCore};
use serde_json::{Value, json};
use std::io::{self, Write};

impl Listed for EstimatedLink {
    fn json(budget: &Budget, link: &Self) -> Value {
        let (MeasuredCore { n, k, d, soft_bits, .. }, format) = (&link.decoder, &link.format);
        let [ebn0_db, esn0_db] =
            [link.ebn0_db(), link.esn0_db].map(|db| (100.0 * db).round() / 100.0);
        json!({
            "options": link.options, "n": n, "k": k, "d": d, "t": link.decoder.t(), "soft_bits": soft_bits,
            "frame": format.payload_bytes(), "frame_words": format.words(), "frame_symbols": format.length(),
            "rate": format.rate(), "ebn0_db": ebn0_db, "esn0_db": esn0_db,
            "logic_cells": link.logic_cells, "brams": link.brams, "fmax_mhz": link.fmax_mhz,
            "cycles_per_symbol": link.cycles_per_symbol, "symbols_per_second": budget.symbols_per_second(link).floor(),
            "mbit_per_second": budget.mbit_per_second(link), "misses": misses(budget, link),
            "estimated": ["ebn0_db", "esn0_db", "logic_cells", "brams", "fmax_mhz", "cycles_per_symbol", "symbols_per_second", "mbit_per_second"],
            "estimated_from": link.decoder.estimated_from.as_ref().unwrap_or(&link.decoder.options),
        })
    }

    fn table(out: &mut impl Write, budget: &Budget, links: &[Self]) -> io::Result<()> {
        writeln!(
            out,
            "code               symbols  Eb/N0  Es/N0  cells  RAMs  MHz  ksymbol/s  options of generate"
        )?;
        for link in links {
            let MeasuredCore { n, k, d, soft_bits, .. } = link.decoder;
            writeln!(
                out,
                "{:<18} {:>7} {:>6.1} {:>6.1} {:>6} {:>5} {:>4.0} {:>10.1}  {}{}",
                format!("({n},{k},{d}) {}", if soft_bits.is_some() { "soft" } else { "hard" }),
                link.format.length(),
                link.ebn0_db(),
                link.esn0_db,
                link.logic_cells,
                link.brams,
                link.fmax_mhz,
                budget.symbols_per_second(link) / 1e3,
                link.options,
                remark_on_misses(budget, link).unwrap_or_default()
            )?;
        }
        writeln!(
            out,
            "The dB are for a loss of {FRAME_LOSS:.0e} of the frames, and Eb is a frame's energy for each bit of its payload.\n\
             All figures are the receiver's, estimated from its decoder. `qrfec ber` and `qrfec synth` measure them."
        )
    }
}
