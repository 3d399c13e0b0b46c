//! Which cores suit a design, and in what order.

use super::measured::MeasuredCore;
use std::cmp::{Ordering, Reverse};

/// An HX8K has this many logic cells for each block RAM.
const CELLS_PER_BRAM: u64 = 240;

/// What a design asks of its decoder. A limit that is `None` does not apply.
#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    /// The errors in a word that must be corrected.
    pub min_errors: Option<u64>,
    /// The logic cells that are free.
    pub max_cells: Option<u64>,
    /// The block RAMs that are free.
    pub max_brams: Option<u64>,
    /// The Mbit/s of messages that are needed, as [`MeasuredCore::mbit_per_second`] counts them.
    pub min_mbit: Option<f64>,
    /// The design's clock rate. Without one, each core runs at its highest rate.
    pub megahertz: Option<f64>,
}

/// A limit of a [`Budget`] that a core does not meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Miss {
    /// The name of the limit, such as `cells`.
    pub limit: &'static str,
    /// The factor by which the core misses it, which is above 1.
    pub factor: f64,
}

impl Budget {
    /// Returns the budget's clock rate, or the core's highest if that is lower.
    pub fn clock_of(&self, core: &MeasuredCore) -> f64 {
        self.megahertz.map_or(core.fmax_mhz, |clock| clock.min(core.fmax_mhz))
    }

    /// Returns what a core gives at [that clock rate](Self::clock_of).
    pub fn mbit_per_second(&self, core: &MeasuredCore) -> f64 {
        core.mbit_per_second(self.clock_of(core))
    }

    /// Returns each limit that a core misses.
    pub fn misses(&self, core: &MeasuredCore) -> Vec<Miss> {
        let factors = [
            ("errors", self.min_errors.map(|min| min as f64 / core.t() as f64)),
            ("cells", self.max_cells.map(|max| core.logic_cells as f64 / max as f64)),
            ("block RAMs", self.max_brams.map(|max| (core.brams + 1) as f64 / (max as f64 + 1.0))),
            ("Mbit/s", self.min_mbit.map(|min| min / self.mbit_per_second(core))),
            ("clock", self.megahertz.map(|clock| clock / core.fmax_mhz)),
        ];
        let missed = |(limit, factor): (_, Option<f64>)| {
            Some(Miss { limit, factor: factor.filter(|&by| by > 1.0)? })
        };
        factors.into_iter().filter_map(missed).collect()
    }

    /// Returns the cores that meet the budget, the best first.
    pub fn fitting(&self, mut cores: Vec<MeasuredCore>) -> Vec<MeasuredCore> {
        cores.retain(|core| self.misses(core).is_empty());
        cores.sort_by(|a, b| self.better(a, b));
        cores
    }

    /// Sorts the cores by how little they miss the budget.
    pub fn nearest(&self, mut cores: Vec<MeasuredCore>) -> Vec<MeasuredCore> {
        let distance =
            |core: &MeasuredCore| self.misses(core).iter().map(|miss| miss.factor).product::<f64>();
        cores.sort_by(|a, b| distance(a).total_cmp(&distance(b)).then_with(|| self.better(a, b)));
        cores
    }

    /// The core that needs the weaker signal comes first. Within a code, the smaller core comes first if
    /// the budget says how fast is enough, and else the one that is faster for its size.
    fn better(&self, a: &MeasuredCore, b: &MeasuredCore) -> Ordering {
        let code = |core: &MeasuredCore| (Reverse(core.k), Reverse(core.d), core.n);
        let cost = |core: &MeasuredCore| {
            let area = (core.logic_cells + CELLS_PER_BRAM * core.brams) as f64;
            if self.min_mbit.is_some() { area } else { area / self.mbit_per_second(core) }
        };
        let by_signal = a.ebn0_db.total_cmp(&b.ebn0_db);
        by_signal.then(code(a).cmp(&code(b))).then(cost(a).total_cmp(&cost(b)))
    }
}
