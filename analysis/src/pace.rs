//! The mean pace of a soft core whose work depends on the word.

use qrfec_cosim::channel::NoisyWords;
use qrfec_hdl::Core;

/// The sample ends once it has so many words, and they take so many cycles. A few slow words then
/// leave the mean within some percent.
const MIN_WORDS: u32 = 1000;
const MIN_CYCLES: u64 = 1_000_000;

/// A data sheet gives the mean at these Eb/N0.
const USUAL_DECIBELS: [f64; 4] = [2.0, 3.0, 4.0, 5.0];

/// Returns the [mean cycles](mean_cycles) at a few Eb/N0, and last on noise alone. The list is empty
/// for a core that has none.
pub fn usual_mean_cycles(core: &Core) -> Vec<(Option<f64>, f64)> {
    let channels = USUAL_DECIBELS.into_iter().map(Some).chain([None]);
    channels.map_while(|ebn0_db| Some((ebn0_db, mean_cycles(core, ebn0_db)?))).collect()
}

/// Returns the mean cycles for a word on a channel with this Eb/N0, at the scale of the data sheet.
/// With no Eb/N0, the values are [noise alone](NoisyWords::new). It is `None` for a core that has
/// no [cycles for each word](Core::cycles_for).
///
/// ```
/// use qrfec_analysis::pace::mean_cycles;
/// use qrfec_hdl::CoreOptions;
///
/// let core = "--soft-bits 4".parse::<CoreOptions>()?.core(&"48".parse()?)?;
/// assert!(mean_cycles(&core, Some(4.0)) < mean_cycles(&core, None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn mean_cycles(core: &Core, ebn0_db: Option<f64>) -> Option<f64> {
    let mut words = NoisyWords::new(core.bit_true_model()?, ebn0_db, 1);
    let (mut cycles, mut count) = (0, 0u32);
    while cycles < MIN_CYCLES || count < MIN_WORDS {
        (cycles, count) = (cycles + core.cycles_for(&words.next()?.1)?, count + 1);
    }
    Some(cycles as f64 / f64::from(count))
}
