//! The stuck-at faults of a decoder that co-simulation detects.

use crate::Error;
use crate::undetectable::Prover;
use qrfec_cosim::coverage::{self, Coverage};
use qrfec_cosim::{ReferenceModel, Side, Stimulus, Sweep, Testbench};
use qrfec_hdl::Core;
use qrfec_hdl::recovery::WATCHDOG_OUTPUT;

/// What became of the stuck-at faults of a decoder.
#[derive(Debug)]
pub struct Faults {
    /// The number of faults outside the watchdog.
    pub total: usize,
    /// The number of those that were detected.
    pub detected: usize,
    /// The places of the faults that were missed, and that a better test might detect.
    pub survivors: Vec<String>,
    /// The places of the faults that no test could detect, as was proved.
    pub undetectable: Vec<String>,
    /// The number of the watchdog's faults, which are counted nowhere else. It acts only after an
    /// upset, and co-simulation makes none.
    pub of_watchdog: usize,
}

impl Faults {
    /// Returns the number of faults that were not proved undetectable.
    pub fn detectable(&self) -> usize {
        self.total - self.undetectable.len()
    }

    /// Returns the share of those that were detected.
    pub fn coverage(&self) -> f64 {
        self.detected as f64 / self.detectable() as f64
    }
}

/// How hard [`measure`] tries.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// Each fault is tried on so many random words.
    pub words: u64,
    /// The same seed gives the same words.
    pub seed: u64,
    /// Whether ABC tries to prove the faults that are left undetectable.
    pub proves: bool,
}

/// Tries each fault of a core's decoder, on the current thread pool.
///
/// It calls `on_work` with each amount of work that it has done, and now and then `on_work_left`
/// with the amount that remains.
pub fn measure(
    core: &Core,
    effort: Effort,
    on_work: &(dyn Fn(u64) + Sync),
    on_work_left: impl Fn(u64),
) -> Result<Faults, Error> {
    let Effort { words, seed, proves } = effort;
    let testbench = Testbench::of_core(core, ReferenceModel::of_core(core, Side::Decoder))?;
    let (prover, netlist) = (proves.then(Prover::find).transpose()?, testbench.netlist());
    let stimulus = Stimulus::part_of(Sweep::Random { words, weight: None }, 0..words).seed(seed);
    let Coverage { faults, mut survivors, .. } =
        coverage::measure(&testbench, (stimulus, words), on_work, on_work_left)?;
    let of_watchdog = netlist.faults_behind(WATCHDOG_OUTPUT);
    survivors.retain(|fault| !of_watchdog.contains(fault));
    let total = faults - of_watchdog.len();
    let detected = total - survivors.len();
    let prove = |prover: Prover| prover.undetectable(netlist, core.reset(), &survivors);
    let undetectable = prover.map(prove).transpose()?.unwrap_or_default();
    survivors.retain(|fault| !undetectable.contains(fault));
    let [survivors, undetectable] = [survivors, undetectable].map(|faults| {
        let mut places = Vec::from_iter(faults.into_iter().map(|fault| netlist.describe(fault)));
        places.sort();
        places
    });
    Ok(Faults { total, detected, survivors, undetectable, of_watchdog: of_watchdog.len() })
}
