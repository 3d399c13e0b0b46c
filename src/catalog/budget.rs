//! Which cores suit a design, and in what order.

use super::Entry;
use std::cmp::{Ordering, Reverse};

#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    pub most_cells: Option<u64>,
    pub most_brams: Option<u64>,
    pub least_mbit: Option<f64>,
    /// Without one, each core runs at its own highest rate.
    pub megahertz: Option<f64>,
}

impl Budget {
    /// What a core gives at the budget's clock, or at its own if it cannot keep up with that.
    pub fn mbit_per_second(&self, core: &Entry) -> f64 {
        core.mbit_per_second(self.megahertz.map_or(core.fmax_mhz, |clock| clock.min(core.fmax_mhz)))
    }

    /// Each limit that a core misses, with the factor by which it does.
    pub fn misses(&self, core: &Entry) -> Vec<(&'static str, f64)> {
        let factors = [
            ("cells", self.most_cells.map(|most| core.logic_cells as f64 / most as f64)),
            (
                "block RAMs",
                self.most_brams.map(|most| (core.brams + 1) as f64 / (most as f64 + 1.0)),
            ),
            ("Mbit/s", self.least_mbit.map(|least| least / self.mbit_per_second(core))),
            ("clock", self.megahertz.map(|clock| clock / core.fmax_mhz)),
        ];
        let missed =
            |(limit, factor): (_, Option<f64>)| Some((limit, factor.filter(|&by| by > 1.0)?));
        factors.into_iter().filter_map(missed).collect()
    }

    /// The cores that meet it, the best first.
    pub fn fitting(&self, mut cores: Vec<Entry>) -> Vec<Entry> {
        cores.retain(|core| self.misses(core).is_empty());
        cores.sort_by(better);
        cores
    }

    /// All cores, by how little they miss it.
    pub fn nearest(&self, mut cores: Vec<Entry>) -> Vec<Entry> {
        let distance = |core: &Entry| self.misses(core).iter().map(|miss| miss.1).product::<f64>();
        cores.sort_by(|a, b| distance(a).total_cmp(&distance(b)).then_with(|| better(a, b)));
        cores
    }
}

/// The stronger code: it corrects more errors, or else detects more, or does so in a shorter word.
/// Within a code, a soft core, then the one with less block RAM, and then with fewer cells.
fn better(a: &Entry, b: &Entry) -> Ordering {
    let key = |core: &Entry| {
        (Reverse(core.d), core.n, Reverse(core.soft_bits), core.brams, core.logic_cells)
    };
    key(a).cmp(&key(b))
}
