//! The figures of one core on one device.

use qrfec::synth::Area;
use qrfec_hdl::Core;

pub struct Measured {
    pub core: Core,
    pub area: Area,
    pub megahertz: Option<f64>,
}

impl Measured {
    /// Million words a second, at worst.
    pub fn words(&self) -> Option<f64> {
        Some(self.megahertz? / self.core.cycles_per_word() as f64)
    }

    pub fn per_lut(&self) -> f64 {
        self.words().unwrap() / self.area.luts as f64
    }
}
