//! Which cores suit a design, and in what order.

use crate::Target;
use std::cmp::{Ordering, Reverse};

/// An HX8K has this many logic cells for each block RAM.
const CELLS_PER_BRAM: u64 = 240;

/// What a [`Budget`] needs to know of a decoder or of a receiver.
#[derive(Clone, Copy, Debug)]
pub struct Figures {
    /// The length, the message bits and the minimum distance of its code.
    pub code: (u64, u64, u64),
    /// The Eb/N0 that it needs.
    pub ebn0_db: f64,
    /// Its logic cells.
    pub logic_cells: u64,
    /// Its block RAMs.
    pub brams: u64,
    /// Its highest clock rate.
    pub fmax_mhz: f64,
    /// The bits of the user's data that it gives in a cycle.
    pub bits_per_cycle: f64,
    /// The symbols of the channel that it always keeps up with in a cycle.
    pub symbols_per_cycle: f64,
}

/// Hardware that can be held to a [`Budget`].
pub trait Candidate {
    /// Returns its figures.
    fn figures(&self) -> Figures;
}

/// What a design asks of its decoder. A limit that is `None` does not apply.
#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    /// The errors in a word that must be corrected.
    pub min_errors: Option<u64>,
    /// The logic cells that are free.
    pub max_cells: Option<u64>,
    /// The block RAMs that are free.
    pub max_brams: Option<u64>,
    /// The Mbit/s of messages that are needed, or of payloads.
    pub min_mbit: Option<f64>,
    /// The symbols in a second that it must keep up with.
    pub symbol_rate: Option<f64>,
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
    /// Returns the budget with no more logic cells and block RAMs than a device has.
    #[must_use]
    pub fn within(self, target: Target) -> Self {
        let Some(capacity) = target.placer().map(|placer| placer.capacity) else { return self };
        let least = |asked: Option<u64>, there: Option<u64>| asked.into_iter().chain(there).min();
        let max_cells = least(self.max_cells, capacity.logic_cells);
        Self { max_cells, max_brams: least(self.max_brams, Some(capacity.brams)), ..self }
    }

    /// Returns the budget's clock rate, or the core's highest if that is lower.
    pub fn clock_of(&self, core: &impl Candidate) -> f64 {
        self.megahertz.unwrap_or(f64::INFINITY).min(core.figures().fmax_mhz)
    }

    /// Returns what a core gives at [that clock rate](Self::clock_of).
    pub fn mbit_per_second(&self, core: &impl Candidate) -> f64 {
        self.clock_of(core) * core.figures().bits_per_cycle
    }

    /// Returns what it takes at that clock rate.
    pub fn symbols_per_second(&self, core: &impl Candidate) -> f64 {
        self.clock_of(core) * 1e6 * core.figures().symbols_per_cycle
    }

    /// Returns each limit that a core misses.
    pub fn misses(&self, core: &impl Candidate) -> Vec<Miss> {
        let Figures { code: (_, _, d), logic_cells, brams, fmax_mhz, .. } = core.figures();
        let factors = [
            ("errors", self.min_errors.map(|min| min as f64 / ((d - 1) / 2) as f64)),
            ("cells", self.max_cells.map(|max| logic_cells as f64 / max as f64)),
            ("block RAMs", self.max_brams.map(|max| (brams + 1) as f64 / (max as f64 + 1.0))),
            ("Mbit/s", self.min_mbit.map(|min| min / self.mbit_per_second(core))),
            ("symbol rate", self.symbol_rate.map(|min| min / self.symbols_per_second(core))),
            ("clock", self.megahertz.map(|clock| clock / fmax_mhz)),
        ];
        let missed = |(limit, factor): (_, Option<f64>)| {
            Some(Miss { limit, factor: factor.filter(|&by| by > 1.0)? })
        };
        factors.into_iter().filter_map(missed).collect()
    }

    /// Returns the cores that meet the budget, the best first.
    pub fn fitting<Core: Candidate>(&self, mut cores: Vec<Core>) -> Vec<Core> {
        cores.retain(|core| self.misses(core).is_empty());
        cores.sort_by(|a, b| self.better(a, b));
        cores
    }

    /// Sorts the cores by how little they miss the budget.
    pub fn nearest<Core: Candidate>(&self, mut cores: Vec<Core>) -> Vec<Core> {
        let distance =
            |core: &Core| self.misses(core).iter().map(|miss| miss.factor).product::<f64>();
        cores.sort_by(|a, b| distance(a).total_cmp(&distance(b)).then_with(|| self.better(a, b)));
        cores
    }

    /// The core that needs the weaker signal comes first. Within a code, the smaller core comes first if
    /// the budget says how fast is enough, and else the one that is faster for its size.
    fn better<Core: Candidate>(&self, a: &Core, b: &Core) -> Ordering {
        let code = |core: &Core| {
            let (n, k, d) = core.figures().code;
            (Reverse(k), Reverse(d), n)
        };
        let cost = |core: &Core| {
            let area = (core.figures().logic_cells + CELLS_PER_BRAM * core.figures().brams) as f64;
            if self.min_mbit.or(self.symbol_rate).is_some() {
                area
            } else {
                area / self.mbit_per_second(core)
            }
        };
        let by_signal = a.figures().ebn0_db.total_cmp(&b.figures().ebn0_db);
        by_signal.then(code(a).cmp(&code(b))).then(cost(a).total_cmp(&cost(b)))
    }
}
