//! The figures of one core on one device.

use qrfec_hdl::Core;
use qrfec_synth::{Design, Flow, Placement, Target};
use qrfec_testing::{ROOT, Scratch, core};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::fs;

pub struct Measured {
    pub core: Core,
    pub target: Target,
    figures: Value,
}

impl Measured {
    pub fn of(core: Core, design: &Design, target: Target) -> Self {
        Self::with_seeds(core, design, target, 3)
    }

    /// The tools give the same figures for the same text, so `build/measured` keeps them.
    pub fn with_seeds(core: Core, design: &Design, target: Target, seeds: u8) -> Self {
        let text = format!("{target:?} {seeds} {} {:?}", design.top, design.files);
        let path = format!("{ROOT}/build/measured/{:x}.json", Sha256::digest(text));
        let kept = fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let figures = kept.unwrap_or_else(|| {
            let (flow, scratch) = (Flow::find(target, seeds).unwrap(), Scratch::new());
            let (area, placement) = flow.run(design, &scratch.path(".")).unwrap();
            let megahertz = if let Placement::Routed(rate) = placement { Some(rate) } else { None };
            let figures = json!({
                "logic_cells": area.logic_cells, "luts": area.luts, "flip_flops": area.flip_flops,
                "brams": area.brams, "megahertz": megahertz,
            });
            fs::create_dir_all(format!("{ROOT}/build/measured")).unwrap();
            fs::write(path, figures.to_string()).unwrap();
            figures
        });
        Self { core, target, figures }
    }

    /// Measures the decoder of these options of the command.
    pub fn decoder(options: &str, target: Target) -> Self {
        let core = core(options);
        let design = Design::decoder(&core);
        Self::of(core, &design, target)
    }

    pub fn count(&self, figure: &str) -> u64 {
        self.figures[figure].as_u64().unwrap()
    }

    /// Only an iCE40 has logic cells.
    pub fn logic_cells(&self) -> u64 {
        self.count("logic_cells")
    }

    pub fn brams(&self) -> u64 {
        self.count("brams")
    }

    pub fn megahertz(&self) -> f64 {
        self.figures["megahertz"]
            .as_f64()
            .unwrap_or_else(|| panic!("{} does not fit", self.core.options()))
    }

    pub fn mbit_per_second(&self) -> f64 {
        self.megahertz() * self.core.code().k() as f64 / self.core.cycles_per_word() as f64
    }

    pub const COLUMNS: &str = "core | device | logic cells | LUTs | flip-flops | block RAMs | MHz | latency | cycles a word | Mbit/s";

    /// Returns its row under [`Self::COLUMNS`].
    pub fn row(&self, label: &str, latency: u64) -> String {
        let counts = ["logic_cells", "luts", "flip_flops", "brams"].map(|name| {
            self.figures[name].as_u64().map_or(String::new(), |count| count.to_string())
        });
        let (k, cycles) = (self.core.code().k() as f64, self.core.cycles_per_word());
        let [clock, mbits] =
            self.figures["megahertz"].as_f64().map_or_else(Default::default, |megahertz| {
                let mbits = megahertz * k / cycles as f64;
                [format!("{megahertz:.0}"), format!("{mbits:.*}", if mbits < 10.0 { 3 } else { 0 })]
            });
        let device = self.target.device();
        format!(
            "| {label} | {device} | {} | {clock} | {latency} | {cycles} | {mbits} |",
            counts.join(" | ")
        )
    }
}
